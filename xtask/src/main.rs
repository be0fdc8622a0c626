//! The project's build tasks, run as `cargo xtask COMMAND`.
//!
//! This package depends on nothing of Wavedock's, so it builds quickly. What needs the engine or a
//! host is in `xtask/tools`, which is built optimised when it is asked for.

mod bench;
mod embedded;
mod install;
mod package;
mod platforms;
mod python;
mod system;
mod target;
mod test;
mod workspace;

use std::process::{Command, ExitCode};

use anyhow::Result;

use install::Folders;
use target::Target;
use workspace::{PLUGIN, Workspace, run};

const USAGE: &str = "\
Usage: cargo xtask COMMAND

  install                    build and install the CLAP, the VST3 and the command, then play a demo
  uninstall                  remove them again; your presets stay
  run [OPTIONS]              open the standalone app (--help lists its options)
  test [--window] [ARGS]     run the headless tests; --window adds those of the window and the app
  test --long [ARGS]         abuse the built CLAP at length, with an hour of audio
  test --hosts [ARGS]        play, save and reopen the VST3 in Ardour and in DawDreamer
  bench [SECTION]...         measure the built CLAP, or its peers with --peers (--help for more)
  play [SONG.mid] [OPTIONS]  play a MIDI file through the installed CLAP into a WAV (--help for more)
  embedded [PRESET] [SONG]   play on an emulated Cortex-M4, and report what it took (--help for more)
  daisy [PRESET]...          build the firmware for a Daisy Seed (--help for more)
  package [--target TRIPLE]  put an archive of the plugins, the app and the command in target/dist
  platforms [NAME]...        check `macos`, `arm` and `windows` as far as Linux can
  bundle wavedock-plugin [--release]
                             put the CLAP and the VST3 in target/bundled";

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let (command, rest) = arguments.split_first().map_or(("", &[][..]), |(first, rest)| (first, rest));
    let result = match command {
        "install" if rest.is_empty() => install(),
        "uninstall" if rest.is_empty() => Folders::of_user().and_then(|folders| folders.uninstall()),
        "run" => open_app(rest),
        "test" => test::test(rest),
        "bench" => bench::bench(rest),
        "play" => play(rest),
        "embedded" | "daisy" => embedded::delegate(command, rest),
        "package" => package::package(rest),
        "platforms" => platforms::check(rest),
        "bundle" => bundle(),
        "help" | "--help" | "-h" => {
            println!("{USAGE}");
            Ok(())
        }
        _ => {
            eprintln!("{USAGE}");
            return ExitCode::from(2);
        }
    };
    if let Err(error) = result {
        eprintln!("error: {error:#}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

fn install() -> Result<()> {
    let (workspace, folders) = (Workspace::find()?, Folders::of_user()?);
    workspace.bundle(Target::Host)?;
    folders.install(&workspace)?;
    let demo = workspace.target().join("demo.wav");
    run(Command::new(workspace.program("play")).arg(folders.clap()).arg("--output").arg(demo))
}

/// nice-plug's bundler reads the command line itself.
fn bundle() -> Result<()> {
    nice_plug_xtask::main()?;
    package::finish_macos_bundles(&Workspace::find()?.bundles())
}

fn open_app(arguments: &[String]) -> Result<()> {
    system::provide(system::APP)?;
    let build = ["run", "--release", "--package", PLUGIN, "--features", "standalone", "--"];
    run(Workspace::find()?.cargo().args(build).args(arguments))
}

fn play(arguments: &[String]) -> Result<()> {
    let (workspace, clap) = (Workspace::find()?, Folders::of_user()?.clap());
    anyhow::ensure!(clap.exists(), "{} is not there: run `cargo xtask install` first", clap.display());
    workspace.build(Target::Host, &[])?;
    run(Command::new(workspace.program("play")).arg(clap).args(arguments))
}
