//! A feed-forward compressor with a soft knee, which turns both sides down together.

use core::f32::consts::{LN_2, LN_10};

use super::effect::{Controls, Effect};
use super::parts::{Ramp, STEP, Span, Stereo, flushed};
use crate::lanes::math::{exp_minus_one, gain_of};
use crate::lanes::{Bits, Float, Isa, inlined};
use crate::param::CompressorKey;

/// The reduction, in decibels, below which it has let go.
const RELEASED: f32 = 0.05;
/// The most that a loud chord can be reduced by, as a multiple of that, in nepers.
const RELEASE_NEPERS: f32 = 7.5;

#[derive(Default)]
pub struct Compressor {
    threshold: Ramp,
    /// The share of the level over the threshold that is taken away.
    slope: Ramp,
    knee: Ramp,
    makeup: Ramp,
    mix: Ramp,
    /// The shares of the remaining way that one sample covers.
    attack: f32,
    release: f32,
    /// The reduction asked for, with its peaks held by the release. Smoothing that by the attack
    /// keeps the gain from following the waveform, so a steady tone meets the ratio exactly.
    held: f32,
    reduction: f32,
}

impl Compressor {
    pub fn reduction(&self) -> f32 {
        self.reduction
    }
}

impl Effect for Compressor {
    fn step(&mut self, controls: &Controls) {
        let jump = controls.jump;
        self.threshold.set(controls.get(CompressorKey::Threshold), jump);
        self.slope.set(1.0 - 1.0 / controls.get(CompressorKey::Ratio), jump);
        self.knee.set(controls.get(CompressorKey::Knee).max(1e-3), jump);
        self.makeup.set(controls.get(CompressorKey::Makeup), jump);
        self.mix.set(controls.get(CompressorKey::Mix), jump);
        let share = |key| -exp_minus_one(-1.0 / (controls.get(key) * controls.sample_rate));
        (self.attack, self.release) = (share(CompressorKey::Attack), share(CompressorKey::Release));
        (self.held, self.reduction) = (flushed(self.held), flushed(self.reduction));
    }

    fn process<I: Isa>(&mut self, isa: I, _: &mut [f32], audio: &mut Stereo, span: Span) {
        isa.enter(inlined!(|| {
            let mut reductions = [0.0; STEP];
            for at in span.vectors::<I>() {
                let peak =
                    isa.load(&audio[0][at..]).magnitude().greater(isa.load(&audio[1][at..]).magnitude());
                let (over, knee) =
                    (decibels_of(peak) - self.threshold.vector(isa, at), self.knee.vector(isa, at));
                let bend = (over + knee * 0.5).greater(isa.splat(0.0)).lesser(knee);
                let excess = (bend * bend * 0.5 / knee).greater(over);
                (excess * self.slope.vector(isa, at)).store(&mut reductions[at..]);
            }
            let (mut held, mut reduction) = (self.held, self.reduction);
            for wanted in &mut reductions[span.samples()] {
                held = wanted.greater(held.toward(*wanted, self.release));
                reduction = reduction.toward(held, self.attack);
                *wanted = reduction;
            }
            (self.held, self.reduction) = (held, reduction);
            for at in span.vectors::<I>() {
                let gain = gain_of(self.makeup.vector(isa, at) - isa.load(&reductions[at..]));
                let mix = self.mix.vector(isa, at);
                let gain = gain * mix + mix.taken_from(1.0);
                for side in audio.iter_mut() {
                    (isa.load(&side[at..]) * gain).store(&mut side[at..]);
                }
            }
        }));
    }

    fn clear(&mut self) {
        (self.held, self.reduction) = (0.0, 0.0);
    }

    /// It stays awake through its release, which the next note would otherwise miss.
    fn is_quiet(&self) -> bool {
        self.held < RELEASED && self.reduction < RELEASED
    }

    fn tail(&self) -> f32 {
        RELEASE_NEPERS * (1.0 / self.attack + 1.0 / self.release)
    }
}

/// The level of a magnitude, within 0.001 dB. Zero gives about -765.
#[inline(always)]
fn decibels_of<F: Float>(magnitude: F) -> F {
    let bits = magnitude.bits();
    let octaves = (bits >> 23).signed_to_float() - 127.0;
    let mantissa = ((bits & bits.like(0x007F_FFFF)) | magnitude.like(1.0).bits()).float_bits();
    // The series of ln m = 2 artanh((m - 1) / (m + 1)).
    let x = (mantissa - 1.0) / (mantissa + 1.0);
    let square = x * x;
    let nepers = x * (((square * (2.0 / 7.0) + 2.0 / 5.0) * square + 2.0 / 3.0) * square + 2.0);
    (octaves * LN_2 + nepers) * (20.0 / LN_10)
}
