//! Reads a Scala `.scl` scale.

use std::path::Path;

use super::scala::{self, Lines, Source, number, split_number};
use crate::{Result, limits};

/// A Scala `.scl` scale.
#[derive(Clone, Debug, PartialEq)]
pub struct Scale {
    pub(crate) source: Source,
    description: String,
    cents: Vec<f64>,
}

impl Scale {
    /// Reads a `.scl` file.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        scala::open(path.as_ref(), Self::parse)
    }

    /// Reads the text of a `.scl` file.
    pub fn parse(name: &str, text: &str) -> Result<Self> {
        // The description may be empty, so a leading blank line is first read as the description. If that
        // fails, blank lines are skipped.
        Self::read(name, text, false).or_else(|error| Self::read(name, text, true).map_err(|_| error))
    }

    fn read(name: &str, text: &str, skip_blank_lines: bool) -> Result<Self> {
        let mut lines = Lines::new(text);
        let description =
            std::iter::from_fn(|| lines.line()).find(|line| !(skip_blank_lines && line.is_empty()));
        let wanted = format!("the number of pitches (1 to {})", limits::SCALE_DEGREES);
        let count = lines
            .required(&wanted, |line| number(line).filter(|n| (1..=limits::SCALE_DEGREES).contains(n)))?;
        let pitch =
            |index| lines.required(&format!("pitch {index} of {count} (such as 701.955 or 3/2)"), cents);
        Ok(Self {
            source: Source { name: name.to_owned(), text: text.to_owned() },
            description: description.unwrap_or_default().to_owned(),
            cents: (1..=count).map(pitch).collect::<Result<_>>()?,
        })
    }

    /// The name of the file that it came from, without the extension.
    pub fn name(&self) -> &str {
        &self.source.name
    }

    /// The file's line of description.
    pub fn description(&self) -> &str {
        &self.description
    }

    /// Each degree from the first, in cents above degree 0. The last is the period.
    pub fn cents(&self) -> &[f64] {
        &self.cents
    }
}

/// Parses a pitch as cents. A number with a decimal point is in cents already, and any other is a ratio.
fn cents(line: &str) -> Option<f64> {
    let (first, rest) = split_number(line)?;
    let value: f64 = first.parse().ok()?;
    let cents = match rest.trim_start().strip_prefix('/') {
        _ if first.contains('.') => value,
        Some(denominator) if value > 0.0 => {
            1200.0 * (value / number::<f64>(denominator.trim_start())?).log2()
        }
        _ => 1200.0 * value.log2(),
    };
    cents.is_finite().then_some(cents)
}
