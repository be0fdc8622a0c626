//! The numeric part of a parameter's description. The engine reads nothing else, so the names and help texts
//! stay out of a microcontroller's flash.

use super::{Form, Measure};

/// A parameter's range, default, form and unit of measure.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds {
    pub min: f32,
    pub max: f32,
    pub(super) default: f32,
    /// Whether the default is 1 for the first unit of the kind, as it is for `osc1.on`.
    pub(super) first_is_on: bool,
    pub form: Form,
    pub measure: Measure,
}

impl Bounds {
    pub fn default_for(&self, unit_index: usize) -> f32 {
        if self.first_is_on && unit_index == 0 { 1.0 } else { self.default }
    }

    /// The nearest value that the parameter can take. NaN gives the minimum.
    pub fn clamp(&self, value: f32) -> f32 {
        let value = value.max(self.min).min(self.max);
        if self.form == Form::Knob { value } else { libm::roundf(value) }
    }
}
