//! A TOML value with its position in the file, so that errors can give a line and column.

use std::borrow::Cow;
use std::ops::RangeInclusive;

use toml::de::{DeTable, DeValue};

use crate::error::quoted;
use crate::value::{self, Quantity};
use crate::{Error, Result, suggest};

#[derive(Clone, Copy)]
pub(super) struct Node<'a> {
    value: &'a DeValue<'a>,
    offset: usize,
    /// The text that `offset` points into. `None` for an `id=value` setting, which has no file.
    file: Option<&'a str>,
}

/// One entry of a TOML table.
pub(super) struct Field<'a> {
    /// The key in its normal form: lower case, with underscores.
    pub key: String,
    /// The value, positioned at the key, for errors about the key.
    pub at_key: Node<'a>,
    pub node: Node<'a>,
}

/// The entries of a table, in the order in which they were written.
pub(super) fn fields<'a>(table: &'a DeTable<'a>, file: Option<&'a str>) -> Vec<Field<'a>> {
    let mut fields: Vec<Field> = (table.iter())
        .map(|(key, value)| {
            let node = Node { value: value.get_ref(), offset: value.span().start, file };
            Field {
                key: value::plain_name(key.get_ref()),
                at_key: Node { offset: key.span().start, ..node },
                node,
            }
        })
        .collect();
    fields.sort_by_key(|field| field.at_key.offset);
    fields
}

impl<'a> Node<'a> {
    pub fn setting(value: &'a DeValue<'a>) -> Self {
        Self { value, offset: 0, file: None }
    }

    /// Locates an error at this value. A file or position that the error already has moves into its message.
    pub fn locate_error(self, error: Error) -> Error {
        match self.file {
            Some(file) => error.flattened().at(file, self.offset),
            None => error.flattened(),
        }
    }

    pub fn locate<T>(self, result: Result<T>) -> Result<T> {
        result.map_err(|error| self.locate_error(error))
    }

    pub fn expected(self, what: &str) -> Error {
        let found =
            self.scalar().map_or_else(|| format!("this {}", self.value.type_str()), |text| quoted(&text));
        self.locate_error(Error::invalid(format!("expected {what}, found {found}")))
    }

    /// The value as text, or `None` if it is an array or a table.
    pub fn scalar(self) -> Option<Cow<'a, str>> {
        Some(match self.value {
            DeValue::String(text) => Cow::Borrowed(&**text),
            DeValue::Float(number) => number.as_str().into(),
            DeValue::Integer(number) if number.radix() == 10 => number.as_str().into(),
            DeValue::Integer(number) => {
                i128::from_str_radix(number.as_str(), number.radix()).ok()?.to_string().into()
            }
            DeValue::Boolean(value) => value.to_string().into(),
            DeValue::Datetime(value) => value.to_string().into(),
            DeValue::Array(_) | DeValue::Table(_) => return None,
        })
    }

    /// Whether the value is empty or `none`, which is how a setting removes something.
    pub fn is_none(self) -> bool {
        self.scalar().is_some_and(|text| text.trim().is_empty() || text.trim().eq_ignore_ascii_case("none"))
    }

    pub fn text(self) -> Result<Cow<'a, str>> {
        self.scalar().ok_or_else(|| self.expected("a single value"))
    }

    pub fn number(self, quantity: Quantity) -> Result<f32> {
        self.locate(quantity.parse(&self.text()?))
    }

    pub fn switch(self) -> Result<bool> {
        self.locate(value::switch(&self.text()?))
    }

    pub fn integer(self, range: RangeInclusive<usize>) -> Result<usize> {
        let number =
            self.text()?.trim().parse::<f64>().ok().filter(|number| number.fract() == 0.0 && *number >= 0.0);
        let number = number.map(|number| number as usize).filter(|number| range.contains(number));
        number.ok_or_else(|| {
            self.expected(&format!("a whole number from {} to {}", range.start(), range.end()))
        })
    }

    pub fn items(self) -> Option<impl Iterator<Item = Self>> {
        let items = self.value.as_array()?.iter();
        Some(items.map(move |item| Self { value: item.get_ref(), offset: item.span().start, ..self }))
    }

    pub fn list<T>(self, read: impl FnMut(Self) -> Result<T>) -> Result<Vec<T>> {
        match self.items() {
            Some(items) => items.map(read).collect(),
            None if self.is_none() => Ok(Vec::new()),
            None => Err(self.expected("a list in [brackets]")),
        }
    }

    /// Reads a list of strings, or splits one string at `separators`.
    pub fn words(self, separators: &[char]) -> Result<Vec<(String, Self)>> {
        let Some(text) = self.scalar() else {
            return self.list(|item| Ok((item.text()?.into_owned(), item)));
        };
        let words = text.split(separators).map(str::trim).filter(|word| !word.is_empty());
        Ok(words.map(|word| (word.to_owned(), self)).collect())
    }

    pub fn fields(self) -> Option<Vec<Field<'a>>> {
        Some(fields(self.value.as_table()?, self.file))
    }

    /// Reads a record with these `keys`. It may be written as `{ key = value }`, as a list in the order of
    /// `keys`, or as a single value for the first key.
    pub fn record<const N: usize>(self, keys: [&str; N]) -> Result<[Option<Self>; N]> {
        let mut values = [None; N];
        if let Some(fields) = self.fields() {
            for Field { key, at_key, node } in fields {
                let index = keys.iter().position(|known| *known == key);
                let index =
                    index.ok_or_else(|| at_key.locate_error(suggest::unknown("a key here", &key, keys)))?;
                if values[index].replace(node).is_some() {
                    return Err(at_key.locate_error(Error::invalid(format!("{key} is given twice"))));
                }
            }
        } else if let Some(items) = self.items() {
            for (index, item) in items.enumerate() {
                let too_many =
                    || item.locate_error(Error::invalid(format!("too many values for {}", keys.join(", "))));
                *values.get_mut(index).ok_or_else(too_many)? = Some(item);
            }
        } else {
            values[0] = Some(self);
        }
        Ok(values)
    }

    /// Unwraps a required field of this record, or fails with an error that names it.
    pub fn required(self, value: Option<Self>, key: &str) -> Result<Self> {
        value.ok_or_else(|| self.locate_error(Error::invalid(format!("{key} is missing"))))
    }
}

pub(super) fn number_or(node: Option<Node>, quantity: Quantity, default: f32) -> Result<f32> {
    node.map_or(Ok(default), |node| node.number(quantity))
}
