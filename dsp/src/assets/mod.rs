//! The parts of a sound that are not parameters: wavetables, samples, drawn shapes, step sequences and
//! tunings.
//!
//! They are built off the audio thread, and the engine only borrows them.

mod sample;
mod shape;
mod step;
mod table;
mod tuning;

pub use sample::Sample;
pub(crate) use sample::{KERNEL_PHASES, KERNEL_TAPS, SampleMipLevel};
pub use shape::{Loop, Segment, Shape};
pub use step::{Length, LfoStep, Step};
pub(crate) use table::GUARD;
pub use table::{Level, Table};
pub use tuning::Tuning;

use crate::param::Param;

/// The most segments in a [`Shape`], and the most steps in a sequence.
pub const MAX_STEPS: usize = 32;

/// The engine's access to a sound's assets. Units are counted from 0. Every method is called on the audio
/// thread, so it must not allocate, lock or do slow work.
#[allow(unused_variables)]
pub trait Assets {
    /// An oscillator's wavetable. Without one it is silent.
    fn table(&self, osc: usize) -> Option<Table<'_>>;

    /// An oscillator's sample.
    fn sample(&self, osc: usize) -> Option<Sample<'_>> {
        None
    }

    /// One step of an oscillator's wave sequence, or `None` past the last step.
    fn step(&self, osc: usize, index: usize) -> Option<Step<Table<'_>>> {
        None
    }

    /// An envelope's drawn shape.
    fn envelope_shape(&self, envelope: usize) -> Option<Shape<&[Segment]>> {
        None
    }

    /// An LFO's drawn shape.
    fn lfo_shape(&self, lfo: usize) -> Option<Shape<&[Segment]>> {
        None
    }

    /// An LFO's steps.
    fn lfo_steps(&self, lfo: usize) -> &[LfoStep] {
        &[]
    }

    /// The pitch of each key, if not equal temperament at 440 Hz.
    fn tuning(&self) -> Option<&Tuning> {
        None
    }

    /// The parameters whose docks average their mods rather than sum them.
    fn averaged(&self) -> &[Param] {
        &[]
    }
}
