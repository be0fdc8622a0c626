//! The error type of this crate, which can name a file and a line and column in it.

use std::path::{Path, PathBuf};
use std::{fmt, io};

/// What this crate's fallible functions return.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why something cannot be read, set or saved. The message names the file, the position and the cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    file: Option<PathBuf>,
    place: Option<(usize, usize)>,
    cause: String,
}

/// The kinds of error that a program may want to handle differently.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input is damaged or has a mistake.
    Invalid,
    /// The input exceeds a documented limit.
    TooLarge,
    /// A newer Wavedock wrote the preset.
    NewerFormat,
    /// No file or preset has that name.
    NotFound,
    /// Saving would replace something, so ask the user first.
    Exists,
    /// The system refused to read or write.
    Io,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, cause: impl fmt::Display) -> Self {
        Self { kind, file: None, place: None, cause: cause.to_string() }
    }

    pub(crate) fn invalid(cause: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Invalid, cause)
    }

    pub(crate) fn too_large(cause: impl fmt::Display) -> Self {
        Self::new(ErrorKind::TooLarge, cause)
    }

    /// Names the file that has the error, unless one is named already.
    pub(crate) fn in_file(mut self, file: &Path) -> Self {
        self.file.get_or_insert_with(|| file.to_owned());
        self
    }

    /// Locates the error at a byte offset in `text`, unless it has a position already.
    pub(crate) fn at(mut self, text: &str, offset: usize) -> Self {
        let before = &text[..text.floor_char_boundary(offset)];
        let line_start = before.rfind('\n').map_or(0, |end| end + 1);
        self.place
            .get_or_insert((before.matches('\n').count() + 1, before[line_start..].chars().count() + 1));
        self
    }

    /// Prefixes the message with the key that has the error.
    pub(crate) fn about(self, id: impl fmt::Display) -> Self {
        Self { cause: format!("{id}: {}", self.cause), ..self }
    }

    /// Moves the file and the position into the message. The error can then also be located in the preset
    /// that referred to that file.
    pub(crate) fn flattened(self) -> Self {
        Self::new(self.kind, self.to_string())
    }

    /// Which kind of error this is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The line and column of an error in a text, both counted from 1.
    pub fn place(&self) -> Option<(usize, usize)> {
        self.place
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::NotFound => Self::new(ErrorKind::NotFound, "no such file or folder"),
            io::ErrorKind::AlreadyExists => Self::new(ErrorKind::Exists, "the file exists already"),
            io::ErrorKind::IsADirectory => Self::new(ErrorKind::Io, "this is a folder, not a file"),
            _ => Self::new(ErrorKind::Io, error),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.file, self.place) {
            (Some(file), Some((line, column))) => write!(out, "{}:{line}:{column}: ", file.display())?,
            (Some(file), None) => write!(out, "{}: ", file.display())?,
            (None, Some((line, column))) => write!(out, "line {line}, column {column}: ")?,
            (None, None) => {}
        }
        out.write_str(&self.cause)
    }
}

impl std::error::Error for Error {}

/// Quotes a user's text for a message, shortening it and replacing control characters.
pub(crate) fn quoted(text: &str) -> String {
    const LONGEST: usize = 60;
    let shown: String =
        text.chars().take(LONGEST).map(|c| if c.is_control() { '\u{fffd}' } else { c }).collect();
    format!("\"{shown}{}\"", if text.chars().nth(LONGEST).is_some() { "…" } else { "" })
}
