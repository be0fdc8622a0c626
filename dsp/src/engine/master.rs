//! The master section, which follows the voices: the effects rack, the master gain and the limiter.

use super::limiter::Limiter;
use crate::effects::Rack;
use crate::midi::Clock;
use crate::param::{Key, MasterKey, Param};
use crate::primitives::{CONTROL_BLOCK, Line, PerSampleFade, Timing, smooth_toward};
use crate::profile::Profile;
use crate::simd::math::db_to_gain;
use crate::simd::{Isa, inlined};
use crate::storage::Count;

/// The master section. It runs at the host's sample rate.
pub(super) struct Master<P: Profile> {
    pub rack: Rack<P>,
    /// Crossfades between the rack's input and its output. While it is closed, the tails can be cleared
    /// without a click.
    pub wet: PerSampleFade,
    /// The total linear gain at the start and at the end of this block.
    gain: [f32; 2],
    /// The master gain parameter.
    decibels: f32,
    /// The linear gain of `decibels`.
    knob_gain: f32,
    /// The smoothed gain from MIDI's channel volume.
    volume: f32,
    /// Its one-pole coefficient, per control block.
    volume_smoothing: f32,
    limiter: Limiter,
    limiting: bool,
}

impl<P: Profile> Master<P> {
    pub fn new(sample_rate: f32, memory: usize) -> Self {
        let rack = Rack::new(sample_rate, memory);
        let limiter = Limiter::new(sample_rate);
        Self {
            rack,
            wet: PerSampleFade::OPEN,
            gain: [1.0; 2],
            decibels: 0.0,
            knob_gain: 1.0,
            volume: 1.0,
            volume_smoothing: Timing::new(sample_rate, 1).controller_smoothing,
            limiter,
            limiting: true,
        }
    }

    pub fn reset(&mut self, sample_rate: f32) {
        self.rack.reset();
        self.wet = PerSampleFade::OPEN;
        self.limiter = Limiter::new(sample_rate);
    }

    /// Whether the effects and the limiter have no tail left.
    pub fn is_silent(&self) -> bool {
        self.rack.is_silent() && self.limiter.is_at_rest()
    }

    /// Reads the parameters for the next control block. With `jump`, they apply without ramps.
    #[inline(always)]
    pub fn begin_block(&mut self, knob: &impl Fn(Param) -> f32, volume: f32, clock: &Clock, jump: bool) {
        let before = core::mem::replace(&mut self.decibels, knob(MasterKey::Gain.of(0)));
        if self.decibels != before {
            self.knob_gain = db_to_gain(self.decibels);
        }
        let mut gain = self.knob_gain;
        if P::Channels::N > 0 {
            self.volume = smooth_toward(self.volume, volume, if jump { 1.0 } else { self.volume_smoothing });
            gain *= self.volume;
        }
        self.gain = [if jump { gain } else { self.gain[1] }, gain];
        self.limiting = knob(MasterKey::Limiter.of(0)) != 0.0;
        self.rack.begin_block(knob, clock.tempo, clock.block_start(), jump);
    }

    /// Processes samples in place. They start at index `offset` of the current control block.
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
            let mut wet = [[0.0; CONTROL_BLOCK]; 2];
            let length = left.len();
            let [wet_left, wet_right] = wet.each_mut().map(|wet| &mut wet[..length]);
            wet_left.copy_from_slice(left);
            wet_right.copy_from_slice(right);
            self.rack.process(isa, memory, wet_left, wet_right, offset);
            for (dry, wet) in [(&mut *left, wet_left), (&mut *right, wet_right)] {
                for ((dry, wet), amount) in dry.iter_mut().zip(wet).zip(self.wet.gains(offset)) {
                    *dry += (*wet - *dry) * amount;
                }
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
