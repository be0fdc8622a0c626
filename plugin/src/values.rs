//! Every parameter's value, in atomics that any thread may read and write.
//!
//! The host sees a knob as its place from 0 to 1, so the table's taper is the only one. A place
//! cannot hold every real value exactly, so the value that was last set is kept beside it and counts
//! until the host moves the knob. That makes a preset sound, and save, exactly as it was loaded.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use atomic_float::AtomicF32;
use nice_plug::params::{InternalParamMut, Param as _};
use nice_plug::prelude::{BoolParam, FloatParam, FloatRange, IntParam, IntRange, ParamPtr};
use wavedock_dsp::Param;
use wavedock_dsp::param::Form;
use wavedock_presets::value;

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
            $crate::values::Control::Knob($inner) => $body,
            $crate::values::Control::Count($inner) => $body,
            $crate::values::Control::Switch($inner) => $body,
        }
    };
}
pub(crate) use with_inner;

impl Control {
    /// A choice has none: its list may grow, which would move every entry's automation.
    fn new(param: Param, marks: &Arc<Marks>) -> Option<Self> {
        let (spec, default, marks) = (param.spec(), param.default_value(), marks.clone());
        let name = wavedock_gui::full_name(param);
        let show = move |real| value::format(param, real);
        let read = move |text: &str| value::parse(param, text).ok();
        Some(match spec.form {
            Form::Knob => Self::Knob(
                FloatParam::new(name, spec.normalize(default), FloatRange::Linear { min: 0.0, max: 1.0 })
                    .with_value_to_string(Arc::new(move |place| show(spec.denormalize(place))))
                    .with_string_to_value(Arc::new(move |text| read(text).map(|real| spec.normalize(real))))
                    .with_callback(Arc::new(move |_| marks.mark(param)))
                    .with_poly_modulation_id(param.index() as u32),
            ),
            Form::Count => Self::Count(
                IntParam::new(
                    name,
                    default as i32,
                    IntRange::Linear { min: spec.min() as i32, max: spec.max() as i32 },
                )
                .with_value_to_string(Arc::new(move |count| show(count as f32)))
                .with_string_to_value(Arc::new(move |text| read(text).map(|real| real as i32)))
                .with_callback(Arc::new(move |_| marks.mark(param))),
            ),
            Form::Switch => Self::Switch(
                BoolParam::new(name, default != 0.0)
                    .with_value_to_string(Arc::new(move |on| show(f32::from(on))))
                    .with_string_to_value(Arc::new(move |text| read(text).map(|real| real != 0.0)))
                    .with_callback(Arc::new(move |_| marks.mark(param))),
            ),
            _ => return None,
        })
    }

    pub fn pointer(&self) -> ParamPtr {
        with_inner!(self, inner => inner.as_ptr())
    }
}

/// A bit for each parameter that the audio thread has yet to read.
struct Marks([AtomicU64; Param::COUNT.div_ceil(64)]);

impl Marks {
    fn mark(&self, param: Param) {
        self.0[param.index() / 64].fetch_or(1 << (param.index() % 64), Ordering::Release);
    }
}

struct Slot {
    exact: AtomicF32,
    control: Option<Control>,
}

pub struct Values {
    slots: Box<[Slot]>,
    marks: Arc<Marks>,
}

impl Default for Values {
    fn default() -> Self {
        let marks = Arc::new(Marks(std::array::from_fn(|_| AtomicU64::new(0))));
        let slot =
            |param: Param| Slot { exact: param.default_value().into(), control: Control::new(param, &marks) };
        Self { slots: Param::all().map(slot).collect(), marks }
    }
}

impl Values {
    pub fn control(&self, param: Param) -> Option<&Control> {
        self.slots[param.index()].control.as_ref()
    }

    /// Where the control stands, which is what is shown and saved.
    pub fn get(&self, param: Param) -> f32 {
        let place = |control: &Control| with_inner!(control, inner => inner.unmodulated_normalized_value());
        self.real(param, self.control(param).map(place))
    }

    /// The same, moved by the host's modulation.
    pub fn sounding(&self, param: Param) -> f32 {
        let place = |control: &Control| with_inner!(control, inner => inner.modulated_normalized_value());
        self.real(param, self.control(param).map(place))
    }

    fn real(&self, param: Param, place: Option<f32>) -> f32 {
        let (spec, exact) = (param.spec(), self.slots[param.index()].exact.load(Ordering::Relaxed));
        let Some(place) = place else { return exact };
        let known = [exact, param.default_value()].into_iter().find(|&real| spec.normalize(real) == place);
        known.unwrap_or_else(|| spec.denormalize(place))
    }

    /// Sets a value at once. The host reads it from then on, but is not told.
    pub fn set(&self, param: Param, value: f32) {
        self.slots[param.index()].exact.store(param.spec().clamp(value), Ordering::Relaxed);
        self.set_place(param, param.spec().normalize(value));
    }

    /// Moves a knob to `place`, if that means the value that it already has.
    pub fn prefer_place(&self, param: Param, place: f32) {
        if (0.0..=1.0).contains(&place) && self.real(param, Some(place)) == self.get(param) {
            self.set_place(param, place);
        }
    }

    fn set_place(&self, param: Param, place: f32) {
        if let Some(control) = self.control(param) {
            // SAFETY: this only stores to atomics and marks the parameter. nice-plug keeps it for its
            // wrappers so that hosts stay informed, but has no other way to set a value from saved
            // text or from a MIDI controller. The editor informs the host itself.
            #[expect(unsafe_code)]
            let _ = unsafe { with_inner!(control, inner => inner._internal_set_normalized_value(place)) };
        }
        self.marks.mark(param);
    }

    /// Calls `each` for the parameters that have changed since the last call.
    pub fn take_changed(&self, mut each: impl FnMut(Param)) {
        for (word, marks) in self.marks.0.iter().enumerate() {
            if marks.load(Ordering::Relaxed) == 0 {
                continue;
            }
            let mut bits = marks.swap(0, Ordering::Acquire);
            while bits != 0 {
                Param::from_index(64 * word + bits.trailing_zeros() as usize).into_iter().for_each(&mut each);
                bits &= bits - 1;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_value_reads_back_exactly_and_is_marked_once() {
        let values = Values::default();
        let awkward = |param: Param| param.spec().clamp(param.spec().denormalize(0.37).next_up());
        Param::all().for_each(|param| values.set(param, awkward(param)));
        let mut changed = Vec::new();
        values.take_changed(|param| changed.push(param));
        values.take_changed(|param| panic!("{param} is still marked"));

        assert!(changed.into_iter().eq(Param::all()));
        for param in Param::all() {
            assert_eq!([values.get(param), values.sounding(param)], [awkward(param); 2], "{param}");
        }
    }
}
