//! The numbers of a row of the parameter table. They are all that the engine reads, so a
//! microcontroller's flash holds none of the names.

use super::{Form, Measure};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds {
    pub min: f32,
    pub max: f32,
    pub(super) default: f32,
    /// Whether the first unit of the kind starts at 1 instead.
    pub(super) first_is_on: bool,
    pub form: Form,
    pub measure: Measure,
}

impl Bounds {
    pub fn default_for(&self, unit_index: usize) -> f32 {
        if self.first_is_on && unit_index == 0 { 1.0 } else { self.default }
    }

    /// The nearest value that the parameter can take; the lowest for NaN.
    pub fn clamp(&self, value: f32) -> f32 {
        let value = value.max(self.min).min(self.max);
        if self.form == Form::Knob { value } else { libm::roundf(value) }
    }
}
