//! The platforms that can be built for.

use std::env::{self, consts};
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};

use crate::system;
use crate::workspace::run;

pub const WINDOWS: &str = "x86_64-pc-windows-gnu";

#[derive(Clone, Copy, PartialEq)]
pub enum Target<'a> {
    Host,
    /// Another platform, given by its Rust target triple.
    Cross(&'a str),
    /// Intel and Apple silicon in one file.
    UniversalMac,
}

impl<'a> Target<'a> {
    /// The target triples to pass to cargo. There are none for the host, which is cargo's default.
    pub fn triples(self) -> Vec<&'a str> {
        match self {
            Self::Host => vec![],
            Self::Cross(triple) => vec![triple],
            Self::UniversalMac => vec!["x86_64-apple-darwin", "aarch64-apple-darwin"],
        }
    }

    pub fn cargo_options(self) -> Vec<String> {
        self.triples().iter().map(|triple| format!("--target={triple}")).collect()
    }

    pub fn system(self) -> &'static str {
        match self {
            Self::Host => consts::OS,
            Self::Cross(triple) if triple.contains("windows") => "windows",
            Self::Cross(triple) if !triple.contains("apple") => "linux",
            _ => "macos",
        }
    }

    /// The name in archives' file names, such as `linux-x86_64`.
    pub fn name(self) -> String {
        let processor = match self {
            Self::Host => consts::ARCH,
            Self::Cross(triple) => triple.split('-').next().unwrap_or(triple),
            Self::UniversalMac => "universal",
        };
        format!("{}-{processor}", self.system())
    }

    pub fn program_extension(self) -> &'static str {
        if self.system() == "windows" { "exe" } else { "" }
    }

    pub fn program_file(self, name: &str) -> String {
        Path::new(name).with_extension(self.program_extension()).display().to_string()
    }

    /// Installs the target's standard library and, for Windows from Linux, its linker.
    pub fn provide(self) -> Result<()> {
        for triple in self.triples().into_iter().filter(|triple| !is_installed(triple)) {
            run(Command::new("rustup").args(["target", "add", triple]))
                .with_context(|| format!("Rust's {triple} target is missing, and rustup could not add it"))?;
        }
        if self == Self::Cross(WINDOWS) { system::provide(system::MINGW) } else { Ok(()) }
    }
}

/// The compiler that cargo uses.
pub fn rustc() -> Command {
    Command::new(env::var_os("RUSTC").unwrap_or_else(|| "rustc".into()))
}

fn is_installed(triple: &str) -> bool {
    let output = rustc().args(["--print", "target-libdir", "--target", triple]).output();
    output.is_ok_and(|output| Path::new(String::from_utf8_lossy(&output.stdout).trim()).is_dir())
}
