//! The dry/wet mix, with a stereo width control for the wet signal.

use crate::primitives::{Ramp, Span, StereoBlock};
use crate::simd::math::sine;
use crate::simd::{Float, Isa};

/// An equal-power crossfade. It suits wet signals that are delayed or phase-shifted, which add to the dry
/// signal by power.
#[derive(Clone, Copy, Default)]
pub struct DryWet {
    dry: Ramp,
    /// The gain from each wet channel to the same output channel.
    same_channel: Ramp,
    /// The gain from each wet channel to the opposite one.
    other_channel: Ramp,
}

impl DryWet {
    /// Starts a block. `level` scales the wet signal, and a `width` of 0 makes it mono.
    pub fn set(&mut self, mix: f32, level: f32, width: f32, jump: bool) {
        let gain = |amount: f32| if amount >= 1.0 { 1.0 } else { sine(0.25 * amount) };
        let half = 0.5 * level * gain(mix);
        self.dry.set(gain(1.0 - mix), jump);
        self.same_channel.set(half * (1.0 + width), jump);
        self.other_channel.set(half * (1.0 - width), jump);
    }

    /// Mixes `wet` into `audio`, which holds the dry signal.
    #[inline(always)]
    pub fn apply<I: Isa>(&self, isa: I, audio: &mut StereoBlock, wet: &StereoBlock, span: Span) {
        for at in span.vectors::<I>() {
            let dry = self.dry.vector(isa, at);
            let near = self.same_channel.vector(isa, at);
            let far = self.other_channel.vector(isa, at);
            for channel in 0..2 {
                let added = isa.load(&wet[channel][at..]) * near + isa.load(&wet[1 - channel][at..]) * far;
                (isa.load(&audio[channel][at..]) * dry + added).store(&mut audio[channel][at..]);
            }
        }
    }
}
