//! Fades and crossfades that hide a switch. All of them follow the smoothstep curve.

use super::{CONTROL_BLOCK, Line, Ramp};
use crate::simd::Float;
use crate::simd::math::smoothstep;

/// A gain that fades between 0 and 1, with the curve evaluated at every sample. It suits fades of only a few
/// control blocks, such as the engine's. For longer ones, [`PerBlockFade`] is cheaper.
pub struct PerSampleFade {
    /// The linear progress, from 0 to 1, at the start of this block.
    from: f32,
    /// The linear progress at the end of this block.
    to: f32,
}

impl PerSampleFade {
    pub const OPEN: Self = Self { from: 1.0, to: 1.0 };

    /// Whether the gain is 1 throughout this block.
    pub fn is_open(&self) -> bool {
        self.from == 1.0 && self.to == 1.0
    }

    /// Whether the gain is 0 at the end of this block.
    pub fn is_closed(&self) -> bool {
        self.to == 0.0
    }

    /// Starts a block, opening or closing by `increment`, which is a fraction of the whole fade.
    pub fn advance(&mut self, open: bool, increment: f32) {
        self.from = self.to;
        self.to = (self.to + if open { increment } else { -increment }).clamp(0.0, 1.0);
    }

    /// The gain at each sample of the block, from index `offset` on.
    pub fn gains(&self, offset: usize) -> impl Iterator<Item = f32> {
        let line = Line::between(self.from, self.to);
        (offset..CONTROL_BLOCK).map(move |sample| smoothstep(line.at(sample as f32)))
    }
}

/// A gain that fades between 0 and 1, with the curve evaluated once a control block and a linear ramp in
/// between.
#[derive(Clone, Copy, Default)]
pub struct PerBlockFade {
    /// The linear progress, from 0 to 1.
    progress: f32,
    pub gain: Ramp,
}

impl PerBlockFade {
    /// Starts a block, opening or closing by `increment`, which is a fraction of the whole fade. With `jump`,
    /// it goes all the way at once.
    pub fn advance(&mut self, open: bool, increment: f32, jump: bool) {
        let increment = if jump { 1.0 } else { increment };
        self.progress = Float::clamp(self.progress + if open { increment } else { -increment }, 0.0, 1.0);
        self.gain.set(smoothstep(self.progress), jump);
    }

    /// Whether the gain is 0 at the end of the latest block.
    pub fn is_closed(self) -> bool {
        self.progress == 0.0
    }
}

/// Follows a setting that cannot be smoothed, such as a delay length, by crossfading from each value to the
/// next.
#[derive(Clone, Copy, Default)]
pub struct Crossfade<T> {
    pub old: T,
    pub new: T,
    fade: PerBlockFade,
}

impl<T: Copy + PartialEq> Crossfade<T> {
    /// Starts a block. If `target` has changed, a new crossfade begins as soon as the current one has
    /// finished.
    pub fn follow(&mut self, target: T, increment: f32, jump: bool) {
        if jump {
            self.old = target;
            self.new = target;
        } else if self.fade.progress == 1.0 {
            self.old = self.new;
            if target != self.new {
                self.new = target;
                self.fade = PerBlockFade::default();
            }
        }
        self.fade.advance(true, increment, jump);
    }

    /// The weight of the old value in this block, or `None` if the crossfade is over.
    #[inline(always)]
    pub fn old_weight(&self) -> Option<Ramp> {
        let gain = self.fade.gain;
        (!gain.is_flat_at(1.0)).then_some(Ramp { from: 1.0 - gain.from, to: 1.0 - gain.to })
    }
}
