//! Deciding that a tail has ended.

use core::f32::consts::LOG2_10;

use super::{STEP, Span, Stereo};
use crate::lanes::{Float, Isa};

/// The level at which a tail ends: -120 dB.
pub const QUIET: f32 = 1e-6;
/// How far a tail falls on its way there from a loud chord, which is over full scale in the rack.
pub const TAIL_DECIBELS: f32 = 140.0;

/// The time for a loop that takes `period` and has this gain to die away, first pass included.
pub fn ring_out(period: f32, feedback: f32) -> f32 {
    let gain = feedback.abs().max(1e-9);
    if gain >= 1.0 {
        return f32::INFINITY;
    }
    period * (1.0 + TAIL_DECIBELS / 20.0 * LOG2_10 / -libm::log2f(gain))
}

/// Counts the samples since a signal was last above [`QUIET`].
#[derive(Clone, Copy, Default)]
pub struct Hush {
    samples: usize,
}

impl Hush {
    pub fn step(&mut self) {
        self.samples = self.samples.saturating_add(STEP);
    }

    #[inline(always)]
    pub fn listen<I: Isa>(&mut self, isa: I, audio: &Stereo, span: Span) {
        let mut peak = isa.splat(0.0);
        for at in span.vectors::<I>() {
            for side in audio {
                peak = peak.greater(span.load(isa, side, at).magnitude());
            }
        }
        if I::F::any(isa.splat(QUIET).below(peak)) {
            self.samples = 0;
        }
    }

    pub fn has_lasted(self, samples: usize) -> bool {
        self.samples > samples + STEP
    }
}
