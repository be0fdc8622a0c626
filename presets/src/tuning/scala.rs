//! The line and number syntax that Scala's scale and keymap files share.

use std::path::Path;

use crate::error::quoted;
use crate::{Error, Result, limits, text};

/// A file's name and text, which a preset embeds unchanged.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Source {
    pub name: String,
    pub text: String,
}

pub(super) fn open<T>(path: &Path, parse: fn(&str, &str) -> Result<T>) -> Result<T> {
    let text = text::read(path, limits::TUNING_BYTES, "a tuning file")?;
    parse(&crate::file::stem(path), &text).map_err(|error| error.in_file(path))
}

/// Reads the lines that are not comments.
pub(super) struct Lines<'a> {
    text: &'a str,
    lines: std::str::Lines<'a>,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, lines: text.lines() }
    }

    pub fn line(&mut self) -> Option<&'a str> {
        self.lines.by_ref().map(str::trim).find(|line| !line.starts_with('!'))
    }

    /// Parses the next line that is not blank. `wanted` describes it for the error message. `Ok(None)` is the
    /// end of the file.
    pub fn optional<T>(&mut self, wanted: &str, parse: impl Fn(&str) -> Option<T>) -> Result<Option<T>> {
        let Some(line) = std::iter::from_fn(|| self.line()).find(|line| !line.is_empty()) else {
            return Ok(None);
        };
        let offset = line.as_ptr().addr() - self.text.as_ptr().addr();
        let fault =
            || Error::invalid(format!("expected {wanted}, found {}", quoted(line))).at(self.text, offset);
        parse(line).map(Some).ok_or_else(fault)
    }

    pub fn required<T>(&mut self, wanted: &str, parse: impl Fn(&str) -> Option<T>) -> Result<T> {
        let ended = Error::invalid(format!("the file ends where {wanted} should be"));
        self.optional(wanted, parse)?.ok_or_else(|| ended.at(self.text, self.text.trim_end().len()))
    }
}

/// Splits a line into its leading number and the rest. A number with a decimal comma is refused, because
/// `701,955` would otherwise be read silently as the ratio 701.
pub(super) fn split_number(line: &str) -> Option<(&str, &str)> {
    let unsigned = line.strip_prefix(['-', '+']).unwrap_or(line);
    let rest = unsigned.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
    let starts_with_digit = |after: &str| after.starts_with(|c: char| c.is_ascii_digit());
    let exponent = rest.strip_prefix(['e', 'E']).map(|after| after.strip_prefix(['-', '+']).unwrap_or(after));
    let rest = match exponent.filter(|after| starts_with_digit(after)) {
        Some(digits) => digits.trim_start_matches(|c: char| c.is_ascii_digit()),
        None => rest,
    };
    if rest.strip_prefix(',').is_some_and(starts_with_digit) {
        return None;
    }
    Some(line.split_at(line.len() - rest.len()))
}

pub(super) fn number<T: std::str::FromStr>(line: &str) -> Option<T> {
    split_number(line)?.0.parse().ok()
}
