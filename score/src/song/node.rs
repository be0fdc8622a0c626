//! A key and value of a song file, with their positions in the source so that errors can point at them.

use std::fmt::Display;
use std::ops::RangeInclusive;

use toml::Spanned;
use toml::de::{DeTable, DeValue};
use wavedock_presets::internal::unknown;
use wavedock_presets::value;

use crate::Error;

pub type Result<T> = std::result::Result<T, Error>;

#[derive(Clone, Copy)]
pub struct Node<'a> {
    pub key: &'a str,
    key_start: usize,
    value: &'a Spanned<DeValue<'a>>,
    source: &'a str,
}

/// The entries of a table, in the order in which they were written.
pub fn entries<'a>(table: &'a DeTable<'a>, source: &'a str) -> Vec<Node<'a>> {
    let nodes = table.iter().map(|(key, value)| Node {
        key: key.get_ref(),
        key_start: key.span().start,
        value,
        source,
    });
    let mut nodes: Vec<Node> = nodes.collect();
    nodes.sort_by_key(|node| node.key_start);
    nodes
}

impl<'a> Node<'a> {
    /// An error that points at the value.
    pub fn fault(self, cause: impl Display) -> Error {
        Error::new(cause).at(self.source, self.value.span().start)
    }

    /// An error that points at the key.
    pub fn key_fault(self, cause: impl Display) -> Error {
        Error::new(cause).at(self.source, self.key_start)
    }

    pub fn unknown(self, kind: &str, keys: impl IntoIterator<Item: AsRef<str>>) -> Error {
        self.key_fault(unknown(kind, self.key, keys))
    }

    /// The key in the normal form used for matching: `Lead-In` becomes `lead_in`.
    pub fn name(self) -> String {
        value::plain_name(self.key)
    }

    pub fn is_table(self) -> bool {
        matches!(self.value.get_ref(), DeValue::Table(_))
    }

    pub fn entries(self) -> Result<Vec<Self>> {
        match self.value.get_ref() {
            DeValue::Table(table) => Ok(entries(table, self.source)),
            _ => Err(self.fault(format_args!("{} must be a table of names and their values", self.key))),
        }
    }

    /// A list's items, or a lone value as a list of one.
    pub fn items(self) -> Vec<Self> {
        match self.value.get_ref() {
            DeValue::Array(items) => items.iter().map(|value| Self { value, ..self }).collect(),
            _ => vec![self],
        }
    }

    /// A string's content, or any other value as it was written.
    pub fn text(self) -> &'a str {
        match self.value.get_ref() {
            DeValue::String(text) => text,
            _ => &self.source[self.value.span()],
        }
    }

    /// Parses a number in `range`, optionally followed by `unit`. A unitless number may be written as a
    /// percentage, and seconds as milliseconds.
    pub fn number(self, range: RangeInclusive<f64>, unit: &str) -> Result<f64> {
        let text = self.text().to_lowercase().replace(['_', ' '], "").replace(['−', '–'], "-");
        let (digits, scale) = match (unit, text.strip_suffix('%'), text.strip_suffix("ms")) {
            ("", Some(digits), _) => (digits, 0.01),
            ("s", _, Some(digits)) => (digits, 0.001),
            _ => (text.strip_suffix(&unit.to_lowercase()).unwrap_or(&text), 1.0),
        };
        let number =
            digits.parse().ok().map(|number: f64| number * scale).filter(|number| range.contains(number));
        let wanted =
            || format!("{} must be a number from {} to {} {unit}", self.key, range.start(), range.end());
        number.ok_or_else(|| self.fault(wanted().trim_end()))
    }

    pub fn integer(self, range: RangeInclusive<u32>) -> Result<u32> {
        let number = self.number(f64::from(*range.start())..=f64::from(*range.end()), "")?;
        if number.fract() != 0.0 {
            return Err(self.fault(format_args!("{} must be a whole number", self.key)));
        }
        Ok(number as u32)
    }

    /// Parses a level in decibels, and returns it as a linear gain.
    pub fn gain(self) -> Result<f32> {
        Ok(10f64.powf(self.number(-120.0..=24.0, "dB")? / 20.0) as f32)
    }

    pub fn switch(self) -> Result<bool> {
        value::switch(self.text()).map_err(|_| self.fault(format_args!("{} must be true or false", self.key)))
    }

    /// The parameter ids and values under this key. Both `reverb.decay = 3` and `"reverb.decay" = 3` are
    /// accepted.
    pub fn settings(self) -> Result<Vec<(String, Self)>> {
        if !self.is_table() {
            return Ok(vec![(self.key.to_owned(), self)]);
        }
        Ok(self.entries()?.into_iter().map(|entry| (format!("{}.{}", self.key, entry.key), entry)).collect())
    }
}
