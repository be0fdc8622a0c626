//! After the voices: the effects, the master gain and the limiter.

use super::fader::Fader;
use super::limiter::Limiter;
use crate::clock::Clock;
use crate::effects::Rack;
use crate::grid::{Line, STEP, Timing};
use crate::lanes::math::gain_of;
use crate::lanes::{Isa, inlined};
use crate::modulation::follow;
use crate::param::{Key, MasterKey, Param};
use crate::profile::{Count, Profile};

pub(super) struct Master<P: Profile> {
    pub rack: Rack<P>,
    /// Between the rack's input and its output: shut, it lets the tails be cleared unheard.
    pub wet: Fader,
    /// At the start and the end of this step.
    gain: [f32; 2],
    decibels: f32,
    /// The linear gain of `decibels`.
    knob_gain: f32,
    /// The smoothed gain of MIDI's channel volume, and the share of its way that it goes in a step.
    volume: f32,
    volume_smoothing: f32,
    limiter: Limiter,
    limiting: bool,
}

impl<P: Profile> Master<P> {
    pub fn new(sample_rate: f32, memory: usize) -> Self {
        let (rack, limiter) = (Rack::new(sample_rate, memory), Limiter::new(sample_rate));
        Self {
            rack,
            wet: Fader::OPEN,
            gain: [1.0; 2],
            decibels: 0.0,
            knob_gain: 1.0,
            volume: 1.0,
            volume_smoothing: Timing::new(sample_rate, 1).follow,
            limiter,
            limiting: true,
        }
    }

    pub fn reset(&mut self, sample_rate: f32) {
        self.rack.reset();
        (self.wet, self.limiter) = (Fader::OPEN, Limiter::new(sample_rate));
    }

    pub fn is_silent(&self) -> bool {
        self.rack.is_silent() && self.limiter.is_at_rest()
    }

    /// Reads the knobs for a step. With `jump` they are taken at once.
    #[inline(always)]
    pub fn step(&mut self, knob: &impl Fn(Param) -> f32, volume: f32, clock: &Clock, jump: bool) {
        let before = core::mem::replace(&mut self.decibels, knob(MasterKey::Gain.of(0)));
        if self.decibels != before {
            self.knob_gain = gain_of(self.decibels);
        }
        let mut gain = self.knob_gain;
        if P::Channels::N > 0 {
            self.volume = follow(self.volume, volume, if jump { 1.0 } else { self.volume_smoothing });
            gain *= self.volume;
        }
        self.gain = [if jump { gain } else { self.gain[1] }, gain];
        self.limiting = knob(MasterKey::Limiter.of(0)) != 0.0;
        self.rack.step(knob, clock.tempo, clock.step_start(), jump);
    }

    /// Works in place on samples that start `offset` into the step.
    pub fn process<I: Isa>(
        &mut self,
        isa: I,
        memory: &mut [f32],
        left: &mut [f32],
        right: &mut [f32],
        offset: usize,
    ) {
        if self.wet.is_open() {
            self.rack.process(isa, memory, left, right, offset);
        } else {
            let (mut wet, length) = ([[0.0; STEP]; 2], left.len());
            let [wet_left, wet_right] = wet.each_mut().map(|wet| &mut wet[..length]);
            wet_left.copy_from_slice(left);
            wet_right.copy_from_slice(right);
            self.rack.process(isa, memory, wet_left, wet_right, offset);
            for (dry, wet) in [(&mut *left, wet_left), (&mut *right, wet_right)] {
                dry.iter_mut()
                    .zip(wet)
                    .zip(self.wet.gains(offset))
                    .for_each(|((dry, wet), share)| *dry += (*wet - *dry) * share);
            }
        }
        isa.enter(inlined!(|| {
            let gain = Line::between(self.gain[0], self.gain[1]);
            for channel in [&mut *left, &mut *right] {
                if self.gain[0] == self.gain[1] {
                    channel.iter_mut().for_each(|sample| *sample *= self.gain[0]);
                    continue;
                }
                for (index, sample) in channel.iter_mut().enumerate() {
                    *sample *= gain.at((offset + index) as i32 as f32);
                }
            }
            self.limiter.process(self.limiting, left, right);
        }));
    }
}
