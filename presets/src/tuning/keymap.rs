//! Reads a Scala `.kbm` keyboard mapping, and computes the frequency of each key from it.

use std::ops::RangeInclusive;
use std::path::Path;

use super::scala::{self, Lines, Source, number};
use crate::{Error, Result, limits};

/// A Scala `.kbm` keyboard mapping: which degree of the scale each key plays, and at what pitch.
#[derive(Clone, Debug, PartialEq)]
pub struct Keymap {
    pub(crate) source: Source,
    keys: RangeInclusive<i32>,
    middle_key: i32,
    reference_key: i32,
    reference_hz: f64,
    /// The degree at which the mapping repeats, Scala's "formal octave". 0 means the scale's period.
    octave_degree: i32,
    /// The degree of each key in one repeat of the mapping, with `None` for a silent key. It is empty for a
    /// linear mapping, in which each key plays the next degree.
    degrees: Vec<Option<i32>>,
}

impl Keymap {
    /// Reads a `.kbm` file.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        scala::open(path.as_ref(), Self::parse)
    }

    /// Reads the text of a `.kbm` file.
    pub fn parse(name: &str, text: &str) -> Result<Self> {
        let mut lines = Lines::new(text);
        let key = |line: &str| number::<i16>(line).map(i32::from);
        let hz = |line: &str| number(line).filter(|hz: &f64| hz.is_finite() && *hz > 0.0);
        let degree =
            |line: &str| if line.starts_with(['x', 'X']) { Some(None) } else { number(line).map(Some) };
        let size = lines
            .required("the size of the map", |line| number(line).filter(|&n| n <= limits::SCALE_DEGREES))?;
        let keymap = Self {
            source: Source { name: name.to_owned(), text: text.to_owned() },
            keys: lines.required("the first key", key)?..=lines.required("the last key", key)?,
            middle_key: lines.required("the middle key", key)?,
            reference_key: lines.required("the reference key", key)?,
            reference_hz: lines.required("the reference frequency (such as 440.0)", hz)?,
            octave_degree: lines.required("the degree of the formal octave", number)?,
            // Silent keys at the end may be left out.
            degrees: (0..size)
                .map(|_| lines.optional("a degree, or x for a silent key", degree).map(Option::flatten))
                .collect::<Result<_>>()?,
        };
        if keymap.locate(keymap.reference_key).is_none() {
            let key = keymap.reference_key;
            return Err(Error::invalid(format!(
                "the reference key, {key}, is a silent one, so no key has a pitch"
            )));
        }
        Ok(keymap)
    }

    /// The name of the file that it came from, without the extension.
    pub fn name(&self) -> &str {
        &self.source.name
    }

    /// The key whose frequency the file gives, and that frequency in Hz.
    pub fn reference(&self) -> (i32, f64) {
        (self.reference_key, self.reference_hz)
    }

    /// The default mapping: linear, with degree 0 on middle C at its standard pitch.
    pub(super) fn linear() -> Self {
        Self {
            source: Source { name: String::new(), text: String::new() },
            keys: 0..=127,
            middle_key: 60,
            reference_key: 60,
            reference_hz: 440.0 * (-0.75f64).exp2(),
            octave_degree: 0,
            degrees: Vec::new(),
        }
    }

    /// A key's position, as whole formal octaves from the middle key plus a scale degree. `None` if the key
    /// is silent.
    fn locate(&self, key: i32) -> Option<(i32, i32)> {
        let distance = key - self.middle_key;
        let size = self.degrees.len() as i32;
        if size == 0 {
            return Some((0, distance));
        }
        Some((distance.div_euclid(size), self.degrees[distance.rem_euclid(size) as usize]?))
    }

    /// A key's frequency in hertz, or `None` if it is silent. `scale` holds the cents of each degree from 1
    /// up to the period.
    pub(super) fn frequency(&self, key: i32, scale: &[f64]) -> Option<f64> {
        if !self.keys.contains(&key) {
            return None;
        }
        let count = scale.len() as i32;
        let period = *scale.last()?;
        let degree_cents = |degree: i32| {
            let within = match degree.rem_euclid(count) as usize {
                0 => 0.0,
                step => scale[step - 1],
            };
            f64::from(degree.div_euclid(count)) * period + within
        };
        let octave = if self.octave_degree == 0 { period } else { degree_cents(self.octave_degree) };
        let key_cents = |key| {
            self.locate(key).map(|(octaves, degree)| f64::from(octaves) * octave + degree_cents(degree))
        };
        let cents = key_cents(key)? - key_cents(self.reference_key)?;
        Some(self.reference_hz * (cents / 1200.0).exp2())
    }
}
