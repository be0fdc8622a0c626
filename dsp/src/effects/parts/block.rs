//! The audio of one control step, and the part of it that a call covers.
//!
//! Every sample keeps its place in the step, however the host cuts the step up. Vector code works
//! on the whole vectors that cover a [`Span`] and leaves rubbish outside it, so whatever keeps
//! state takes the span's own samples alone. That is why the output is the same at any block size.

use core::ops::Range;

use crate::grid::{self, STEP};
use crate::lanes::{Float, Isa, Width};

pub type Block = [f32; STEP];
pub type Stereo = [Block; 2];
pub const SILENCE: Stereo = [[0.0; STEP]; 2];

/// Far below hearing, and far enough above the denormals that a product of two stays clear of them.
const TINY: f32 = 1e-15;
/// More than every gain in the rack together can make.
const ABSURD: f32 = 1e15;

/// Zero for a value on its way to the denormals. A NaN stays, so that it is noticed.
#[inline(always)]
pub fn flushed<F: Float>(value: F) -> F {
    F::select(value.magnitude().below(value.like(TINY)), value.like(0.0), value)
}

/// What a stretch of audio holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content {
    Silence,
    Sound,
    /// A NaN, an infinity, or something on its way there.
    Broken,
}

/// Some consecutive samples of a step.
#[derive(Clone, Copy, Debug)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub const WHOLE: Self = Self { start: 0, end: STEP };

    #[inline(always)]
    pub fn is_whole(self) -> bool {
        self.start == 0 && self.end == STEP
    }

    #[inline(always)]
    pub fn samples(self) -> Range<usize> {
        self.start..self.end.min(STEP)
    }

    /// The span in order, at most `length` samples at a time.
    #[inline(always)]
    pub fn parts(mut self, length: usize) -> impl Iterator<Item = Self> {
        core::iter::from_fn(move || {
            let part = Self { start: self.start, end: (self.start + length).min(self.end) };
            self.start = part.end;
            (part.start < part.end).then_some(part)
        })
    }

    /// The first sample of each vector that covers the span.
    #[inline(always)]
    pub fn vectors<I: Isa>(self) -> impl Iterator<Item = usize> {
        grid::windows::<I>(&(self.start..self.end))
    }

    /// The vector of `block` at `at`, with zeros outside the span.
    #[inline(always)]
    pub fn load<I: Isa>(self, isa: I, block: &Block, at: usize) -> I::F {
        let values = isa.load(&block[at..]);
        if I::Width::LANES == 1 || self.is_whole() {
            return values;
        }
        let places = isa.count_from(at);
        let inside =
            isa.splat(self.start as f32 - 0.5).below(places) & places.below(isa.splat(self.end as f32));
        I::F::select(inside, values, isa.splat(0.0))
    }

    /// Copies the span's samples.
    #[inline(always)]
    pub fn copy(self, from: &Block, to: &mut [f32]) {
        // A length that the compiler knows saves a call to `memcpy`.
        if self.is_whole() {
            to[..STEP].copy_from_slice(from);
        } else {
            to[self.samples()].copy_from_slice(&from[self.samples()]);
        }
    }

    /// Flushes the span's samples, and says what they hold.
    #[inline(always)]
    pub fn tidy<I: Isa>(self, isa: I, audio: &mut Stereo) -> Content {
        let zero = isa.splat(0.0);
        let mut sum = zero;
        for at in self.vectors::<I>() {
            for side in audio.iter_mut() {
                let values = flushed(self.load(isa, side, at));
                values.store(&mut side[at..]);
                sum += values.magnitude();
            }
        }
        let broken = I::F::select(sum.below(isa.splat(ABSURD)), zero, isa.splat(1.0));
        match (I::F::any(zero.below(broken)), I::F::any(zero.below(sum))) {
            (true, _) => Content::Broken,
            (false, true) => Content::Sound,
            (false, false) => Content::Silence,
        }
    }
}
