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
    octave_degree: i32,
    /// Empty when each key plays the next degree. `None` is a silent key.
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

    /// Degree 0 on middle C, at its usual pitch.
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

    /// A key as formal octaves from the middle key, and a degree on top of them.
    fn locate(&self, key: i32) -> Option<(i32, i32)> {
        let (distance, size) = (key - self.middle_key, self.degrees.len() as i32);
        if size == 0 {
            return Some((0, distance));
        }
        Some((distance.div_euclid(size), self.degrees[distance.rem_euclid(size) as usize]?))
    }

    /// `scale` holds cents from the first degree to the period.
    pub(super) fn frequency(&self, key: i32, scale: &[f64]) -> Option<f64> {
        let (count, period) = (scale.len() as i32, *scale.last()?);
        let degree_cents = |degree: i32| {
            let within = (degree.rem_euclid(count) as usize).checked_sub(1).map_or(0.0, |index| scale[index]);
            f64::from(degree.div_euclid(count)) * period + within
        };
        let octave = if self.octave_degree == 0 { period } else { degree_cents(self.octave_degree) };
        let key_cents = |key| {
            self.locate(key).map(|(octaves, degree)| f64::from(octaves) * octave + degree_cents(degree))
        };
        let cents = key_cents(key).filter(|_| self.keys.contains(&key))? - key_cents(self.reference_key)?;
        Some(self.reference_hz * (cents / 1200.0).exp2())
    }
}
