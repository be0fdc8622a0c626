//! Stores the user's favourites in a text file beside their presets, one to a line.

use std::collections::BTreeSet;
use std::path::Path;

use super::Entry;
use crate::{ErrorKind, Result, file, limits, text};

const FILE_NAME: &str = "favourites.txt";

/// The line that identifies a preset: a factory preset's name, or the path of a user's preset. The path is
/// relative to the folder, so that the folder can be moved.
pub(super) fn line(entry: &Entry, folder: &Path) -> String {
    let line = match entry.path() {
        Some(path) => format!("user/{}", path.strip_prefix(folder).unwrap_or(path).display()),
        None => format!("factory/{}", entry.info().name),
    };
    line.replace('\\', "/").replace(char::is_control, " ")
}

pub(super) fn read(folder: &Path) -> Result<BTreeSet<String>> {
    match text::read(&folder.join(FILE_NAME), limits::FAVOURITES_BYTES, "the list of favourites") {
        Ok(text) => {
            Ok(text.lines().map(str::trim).filter(|line| !line.is_empty()).map(str::to_owned).collect())
        }
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(BTreeSet::new()),
        Err(error) => Err(error),
    }
}

/// Adds or removes a favourite. The file is read again first, because another plugin instance may have
/// changed it.
pub(super) fn set(folder: &Path, line: String, favourite: bool) -> Result<()> {
    let mut lines = read(folder)?;
    let has_changed = if favourite { lines.insert(line) } else { lines.remove(&line) };
    if !has_changed {
        return Ok(());
    }
    file::write_file(
        folder.join(FILE_NAME),
        lines.into_iter().map(|line| line + "\n").collect::<String>().as_bytes(),
    )
}
