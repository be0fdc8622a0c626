//! The archive that users get: the plugins, the app, the command, the manual and the licences.

mod licences;
mod macos;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, bail};

use crate::install::replace;
use crate::system;
use crate::target::Target;
use crate::workspace::{Workspace, run};
pub use macos::finish_bundles as finish_macos_bundles;

const DOCUMENTS: [&str; 5] = ["README.md", "LICENSE-MIT", "LICENSE-APACHE", "docs", "examples"];

pub fn package(arguments: &[String]) -> Result<()> {
    let target = match arguments {
        [] if cfg!(target_os = "macos") => Target::UniversalMac,
        [] => Target::Host,
        [flag, triple] if flag == "--target" => Target::Cross(triple),
        _ => bail!("usage: cargo xtask package [--target TRIPLE]"),
    };
    let workspace = Workspace::find()?;
    let folder = gather(&workspace, target)?;
    println!("Wrote {}", archive(&folder, target)?.display());
    Ok(())
}

/// Builds everything, and lays it out in a folder with the archive's name.
pub fn gather(workspace: &Workspace, target: Target) -> Result<PathBuf> {
    target.provide()?;
    if target == Target::Host {
        system::provide(system::APP)?;
    }
    // Building the app also builds a plugin library that links ALSA. So the plugins are built second,
    // without the app's feature, and replace that library.
    workspace.build(target, &["--features", "wavedock-plugin/standalone"])?;
    workspace.bundle(target)?;

    let name = format!("wavedock-{}-{}", env!("CARGO_PKG_VERSION"), target.name());
    let folder = workspace.target().join("dist").join(name);
    _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder)?;
    let take = |extension: &str, name: &str| fs::rename(workspace.bundled(extension), folder.join(name));
    take("clap", "Wavedock.clap")?;
    take("vst3", "Wavedock.vst3")?;
    match target.system() {
        "macos" => take("app", "Wavedock.app")?,
        // As `Wavedock`, it would clash with the command wherever letter case is ignored.
        _ => take(target.program_extension(), &target.program_file("wavedock-app"))?,
    }

    let command = folder.join(target.program_file("wavedock"));
    match &workspace.programs(target, "wavedock")[..] {
        [only] => replace(only, &command)?,
        several => run(Command::new("lipo").arg("-create").args(several).arg("-output").arg(command))?,
    }
    for document in DOCUMENTS {
        replace(&workspace.root().join(document), &folder.join(document))?;
    }
    fs::write(folder.join("THIRD-PARTY.txt"), licences::notice(workspace, target)?)?;
    Ok(folder)
}

fn archive(folder: &Path, target: Target) -> Result<PathBuf> {
    let is_zip = target.system() != "linux";
    let archive = folder.with_added_extension(if is_zip { "zip" } else { "tar.gz" });
    _ = fs::remove_file(&archive);
    // The tar of Windows and macOS writes a zip; GNU's does not.
    let (program, options): (_, &[&str]) = match (is_zip, cfg!(target_os = "linux")) {
        (true, true) => {
            system::provide(system::ZIP)?;
            ("zip", &["-qr"])
        }
        (false, true) => ("tar", &["--owner=0", "--group=0", "-caf"]),
        (_, false) => ("tar", &["-a", "-cf"]),
    };
    let names = [&archive, folder].map(|path| path.file_name().unwrap_or_default());
    run(Command::new(program).args(options).args(names).current_dir(folder.join("..")))?;
    Ok(archive)
}
