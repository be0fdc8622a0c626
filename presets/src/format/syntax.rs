//! Parses TOML leniently, repairing common typing mistakes such as unquoted values and curly quotes.

use std::collections::BTreeSet;

use toml::de::DeTable;
use toml_writer::ToTomlValue as _;

use crate::{Error, Result, limits};

/// Fails if a text is too large to parse in reasonable memory.
pub(crate) fn check_size(text: &str) -> Result<()> {
    let bytes = limits::PRESET_BYTES;
    let separators = limits::PRESET_SEPARATORS;
    let is_separator = |byte: &u8| {
        byte.is_ascii_whitespace()
            || matches!(byte, b',' | b'.' | b'=' | b'[' | b']' | b'{' | b'}' | b'"' | b'\'')
    };
    if text.len() as u64 > bytes || text.bytes().filter(is_separator).count() > separators {
        let cause =
            format!("a preset may hold {} MiB, and {separators} spaces, marks and lines", bytes >> 20);
        return Err(Error::too_large(cause));
    }
    Ok(())
}

/// Parses `text`, repairing it if necessary, and calls `read` with the table and the text that its spans
/// refer to.
pub(super) fn parse<T>(text: &str, read: impl FnOnce(&DeTable, &str) -> Result<T>) -> Result<T> {
    check_size(text)?;
    let (table, errors) = DeTable::parse_recoverable(text);
    if errors.is_empty() {
        return read(table.get_ref(), text);
    }
    let repaired = repair(text, &errors.iter().filter_map(|error| Some(error.span()?.start)).collect());
    match DeTable::parse(&repaired) {
        Ok(table) => read(table.get_ref(), &repaired),
        Err(error) => {
            Err(Error::invalid(error.message()).at(&repaired, error.span().map_or(0, |span| span.start)))
        }
    }
}

/// Repairs a text as a preset's is repaired, and returns valid TOML. Every key stays on its line.
pub fn mended_toml(text: &str) -> Result<String> {
    parse(text, |_, repaired| Ok(repaired.to_owned()))
}

/// Repairs the lines that contain one of the byte offsets in `faults`. Line numbers and the columns of keys
/// and values stay the same, so that errors still point at the right place.
fn repair(text: &str, faults: &BTreeSet<usize>) -> String {
    let mut repaired = String::with_capacity(text.len());
    let mut start = 0;
    for line in text.split('\n') {
        let end = start + line.len();
        match faults.range(start..=end).next() {
            Some(_) => repaired += &repair_line(line),
            None => repaired += line,
        }
        if end < text.len() {
            repaired.push('\n');
        }
        start = end + 1;
    }
    repaired
}

/// Replaces curly quotes and unusual spaces, and quotes a value such as `1.5 kHz`, `True` or
/// `"C:\Waves\a.wav"`.
fn repair_line(line: &str) -> String {
    let line =
        line.replace(['“', '”', '„'], "\"").replace(['\u{a0}', '\u{202f}', '\u{200b}', '\u{feff}'], " ");
    if DeTable::parse(&line).is_ok() {
        return line;
    }
    let Some((key, after)) = line.split_once('=') else { return line };
    let value = after.trim_start();
    let is_comment = |rest: &str| rest.trim().is_empty() || rest.trim_start().starts_with('#');
    let intended = match value.strip_prefix('"') {
        Some(opened) => opened.split_once('"').filter(|(_, rest)| is_comment(rest)).map(|(inside, _)| inside),
        None if is_comment(value) || value.starts_with(['[', '{', '\'', '=']) || key.contains(['[', '{']) => {
            None
        }
        None => Some(
            value.split_once(" #").or(value.split_once("\t#")).map_or(value, |(bare, _)| bare).trim_end(),
        ),
    };
    match intended {
        Some(intended) => format!("{}{}", &line[..line.len() - value.len()], intended.to_toml_value()),
        None => line,
    }
}
