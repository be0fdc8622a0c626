//! The preset library: lists, searches, saves and deletes the factory presets and the user's.

mod entry;
mod favourites;

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use crate::error::quoted;
use crate::{AtomicFile, EXTENSION, Error, ErrorKind, Preset, Result, file_name, suggest};

pub use entry::Entry;

/// What to look for. The default matches every preset.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Query {
    /// Words that must each occur in the name, category, author, tags or description, in any letter case.
    pub text: String,
    /// Only this category, in any letter case.
    pub category: Option<String>,
    /// Only favourites.
    pub favourites: bool,
}

/// What [`Library::save`] does if the user has a preset of that name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum IfExists {
    /// Fails with [`ErrorKind::Exists`], so that the user can be asked.
    Refuse,
    /// Replaces it.
    Replace,
}

/// The factory bank and the presets in the user's folder, sorted by category and then by name.
#[derive(Clone, Debug)]
pub struct Library {
    folder: Option<PathBuf>,
    entries: Vec<Entry>,
    problems: Vec<Error>,
}

impl Library {
    /// Lists the factory bank and [the user's folder](Self::user_folder).
    pub fn open() -> Self {
        Self::new(Self::user_folder())
    }

    /// Lists the factory bank and another folder, which need not exist yet.
    pub fn in_folder(folder: impl Into<PathBuf>) -> Self {
        Self::new(Some(folder.into()))
    }

    /// Lists the factory bank alone, and touches no file.
    pub fn factory() -> Self {
        Self::new(None)
    }

    fn new(folder: Option<PathBuf>) -> Self {
        let mut library = Self { folder, entries: Vec::new(), problems: Vec::new() };
        library.refresh();
        library
    }

    /// `$WAVEDOCK_PRESETS` if that is set, or else where this platform keeps such files.
    pub fn user_folder() -> Option<PathBuf> {
        if let Some(folder) = std::env::var_os("WAVEDOCK_PRESETS").filter(|folder| !folder.is_empty()) {
            Some(folder.into())
        } else if cfg!(target_os = "macos") {
            Some(dirs::home_dir()?.join("Library/Audio/Presets/Wavedock"))
        } else if cfg!(windows) {
            Some(dirs::document_dir()?.join("Wavedock").join("Presets"))
        } else {
            Some(dirs::data_dir()?.join("wavedock/presets"))
        }
    }

    /// Scans the folder again. It reads only the first lines of each file.
    pub fn refresh(&mut self) {
        let mut found: Vec<Result<Entry>> = Entry::factory().collect();
        if let Some(folder) = &self.folder {
            scan(folder, &mut HashSet::new(), &mut found);
            match favourites::read(folder) {
                Ok(lines) if lines.is_empty() => {}
                Ok(lines) => {
                    for entry in found.iter_mut().flatten() {
                        entry.favourite = lines.contains(&favourites::line(entry, folder));
                    }
                }
                Err(error) => found.push(Err(error)),
            }
        }
        self.problems = found.iter().filter_map(|result| result.as_ref().err()).cloned().collect();
        self.entries = found.into_iter().flatten().collect();
        self.entries.sort_by_cached_key(|entry| {
            (
                entry.info().category.to_lowercase(),
                entry.info().name.to_lowercase(),
                entry.path().map(Path::to_owned),
            )
        });
    }

    /// Every preset.
    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// The errors of any files that could not be listed.
    pub fn problems(&self) -> &[Error] {
        &self.problems
    }

    /// Every category, once.
    pub fn categories(&self) -> Vec<&str> {
        let mut categories: Vec<&str> = self.entries.iter().map(|entry| &*entry.info().category).collect();
        categories.dedup_by(|a, b| same_name(a, b));
        categories.retain(|category| !category.is_empty());
        categories
    }

    /// The presets that match.
    pub fn search(&self, query: &Query) -> Vec<&Entry> {
        let words = query.text.to_lowercase();
        let matches = |entry: &&Entry| {
            let info = entry.info();
            let text = [&*info.name, &info.category, &info.author, &info.description, &info.tags.join(" ")];
            let text = text.join(" ").to_lowercase();
            (entry.favourite || !query.favourites)
                && query.category.as_ref().is_none_or(|category| same_name(category, &info.category))
                && words.split_whitespace().all(|word| text.contains(word))
        };
        self.entries.iter().filter(matches).collect()
    }

    /// Finds a preset by name, in any letter case. A user's preset wins over a factory one. The error
    /// suggests a similar name.
    pub fn find(&self, name: &str) -> Result<&Entry> {
        let named = self.entries.iter().filter(|entry| same_name(&entry.info().name, name));
        named.min_by_key(|entry| (entry.path().is_none(), entry.info().name != name)).ok_or_else(|| {
            let names = self.entries.iter().map(|entry| &entry.info().name);
            Error::new(ErrorKind::NotFound, suggest::unknown("a preset", name, names))
        })
    }

    /// Loads the preset that [`find`](Self::find) finds. If there is none, the name `Init` gives the default
    /// preset.
    pub fn load(&self, name: &str) -> Result<Preset> {
        let empty = Preset::default();
        match self.find(name) {
            Err(_) if same_name(name, &empty.info.name) => Ok(empty),
            found => found?.load(),
        }
    }

    /// Saves a preset in the user's folder, in a file whose name is made safe from the preset's.
    pub fn save(&mut self, preset: &Preset, if_exists: IfExists) -> Result<Entry> {
        let text = preset.to_checked_text()?;
        self.refresh();
        let path = match (self.user_preset_named(&preset.info.name)?.and_then(Entry::path), if_exists) {
            (Some(_), IfExists::Refuse) => return Err(name_taken(&preset.info.name)),
            (Some(path), IfExists::Replace) => {
                crate::write_file(path, text.as_bytes())?;
                path.to_owned()
            }
            (None, _) => save_new(self.create_folder()?, &preset.info.name, &text)?,
        };
        self.refreshed_entry(&path)
    }

    /// Renames a user's preset. The file is saved again under the same path.
    pub fn rename(&mut self, entry: &Entry, name: &str) -> Result<Entry> {
        let path = entry.user_path()?;
        let mut preset = entry.load()?;
        self.refresh();
        if self.user_preset_named(name)?.is_some_and(|other| other != entry) {
            return Err(name_taken(name));
        }
        name.clone_into(&mut preset.info.name);
        preset.save(path)?;
        self.refreshed_entry(path)
    }

    /// Moves a user's preset to the system's trash. If there is no trash, it fails and the file stays.
    pub fn delete(&mut self, entry: &Entry) -> Result<()> {
        let path = entry.user_path()?;
        let refused = |error| Error::new(ErrorKind::Io, format!("cannot move it to the trash: {error}"));
        trash::delete(path).map_err(|error| refused(error).in_file(path))?;
        self.entries.retain(|other| other != entry);
        if entry.favourite { self.set_favourite(entry, false) } else { Ok(()) }
    }

    /// Marks or unmarks a favourite. The mark is saved to disk, so every instance shares it.
    pub fn set_favourite(&mut self, entry: &Entry, favourite: bool) -> Result<()> {
        let folder = self.create_folder()?;
        favourites::set(folder, favourites::line(entry, folder), favourite)?;
        for other in self.entries.iter_mut().filter(|other| *other == entry) {
            other.favourite = favourite;
        }
        Ok(())
    }

    /// The user's preset with this name, if there is one. An empty name is an error.
    fn user_preset_named(&self, name: &str) -> Result<Option<&Entry>> {
        if name.trim().is_empty() {
            return Err(Error::invalid("a preset needs a name"));
        }
        Ok(self.entries.iter().find(|entry| entry.path().is_some() && same_name(&entry.info().name, name)))
    }

    /// The user's folder, which is created if it does not exist.
    fn create_folder(&self) -> Result<&Path> {
        let folder = self.folder.as_deref();
        let folder =
            folder.ok_or_else(|| Error::new(ErrorKind::Io, "there is no folder for the user's presets"))?;
        fs::create_dir_all(folder).map_err(|error| Error::new(ErrorKind::Io, error).in_file(folder))?;
        Ok(folder)
    }

    /// Scans the folder again, and returns the entry of a file that was just saved.
    fn refreshed_entry(&mut self, path: &Path) -> Result<Entry> {
        self.refresh();
        let refreshed_entry = self.entries.iter().find(|entry| entry.path() == Some(path)).cloned();
        refreshed_entry.map_or_else(|| Entry::user(path.to_owned()), Ok)
    }
}

fn same_name(a: &str, b: &str) -> bool {
    a.trim().chars().flat_map(char::to_lowercase).eq(b.trim().chars().flat_map(char::to_lowercase))
}

fn name_taken(name: &str) -> Error {
    Error::new(ErrorKind::Exists, format!("there is already a preset named {}", quoted(name)))
}

/// Saves under a file name that is not in use. Different preset names may give the same stem, so a number is
/// added if necessary.
fn save_new(folder: &Path, name: &str, text: &str) -> Result<PathBuf> {
    let stem = file_name::stem(name);
    let mut number = 0;
    loop {
        number += 1;
        let suffix = if number == 1 { String::new() } else { format!(" {number}") };
        let path = folder.join(format!("{stem}{suffix}.{EXTENSION}"));
        if path.symlink_metadata().is_err() {
            match AtomicFile::with_contents(&path, text.as_bytes())?.commit_new() {
                Err(error) if error.kind() == ErrorKind::Exists => {}
                result => return result.map(|()| path),
            }
        }
    }
}

/// Lists the presets in a folder and its subfolders. It follows symbolic links, but enters no folder twice.
fn scan(folder: &Path, visited: &mut HashSet<PathBuf>, found: &mut Vec<Result<Entry>>) {
    if !fs::canonicalize(folder).is_ok_and(|real| visited.insert(real)) {
        return;
    }
    let items = match fs::read_dir(folder) {
        Ok(items) => items,
        Err(error) => return found.push(Err(Error::from(error).in_file(folder))),
    };
    // Hidden files are skipped. They include the `._` companions that macOS leaves in archives and on other
    // systems' disks.
    for item in items.flatten().filter(|item| !item.file_name().as_encoded_bytes().starts_with(b".")) {
        let path = item.path();
        let kind = match item.file_type() {
            Ok(kind) if !kind.is_symlink() => kind,
            _ if let Ok(target) = fs::metadata(&path) => target.file_type(),
            _ => continue,
        };
        if kind.is_dir() {
            scan(&path, visited, found);
        } else if kind.is_file() && path.extension().is_some_and(|end| end.eq_ignore_ascii_case(EXTENSION)) {
            found.push(Entry::user(path));
        }
    }
}
