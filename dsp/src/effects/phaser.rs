//! A chain of swept first-order all-passes, mixed with the dry sound.

use core::f32::consts::LN_10;

use super::effect::{Controls, Effect};
use super::parts::{Lfo, Mix, QUIET, Ramp, SILENCE, Span, Stereo, TAIL_DECIBELS, flushed, ring_out};
use crate::lanes::math::{exp2, sine, tan_pi};
use crate::lanes::{Float, Isa, inlined};
use crate::param::PhaserKey;

const MOST_STAGES: usize = 12;
const OCTAVES: f32 = 3.0;
const LOWEST_HERTZ: f32 = 10.0;
/// The highest corner, as a share of the sample rate.
const HIGHEST: f32 = 0.45;

#[derive(Default)]
pub struct Phaser {
    stages: usize,
    lfo: Lfo,
    /// Each side's `2g / (1 + g)`, where `g` is the prewarped corner.
    coefficients: [Ramp; 2],
    /// The bottom of the sweep, as a share of the sample rate.
    lowest: f32,
    feedback: Ramp,
    /// Turns the input down by as much as the feedback adds to a broad sound.
    level: Ramp,
    mix: Mix,
    state: [[f32; 2]; MOST_STAGES],
}

impl Effect for Phaser {
    fn structure(&self, controls: &Controls) -> [f32; 2] {
        [controls.get(PhaserKey::Stages), 0.0]
    }

    fn step(&mut self, controls: &Controls) {
        use PhaserKey::*;
        let jump = controls.jump;
        if jump {
            self.stages = controls.count(Stages);
        }
        let phases = self.lfo.step(controls, [Rate, Sync, Division, Feel, Spread]);
        let (center, octaves) = (controls.get(Center), OCTAVES * controls.get(Depth));
        let corner = |swing: f32| {
            ((center * exp2(octaves * swing)).max(LOWEST_HERTZ) / controls.sample_rate).min(HIGHEST)
        };
        for (coefficient, phase) in self.coefficients.iter_mut().zip(phases) {
            let warped = tan_pi(corner(sine(phase)));
            coefficient.set(2.0 * warped / (1.0 + warped), jump);
        }
        self.lowest = corner(-1.0).min(0.5 - corner(1.0));
        let feedback = controls.get(Feedback);
        self.feedback.set(feedback, jump);
        self.level.set((1.0 - feedback * feedback).root(), jump);
        self.mix.set(controls.get(Mix), 1.0, 1.0, jump);
        self.state = self.state.map(|pair| pair.map(flushed));
    }

    fn process<I: Isa>(&mut self, isa: I, _: &mut [f32], audio: &mut Stereo, span: Span) {
        isa.enter(inlined!(|| {
            let mut wet = SILENCE;
            let stages = &mut self.state[..self.stages];
            for at in span.samples() {
                let coefficients = [self.coefficients[0].sample(at), self.coefficients[1].sample(at)];
                let (feedback, level) = (self.feedback.sample(at), self.level.sample(at));
                let direct = coefficients.map(|coefficient| coefficient - 1.0);
                // A stage gives `direct × input + (1 - direct) × state`, so the chain gives
                // `through × input + stored`. That solves the loop with no sample of delay in it,
                // which would tune the peaks to the sample rate.
                let (mut through, mut stored) = ([1.0; 2], [0.0; 2]);
                for state in stages.iter() {
                    for side in 0..2 {
                        through[side] *= direct[side];
                        stored[side] = direct[side] * stored[side] + (1.0 - direct[side]) * state[side];
                    }
                }
                let mut signal = [0, 1].map(|side| {
                    (audio[side][at] * level + feedback * stored[side])
                        * (1.0 / (1.0 - feedback * through[side]))
                });
                for state in stages.iter_mut() {
                    for side in 0..2 {
                        let input = signal[side];
                        signal[side] = direct[side] * input + (1.0 - direct[side]) * state[side];
                        state[side] = state[side].toward(input, coefficients[side]);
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
        self.state.as_flattened().iter().all(|value| value.abs() < QUIET)
    }

    fn tail(&self) -> f32 {
        // Each stage's group delay is greatest at the far end of the spectrum from its corner.
        let stage = 1.0 / tan_pi(self.lowest);
        ring_out(stage * self.stages as f32, self.feedback.to) + stage * TAIL_DECIBELS / 40.0 * LN_10
    }
}
