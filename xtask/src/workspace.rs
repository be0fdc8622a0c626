//! Running cargo, and finding what it built.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

pub const PLUGIN: &str = "wavedock-plugin";

pub struct Workspace {
    root: PathBuf,
    target: PathBuf,
}

impl Workspace {
    pub fn find() -> Result<Self> {
        let metadata = cargo_metadata::MetadataCommand::new().no_deps().exec()?;
        Ok(Self { root: metadata.workspace_root.into(), target: metadata.target_directory.into() })
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    pub fn target(&self) -> &Path {
        &self.target
    }

    pub fn cargo(&self) -> Command {
        let mut cargo = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
        cargo.current_dir(&self.root);
        cargo
    }

    /// Builds the plugin, the command and the tools at once, so that they share their dependencies.
    pub fn build_release(&self) -> Result<()> {
        let packages = [PLUGIN, "wavedock", "xtask-tools"].map(|package| ["--package", package]);
        run(self.cargo().args(["build", "--release"]).args(packages.as_flattened()))
    }

    /// Wraps the release build as a CLAP and a VST3.
    pub fn bundle(&self) -> Result<()> {
        // The bundler reads bundler.toml from the current folder.
        env::set_current_dir(&self.root)?;
        nice_plug_xtask::bundle(&self.target, PLUGIN, &["--release".into()], false)
    }

    pub fn bundled(&self, extension: &str) -> PathBuf {
        self.target.join("bundled/Wavedock").with_extension(extension)
    }

    pub fn program(&self, name: &str) -> PathBuf {
        self.target.join("release").join(name).with_extension(env::consts::EXE_EXTENSION)
    }
}

/// Runs a program to its end, on our terminal.
pub fn run(command: &mut Command) -> Result<()> {
    let program = Path::new(command.get_program()).file_stem().unwrap_or_default().display().to_string();
    let status = command.status().with_context(|| format!("could not start {program}"))?;
    ensure!(status.success(), "{program} failed ({status})");
    Ok(())
}
