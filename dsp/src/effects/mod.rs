//! The stereo effects rack, between the voices and the master section. Effects run at the host's sample rate.
//!
//! A new effect is a file that implements [`effect::Effect`], its parameters in the table, and a row in
//! [`chain`].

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
mod slot;
#[cfg(all(test, feature = "std"))]
mod tests;

use chain::Chain;
use effect::Controls;
pub use eq::eq_response;

use crate::midi::Beats;
use crate::param::Param;
use crate::profile::Profile;
use crate::simd::Isa;
use crate::storage::{Array, Count};

/// The effects rack. In a profile without effects it is empty, and takes no memory or code.
pub(crate) struct Rack<P: Profile> {
    chain: Array<P::Effects, Chain>,
}

impl<P: Profile> Rack<P> {
    /// The number of floats that give every delay line its full length.
    pub fn memory_needed(sample_rate: f32) -> usize {
        Self::new(sample_rate, usize::MAX).chain.first().map_or(0, |chain| chain.memory_used)
    }

    /// Builds the rack for a memory of `memory_len` floats, which may hold anything at first. With less than
    /// it needs, the delay's maximum time shrinks, and effects that do not fit at all pass their input
    /// through.
    pub fn new(sample_rate: f32, memory_len: usize) -> Self {
        Self { chain: P::Effects::array(|_| Chain::new(sample_rate, memory_len)) }
    }

    /// Reads the parameters for the next control block. With `jump`, they apply without ramps or fades.
    #[inline(always)]
    pub fn begin_block(&mut self, knob: &impl Fn(Param) -> f32, tempo: f32, position: Beats, jump: bool) {
        if let Some(chain) =
            self.chain.first_mut().filter(|chain| chain.is_running() || chain::any_is_on(knob))
        {
            chain.begin_block(&Controls {
                knob,
                unit: 0,
                sample_rate: chain.sample_rate,
                tempo,
                position,
                jump,
            });
        }
    }

    /// Processes samples in place. They start at index `offset` of the current control block, and must end
    /// within it.
    #[inline]
    pub fn process<I: Isa>(
        &mut self,
        isa: I,
        memory: &mut [f32],
        left: &mut [f32],
        right: &mut [f32],
        offset: usize,
    ) {
        // The constant condition keeps the effects from being compiled for a profile that lacks them.
        if const { P::Effects::N > 0 }
            && let Some(chain) = self.chain.first_mut()
        {
            chain.process(isa, memory, [left, right], offset);
        }
    }

    /// Silences every tail. It takes constant time, because it does not write to the delay memory.
    pub fn clear(&mut self) {
        self.chain.iter_mut().for_each(Chain::clear);
    }

    /// Returns to the initial state, including LFO phases, so that renders repeat exactly.
    pub fn reset(&mut self) {
        for chain in self.chain.iter_mut() {
            *chain = Chain::new(chain.sample_rate, chain.memory_used);
        }
    }

    /// Whether every effect is asleep, so that a silent input gives a silent output.
    pub fn is_silent(&self) -> bool {
        !self.chain.iter().any(Chain::is_awake)
    }

    /// The longest time from the end of the input to silence, with the settings of the last control block. It
    /// is infinite for a delay with full feedback.
    pub fn tail_seconds(&self) -> f32 {
        self.chain.first().map_or(0.0, |chain| chain.tail() / chain.sample_rate)
    }

    /// What [`tail_seconds`](Self::tail_seconds) would return with these parameters.
    pub fn predicted_tail_seconds(&self, knob: &impl Fn(Param) -> f32, tempo: f32) -> f32 {
        let Some(Chain { sample_rate, memory_used, .. }) = self.chain.first() else { return 0.0 };
        if !chain::any_is_on(knob) {
            return 0.0;
        }
        let mut chain = Chain::new(*sample_rate, *memory_used);
        chain.begin_block(&Controls {
            knob,
            unit: 0,
            sample_rate: *sample_rate,
            tempo,
            position: Beats(0),
            jump: true,
        });
        chain.tail() / sample_rate
    }

    /// The compressor's gain reduction, in positive decibels.
    pub fn gain_reduction(&self) -> f32 {
        self.chain.first().map_or(0.0, Chain::gain_reduction)
    }
}
