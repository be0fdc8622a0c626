//! TOML, with the slips forgiven that people make when they type a value.

use std::collections::BTreeSet;

use toml::de::DeTable;
use toml_writer::ToTomlValue as _;

use crate::{Error, Result, limits};

pub(crate) fn check_size(text: &str) -> Result<()> {
    let (bytes, separators) = (limits::PRESET_BYTES, limits::PRESET_SEPARATORS);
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

/// Parses `text` and hands the table to `read`, with the text that its spans point into.
pub(super) fn parse<T>(text: &str, read: impl FnOnce(&DeTable, &str) -> Result<T>) -> Result<T> {
    check_size(text)?;
    let (table, errors) = DeTable::parse_recoverable(text);
    if errors.is_empty() {
        return read(table.get_ref(), text);
    }
    let mended = mend(text, &errors.iter().filter_map(|error| Some(error.span()?.start)).collect());
    match DeTable::parse(&mended) {
        Ok(table) => read(table.get_ref(), &mended),
        Err(error) => {
            Err(Error::invalid(error.message()).at(&mended, error.span().map_or(0, |span| span.start)))
        }
    }
}

/// Valid TOML from a text that may have the slips that a preset may, with every key on its line.
pub fn mended_toml(text: &str) -> Result<String> {
    parse(text, |_, mended| Ok(mended.to_owned()))
}

/// Mends the lines that hold a fault. Each keeps its number, and its key and value their columns.
fn mend(text: &str, faults: &BTreeSet<usize>) -> String {
    let (mut mended, mut start) = (String::with_capacity(text.len()), 0);
    for line in text.split('\n') {
        let end = start + line.len();
        match faults.range(start..=end).next() {
            Some(_) => mended += &mend_line(line),
            None => mended += line,
        }
        mended += if end < text.len() { "\n" } else { "" };
        start = end + 1;
    }
    mended
}

/// Straightens what word processors curl, and quotes a value such as `1.5 kHz`, `True` or `"C:\Waves\a.wav"`.
fn mend_line(line: &str) -> String {
    let line =
        line.replace(['“', '”', '„'], "\"").replace(['\u{a0}', '\u{202f}', '\u{200b}', '\u{feff}'], " ");
    let Some((key, after)) = line.split_once('=').filter(|_| DeTable::parse(&line).is_err()) else {
        return line;
    };
    let value = after.trim_start();
    let is_comment = |rest: &str| rest.trim().is_empty() || rest.trim_start().starts_with('#');
    let meant = match value.strip_prefix('"') {
        Some(opened) => opened.split_once('"').filter(|(_, rest)| is_comment(rest)).map(|(inside, _)| inside),
        None if is_comment(value) || value.starts_with(['[', '{', '\'', '=']) || key.contains(['[', '{']) => {
            None
        }
        None => Some(
            value.split_once(" #").or(value.split_once("\t#")).map_or(value, |(bare, _)| bare).trim_end(),
        ),
    };
    match meant {
        Some(meant) => format!("{}{}", &line[..line.len() - value.len()], meant.to_toml_value()),
        None => line,
    }
}
