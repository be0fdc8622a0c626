//! Runs Python in a virtual environment under `target/`, which is created when it is first needed.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::Result;

use crate::system;
use crate::workspace::{Workspace, run};

/// A Python command that runs in `folder` of the workspace, with the packages of that folder's
/// `requirements.txt`.
pub fn for_folder(workspace: &Workspace, folder: &str) -> Result<Command> {
    let environment =
        workspace.target().join("python").join(Path::new(folder).file_name().unwrap_or_default());
    let interpreter = environment.join("bin/python");
    let installed = environment.join("requirements.txt");
    let requirements = workspace.root().join(folder).join("requirements.txt");
    if fs::read(&installed).ok() != Some(fs::read(&requirements)?) {
        system::provide(system::PYTHON)?;
        eprintln!("Setting up {}", environment.display());
        run(Command::new("python3").args(["-m", "venv"]).arg(&environment))?;
        run(Command::new(&interpreter).args(["-m", "pip", "install", "--quiet", "-r"]).arg(&requirements))?;
        fs::copy(requirements, installed)?;
    }
    let mut python = Command::new(interpreter);
    python.arg("-B").current_dir(workspace.root().join(folder));
    Ok(python)
}
