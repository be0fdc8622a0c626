//! Running cargo, and finding what it built.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};

use crate::package;
use crate::target::Target;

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

    /// Builds the plugin, the command and the tools at once, so that they share their dependencies. `options`
    /// may narrow that down to some of their targets.
    pub fn build(&self, target: Target, options: &[&str]) -> Result<()> {
        let packages = [PLUGIN, "wavedock", "xtask-tools"].map(|package| ["--package", package]);
        let mut cargo = self.cargo();
        cargo.args(["build", "--release"]).args(packages.as_flattened());
        run(cargo.args(target.cargo_options()).args(options))
    }

    /// Builds, and wraps the plugin as a CLAP and a VST3. An app that was built earlier is wrapped too.
    pub fn bundle(&self, target: Target) -> Result<()> {
        self.build(target, &["--lib", "--bin", "wavedock", "--bin", "play"])?;
        // An old VST3 bundle would still hold the libraries of other targets.
        _ = fs::remove_dir_all(self.bundles());
        // The bundler reads bundler.toml from the current folder.
        env::set_current_dir(&self.root)?;
        let is_universal = target == Target::UniversalMac;
        let mut options = if is_universal { Vec::new() } else { target.cargo_options() };
        options.push("--release".into());
        nice_plug_xtask::bundle(&self.target, PLUGIN, &options, is_universal)?;
        package::finish_macos_bundles(&self.bundles())
    }

    /// The folder where the bundler puts the plugins and the app.
    pub fn bundles(&self) -> PathBuf {
        self.target.join("bundled")
    }

    pub fn bundled(&self, extension: &str) -> PathBuf {
        self.bundles().join("Wavedock").with_extension(extension)
    }

    /// The path of a program's release build for this machine.
    pub fn program(&self, name: &str) -> PathBuf {
        self.target.join("release").join(Target::Host.program_file(name))
    }

    /// The paths of a program's release builds, one for each of a target's processors.
    pub fn programs(&self, target: Target, name: &str) -> Vec<PathBuf> {
        let built = |triple| self.target.join(triple).join("release").join(target.program_file(name));
        if target == Target::Host {
            vec![self.program(name)]
        } else {
            target.triples().into_iter().map(built).collect()
        }
    }
}

/// Runs a program with our own input and output, and fails if it does.
pub fn run(command: &mut Command) -> Result<()> {
    let program = Path::new(command.get_program()).file_stem().unwrap_or_default().display().to_string();
    let status = command.status().with_context(|| format!("could not start {program}"))?;
    ensure!(status.success(), "{program} failed ({status})");
    Ok(())
}
