//! Loads the preset that a command names, and applies the `--set` changes to it.

use std::path::Path;

use anyhow::Result;
use wavedock_presets::{EXTENSION, ErrorKind, Library, Preset};

use crate::terminal;

#[derive(clap::Args)]
pub struct Changes {
    /// Change a parameter or anything else in the preset, such as filter1.cutoff=1.5kHz; may be repeated
    #[arg(long = "set", value_name = "ID=VALUE", value_parser = setting)]
    pub settings: Vec<(String, String)>,
}

fn setting(text: &str) -> Result<(String, String), &'static str> {
    let (id, value) = text.split_once('=').ok_or("write an id, = and a value, such as filter1.cutoff=800")?;
    Ok((id.to_owned(), value.trim().to_owned()))
}

pub fn load(preset: &Path, changes: &Changes) -> Result<Preset> {
    let mut preset = find(preset)?;
    preset.set_all(changes.settings.iter().map(|(id, value)| (&**id, &**value)))?;
    Ok(preset)
}

/// Loads the preset file at this path if there is one, or else the library's preset with this name.
pub fn find(name_or_file: &Path) -> Result<Preset> {
    if name_or_file.exists() && !name_or_file.is_dir() {
        if name_or_file.metadata().is_ok_and(|file| file.is_file() && file.len() == 0) {
            terminal::warn(format_args!(
                "{}: the file is empty, so it is a plain saw",
                name_or_file.display()
            ));
        }
        return Ok(Preset::open(name_or_file)?);
    }
    let name = name_or_file.to_string_lossy();
    let library = Library::open();
    let looks_like_a_file =
        name.contains(['/', '\\']) || name.to_lowercase().ends_with(&format!(".{EXTENSION}"));
    match library.load(&name) {
        Ok(preset) => Ok(preset),
        Err(error) if error.kind() != ErrorKind::NotFound => Err(error.into()),
        Err(_) if looks_like_a_file => Ok(Preset::open(name_or_file)?),
        Err(error) => {
            // The preset that the user meant may be one that could not be read, so those errors are shown.
            for problem in library.problems() {
                terminal::warn(problem);
            }
            Err(error.into())
        }
    }
}
