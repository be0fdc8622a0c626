//! The error type of this crate, which can show the line and column of a mistake in a text file.

use std::fmt;
use std::path::{Path, PathBuf};

/// The most characters of a line that a message shows on each side of the error.
const CONTEXT: usize = 70;

/// Why a score cannot be read. The message names the file, if there is one, and the cause. For an error in a
/// text file, two more lines quote the source and point at the mistake.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    file: Option<PathBuf>,
    place: Option<Place>,
    cause: String,
}

/// Where an error is in a text. Lines and columns count from 1.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Place {
    line: usize,
    column: usize,
    excerpt: String,
    /// How many characters of `excerpt` come before the error.
    caret: usize,
}

impl Error {
    pub(crate) fn new(cause: impl fmt::Display) -> Self {
        Self { file: None, place: None, cause: cause.to_string() }
    }

    /// Names the file that has the error, unless one is named already.
    pub(crate) fn in_file(mut self, file: &Path) -> Self {
        self.file.get_or_insert_with(|| file.to_owned());
        self
    }

    /// Locates the error at a byte offset in `text`.
    pub(crate) fn at(self, text: &str, offset: usize) -> Self {
        let (before, after) = text.split_at(text.floor_char_boundary(offset));
        let start = before.rsplit('\n').next().unwrap_or_default();
        let line = before.matches('\n').count() + 1;
        let column = start.chars().count() + 1;
        let caret = (column - 1).min(CONTEXT);
        let end = after.chars().take_while(|&letter| letter != '\n').take(CONTEXT);
        // A tab becomes one space, so that the caret lines up whatever the terminal makes of tabs.
        let shown = start.chars().skip(column - 1 - caret).chain(end);
        let excerpt = shown.map(|letter| if letter.is_control() { ' ' } else { letter }).collect();
        Self { place: Some(Place { line, column, excerpt, caret }), ..self }
    }
}

impl From<wavedock_presets::Error> for Error {
    fn from(error: wavedock_presets::Error) -> Self {
        Self::new(error)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.file, &self.place) {
            (Some(file), Some(Place { line, column, excerpt, caret })) => {
                let file = file.display();
                let cause = &self.cause;
                let margin = line.to_string().len();
                write!(
                    out,
                    "{file}:{line}:{column}: {cause}\n {line} | {excerpt}\n {:margin$} | {:caret$}^",
                    "", ""
                )
            }
            (Some(file), None) => write!(out, "{}: {}", file.display(), self.cause),
            (None, _) => out.write_str(&self.cause),
        }
    }
}

impl std::error::Error for Error {}
