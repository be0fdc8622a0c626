//! Values that move without stairs.

use super::{Block, STEP, Span, Stereo};
use crate::lanes::math::ease;
use crate::lanes::{Float, Isa};

/// A value that moves in a straight line across one step.
#[derive(Clone, Copy, Default)]
pub struct Ramp {
    pub from: f32,
    pub to: f32,
}

impl Ramp {
    pub fn set(&mut self, value: f32, jump: bool) {
        *self = Self { from: if jump { value } else { self.to }, to: value };
    }

    /// Like [`set`](Self::set), but moves no further than `limit` in a step.
    pub fn approach(&mut self, value: f32, limit: f32, jump: bool) {
        self.set(if jump { value } else { value.within(self.to - limit, self.to + limit) }, jump);
    }

    #[inline(always)]
    pub fn is_at(self, value: f32) -> bool {
        self.from == value && self.to == value
    }

    #[inline(always)]
    pub fn slope(self) -> f32 {
        (self.to - self.from) * (1.0 / STEP as f32)
    }

    /// The values from sample `at` of the step on.
    #[inline(always)]
    pub fn vector<I: Isa>(self, isa: I, at: usize) -> I::F {
        isa.count_from(at + 1) * self.slope() + self.from
    }

    #[inline(always)]
    pub fn sample(self, at: usize) -> f32 {
        (at + 1) as f32 * self.slope() + self.from
    }

    /// Multiplies `audio` by this.
    #[inline(always)]
    pub fn scale<I: Isa>(self, isa: I, audio: &mut Stereo, span: Span) {
        for at in span.vectors::<I>() {
            for side in audio.iter_mut() {
                (isa.load(&side[at..]) * self.vector(isa, at)).store(&mut side[at..]);
            }
        }
    }

    /// Moves `block` this share of the way to `other`.
    #[inline(always)]
    pub fn blend<I: Isa>(self, isa: I, block: &mut Block, other: &[f32], span: Span) {
        for at in span.vectors::<I>() {
            isa.load(&block[at..])
                .toward(isa.load(&other[at..]), self.vector(isa, at))
                .store(&mut block[at..]);
        }
    }
}

/// A gain that eases between 0 and 1.
#[derive(Clone, Copy, Default)]
pub struct Fade {
    progress: f32,
    pub gain: Ramp,
}

impl Fade {
    /// Moves up or down by `pace`, the share of the whole fade that one step takes.
    pub fn step(&mut self, up: bool, pace: f32, jump: bool) {
        let pace = if jump { 1.0 } else { pace };
        self.progress = (self.progress + if up { pace } else { -pace }).within(0.0, 1.0);
        self.gain.set(ease(self.progress), jump);
    }

    /// Whether the last step ended at zero.
    pub fn is_down(self) -> bool {
        self.progress == 0.0
    }
}

/// Follows a setting that cannot slide by fading from each value to the next.
#[derive(Clone, Copy, Default)]
pub struct Crossfade<T> {
    pub old: T,
    pub new: T,
    fade: Fade,
}

impl<T: Copy + PartialEq> Crossfade<T> {
    /// A fade under way is finished before the next one starts.
    pub fn follow(&mut self, target: T, pace: f32, jump: bool) {
        if jump {
            (self.old, self.new) = (target, target);
        } else if self.fade.progress == 1.0 {
            self.old = self.new;
            if target != self.new {
                (self.new, self.fade) = (target, Fade::default());
            }
        }
        self.fade.step(true, pace, jump);
    }

    /// The share of the old value that is still heard, if any is.
    #[inline(always)]
    pub fn remnant(&self) -> Option<Ramp> {
        let gain = self.fade.gain;
        (!gain.is_at(1.0)).then_some(Ramp { from: 1.0 - gain.from, to: 1.0 - gain.to })
    }
}
