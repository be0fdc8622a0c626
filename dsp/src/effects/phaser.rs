//! A phaser: a chain of first-order all-pass filters that an LFO sweeps, with zero-delay feedback, mixed with
//! the dry signal.

use core::f32::consts::LN_10;

use super::effect::{Controls, Effect};
use super::parts::{DryWet, StereoLfo};
use crate::param::PhaserKey;
use crate::primitives::{
    Arena, Ramp, SILENCE, SILENCE_THRESHOLD, Span, StereoBlock, TAIL_DECIBELS, feedback_tail, flush_denormal,
};
use crate::simd::math::{exp2, sine, tan_pi};
use crate::simd::{Float, Isa, inlined};

const MAX_STAGES: usize = 12;
/// How far the corner frequency is swept each way at full depth.
const OCTAVES: f32 = 3.0;
const LOWEST_HERTZ: f32 = 10.0;
/// As a fraction of the sample rate.
const MAX_CORNER: f32 = 0.45;

/// The phaser. Only the first `stages` of its all-passes run.
#[derive(Default)]
pub struct Phaser {
    stages: usize,
    lfo: StereoLfo,
    /// Each channel's `2g / (1 + g)`, where `g` is the prewarped corner frequency.
    coefficients: [Ramp; 2],
    /// How close the sweep comes to DC or to Nyquist, as a fraction of the sample rate. The stages ring
    /// longest there.
    slowest_corner: f32,
    feedback: Ramp,
    /// `sqrt(1 - feedback²)`, which cancels the power that feedback adds to a broadband signal.
    input_gain: Ramp,
    mix: DryWet,
    /// Each stage's state, for both channels.
    state: [[f32; 2]; MAX_STAGES],
}

impl Effect for Phaser {
    fn new(_: f32, _: &mut Arena) -> Option<Self> {
        Some(Self::default())
    }
    fn structure(&self, controls: &Controls) -> [f32; 2] {
        [controls.get(PhaserKey::Stages), 0.0]
    }

    fn begin_block(&mut self, controls: &Controls) {
        use PhaserKey::*;
        let jump = controls.jump;
        if jump {
            self.stages = controls.count(Stages);
        }
        let phases = self.lfo.advance(controls, [Rate, Sync, Division, Feel, Spread]);
        let center = controls.get(Center);
        let octaves = OCTAVES * controls.get(Depth);
        let corner = |lfo_value: f32| {
            ((center * exp2(octaves * lfo_value)).max(LOWEST_HERTZ) / controls.sample_rate).min(MAX_CORNER)
        };
        for (coefficient, phase) in self.coefficients.iter_mut().zip(phases) {
            let warped = tan_pi(corner(sine(phase)));
            coefficient.set(2.0 * warped / (1.0 + warped), jump);
        }
        self.slowest_corner = corner(-1.0).min(0.5 - corner(1.0));
        let feedback = controls.get(Feedback);
        self.feedback.set(feedback, jump);
        self.input_gain.set(Float::sqrt(1.0 - feedback * feedback), jump);
        self.mix.set(controls.get(Mix), 1.0, 1.0, jump);
        self.state = self.state.map(|pair| pair.map(flush_denormal));
    }

    fn process<I: Isa>(&mut self, isa: I, _: &mut [f32], audio: &mut StereoBlock, span: Span) {
        isa.enter(inlined!(|| {
            let mut wet = SILENCE;
            let stages = &mut self.state[..self.stages];
            for at in span.samples() {
                let coefficients = [self.coefficients[0].sample(at), self.coefficients[1].sample(at)];
                let feedback = self.feedback.sample(at);
                let level = self.input_gain.sample(at);
                let direct = coefficients.map(|coefficient| coefficient - 1.0);
                // Each stage outputs `direct × input + (1 - direct) × state`, so the whole chain outputs
                // `through × input + stored`. That lets the feedback loop be solved without a unit delay,
                // which would make the peaks depend on the sample rate.
                let mut through = [1.0; 2];
                let mut stored = [0.0; 2];
                for state in stages.iter() {
                    for channel in 0..2 {
                        through[channel] *= direct[channel];
                        stored[channel] =
                            direct[channel] * stored[channel] + (1.0 - direct[channel]) * state[channel];
                    }
                }
                let mut signal = [0, 1].map(|channel| {
                    (audio[channel][at] * level + feedback * stored[channel])
                        * (1.0 / (1.0 - feedback * through[channel]))
                });
                for state in stages.iter_mut() {
                    for channel in 0..2 {
                        let input = signal[channel];
                        signal[channel] = direct[channel] * input + (1.0 - direct[channel]) * state[channel];
                        state[channel] = state[channel].lerp(input, coefficients[channel]);
                    }
                }
                [wet[0][at], wet[1][at]] = signal;
            }
            self.mix.apply(isa, audio, &wet, span);
        }));
    }

    fn clear(&mut self) {
        self.state = Default::default();
    }

    fn is_quiet(&self) -> bool {
        self.state.as_flattened().iter().all(|value| value.abs() < SILENCE_THRESHOLD)
    }

    fn tail(&self) -> f32 {
        // The greatest group delay of one stage, in samples.
        let stage = 1.0 / tan_pi(self.slowest_corner);
        feedback_tail(stage * self.stages as f32, self.feedback.to) + stage * TAIL_DECIBELS / 40.0 * LN_10
    }
}
