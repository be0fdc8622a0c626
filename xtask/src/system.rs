//! The system packages that Linux needs for the app, a window and some checks. Other platforms need none.

use std::io::{IsTerminal, stdin};
use std::process::Command;

use anyhow::{Context, Result, bail};

use crate::workspace::run;

/// Something that must be on the machine, and the Debian packages that bring it.
pub struct Need(Probe, &'static str);

enum Probe {
    /// A program, and an argument with which it exits at once.
    Program(&'static str, &'static str),
    /// A library's headers, by their pkg-config name.
    Headers(&'static str),
    /// A library that is loaded at run time.
    Library(&'static str),
    /// A file or a folder.
    Path(&'static str),
}

const SOUND: &[Need] = &[
    Need(Probe::Program("pkg-config", "--version"), "pkg-config"),
    Need(Probe::Headers("alsa"), "libasound2-dev"),
    Need(Probe::Headers("jack"), "libjack-jackd2-dev"),
];
const WINDOW: &[Need] = &[
    Need(Probe::Library("libGL.so.1"), "libgl1 libgl1-mesa-dri"),
    Need(Probe::Library("libEGL.so.1"), "libegl1"),
    Need(Probe::Library("libX11-xcb.so.1"), "libx11-xcb1"),
    Need(Probe::Library("libxkbcommon-x11.so.0"), "libxkbcommon-x11-0"),
];
pub const APP: &[&[Need]] = &[SOUND, WINDOW];
const XVFB: &[Need] = &[Need(Probe::Program("Xvfb", "-help"), "xvfb")];
const KEYBOARD_LAYOUTS: &[Need] = &[
    Need(Probe::Program("setxkbmap", "-version"), "x11-xkb-utils"),
    Need(Probe::Path("/usr/share/X11/locale/compose.dir"), "libx11-data"),
];
pub const WINDOW_TESTS: &[&[Need]] = &[SOUND, WINDOW, XVFB, KEYBOARD_LAYOUTS];
pub const PYTHON: &[&[Need]] = &[&[Need(Probe::Program("python3", "-cimport ensurepip"), "python3-venv")]];
/// DawDreamer links OpenGL, though it opens no window.
pub const PEERS: &[&[Need]] =
    &[WINDOW, &[Need(Probe::Path("/usr/lib/vst/ZynAddSubFX.so"), "zynaddsubfx-vst")]];
pub const HOSTS: &[&[Need]] = &[WINDOW, &[Need(Probe::Path("/usr/bin/ardour"), "ardour")]];
pub const ZIP: &[&[Need]] = &[&[Need(Probe::Program("zip", "-v"), "zip")]];
pub const MINGW: &[&[Need]] =
    &[&[Need(Probe::Program("x86_64-w64-mingw32-gcc", "--version"), "gcc-mingw-w64-x86-64-win32")]];
pub const WINE: &[&[Need]] = &[WINDOW, XVFB, &[Need(Probe::Program("wine", "--version"), "wine wine64")]];
pub const ARM_LINUX: &[&[Need]] = &[&[
    Need(Probe::Program("aarch64-linux-gnu-gcc", "--version"), "gcc-aarch64-linux-gnu"),
    Need(Probe::Path("/usr/aarch64-linux-gnu/lib/libc.so"), "libc6-dev-arm64-cross"),
    Need(Probe::Program("qemu-aarch64", "--version"), "qemu-user"),
]];
pub const DEBIAN_RUST: &[&[Need]] = &[&[
    Need(Probe::Program("/usr/bin/cargo", "--version"), "rustc-web cargo-web"),
    Need(Probe::Path("/usr/lib/rustlib/src/rust/library"), "rust-web-src"),
    Need(Probe::Program("ld.lld", "--version"), "lld"),
]];

impl Probe {
    fn is_met(&self) -> bool {
        match *self {
            Self::Program(name, argument) => output(name, argument).is_some(),
            Self::Headers(name) => output("pkg-config", name).is_some(),
            // If the loader's cache cannot be listed, assume that the library is there.
            Self::Library(name) => output("/sbin/ldconfig", "-p").is_none_or(|cache| cache.contains(name)),
            Self::Path(path) => std::path::Path::new(path).exists(),
        }
    }
}

/// What a program prints, if it is there and succeeds.
fn output(program: &str, argument: &str) -> Option<String> {
    let output =
        Command::new(program).arg(argument).output().ok().filter(|output| output.status.success())?;
    Some(String::from_utf8_lossy(&output.stdout).into_owned())
}

/// Installs what is missing where apt can, and otherwise fails with the packages' names.
pub fn provide(needs: &[&[Need]]) -> Result<()> {
    if !cfg!(target_os = "linux") {
        return Ok(());
    }
    let unmet = needs.iter().copied().flatten().filter(|Need(probe, _)| !probe.is_met());
    let packages: Vec<&str> = unmet.flat_map(|Need(_, packages)| packages.split(' ')).collect();
    if packages.is_empty() {
        return Ok(());
    }
    let names = packages.join(" ");
    let advice = format!("install these packages first (the names are Debian's and Ubuntu's): {names}");
    let install = || {
        update()?;
        eprintln!("Installing {names}");
        run(apt()?.args(["install", "--yes", "--no-install-recommends"]).args(&packages))
    };
    install().context(advice)
}

/// Refreshes apt's lists of packages.
pub fn update() -> Result<()> {
    run(apt()?.arg("update"))
}

/// An `apt-get` command that runs as root. This works if we are root, if sudo needs no password, or if
/// there is a terminal where it can ask for one.
fn apt() -> Result<Command> {
    let is_root = output("id", "-u").is_some_and(|id| id.trim() == "0");
    let can_sudo =
        || Command::new("sudo").args(["-n", "true"]).output().is_ok_and(|sudo| sudo.status.success());
    if output("apt-get", "--version").is_none() || !(is_root || stdin().is_terminal() || can_sudo()) {
        bail!("apt-get cannot be run as root from here");
    }
    let mut command = Command::new(if is_root { "env" } else { "sudo" });
    command.args(["DEBIAN_FRONTEND=noninteractive", "apt-get"]);
    Ok(command)
}
