//! What the rack asks of an effect, and what it gives one.

use super::parts::{STEP, Span, Stereo};
use crate::Beats;
use crate::lanes::Isa;
use crate::param::{Choose, Key, Param};

/// The knobs and the song, at the start of one step.
#[derive(Clone, Copy)]
pub struct Controls<'a> {
    pub knob: &'a dyn Fn(Param) -> f32,
    pub sample_rate: f32,
    pub tempo: f32,
    pub position: Beats,
    /// Nothing is sounding, so values are taken at once.
    pub jump: bool,
}

impl Controls<'_> {
    pub fn get(&self, key: impl Key) -> f32 {
        (self.knob)(key.of(0))
    }

    pub fn is_on(&self, key: impl Key) -> bool {
        self.get(key) >= 0.5
    }

    /// A whole number within the parameter's range.
    pub fn count(&self, key: impl Key) -> usize {
        key.of(0).bounds().clamp(self.get(key)) as usize
    }

    pub fn choice<C: Choose>(&self, key: impl Key) -> C {
        C::from_value(self.get(key))
    }

    /// The share of `seconds` that one step takes.
    pub fn pace(&self, seconds: f32) -> f32 {
        STEP as f32 / (self.sample_rate * seconds)
    }
}

pub trait Effect {
    /// The settings that cannot change while the effect sounds, such as its type. When they do, the
    /// rack fades it out, clears it, and starts it again with a jump, which is when it takes them.
    fn structure(&self, _: &Controls) -> [f32; 2] {
        [0.0; 2]
    }

    /// Takes the knobs for the coming step.
    fn step(&mut self, controls: &Controls);

    /// Changes the span's samples in place. A step's spans come in order and none is empty.
    fn process<I: Isa>(&mut self, isa: I, memory: &mut [f32], audio: &mut Stereo, span: Span)
    where
        Self: Sized;

    /// Forgets all that it has heard.
    fn clear(&mut self);

    /// Whether clearing it now would go unheard, so long as its input is silent.
    fn is_quiet(&self) -> bool;

    /// The most samples from the end of a loud input until it is quiet.
    fn tail(&self) -> f32;
}
