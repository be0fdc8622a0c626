//! A library entry: a preset's description and origin, without its sound.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use crate::{Error, Info, Preset, Result, file, format, limits, text};

/// The text of every file under `factory/`.
const FACTORY: &[&str] = include!(concat!(env!("OUT_DIR"), "/factory.rs"));
/// How much of a file is read to list it. It covers the name and description of nearly any preset.
const HEAD_BYTES: u64 = 4096;

/// A preset in the [`Library`](super::Library). Only its description is read until it is loaded.
#[derive(Clone, Debug)]
pub struct Entry {
    info: Info,
    origin: Origin,
    pub(super) favourite: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Origin {
    Factory(&'static str),
    User(PathBuf),
}

/// Entries are equal if they stand for the same file or factory preset.
impl PartialEq for Entry {
    fn eq(&self, other: &Self) -> bool {
        self.origin == other.origin
    }
}

impl Eq for Entry {}

impl Entry {
    pub(super) fn factory() -> impl Iterator<Item = Result<Self>> {
        FACTORY.iter().map(|&text| {
            let info = format::read_info(String::new(), before_first_section(text).unwrap_or(text))?;
            Ok(Self { info, origin: Origin::Factory(text), favourite: false })
        })
    }

    pub(super) fn user(path: PathBuf) -> Result<Self> {
        let info = read_info(&path).map_err(|error| error.in_file(&path))?;
        Ok(Self { info, origin: Origin::User(path), favourite: false })
    }

    /// Its name, category, tags and description.
    pub fn info(&self) -> &Info {
        &self.info
    }

    /// The user's file, or `None` for a factory preset.
    pub fn path(&self) -> Option<&Path> {
        match &self.origin {
            Origin::Factory(_) => None,
            Origin::User(path) => Some(path),
        }
    }

    /// Whether the user has marked it as a favourite.
    pub fn is_favourite(&self) -> bool {
        self.favourite
    }

    /// Reads the whole preset.
    pub fn load(&self) -> Result<Preset> {
        match &self.origin {
            Origin::Factory(text) => Preset::from_embedded(text),
            Origin::User(path) => Preset::open(path),
        }
    }

    /// The user's file, or an error for a factory preset, which cannot be changed.
    pub(super) fn user_path(&self) -> Result<&Path> {
        self.path().ok_or_else(|| Error::invalid("a factory preset cannot be changed; save a copy instead"))
    }
}

fn before_first_section(text: &str) -> Option<&str> {
    text.find("\n[").map(|end| &text[..end])
}

fn read_info(path: &Path) -> Result<Info> {
    let mut head = Vec::with_capacity(HEAD_BYTES as usize);
    File::open(path)?.take(HEAD_BYTES).read_to_end(&mut head)?;
    let head = text::decode(head);
    // If the head ends inside a long description, or has no section yet, the whole file is read.
    match before_first_section(&head).map(|top| format::read_info(file::stem(path), top)) {
        Some(Ok(info)) => Ok(info),
        _ => format::read_info(file::stem(path), &text::read(path, limits::PRESET_BYTES, "a preset")?),
    }
}
