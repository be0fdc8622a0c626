//! Silence detection and tail lengths, which tell when an effect can stop running.

use core::f32::consts::LOG2_10;

use super::{CONTROL_BLOCK, Span, StereoBlock};
use crate::simd::{Float, Isa};

/// The level below which a tail counts as ended: -120 dB.
pub const SILENCE_THRESHOLD: f32 = 1e-6;
/// How far a tail must fall to get there from a loud chord, which can be 20 dB over full scale inside the
/// rack.
pub const TAIL_DECIBELS: f32 = 140.0;

/// The time that a feedback loop takes to decay by [`TAIL_DECIBELS`], including its first pass. It is in the
/// unit of `period`, the time of one pass.
pub fn feedback_tail(period: f32, feedback: f32) -> f32 {
    let gain = feedback.abs().max(1e-9);
    if gain >= 1.0 {
        return f32::INFINITY;
    }
    period * (1.0 + TAIL_DECIBELS / 20.0 * LOG2_10 / -libm::log2f(gain))
}

/// Counts the samples since a signal last exceeded [`SILENCE_THRESHOLD`].
#[derive(Clone, Copy, Default)]
pub struct SilenceDetector {
    samples: usize,
}

impl SilenceDetector {
    /// Counts one more control block.
    pub fn advance(&mut self) {
        self.samples = self.samples.saturating_add(CONTROL_BLOCK);
    }

    /// Restarts the count if the span holds anything above the threshold.
    #[inline(always)]
    pub fn observe<I: Isa>(&mut self, isa: I, audio: &StereoBlock, span: Span) {
        let mut peak = isa.splat(0.0);
        for at in span.vectors::<I>() {
            for channel in audio {
                peak = peak.max(span.load(isa, channel, at).abs());
            }
        }
        if I::F::any(isa.splat(SILENCE_THRESHOLD).less_than(peak)) {
            self.samples = 0;
        }
    }

    /// Whether the signal has been silent for more than `samples`, not counting the current block.
    pub fn is_silent_for(self, samples: usize) -> bool {
        self.samples > samples + CONTROL_BLOCK
    }
}
