//! A feed-forward peak compressor with a soft knee. The channels are linked, and the gain is computed and
//! smoothed in decibels.

use core::f32::consts::{LN_2, LN_10};

use super::effect::{Controls, Effect};
use crate::param::CompressorKey;
use crate::primitives::{Arena, CONTROL_BLOCK, Ramp, Span, StereoBlock, flush_denormal};
use crate::simd::math::{db_to_gain, exp_m1};
use crate::simd::{Bits, Float, Isa, inlined};

/// The gain reduction, in decibels, below which it counts as fully released.
const RELEASED: f32 = 0.05;
/// The number of time constants that the deepest reduction takes to fall to [`RELEASED`].
const RELEASE_TIME_CONSTANTS: f32 = 7.5;

/// The compressor. Its threshold, knee and make-up gain are in decibels.
#[derive(Default)]
pub struct Compressor {
    threshold: Ramp,
    /// `1 - 1 / ratio`: the fraction of the level above the threshold that is removed.
    slope: Ramp,
    knee: Ramp,
    makeup: Ramp,
    mix: Ramp,
    /// The one-pole coefficients of the attack and the release, per sample.
    attack: f32,
    release: f32,
    /// The wanted reduction in decibels, through a peak detector that falls at the release rate. The attack
    /// then smooths it. With this decoupled detector the gain does not follow the waveform, so a steady tone
    /// gets exactly the set ratio.
    held: f32,
    /// The gain reduction being applied, in decibels.
    reduction: f32,
}

impl Compressor {
    pub fn reduction(&self) -> f32 {
        self.reduction
    }
}

impl Effect for Compressor {
    fn new(_: f32, _: &mut Arena) -> Option<Self> {
        Some(Self::default())
    }
    fn begin_block(&mut self, controls: &Controls) {
        let jump = controls.jump;
        self.threshold.set(controls.get(CompressorKey::Threshold), jump);
        self.slope.set(1.0 - 1.0 / controls.get(CompressorKey::Ratio), jump);
        self.knee.set(controls.get(CompressorKey::Knee).max(1e-3), jump);
        self.makeup.set(controls.get(CompressorKey::Makeup), jump);
        self.mix.set(controls.get(CompressorKey::Mix), jump);
        let coefficient = |key| -exp_m1(-1.0 / (controls.get(key) * controls.sample_rate));
        self.attack = coefficient(CompressorKey::Attack);
        self.release = coefficient(CompressorKey::Release);
        self.held = flush_denormal(self.held);
        self.reduction = flush_denormal(self.reduction);
    }

    fn process<I: Isa>(&mut self, isa: I, _: &mut [f32], audio: &mut StereoBlock, span: Span) {
        isa.enter(inlined!(|| {
            // The gain computer and the output stage are vectorised over time. The detector between them is
            // recursive, and so scalar.
            let mut reductions = [0.0; CONTROL_BLOCK];
            for at in span.vectors::<I>() {
                let peak = isa.load(&audio[0][at..]).abs().max(isa.load(&audio[1][at..]).abs());
                let over = gain_to_db(peak) - self.threshold.vector(isa, at);
                let knee = self.knee.vector(isa, at);
                let into_knee = (over + knee * 0.5).max(isa.splat(0.0)).min(knee);
                let excess = (into_knee * into_knee * 0.5 / knee).max(over);
                (excess * self.slope.vector(isa, at)).store(&mut reductions[at..]);
            }
            let mut held = self.held;
            let mut reduction = self.reduction;
            for wanted in &mut reductions[span.samples()] {
                held = Float::max(*wanted, held.lerp(*wanted, self.release));
                reduction = reduction.lerp(held, self.attack);
                *wanted = reduction;
            }
            self.held = held;
            self.reduction = reduction;
            for at in span.vectors::<I>() {
                let gain = db_to_gain(self.makeup.vector(isa, at) - isa.load(&reductions[at..]));
                let mix = self.mix.vector(isa, at);
                let gain = gain * mix + mix.one_minus();
                for channel in audio.iter_mut() {
                    (isa.load(&channel[at..]) * gain).store(&mut channel[at..]);
                }
            }
        }));
    }

    fn clear(&mut self) {
        self.held = 0.0;
        self.reduction = 0.0;
    }

    /// It stays awake until it has released. Clearing it sooner would change how the next note is compressed.
    fn is_quiet(&self) -> bool {
        self.held < RELEASED && self.reduction < RELEASED
    }

    fn tail(&self) -> f32 {
        RELEASE_TIME_CONSTANTS * (1.0 / self.attack + 1.0 / self.release)
    }
}

/// Converts an amplitude to decibels, within 0.001 dB. Zero gives about -765 dB.
#[inline(always)]
fn gain_to_db<F: Float>(magnitude: F) -> F {
    let bits = magnitude.to_bits();
    let octaves = (bits >> 23).signed_to_float() - 127.0;
    let mantissa = ((bits & bits.splat(0x007F_FFFF)) | magnitude.splat(1.0).to_bits()).bits_as_float();
    // The exponent gives the whole octaves, and the series of `ln m = 2 artanh((m - 1) / (m + 1))` gives the
    // rest.
    let x = (mantissa - 1.0) / (mantissa + 1.0);
    let square = x * x;
    let nepers = x * (((square * (2.0 / 7.0) + 2.0 / 5.0) * square + 2.0 / 3.0) * square + 2.0);
    (octaves * LN_2 + nepers) * (20.0 / LN_10)
}
