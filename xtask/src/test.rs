//! `cargo xtask test`: runs the workspace's tests, or the slower ones that an option selects.

use anyhow::{Result, ensure};

use crate::target::Target;
use crate::workspace::{Workspace, run};
use crate::{python, system};

/// Makes the stress tests run thirty times as long, which gives the memory test an hour of audio.
const LONG: (&str, &str) = ("WAVEDOCK_ABUSE", "30");

pub fn test(arguments: &[String]) -> Result<()> {
    let workspace = Workspace::find()?;
    let mut cargo = workspace.cargo();
    cargo.args(["test", "--workspace"]);
    let rest = match arguments {
        [first, rest @ ..] if first == "--hosts" => return in_hosts(&workspace, rest),
        [first, rest @ ..] if first == "--long" => {
            cargo.args(["--test", "abuse", "--test", "memory"]).envs([LONG]);
            rest
        }
        [first, rest @ ..] if first == "--window" => {
            system::provide(system::WINDOW_TESTS)?;
            // The app's tests share this build. On their own they would build nice-plug and the plugin again.
            cargo.args(["--features", "wavedock-tests/window,wavedock-plugin/standalone"]);
            rest
        }
        all => all,
    };
    run(cargo.args(rest))
}

/// Plays the release VST3 in Ardour and in DawDreamer.
fn in_hosts(workspace: &Workspace, arguments: &[String]) -> Result<()> {
    ensure!(cfg!(target_os = "linux"), "the tests in Ardour and DawDreamer run only on Linux");
    system::provide(system::HOSTS)?;
    let mut python = python::for_folder(workspace, "tests/hosts")?;
    workspace.bundle(Target::Host)?;
    python
        .env("WAVEDOCK_VST3", workspace.bundled("vst3"))
        .env("WAVEDOCK_COMMAND", workspace.program("wavedock"));
    run(python.args(["-m", "pytest", "-p", "no:cacheprovider"]).args(arguments))
}
