//! A stereo-linked peak limiter without look-ahead, and so without latency.
//!
//! Its peak detector has an instant attack, a hold and a release, and the gain maps the detected peak onto a
//! soft knee. Only the rising edge of a new peak is distorted. A steady tone is just turned down.

use crate::simd::Float;

/// -3 dBFS. Below this the gain is exactly 1.
const THRESHOLD: f32 = 0.707_945_8;
const HEADROOM: f32 = 1.0 - THRESHOLD;
/// Half a cycle of 20 Hz, so that the gain does not follow the waveform of a low bass note.
const HOLD_SECONDS: f32 = 0.025;
const RELEASE_SECONDS: f32 = 0.08;

/// The limiter's peak detector.
pub(super) struct Limiter {
    /// The detected peak, as a linear level.
    peak: f32,
    /// The samples left before the release begins.
    hold_left: u32,
    hold_samples: u32,
    /// The factor by which the peak falls in each sample of the release.
    release: f32,
}

impl Limiter {
    pub fn new(sample_rate: f32) -> Self {
        Self {
            peak: 0.0,
            hold_left: 0,
            hold_samples: (HOLD_SECONDS * sample_rate) as u32,
            release: 1.0 - 1.0 / (RELEASE_SECONDS * sample_rate),
        }
    }

    /// Whether the gain is exactly 1.
    pub fn is_at_rest(&self) -> bool {
        self.peak <= THRESHOLD
    }

    /// Limits the audio in place. When it is not `on`, it ignores new peaks and finishes its release.
    #[inline(always)]
    pub fn process(&mut self, on: bool, left: &mut [f32], right: &mut [f32]) {
        // Non-negative floats sort like their bits, with NaN above all of them. Comparing bits is therefore
        // fast, and catches NaN too.
        let is_quiet = |channel: &[f32]| {
            channel.iter().fold(0, |most, sample| most.max(sample.abs().to_bits())) <= THRESHOLD.to_bits()
        };
        if self.is_at_rest() && is_quiet(left) && is_quiet(right) {
            return;
        }
        for (left, right) in left.iter_mut().zip(right) {
            *left = left.sanitize();
            *right = right.sanitize();
            let level = if on { Float::max(left.abs(), right.abs()) } else { 0.0 };
            match self.hold_left.checked_sub(1) {
                Some(held) => self.hold_left = held,
                None => self.peak *= self.release,
            }
            if level > Float::max(self.peak, THRESHOLD) {
                self.peak = level;
                self.hold_left = self.hold_samples;
            }
            if self.peak > THRESHOLD {
                let over = self.peak - THRESHOLD;
                // Staying just below 1 keeps rounding from pushing a sample over full scale.
                let gain = Float::min(THRESHOLD + HEADROOM * over / (over + HEADROOM), 0.999_999) / self.peak;
                *left *= gain;
                *right *= gain;
            } else {
                self.peak = 0.0;
                self.hold_left = 0;
            }
        }
    }
}
