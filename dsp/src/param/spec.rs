//! One row of the parameter table.

use super::choice::List;
use super::{Bounds, Named};

/// What sort of control a parameter is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// Continuous, smoothed, and with a dock.
    Knob,
    /// A whole number.
    Count,
    /// 0 or 1.
    Switch,
    /// One of a list that may grow: stored by name and kept out of host automation.
    Choice,
}

/// The real unit of a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Measure {
    /// A bare number.
    Number,
    /// A fraction, where 1 is shown as 100%.
    Fraction,
    /// Hertz. A mod's depth is in semitones.
    Hertz,
    /// Seconds. A mod's depth is in doublings.
    Seconds,
    /// A factor on times. A mod's depth is in doublings.
    Stretch,
    /// Decibels.
    Decibels,
    /// Semitones.
    Semitones,
    /// Hundredths of a semitone.
    Cents,
}

impl Measure {
    /// The symbol written after a value, if any.
    pub const fn symbol(self) -> &'static str {
        match self {
            Self::Number | Self::Fraction | Self::Stretch => "",
            Self::Hertz => "Hz",
            Self::Seconds => "s",
            Self::Decibels => "dB",
            Self::Semitones => "st",
            Self::Cents => "cents",
        }
    }

    /// The octaves that one unit of a mod's depth moves the value, where mods multiply it.
    pub const fn octaves_per_depth(self) -> Option<f32> {
        match self {
            Self::Hertz => Some(1.0 / 12.0),
            Self::Seconds | Self::Stretch => Some(1.0),
            _ => None,
        }
    }
}

/// How a knob's travel spreads over its range.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Taper {
    Linear,
    Logarithmic,
    /// Fine near zero, on either side of it.
    Cubic,
}

/// The description of one parameter.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Spec {
    /// The part of the id after the dot.
    pub key: &'static str,
    /// The label of its control. Like the help, it is kept out of a microcontroller's flash.
    #[cfg(feature = "std")]
    pub name: &'static str,
    /// One line of help.
    #[cfg(feature = "std")]
    pub help: &'static str,
    /// What sort of control it is.
    pub form: Form,
    /// Its real unit.
    pub measure: Measure,
    min: f32,
    max: f32,
    default: f32,
    first_is_on: bool,
    taper: Taper,
    pub(super) list: Option<List>,
}

impl Spec {
    pub(crate) const fn knob(measure: Measure, min: f32, max: f32, default: f32) -> Self {
        let (form, taper) = (Form::Knob, Taper::Linear);
        Self {
            key: "",
            #[cfg(feature = "std")]
            name: "",
            #[cfg(feature = "std")]
            help: "",
            form,
            measure,
            min,
            max,
            default,
            first_is_on: false,
            taper,
            list: None,
        }
    }

    pub(crate) const fn fraction(default: f32) -> Self {
        Self::knob(Measure::Fraction, 0.0, 1.0, default)
    }

    pub(crate) const fn bipolar(default: f32) -> Self {
        Self::knob(Measure::Fraction, -1.0, 1.0, default)
    }

    pub(crate) const fn hertz(min: f32, max: f32, default: f32) -> Self {
        Self::knob(Measure::Hertz, min, max, default).logarithmic()
    }

    pub(crate) const fn seconds(min: f32, max: f32, default: f32) -> Self {
        let spec = Self::knob(Measure::Seconds, min, max, default);
        if min > 0.0 { spec.logarithmic() } else { spec.cubic() }
    }

    pub(crate) const fn count(min: u8, max: u8, default: u8) -> Self {
        Self { form: Form::Count, ..Self::knob(Measure::Number, min as f32, max as f32, default as f32) }
    }

    pub(crate) const fn switch(default: bool) -> Self {
        Self { form: Form::Switch, ..Self::count(0, 1, default as u8) }
    }

    /// A choice among the variants of `C`, whose first is the default.
    pub(crate) const fn choice<C: Named>() -> Self {
        Self::list(List::Names(C::NAMES))
    }

    pub(super) const fn list(list: List) -> Self {
        Self { form: Form::Choice, list: Some(list), max: (list.len() - 1) as f32, ..Self::count(0, 0, 0) }
    }

    pub(crate) const fn logarithmic(self) -> Self {
        Self { taper: Taper::Logarithmic, ..self }
    }

    pub(crate) const fn cubic(self) -> Self {
        Self { taper: Taper::Cubic, ..self }
    }

    /// Makes another of a choice's variants the default.
    pub(crate) const fn starting_at(self, code: usize) -> Self {
        Self { default: code as f32, ..self }
    }

    /// Switches the first unit of the kind on.
    pub(crate) const fn on_for_the_first(self) -> Self {
        Self { first_is_on: true, ..self }
    }

    #[cfg_attr(not(feature = "std"), expect(unused_variables))]
    pub(crate) const fn described(self, key: &'static str, name: &'static str, help: &'static str) -> Self {
        Self {
            key,
            #[cfg(feature = "std")]
            name,
            #[cfg(feature = "std")]
            help,
            ..self
        }
    }

    pub(super) const fn bounds(&self) -> Bounds {
        let Self { min, max, default, first_is_on, form, measure, .. } = *self;
        Bounds { min, max, default, first_is_on, form, measure }
    }

    /// The lowest value.
    pub fn min(&self) -> f32 {
        self.min
    }

    /// The highest value.
    pub fn max(&self) -> f32 {
        self.max
    }

    /// The nearest value that the parameter can take; the lowest for NaN.
    pub fn clamp(&self, value: f32) -> f32 {
        self.bounds().clamp(value)
    }

    /// How far along its travel, from 0 to 1, a knob stands at `value`.
    pub fn normalize(&self, value: f32) -> f32 {
        let (low, high) = (self.straighten(self.min), self.straighten(self.max));
        (self.straighten(self.clamp(value)) - low) / (high - low)
    }

    /// The value at a place from 0 to 1 along a knob's travel.
    pub fn denormalize(&self, place: f32) -> f32 {
        if place <= 0.0 || place >= 1.0 {
            return if place <= 0.0 { self.min } else { self.max };
        }
        let (low, high) = (self.straighten(self.min), self.straighten(self.max));
        let straight = low + place * (high - low);
        self.clamp(match self.taper {
            Taper::Linear => straight,
            Taper::Logarithmic => libm::exp2f(straight),
            Taper::Cubic => straight * straight * straight,
        })
    }

    fn straighten(&self, value: f32) -> f32 {
        match self.taper {
            Taper::Linear => value,
            Taper::Logarithmic => libm::log2f(value),
            Taper::Cubic => libm::cbrtf(value),
        }
    }
}
