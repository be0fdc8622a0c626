//! What each line loses on one pass, so that all of them decay at the same rate.

use core::f32::consts::LN_10;

use super::design::{Design, LINES};
use crate::lanes::Float;
use crate::lanes::math::{exp_minus_one, gain_of, sine};

/// Where the decay time is exact: between the octaves of 500 Hz and 1 kHz that acousticians quote.
const MIDDLE_HERTZ: f32 = 707.0;
/// Limits the gain that makes up for a short decay to 6 dB.
const LEAST_POWER: f32 = 0.25;

/// The knobs that the loss depends on.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Acoustics {
    pub decay: f32,
    pub damping: f32,
    pub size: f32,
}

/// A gain and a one-pole low-pass for each line. The low-pass's loss grows with the square of the
/// frequency, as the air's does.
#[derive(Clone, Copy, Default)]
pub struct Loss {
    pub gains: [f32; LINES],
    pub poles: [f32; LINES],
    /// The input gain that makes the reverb of a steady sound as loud as the sound.
    pub level: f32,
}

impl Loss {
    pub fn new(design: &Design, Acoustics { decay, damping, size }: Acoustics, sample_rate: f32) -> Self {
        let absorbed = design.absorption * damping * damping * damping;
        let middle = sine(0.5 * MIDDLE_HERTZ / sample_rate);
        let (mut loss, mut kept) = (Self::default(), 0.0);
        for line in 0..design.lines {
            let decibels = 60.0 * design.lengths[line] * size / decay;
            // A pole `p` divides the power by `1 + 4p / (1 - p)² × sin²(ω / 2)`.
            let steepness = exp_minus_one(absorbed * decibels * (LN_10 / 10.0)) / (middle * middle);
            let root = (1.0 + steepness).root();
            loss.poles[line] = (root - 1.0) / (root + 1.0);
            loss.gains[line] = gain_of((absorbed - 1.0) * decibels);
            kept += gain_of(-2.0 * decibels) / design.lines as f32;
        }
        loss.level = 1.0 / (design.early * design.early + kept / (1.0 - kept)).max(LEAST_POWER).root();
        loss
    }
}
