//! Checks the other platforms as far as x86-64 Linux can.

mod windows;
mod wine;

use anyhow::{Result, bail, ensure};

use crate::system;
use crate::target::Target;
use crate::workspace::{Workspace, run};

type Check = fn(&Workspace) -> Result<()>;

const CHECKS: [(&str, Check); 3] = [("macos", macos), ("arm", arm), ("windows", windows::check)];

pub fn check(names: &[String]) -> Result<()> {
    if let Some(name) = names.iter().find(|name| CHECKS.iter().all(|(known, _)| known != name)) {
        bail!("no platform is called `{name}`: choose from macos, arm and windows");
    }
    ensure!(cfg!(all(target_os = "linux", target_arch = "x86_64")), "this runs on x86-64 Linux only");
    let workspace = Workspace::find()?;
    for (name, check) in CHECKS {
        if names.is_empty() || names.iter().any(|wanted| wanted == name) {
            check(&workspace)?;
            println!("{name}: passed");
        }
    }
    Ok(())
}

/// Linking would take Apple's SDK, so this only checks types.
fn macos(workspace: &Workspace) -> Result<()> {
    let target = Target::Cross("aarch64-apple-darwin");
    target.provide()?;
    let mut cargo = workspace.cargo();
    cargo.args(["check", "--workspace", "--all-targets", "--features", "wavedock-plugin/standalone"]);
    run(cargo.args(target.cargo_options()))
}

/// Runs the engine's tests with NEON, under QEMU.
fn arm(workspace: &Workspace) -> Result<()> {
    let target = Target::Cross("aarch64-unknown-linux-gnu");
    target.provide()?;
    system::provide(system::ARM_LINUX)?;
    let mut cargo = workspace.cargo();
    cargo.env("CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER", "aarch64-linux-gnu-gcc");
    cargo.env(
        "CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER",
        "qemu-aarch64 -cpu cortex-a72 -L /usr/aarch64-linux-gnu",
    );
    cargo.args(["test", "--release", "--no-fail-fast", "--package", "wavedock-dsp", "--tests"]);
    run(cargo.args(target.cargo_options()))
}
