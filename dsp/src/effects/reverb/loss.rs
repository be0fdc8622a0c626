//! The attenuation of each delay line, in proportion to its length, so that all the lines decay at the same
//! rate.

use core::f32::consts::LN_10;

use super::design::{Design, LINES};
use crate::simd::Float;
use crate::simd::math::{db_to_gain, exp_m1, sine};

/// The frequency at which the decay time is exact. It lies between the 500 Hz and 1 kHz octave bands, in
/// which acousticians quote RT60.
const MIDDLE_HERTZ: f32 = 707.0;
/// Limits the make-up gain for short decays to 6 dB.
const MIN_POWER: f32 = 0.25;

/// The settings that the loss depends on.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Acoustics {
    /// RT60, in seconds.
    pub decay: f32,
    pub damping: f32,
    /// The factor on the design's lengths.
    pub size: f32,
}

/// A gain and a one-pole low-pass for each line. The low-pass's loss in decibels grows with the square of the
/// frequency, like absorption in air.
#[derive(Clone, Copy, Default)]
pub struct Loss {
    pub gains: [f32; LINES],
    pub poles: [f32; LINES],
    /// The gain that makes the reverb of a steady sound as loud as the sound itself.
    pub input_gain: f32,
}

impl Loss {
    pub fn new(design: &Design, Acoustics { decay, damping, size }: Acoustics, sample_rate: f32) -> Self {
        let absorbed = design.absorption * damping * damping * damping;
        let middle = sine(0.5 * MIDDLE_HERTZ / sample_rate);
        let mut loss = Self::default();
        let mut kept = 0.0;
        for line in 0..design.lines {
            let decibels = 60.0 * design.lengths[line] * size / decay;
            // A pole `p` divides the power by `1 + 4p / (1 - p)² × sin²(ω / 2)`.
            let steepness = exp_m1(absorbed * decibels * (LN_10 / 10.0)) / (middle * middle);
            let root = Float::sqrt(1.0 + steepness);
            loss.poles[line] = (root - 1.0) / (root + 1.0);
            loss.gains[line] = db_to_gain((absorbed - 1.0) * decibels);
            kept += db_to_gain(-2.0 * decibels) / design.lines as f32;
        }
        loss.input_gain =
            1.0 / Float::sqrt((design.early * design.early + kept / (1.0 - kept)).max(MIN_POWER));
        loss
    }
}
