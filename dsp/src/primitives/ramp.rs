//! Linear ramps for effects, which interpolate control-rate values up to the audio rate.

use super::{CONTROL_BLOCK, MonoBlock, Span, StereoBlock};
use crate::simd::{Float, Isa};

/// A single value that moves linearly across one control block.
///
/// `from` is its value at the last sample of the previous block, and `to` at the last sample of this one. The
/// voices' [`VoiceRamp`](super::VoiceRamp) runs one sample later.
#[derive(Clone, Copy, Default)]
pub struct Ramp {
    pub from: f32,
    pub to: f32,
}

impl Ramp {
    /// Starts a block that ends at `value`. With `jump`, the whole block is at that value.
    pub fn set(&mut self, value: f32, jump: bool) {
        *self = Self { from: if jump { value } else { self.to }, to: value };
    }

    /// Like [`set`](Self::set), with a slew limit: it moves by at most `limit` in one block.
    pub fn approach(&mut self, value: f32, limit: f32, jump: bool) {
        self.set(if jump { value } else { Float::clamp(value, self.to - limit, self.to + limit) }, jump);
    }

    /// Whether it is constant at `value` throughout this block.
    #[inline(always)]
    pub fn is_flat_at(self, value: f32) -> bool {
        self.from == value && self.to == value
    }

    /// The change per sample.
    #[inline(always)]
    pub fn slope(self) -> f32 {
        (self.to - self.from) * (1.0 / CONTROL_BLOCK as f32)
    }

    /// The values at consecutive samples, starting at index `at`.
    #[inline(always)]
    pub fn vector<I: Isa>(self, isa: I, at: usize) -> I::F {
        isa.count_from(at + 1) * self.slope() + self.from
    }

    /// The value at sample index `at`.
    #[inline(always)]
    pub fn sample(self, at: usize) -> f32 {
        (at + 1) as f32 * self.slope() + self.from
    }

    /// Multiplies `audio` by this ramp.
    #[inline(always)]
    pub fn scale<I: Isa>(self, isa: I, audio: &mut StereoBlock, span: Span) {
        for at in span.vectors::<I>() {
            for side in audio.iter_mut() {
                (isa.load(&side[at..]) * self.vector(isa, at)).store(&mut side[at..]);
            }
        }
    }

    /// Crossfades `block` toward `other`, with this ramp as the amount.
    #[inline(always)]
    pub fn blend<I: Isa>(self, isa: I, block: &mut MonoBlock, other: &[f32], span: Span) {
        for at in span.vectors::<I>() {
            isa.load(&block[at..]).lerp(isa.load(&other[at..]), self.vector(isa, at)).store(&mut block[at..]);
        }
    }
}
