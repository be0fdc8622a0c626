//! The stereo effects rack, between the voices and the master section.
//!
//! A new effect is a file that implements [`effect::Effect`], its rows in the parameter table, and
//! its row in [`chain`].

mod chain;
mod chorus;
mod compressor;
mod delay;
mod drive;
mod effect;
mod eq;
mod flanger;
mod parts;
mod phaser;
mod reverb;
mod status;
#[cfg(all(test, feature = "std"))]
mod tests;

use chain::Chain;
use effect::Controls;
pub use eq::eq_response;

use crate::lanes::Isa;
use crate::profile::{Array, Count, Profile};
use crate::{Beats, Param};

/// The rack, or nothing at all in a profile without effects.
pub(crate) struct Rack<P: Profile> {
    chain: Array<P::Effects, Chain>,
}

impl<P: Profile> Rack<P> {
    /// The floats that full-length delays take.
    pub fn memory_needed(sample_rate: f32) -> usize {
        Self::new(sample_rate, usize::MAX).chain.first().map_or(0, |chain| chain.memory_used)
    }

    /// With less memory than is needed the delay is shorter, and effects that do not fit pass their
    /// input through. The memory may hold anything at the start.
    pub fn new(sample_rate: f32, memory_len: usize) -> Self {
        Self { chain: P::Effects::array(|_| Chain::new(sample_rate, memory_len)) }
    }

    /// Takes the knobs for the coming step, at once if `jump` is set.
    #[inline(always)]
    pub fn step(&mut self, knob: &impl Fn(Param) -> f32, tempo: f32, position: Beats, jump: bool) {
        if let Some(chain) =
            self.chain.first_mut().filter(|chain| chain.is_running() || chain::any_is_on(knob))
        {
            chain.step(&Controls { knob, sample_rate: chain.sample_rate, tempo, position, jump });
        }
    }

    /// Works in place on samples that start `offset` into the current step and stay within it.
    #[inline]
    pub fn process<I: Isa>(
        &mut self,
        isa: I,
        memory: &mut [f32],
        left: &mut [f32],
        right: &mut [f32],
        offset: usize,
    ) {
        if let Some(chain) = self.chain.first_mut() {
            chain.process(isa, memory, [left, right], offset);
        }
    }

    /// Forgets every tail, without touching the memory.
    pub fn clear(&mut self) {
        self.chain.iter_mut().for_each(Chain::clear);
    }

    /// Goes back to how it was built, so that renders repeat.
    pub fn reset(&mut self) {
        for chain in self.chain.iter_mut() {
            *chain = Chain::new(chain.sample_rate, chain.memory_used);
        }
    }

    /// Whether silence in gives silence out, and nothing is lost by not running.
    pub fn is_silent(&self) -> bool {
        !self.chain.iter().any(Chain::is_awake)
    }

    /// The longest that it can take to fall silent after its input, as of the last step. It is
    /// infinite for a delay with full feedback.
    pub fn tail_seconds(&self) -> f32 {
        self.chain.first().map_or(0.0, |chain| chain.tail() / chain.sample_rate)
    }

    /// What [`tail_seconds`](Self::tail_seconds) would say after a step with these knobs.
    pub fn foreseen_tail_seconds(&self, knob: &impl Fn(Param) -> f32, tempo: f32) -> f32 {
        let Some(Chain { sample_rate, memory_used, .. }) =
            self.chain.first().filter(|_| chain::any_is_on(knob))
        else {
            return 0.0;
        };
        let mut chain = Chain::new(*sample_rate, *memory_used);
        chain.step(&Controls { knob, sample_rate: *sample_rate, tempo, position: Beats(0), jump: true });
        chain.tail() / sample_rate
    }

    /// How far the compressor is turning the level down, in positive decibels.
    pub fn gain_reduction(&self) -> f32 {
        self.chain.first().map_or(0.0, Chain::gain_reduction)
    }
}
