//! The audio path of the voices: oscillators, then filters and shapers as the graph connects them, then the
//! amplifier and the downsampler.
//!
//! Voices are processed in groups, with one voice in each SIMD lane. Each unit has a `control` method that
//! runs at the control rate and sets its ramps, and a `play` or `process` method that runs at the audio rate.

mod amplifier;
mod delay_memory;
mod downsampler;
mod filter;
mod graph;
mod group;
mod oscillator;
mod pan;
mod performance;
mod render;
mod shaper;
mod signal;
mod sparse_fm;

use core::mem::MaybeUninit;

pub(crate) use delay_memory::DelayMemory;
use delay_memory::{LINE_GUARD, line_stride};
pub(crate) use downsampler::Downsampler;
#[cfg(feature = "std")]
pub use filter::FilterResponse;
pub(crate) use graph::Graph;
pub(crate) use group::{GroupUpdate, VoiceGroup};
pub(crate) use render::RenderContext;
use signal::Signal;

use crate::assets::Assets;
use crate::param::PanLaw;
use crate::primitives::{ControlPass, Timing, VoiceBlock};
use crate::profile::Profile;
use crate::simd::{Lanes, Width};
use crate::storage::{Array, Count, in_place};

/// What a unit needs to know about its voice group during a control pass.
pub(crate) struct ControlContext<'a, W: Width> {
    pass: ControlPass<W>,
    timing: &'a Timing,
    /// In beats per minute.
    tempo: f32,
    assets: &'a dyn Assets,
    /// Each voice's pitch, as a fractional MIDI note.
    pitch: Lanes<W>,
    /// Random seeds, which differ for each note and each unit.
    seeds: Lanes<W, u32>,
    /// The length of a delay line, in samples.
    line_length: usize,
    pan_law: PanLaw,
    /// Whether units start because the wiring changed under sounding notes, rather than because their notes
    /// start.
    mid_note: bool,
    /// Whether any voice's pitch has changed recently.
    pitch_changed: bool,
    /// Whether the patch has a waveshaper or a pipe, which can bring an oscillator's ultrasonic harmonics down to
    /// where they are heard.
    ultrasound_matters: bool,
}

/// Working buffers for rendering. Groups are rendered one after another, so they all share one set.
pub(crate) struct Scratch<P: Profile> {
    /// The output of each node of the graph.
    signals: Array<P::Nodes, Signal<P::Width>>,
    /// An oscillator's modulation inputs, and later the sum of the voice's outputs.
    work: Signal<P::Width>,
    /// Buffers for gain and cutoff modulation, and for copies of the dry signal.
    spare: [VoiceBlock<P::Width>; 3],
    oscillator: oscillator::OscillatorScratch<P::Width>,
    /// Scalar profiles leave this out.
    operator_rows: Array<<P::Width as Width>::IfSimd, sparse_fm::OperatorRows<P::Width>>,
}

impl<P: Profile> Scratch<P> {
    pub fn new_in(place: &mut MaybeUninit<Self>) -> &mut Self {
        in_place!(place {
            work: Signal::default(),
            spare: Default::default(),
            oscillator: oscillator::OscillatorScratch::new(),
            operator_rows: <P::Width as Width>::IfSimd::array(|_| Default::default()),
            ;
            signals: |place| P::Nodes::array_in(place, |_| Signal::default()),
        })
    }
}
