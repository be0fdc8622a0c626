//! Copies the plugins and the command to the per-user folders where DAWs and the shell look for them.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

use anyhow::{Context, Result};

use crate::target::Target;
use crate::workspace::Workspace;

pub struct Folders {
    clap: PathBuf,
    vst3: PathBuf,
    commands: PathBuf,
}

impl Folders {
    /// The per-user folders of the CLAP and VST3 specifications, and that of `cargo install`.
    pub fn of_user() -> Result<Self> {
        let variable = |name| env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
        let home = env::home_dir().context("could not find your home folder")?;
        let (clap, vst3) = if cfg!(target_os = "macos") {
            let plugins = home.join("Library/Audio/Plug-Ins");
            (plugins.join("CLAP"), plugins.join("VST3"))
        } else if cfg!(windows) {
            let local = variable("LOCALAPPDATA").context("LOCALAPPDATA is not set")?;
            (local.join(r"Programs\Common\CLAP"), local.join(r"Programs\Common\VST3"))
        } else {
            (home.join(".clap"), home.join(".vst3"))
        };
        let cargo = variable("CARGO_INSTALL_ROOT").or_else(|| variable("CARGO_HOME"));
        Ok(Self { clap, vst3, commands: cargo.unwrap_or_else(|| home.join(".cargo")).join("bin") })
    }

    pub fn clap(&self) -> PathBuf {
        self.clap.join("Wavedock.clap")
    }

    /// The CLAP, the VST3 and the command.
    fn installed(&self) -> [PathBuf; 3] {
        [
            self.clap(),
            self.vst3.join("Wavedock.vst3"),
            self.commands.join(Target::Host.program_file("wavedock")),
        ]
    }

    pub fn uninstall(&self) -> Result<()> {
        for path in self.installed() {
            let Ok(found) = path.symlink_metadata() else {
                println!("{} is not there", path.display());
                continue;
            };
            let removed = if found.is_dir() { fs::remove_dir_all(&path) } else { fs::remove_file(&path) };
            removed.with_context(|| format!("could not remove {}", path.display()))?;
            println!("Removed {}", path.display());
        }
        println!("Your presets have been left where they are.");
        Ok(())
    }

    pub fn install(&self, workspace: &Workspace) -> Result<()> {
        let built = [workspace.bundled("clap"), workspace.bundled("vst3"), workspace.program("wavedock")];
        for (built, installed) in built.into_iter().zip(self.installed()) {
            replace(&built, &installed)
                .with_context(|| format!("could not write {}", installed.display()))?;
            println!("Installed {}", installed.display());
        }
        if !env::split_paths(&env::var_os("PATH").unwrap_or_default()).any(|path| path == self.commands) {
            println!("Add {} to your PATH to use the command.", self.commands.display());
        }
        Ok(())
    }
}

/// Copies a file or a bundle. Each file is renamed into place, because writing over a library
/// crashes a DAW that has it loaded.
pub fn replace(from: &Path, to: &Path) -> io::Result<()> {
    if from.is_dir() {
        return fs::read_dir(from)?.try_for_each(|entry| {
            let entry = entry?;
            replace(&entry.path(), &to.join(entry.file_name()))
        });
    }
    if let Some(folder) = to.parent() {
        fs::create_dir_all(folder)?;
    }
    let partial = to.with_added_extension("partial");
    fs::copy(from, &partial).and_then(|_| fs::rename(&partial, to)).inspect_err(|_| {
        let _ = fs::remove_file(&partial);
    })
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn uninstalling_leaves_the_neighbours_and_what_a_link_points_to() -> Result<()> {
        let home = tempfile::tempdir()?;
        let at = |path: &str| home.path().join(path);
        let kept = ["clap/Other.clap", "vst3/Other.vst3/Contents/Other.so", "build/wavedock"];
        for path in kept.into_iter().chain(["clap/Wavedock.clap", "vst3/Wavedock.vst3/Contents/Wavedock.so"])
        {
            fs::create_dir_all(at(path).with_file_name(""))?;
            fs::write(at(path), "")?;
        }
        std::os::unix::fs::symlink(at("build/wavedock"), at("wavedock"))?;
        let folders = Folders { clap: at("clap"), vst3: at("vst3"), commands: at("") };

        folders.uninstall()?;

        assert!(folders.installed().iter().all(|path| path.symlink_metadata().is_err()));
        assert!(kept.iter().all(|path| at(path).exists()));
        folders.uninstall()
    }

    #[test]
    fn a_host_that_has_the_old_library_open_keeps_it() -> io::Result<()> {
        let folder = tempfile::tempdir()?;
        let (built, installed) = (folder.path().join("built"), folder.path().join("new/installed"));
        let library = "Contents/Wavedock.so";
        fs::create_dir_all(built.join("Contents"))?;
        fs::write(built.join(library), "old")?;
        replace(&built, &installed)?;
        let open = fs::File::open(installed.join(library))?;

        fs::write(built.join(library), "new")?;
        replace(&built, &installed)?;

        assert_eq!(io::read_to_string(open)?, "old");
        assert_eq!(fs::read_to_string(installed.join(library))?, "new");
        assert_eq!(fs::read_dir(installed.join("Contents"))?.count(), 1);
        Ok(())
    }
}
