//! The interface between the rack and an effect.

use crate::midi::Beats;
use crate::param::{Choose, Key, Param};
use crate::primitives::{Arena, CONTROL_BLOCK, Span, StereoBlock};
use crate::simd::Isa;

/// The parameters and the transport, at the start of a control block.
#[derive(Clone, Copy)]
pub struct Controls<'a> {
    /// Returns a parameter's smoothed and modulated value.
    pub knob: &'a dyn Fn(Param) -> f32,
    /// The index of the unit, among those of its kind, whose parameters are read.
    pub unit: usize,
    pub sample_rate: f32,
    /// In beats per minute.
    pub tempo: f32,
    pub position: Beats,
    /// Whether values apply at once, without ramps, because the effect is not being heard.
    pub jump: bool,
}

impl Controls<'_> {
    pub fn get(&self, key: impl Key) -> f32 {
        (self.knob)(key.of(self.unit))
    }

    pub fn is_on(&self, key: impl Key) -> bool {
        self.get(key) >= 0.5
    }

    /// The value of a whole-number parameter, clamped to its range.
    pub fn count(&self, key: impl Key) -> usize {
        key.of(0).bounds().clamp(self.get(key)) as usize
    }

    pub fn choice<C: Choose>(&self, key: impl Key) -> C {
        C::from_value(self.get(key))
    }

    /// The fraction of `seconds` that one control block lasts.
    pub fn block_fraction(&self, seconds: f32) -> f32 {
        CONTROL_BLOCK as f32 / (self.sample_rate * seconds)
    }
}

/// A stereo effect. Its slot in the rack fades it in and out, puts it to sleep, and restarts it if it blows
/// up.
pub trait Effect {
    /// Builds the effect, taking any delay lines from `arena`. Returns `None` if there is too little memory
    /// for it.
    fn new(sample_rate: f32, arena: &mut Arena) -> Option<Self>
    where
        Self: Sized;

    /// Whether it shortens its delay lines to fit the memory that is left. Such an effect is built after all
    /// the others.
    fn takes_remaining_memory() -> bool
    where
        Self: Sized,
    {
        false
    }

    /// The values of up to two settings that cannot change while the effect is heard, such as its type. When
    /// one changes, the slot fades the effect out, clears it and restarts it. The effect should read them
    /// only in a block with [`Controls::jump`].
    fn structure(&self, _: &Controls) -> [f32; 2] {
        [0.0; 2]
    }

    /// Reads the parameters for the next control block.
    fn begin_block(&mut self, controls: &Controls);

    /// Processes the span's samples in place. A block's spans arrive in order, and none is empty.
    fn process<I: Isa>(&mut self, isa: I, memory: &mut [f32], audio: &mut StereoBlock, span: Span)
    where
        Self: Sized;

    /// Clears its state, as if its input had always been silent.
    fn clear(&mut self);

    /// Whether its tail has decayed, so that clearing it now would be inaudible.
    fn is_quiet(&self) -> bool;

    /// An upper bound on the samples from the end of a loud input until it is quiet.
    fn tail(&self) -> f32;
}
