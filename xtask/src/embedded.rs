//! Sets up the firmware's compiler and emulator, and then runs the program in `xtask/embedded`.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

use crate::system;
use crate::target::Target;
use crate::workspace::{Workspace, run};

const TARGET: &str = "thumbv7em-none-eabihf";
const QEMU: &str = "qemu-system-arm";
const TOOL: &str = "xtask-embedded";

/// Runs `command`, which is `embedded` or `daisy`.
pub fn delegate(command: &str, arguments: &[String]) -> Result<()> {
    let workspace = Workspace::find()?;
    let mut tool = Command::new(workspace.target().join("debug").join(TOOL));
    if !arguments.iter().any(|argument| argument == "--help" || argument == "-h") {
        if Target::Cross(TARGET).provide().is_err() {
            // Debian's Rust builds `core` from its source, and leaves the usual toolchain alone.
            system::provide(system::DEBIAN_RUST)
                .with_context(|| format!("Rust's {TARGET} target is missing, and rustup could not add it"))?;
            ensure!(cfg!(target_os = "linux"), "Rust's {TARGET} target is missing: add it with rustup");
            tool.env("WAVEDOCK_DEBIAN_RUST", "1");
        }
        let folder = workspace.target().join("embedded/qemu");
        if command == "embedded" && !starts(Path::new(QEMU)) && !starts(&folder.join(QEMU)) {
            unpack_qemu(&folder).with_context(|| format!("{QEMU} is missing: install QEMU for ARM"))?;
        }
    }
    run(workspace.cargo().args(["build", "--package", "wavedock", "--package", TOOL]))?;
    run(tool.arg(command).args(arguments))
}

fn starts(qemu: &Path) -> bool {
    Command::new(qemu).arg("--version").output().is_ok_and(|output| output.status.success())
}

/// Unpacks Debian's QEMU, and the libraries that this machine lacks for it, into `folder`. Installing it
/// would need root, and can remove other QEMU packages.
fn unpack_qemu(folder: &Path) -> Result<()> {
    let packages = missing_packages().or_else(|_| system::update().and_then(|()| missing_packages()))?;
    eprintln!("Unpacking {QEMU} into {}", folder.display());
    _ = fs::remove_dir_all(folder);
    let downloads = folder.join("downloads");
    fs::create_dir_all(&downloads)?;
    let download = |packages| {
        run(Command::new("apt-get").args(["download", "-qq"]).args(packages).current_dir(&downloads))
    };
    // Stale package lists name files that no longer exist, so a failure is retried after an update.
    download(packages).or_else(|_| system::update().and_then(|()| download(missing_packages()?)))?;
    for package in fs::read_dir(&downloads)? {
        run(Command::new("dpkg").arg("--extract").arg(package?.path()).arg(folder))?;
    }
    fs::remove_dir_all(downloads)?;

    let launcher = folder.join(QEMU);
    let script = r#"#!/bin/sh
here=$(dirname "$0") libraries=lib/$(uname -m)-linux-gnu
LD_LIBRARY_PATH="$here/usr/$libraries:$here/$libraries" exec "$here/usr/bin/qemu-system-arm" "$@"
"#;
    fs::write(&launcher, script)?;
    run(Command::new("chmod").arg("+x").arg(&launcher))?;
    run(Command::new(&launcher).arg("--version").stdout(Stdio::null()))
}

/// The packages that apt would install for QEMU.
fn missing_packages() -> Result<Vec<String>> {
    let mut apt = Command::new("apt-get");
    let plan = apt.args(["install", "--simulate", "--no-install-recommends", QEMU]).output()?;
    ensure!(plan.status.success(), "apt has no such package");
    let plan = String::from_utf8_lossy(&plan.stdout);
    Ok(plan
        .lines()
        .filter_map(|line| Some(line.strip_prefix("Inst ")?.split(' ').next()?.to_owned()))
        .collect())
}
