//! The description of one parameter: a row of the parameter table.

use super::choice::ChoiceList;
use super::{Bounds, Named};

/// The kind of control that a parameter is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// A continuous value. It is smoothed, and has a dock, so mods can move it.
    Knob,
    /// A whole number.
    Count,
    /// 0 or 1.
    Switch,
    /// One entry of a list. Lists may grow, so it is stored by name and hidden from host automation.
    Choice,
}

/// The physical unit of a value.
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
    /// A multiplier of times. A mod's depth is in doublings.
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

    /// For measures that mods multiply, the octaves by which a depth of 1 moves the value. `None` for
    /// measures that mods add to.
    pub const fn octaves_per_depth(self) -> Option<f32> {
        match self {
            Self::Hertz => Some(1.0 / 12.0),
            Self::Seconds | Self::Stretch => Some(1.0),
            _ => None,
        }
    }
}

/// The mapping from a knob's position to its value.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Taper {
    Linear,
    Logarithmic,
    /// The value grows as the cube of the position, for fine control near zero.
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
    /// The kind of control that it is.
    pub form: Form,
    /// Its physical unit.
    pub measure: Measure,
    min: f32,
    max: f32,
    default: f32,
    /// Whether the default is 1 for the first unit of the kind.
    first_is_on: bool,
    taper: Taper,
    /// The entries of a choice parameter.
    pub(super) list: Option<ChoiceList>,
}

impl Spec {
    /// A continuous parameter with a linear taper.
    pub(crate) const fn knob(measure: Measure, min: f32, max: f32, default: f32) -> Self {
        let form = Form::Knob;
        let taper = Taper::Linear;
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

    /// A time. Its taper is logarithmic, or cubic if the range includes zero.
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
        Self::list(ChoiceList::Names(C::NAMES))
    }

    pub(super) const fn list(list: ChoiceList) -> Self {
        Self { form: Form::Choice, list: Some(list), max: (list.len() - 1) as f32, ..Self::count(0, 0, 0) }
    }

    pub(crate) const fn logarithmic(self) -> Self {
        Self { taper: Taper::Logarithmic, ..self }
    }

    pub(crate) const fn cubic(self) -> Self {
        Self { taper: Taper::Cubic, ..self }
    }

    /// Makes the entry with this value the default.
    pub(crate) const fn with_default_choice(self, code: usize) -> Self {
        Self { default: code as f32, ..self }
    }

    /// Makes a switch default to on in the first unit of its kind.
    pub(crate) const fn on_in_first_unit(self) -> Self {
        Self { first_is_on: true, ..self }
    }

    /// Adds the id's key, the label and the help text.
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

    /// The nearest value that the parameter can take. NaN gives the minimum.
    pub fn clamp(&self, value: f32) -> f32 {
        self.bounds().clamp(value)
    }

    /// Converts a value to a knob position from 0 to 1.
    pub fn normalize(&self, value: f32) -> f32 {
        let low = self.linearize(self.min);
        let high = self.linearize(self.max);
        (self.linearize(self.clamp(value)) - low) / (high - low)
    }

    /// Converts a knob position from 0 to 1 to a value.
    pub fn denormalize(&self, position: f32) -> f32 {
        if position <= 0.0 || position >= 1.0 {
            return if position <= 0.0 { self.min } else { self.max };
        }
        let low = self.linearize(self.min);
        let high = self.linearize(self.max);
        let linear = low + position * (high - low);
        self.clamp(match self.taper {
            Taper::Linear => linear,
            Taper::Logarithmic => libm::exp2f(linear),
            Taper::Cubic => linear * linear * linear,
        })
    }

    /// Maps a value onto the scale along which the knob moves evenly.
    fn linearize(&self, value: f32) -> f32 {
        match self.taper {
            Taper::Linear => value,
            Taper::Logarithmic => libm::log2f(value),
            Taper::Cubic => libm::cbrtf(value),
        }
    }
}
