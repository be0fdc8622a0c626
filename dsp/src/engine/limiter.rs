//! A limiter with no latency.
//!
//! It follows the peak of both channels at once and scales it onto a soft knee, so only the rising
//! edge of a new peak is bent and a steady tone is merely turned down.

use crate::lanes::Float;

/// -3 dBFS. Below this the gain is exactly 1.
const THRESHOLD: f32 = 0.707_945_8;
const HEADROOM: f32 = 1.0 - THRESHOLD;
/// In seconds. The hold spans half a cycle of the lowest bass.
const HOLD: f32 = 0.025;
const RELEASE: f32 = 0.08;

pub(super) struct Limiter {
    peak: f32,
    held: u32,
    hold: u32,
    release: f32,
}

impl Limiter {
    pub fn new(sample_rate: f32) -> Self {
        Self {
            peak: 0.0,
            held: 0,
            hold: (HOLD * sample_rate) as u32,
            release: 1.0 - 1.0 / (RELEASE * sample_rate),
        }
    }

    pub fn is_at_rest(&self) -> bool {
        self.peak <= THRESHOLD
    }

    /// Switched off, it takes no new peaks and lets go of the last.
    #[inline(always)]
    pub fn process(&mut self, on: bool, left: &mut [f32], right: &mut [f32]) {
        // Magnitudes are in the order of their bits, with NaN above all.
        let is_quiet = |channel: &[f32]| {
            channel.iter().fold(0, |most, sample| most.max(sample.abs().to_bits())) <= THRESHOLD.to_bits()
        };
        if self.is_at_rest() && is_quiet(left) && is_quiet(right) {
            return;
        }
        for (left, right) in left.iter_mut().zip(right) {
            (*left, *right) = (left.sane(), right.sane());
            let level = if on { left.abs().greater(right.abs()) } else { 0.0 };
            match self.held.checked_sub(1) {
                Some(held) => self.held = held,
                None => self.peak *= self.release,
            }
            if level > self.peak.greater(THRESHOLD) {
                (self.peak, self.held) = (level, self.hold);
            }
            if self.peak > THRESHOLD {
                let over = self.peak - THRESHOLD;
                // The margin is for rounding.
                let gain = (THRESHOLD + HEADROOM * over / (over + HEADROOM)).lesser(0.999_999) / self.peak;
                (*left, *right) = (*left * gain, *right * gain);
            } else {
                (self.peak, self.held) = (0.0, 0);
            }
        }
    }
}
