//! A range of numbers with a unit, which parses and checks the value of a parameter or of a field of a step,
//! a segment or a partial.

use wavedock_dsp::param::{Form, Measure, ModKey};
use wavedock_dsp::{Key, Param};

use super::number;
use crate::error::quoted;
use crate::{Error, Result};

#[derive(Clone, Copy, PartialEq)]
enum Unit {
    Of(Measure),
    Integer,
    /// A MIDI key, which may be given by name.
    Key,
    /// Cycles, which may be given in degrees.
    Phase,
    /// A mod's depth, whose unit is its target's.
    Depth,
}

#[derive(Clone, Copy)]
pub(crate) struct Quantity {
    unit: Unit,
    min: f32,
    max: f32,
}

impl Quantity {
    pub const FRACTION: Self = Self::new(Unit::Of(Measure::Fraction), 0.0, 1.0);
    pub const BIPOLAR: Self = Self::new(Unit::Of(Measure::Fraction), -1.0, 1.0);
    pub const SEGMENT_TIME: Self = Self::new(Unit::Of(Measure::Seconds), 0.0, 600.0);
    /// The length of an LFO's segment, relative to the others.
    pub const SHARE: Self = Self::new(Unit::Of(Measure::Number), 0.0, 600.0);
    pub const STEP_TIME: Self = Self::new(Unit::Of(Measure::Seconds), 0.001, 600.0);
    pub const PITCH: Self = Self::new(Unit::Of(Measure::Semitones), -72.0, 72.0);
    pub const CYCLES: Self = Self::new(Unit::Of(Measure::Number), 0.0, 256.0);
    pub const HARMONIC: Self = Self::new(Unit::Integer, 1.0, 1024.0);
    pub const AMPLITUDE: Self = Self::new(Unit::Of(Measure::Fraction), -16.0, 16.0);
    pub const PHASE: Self = Self::new(Unit::Phase, -1.0, 1.0);
    pub const KEY: Self = Self::new(Unit::Key, 0.0, 127.0);
    pub const REFERENCE: Self = Self::new(Unit::Of(Measure::Hertz), 110.0, 1760.0);

    const fn new(unit: Unit, min: f32, max: f32) -> Self {
        Self { unit, min, max }
    }

    pub fn of(param: Param) -> Self {
        let spec = param.spec();
        let unit = match spec.form {
            Form::Count => Unit::Integer,
            _ if param == ModKey::Depth.of(param.unit().index()) => Unit::Depth,
            _ => Unit::Of(spec.measure),
        };
        Self::new(unit, spec.min(), spec.max())
    }

    /// Parses a value, and fails if it is outside the range.
    pub fn parse(self, text: &str) -> Result<f32> {
        let (number, is_bare) = self.read(text)?;
        let value = number as f32;
        let nearest = value.clamp(self.min, self.max);
        // Two values outside the range are accepted: a limit that was rounded for display, and a time of 0,
        // which means the shortest time.
        let is_rounded = (value - nearest).abs() <= 0.002 * nearest.abs();
        if is_rounded || (self.unit == Unit::Of(Measure::Seconds) && value == 0.0) {
            return self.check(nearest);
        }
        let suggested_unit = match self.unit {
            Unit::Of(Measure::Fraction) if is_bare && (self.min..=self.max).contains(&(value / 100.0)) => "%",
            Unit::Of(Measure::Seconds) if is_bare && (self.min..=self.max).contains(&(value / 1000.0)) => {
                " ms"
            }
            _ => return Err(self.outside(&quoted(text))),
        };
        Err(Error::invalid(format!(
            "{}; did you mean \"{value}{suggested_unit}\"?",
            self.outside(&quoted(text))
        )))
    }

    pub fn check(self, value: f32) -> Result<f32> {
        if !(self.min..=self.max).contains(&value) {
            Err(self.outside(&value.to_string()))
        } else if self.unit == Unit::Integer && value.fract() != 0.0 {
            Err(Error::invalid(format!("{value} is not a whole number")))
        } else {
            Ok(value)
        }
    }

    fn outside(self, shown: &str) -> Error {
        let symbol = if let Unit::Of(measure) = self.unit { measure.symbol() } else { "" };
        Error::invalid(format!("{shown} is outside {} to {} {symbol}", self.min, self.max).trim_end())
    }

    /// Parses a number and converts it to this quantity's unit. Also returns whether it was typed without a
    /// unit.
    pub(super) fn read(self, text: &str) -> Result<(f64, bool)> {
        use Measure::{Cents, Decibels, Fraction, Hertz, Number, Seconds, Semitones, Stretch};
        match (self.unit, number::key_of_note(text)) {
            (Unit::Key, Some(key)) => return Ok((key, false)),
            (Unit::Of(Hertz), Some(key)) => return Ok((440.0 * ((key - 69.0) / 12.0).exp2(), false)),
            _ => {}
        }
        let (number, symbol) = number::split(text)?;
        let value = match (self.unit, canonical(&symbol)) {
            (_, "")
            | (Unit::Of(Hertz), "hz")
            | (Unit::Of(Seconds), "s")
            | (Unit::Of(Decibels) | Unit::Depth, "db")
            | (Unit::Of(Semitones) | Unit::Depth, "st")
            | (Unit::Of(Cents), "cents")
            | (Unit::Of(Number | Stretch), "x") => number,
            (Unit::Of(Hertz), "k" | "khz") => number * 1000.0,
            (Unit::Of(Seconds), "ms") => number / 1000.0,
            (Unit::Of(Fraction | Number | Stretch) | Unit::Phase | Unit::Depth, "%")
            | (Unit::Of(Semitones), "cents") => number / 100.0,
            (Unit::Of(Fraction), "db") => 10f64.powf(number / 20.0),
            (Unit::Of(Semitones), "oct") => number * 12.0,
            (Unit::Of(Cents), "st") => number * 100.0,
            (Unit::Phase, "°") => number / 360.0,
            _ => return Err(Error::invalid(format!("{} is not {}", quoted(text), self.example()))),
        };
        Ok((value, symbol.is_empty()))
    }

    fn example(self) -> &'static str {
        match self.unit {
            Unit::Of(Measure::Hertz) => "a frequency, such as 440, 1.5 kHz or A4",
            Unit::Of(Measure::Seconds) => "a time, such as 1.5 s or 250 ms",
            Unit::Of(Measure::Fraction) => "a fraction, such as 0.5 or 50%",
            Unit::Of(Measure::Decibels) => "a gain, such as -6 dB",
            Unit::Of(Measure::Semitones | Measure::Cents) => "an interval, such as 7 st or 10 cents",
            Unit::Key => "a key, such as 60 or C4",
            Unit::Phase => "a phase, such as 0.25 or 90°",
            _ => "a plain number",
        }
    }
}

/// The standard spelling of a unit's symbol.
fn canonical(symbol: &str) -> &str {
    match symbol.trim_end_matches('.') {
        "hertz" => "hz",
        "sec" | "secs" | "second" | "seconds" => "s",
        "msec" | "millisecond" | "milliseconds" => "ms",
        "dbfs" => "db",
        "semi" | "semis" | "semitone" | "semitones" => "st",
        "c" | "ct" | "cent" => "cents",
        "octave" | "octaves" => "oct",
        "percent" => "%",
        "deg" | "degrees" => "°",
        "×" => "x",
        other => other,
    }
}
