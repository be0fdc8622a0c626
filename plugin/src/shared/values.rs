//! Every parameter's value, in atomics that any thread may read and write.
//!
//! The host sees each knob as a normalised value from 0 to 1, so that the parameter table's taper is the only
//! one. A normalised `f32` cannot represent every real value exactly. So the real value that was last set is kept
//! beside it, and is the one that counts until the host moves the knob. That makes a preset sound, and save,
//! exactly as it was loaded.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use atomic_float::AtomicF32;
use nice_plug::params::{InternalParamMut, Param as _};
use nice_plug::prelude::{BoolParam, FloatParam, FloatRange, IntParam, IntRange, ParamPtr};
use wavedock_dsp::Param;
use wavedock_dsp::param::Form;
use wavedock_presets::value;

use super::marks::Marks;

/// A parameter as the host knows it.
pub enum Control {
    Knob(FloatParam),
    Count(IntParam),
    Switch(BoolParam),
}

/// Evaluates `$body` with `$inner` as whichever nice-plug parameter the control holds.
macro_rules! with_inner {
    ($control:expr, $inner:ident => $body:expr) => {
        match $control {
            $crate::shared::values::Control::Knob($inner) => $body,
            $crate::shared::values::Control::Count($inner) => $body,
            $crate::shared::values::Control::Switch($inner) => $body,
        }
    };
}
pub(crate) use with_inner;

impl Control {
    /// A choice has no host parameter: its list may grow, which would shift the automation of every entry.
    fn new(param: Param, marks: &Arc<Marks>) -> Option<Self> {
        let (spec, default, marks) = (param.spec(), param.default_value(), marks.clone());
        let (name, index) = (wavedock_gui::full_name(param), param.index() as u32);
        let show = move |real| value::format(param, real);
        let read = move |text: &str| value::parse(param, text).ok();
        // A bare number that is typed into the host is in the unit that it shows, so parsing needs the position.
        let position = Arc::new(AtomicF32::new(spec.normalize(default)));
        let read_over_shown = {
            let position = position.clone();
            move |text: &str| {
                let shown = show(spec.denormalize(position.load(Ordering::Relaxed)));
                value::parse_as_shown(param, text, &shown).ok().map(|real| spec.normalize(real))
            }
        };
        Some(match spec.form {
            Form::Knob => Self::Knob(
                FloatParam::new(name, spec.normalize(default), FloatRange::Linear { min: 0.0, max: 1.0 })
                    .with_value_to_string(Arc::new(move |normalized| show(spec.denormalize(normalized))))
                    .with_string_to_value(Arc::new(read_over_shown))
                    .with_callback(Arc::new(move |normalized| {
                        position.store(normalized, Ordering::Relaxed);
                        marks.mark(param);
                    }))
                    .with_poly_modulation_id(index),
            ),
            Form::Count => Self::Count(
                IntParam::new(
                    name,
                    default as i32,
                    IntRange::Linear { min: spec.min() as i32, max: spec.max() as i32 },
                )
                .with_value_to_string(Arc::new(move |count| show(count as f32)))
                .with_string_to_value(Arc::new(move |text| read(text).map(|real| real as i32)))
                .with_callback(Arc::new(move |_| marks.mark(param)))
                .with_poly_modulation_id(index),
            ),
            Form::Switch => Self::Switch(
                BoolParam::new(name, default != 0.0)
                    .with_value_to_string(Arc::new(move |on| show(f32::from(on))))
                    .with_string_to_value(Arc::new(move |text| read(text).map(|real| real != 0.0)))
                    .with_callback(Arc::new(move |_| marks.mark(param)))
                    .with_poly_modulation_id(index),
            ),
            _ => return None,
        })
    }

    /// The normalised value, from 0 to 1, without the host's modulation.
    pub fn normalized(&self) -> f32 {
        with_inner!(self, inner => inner.unmodulated_normalized_value())
    }

    /// The top of the parameter's range in CLAP: 1 for a knob, or the number of steps of a count.
    pub fn steps(&self) -> f32 {
        with_inner!(self, inner => inner.step_count()).unwrap_or(1) as f32
    }

    pub fn pointer(&self) -> ParamPtr {
        with_inner!(self, inner => inner.as_ptr())
    }
}

/// A real value with its normalised value, which is too slow to work out on every read.
#[derive(Clone, Copy)]
struct Known {
    value: f32,
    normalized: f32,
}

impl Known {
    fn new(param: Param, value: f32) -> Self {
        Self { value: param.spec().clamp(value), normalized: param.spec().normalize(value) }
    }

    fn to_bits(self) -> u64 {
        u64::from(self.value.to_bits()) << 32 | u64::from(self.normalized.to_bits())
    }

    fn from_bits(bits: u64) -> Self {
        Self { value: f32::from_bits((bits >> 32) as u32), normalized: f32::from_bits(bits as u32) }
    }
}

struct Slot {
    /// The value that was last set, as one word so that its two halves always match.
    exact: AtomicU64,
    default: Known,
    /// A CLAP host's offset for all notes, as a share of the knob's travel.
    modulation: AtomicF32,
    control: Option<Control>,
}

pub struct Values {
    slots: Box<[Slot]>,
    /// The parameters whose changes the audio thread has yet to read.
    marks: Arc<Marks>,
}

impl Default for Values {
    fn default() -> Self {
        let marks = Arc::default();
        let slot = |param: Param| {
            let (default, control) = (Known::new(param, param.default_value()), Control::new(param, &marks));
            Slot { exact: default.to_bits().into(), default, modulation: 0.0.into(), control }
        };
        Self { slots: Param::all().map(slot).collect(), marks }
    }
}

impl Values {
    pub fn control(&self, param: Param) -> Option<&Control> {
        self.slots[param.index()].control.as_ref()
    }

    /// The real value without the host's modulation, which is what is shown and saved.
    pub fn get(&self, param: Param) -> f32 {
        self.real(param, self.control(param).map(Control::normalized))
    }

    /// The real value with the host's modulation, which is what the engine plays.
    pub fn sounding(&self, param: Param) -> f32 {
        self.real(param, self.control(param).map(|control| control.normalized() + self.modulation(param)))
    }

    /// How far the host modulates a parameter for all notes, as a share of its travel.
    pub fn modulation(&self, param: Param) -> f32 {
        self.slots[param.index()].modulation.load(Ordering::Relaxed)
    }

    pub fn modulate(&self, param: Param, share: f32) {
        if !share.is_nan() {
            self.slots[param.index()].modulation.store(share.clamp(-1.0, 1.0), Ordering::Relaxed);
            self.marks.mark(param);
        }
    }

    /// The real value that a normalised one stands for. A choice has no normalised value.
    fn real(&self, param: Param, normalized: Option<f32>) -> f32 {
        let slot = &self.slots[param.index()];
        let exact = Known::from_bits(slot.exact.load(Ordering::Relaxed));
        let Some(normalized) = normalized else { return exact.value };
        let known = [exact, slot.default].into_iter().find(|known| known.normalized == normalized);
        known.map_or_else(|| param.spec().denormalize(normalized), |known| known.value)
    }

    /// Sets a value at once. The host reads it from then on, but is not told.
    pub fn set(&self, param: Param, value: f32) {
        let exact = Known::new(param, value);
        let before = self.slots[param.index()].exact.swap(exact.to_bits(), Ordering::Relaxed);
        // Few of a new preset's values differ from the last one's, and the audio thread should read only those.
        if before != exact.to_bits()
            || self.control(param).is_some_and(|control| control.normalized() != exact.normalized)
        {
            self.set_normalized(param, exact.normalized);
        }
    }

    /// Follows a CLAP host, whose value runs from 0 to the control's [steps](Control::steps).
    pub fn automate(&self, param: Param, value: f64) {
        if let Some(control) = self.control(param).filter(|_| value.is_finite()) {
            self.set_normalized(param, value as f32 / control.steps());
        }
    }

    /// Gives a knob this normalised value, provided that it stands for the real value that the knob already has.
    pub fn prefer_normalized(&self, param: Param, normalized: f32) {
        if (0.0..=1.0).contains(&normalized) && self.real(param, Some(normalized)) == self.get(param) {
            self.set_normalized(param, normalized);
        }
    }

    /// Moves a parameter to a normalised value, from 0 to 1. The host is not told.
    pub fn set_normalized(&self, param: Param, normalized: f32) {
        if let Some(control) = self.control(param) {
            // SAFETY: this only stores to atomics and marks the parameter. nice-plug keeps it for its
            // wrappers so that hosts stay informed, but has no other way to set a value from saved
            // text or from a MIDI controller. The editor informs the host itself.
            #[expect(unsafe_code)]
            let _ =
                unsafe { with_inner!(control, inner => inner._internal_set_normalized_value(normalized)) };
        }
        self.marks.mark(param);
    }

    /// Marks a parameter as changed again, because the audio thread could not use the change that it took.
    pub fn put_back(&self, param: Param) {
        self.marks.mark(param);
    }

    pub fn forget_changes(&self) {
        self.marks.clear();
    }

    /// Calls `each` for the parameters that have changed since the last call.
    pub fn take_changed(&self, each: impl FnMut(Param)) {
        self.marks.take(each);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_value_reads_back_exactly_and_is_marked_once_if_it_changed() {
        let values = Values::default();
        let awkward = |param: Param| param.spec().clamp(param.spec().denormalize(0.37).next_up());
        Param::all().for_each(|param| values.set(param, awkward(param)));
        let mut changed = Vec::new();
        values.take_changed(|param| changed.push(param));
        values.take_changed(|param| panic!("{param} is still marked"));

        assert!(
            changed.into_iter().eq(Param::all().filter(|&param| awkward(param) != param.default_value()))
        );
        for param in Param::all() {
            assert_eq!([values.get(param), values.sounding(param)], [awkward(param); 2], "{param}");
        }
    }
}
