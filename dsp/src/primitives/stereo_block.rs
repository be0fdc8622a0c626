//! The effects' audio buffers, and the part of a control block that one call processes.
//!
//! A sample keeps its index in the control block, however the host's buffers divide that block. SIMD code
//! processes the whole vectors that overlap a [`Span`], and so leaves garbage outside it. Anything that keeps
//! state must therefore take only the span's own samples. This makes the output independent of the host's
//! buffer size.

use core::ops::Range;

use super::{CONTROL_BLOCK, vector_starts};
use crate::simd::{Float, Isa, Width};

/// One control block of one channel.
pub type MonoBlock = [f32; CONTROL_BLOCK];
/// One control block of the left and right channels.
pub type StereoBlock = [MonoBlock; 2];
pub const SILENCE: StereoBlock = [[0.0; CONTROL_BLOCK]; 2];

/// -300 dB: far below hearing, yet large enough that the product of two such values is not denormal.
const FLUSH_THRESHOLD: f32 = 1e-15;
/// A level higher than all the gains in the rack together can produce.
const BLOWUP_THRESHOLD: f32 = 1e15;

/// Flushes a value to zero before it can become denormal. A NaN is kept, so that the rack notices it.
#[inline(always)]
pub fn flush_denormal<F: Float>(value: F) -> F {
    F::select(value.abs().less_than(value.splat(FLUSH_THRESHOLD)), value.splat(0.0), value)
}

/// A classification of a span of audio.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content {
    Silence,
    Sound,
    /// It contains a NaN, an infinity, or a level that only an unstable effect can reach.
    Broken,
}

/// A range of sample indices within a control block. `end` is exclusive.
#[derive(Clone, Copy, Debug)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub const WHOLE: Self = Self { start: 0, end: CONTROL_BLOCK };

    #[inline(always)]
    pub fn is_whole(self) -> bool {
        self.start == 0 && self.end == CONTROL_BLOCK
    }

    /// The span's indices, clamped to the block so that the compiler can drop bounds checks.
    #[inline(always)]
    pub fn samples(self) -> Range<usize> {
        self.start..self.end.min(CONTROL_BLOCK)
    }

    /// Splits the span into consecutive pieces of at most `length` samples.
    #[inline(always)]
    pub fn chunks(mut self, length: usize) -> impl Iterator<Item = Self> {
        core::iter::from_fn(move || {
            let part = Self { start: self.start, end: (self.start + length).min(self.end) };
            self.start = part.end;
            (part.start < part.end).then_some(part)
        })
    }

    /// The first index of each aligned vector that overlaps the span.
    #[inline(always)]
    pub fn vectors<I: Isa>(self) -> impl Iterator<Item = usize> {
        vector_starts::<I>(&(self.start..self.end))
    }

    /// Loads the vector at index `at`, with the lanes outside the span set to zero.
    #[inline(always)]
    pub fn load<I: Isa>(self, isa: I, block: &MonoBlock, at: usize) -> I::F {
        let values = isa.load(&block[at..]);
        if I::Width::LANES == 1 || self.is_whole() {
            return values;
        }
        let indices = isa.count_from(at);
        let inside = isa.splat(self.start as f32 - 0.5).less_than(indices)
            & indices.less_than(isa.splat(self.end as f32));
        I::F::select(inside, values, isa.splat(0.0))
    }

    /// Copies the span's samples.
    #[inline(always)]
    pub fn copy(self, from: &MonoBlock, to: &mut [f32]) {
        // A length that is known at compile time avoids a call to `memcpy`.
        if self.is_whole() {
            to[..CONTROL_BLOCK].copy_from_slice(from);
        } else {
            to[self.samples()].copy_from_slice(&from[self.samples()]);
        }
    }

    /// Flushes denormals in the span, and classifies what it contains.
    #[inline(always)]
    pub fn flush_and_classify<I: Isa>(self, isa: I, audio: &mut StereoBlock) -> Content {
        let zero = isa.splat(0.0);
        let mut sum = zero;
        for at in self.vectors::<I>() {
            for channel in audio.iter_mut() {
                let values = flush_denormal(self.load(isa, channel, at));
                values.store(&mut channel[at..]);
                sum += values.abs();
            }
        }
        let broken = I::F::select(sum.less_than(isa.splat(BLOWUP_THRESHOLD)), zero, isa.splat(1.0));
        match (I::F::any(zero.less_than(broken)), I::F::any(zero.less_than(sum))) {
            (true, _) => Content::Broken,
            (false, true) => Content::Sound,
            (false, false) => Content::Silence,
        }
    }
}
