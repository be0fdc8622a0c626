//! The source files of a score: reading them, resolving `include`, and locating errors in them.

use std::fmt::Display;
use std::path::{Component, Path, PathBuf};

use wavedock_presets::internal::read_text;

use super::limits;
use crate::Error;

/// A position in one of the score's files.
#[derive(Clone, Copy, Debug)]
pub struct Position {
    /// The file's index in [`Sources`].
    pub file: u32,
    /// The byte offset in that file's text.
    pub offset: u32,
}

/// An error at a position. [`Sources::explain`] turns it into a message that quotes the line.
#[derive(Debug)]
pub struct Fault {
    place: Position,
    cause: String,
}

pub type Result<T> = std::result::Result<T, Fault>;

impl Position {
    pub fn fault(self, cause: impl Display) -> Fault {
        Fault { place: self, cause: cause.to_string() }
    }
}

struct Source {
    path: PathBuf,
    text: String,
    /// The index of the file that included this one.
    includer: Option<u32>,
}

/// The main file, followed by the included ones.
pub struct Sources {
    files: Vec<Source>,
    /// The total size of their texts.
    bytes: u64,
}

fn read(path: &Path) -> wavedock_presets::Result<String> {
    read_text(path, limits::TEXT_BYTES, "a Notelist score")
}

fn folder(file: &Path) -> &Path {
    file.parent().unwrap_or(Path::new(""))
}

/// Whether `path` leaves a root folder, when it is followed from `depth` folders below that root.
fn climbs_out(path: &Path, depth: usize) -> bool {
    let step = |depth: usize, part| match part {
        Component::Normal(_) => Some(depth + 1),
        Component::CurDir => Some(depth),
        Component::ParentDir => depth.checked_sub(1),
        Component::RootDir | Component::Prefix(_) => None,
    };
    path.components().try_fold(depth, step).is_none()
}

impl Sources {
    pub fn open(path: &Path) -> std::result::Result<Self, Error> {
        let text = read(path)?;
        Ok(Self {
            bytes: text.len() as u64,
            files: vec![Source { path: path.to_owned(), text, includer: None }],
        })
    }

    pub fn text(&self, file: u32) -> &str {
        &self.files[file as usize].text
    }

    pub fn paths(&self) -> Vec<PathBuf> {
        self.files.iter().map(|file| file.path.clone()).collect()
    }

    /// Reads the file that the `include` at `place` names, and returns its index. The file must be in the
    /// main score's folder or below it.
    pub fn include(&mut self, name: &str, place: Position) -> Result<u32> {
        let refuse = |cause: &dyn Display| place.fault(format_args!("cannot include \"{name}\": {cause}"));
        let outside = || refuse(&"a score may include only files in its own folder, or below it");
        // Many scores were written on Windows, so a backslash separates folders too.
        let relative = PathBuf::from(name.replace('\\', "/"));
        let from = folder(&self.files[place.file as usize].path);
        let real = |folder: &Path| folder.join(".").canonicalize().map_err(|error| refuse(&error));
        let root = real(folder(&self.files[0].path))?;
        let real_from = real(from)?;
        // The path is checked as text before it is opened, so that no error reveals which files exist
        // elsewhere.
        let below_root = relative.strip_prefix(&root).is_ok_and(|rest| !climbs_out(rest, 0));
        let depth = real_from.components().count().saturating_sub(root.components().count());
        if !below_root && climbs_out(&relative, depth) {
            return Err(outside());
        }
        let path = from.join(relative);
        let target = path.canonicalize().map_err(|error| refuse(&wavedock_presets::Error::from(error)))?;
        // A symbolic link may still lead outside.
        if !target.starts_with(&root) {
            return Err(outside());
        }
        if !target.is_file() {
            return Err(refuse(&"it is not a file"));
        }
        let mut includers =
            std::iter::successors(Some(place.file), |&file| self.files[file as usize].includer);
        if includers
            .any(|file| self.files[file as usize].path.canonicalize().is_ok_and(|open| open == target))
        {
            return Err(refuse(&"it would include itself for ever"));
        }
        let text = read(&path).map_err(|error| refuse(&error))?;
        self.bytes += text.len() as u64;
        if self.bytes > limits::TEXT_BYTES || self.files.len() == limits::FILES {
            let size = limits::TEXT_BYTES >> 20;
            let files = limits::FILES;
            return Err(refuse(&format_args!("a score may have {size} MiB of text in {files} files")));
        }
        self.files.push(Source { path, text, includer: Some(place.file) });
        Ok(self.files.len() as u32 - 1)
    }

    /// The position as `file:line`, which starts a warning.
    pub fn locate(&self, place: Position) -> String {
        let Source { path, text, .. } = &self.files[place.file as usize];
        format!("{}:{}", path.display(), text[..place.offset as usize].matches('\n').count() + 1)
    }

    pub fn explain(&self, fault: &Fault) -> Error {
        let Source { path, text, includer } = &self.files[fault.place.file as usize];
        let cause = match includer {
            Some(_) => format!("{} (included from {})", fault.cause, self.files[0].path.display()),
            None => fault.cause.clone(),
        };
        Error::new(cause).at(text, fault.place.offset as usize).in_file(path)
    }
}
