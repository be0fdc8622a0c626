//! An implementation of [`Assets`] that owns its data.

use std::sync::Arc;
use std::vec::Vec;

use super::{Recording, Wave, Wavetable};
use crate::assets::{Assets, LfoStep, Sample, Segment, Shape, Step, Table, Tuning};
use crate::param::{Kind, Param};

/// All the baked assets of a preset. By default every oscillator has the saw wavetable.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Sound {
    /// Each oscillator's table.
    pub tables: [Arc<Wavetable>; Kind::Osc.count()],
    /// Each oscillator's sample.
    pub samples: [Option<Recording>; Kind::Osc.count()],
    /// Each oscillator's wave sequence.
    pub sequences: [Vec<Step<Arc<Wavetable>>>; Kind::Osc.count()],
    /// Each envelope's drawn shape.
    pub envelope_shapes: [Option<Shape<Vec<Segment>>>; Kind::Env.count()],
    /// Each LFO's drawn shape.
    pub lfo_shapes: [Option<Shape<Vec<Segment>>>; Kind::Lfo.count()],
    /// Each LFO's steps.
    pub lfo_steps: [Vec<LfoStep>; Kind::Lfo.count()],
    /// The pitch of each key, if not equal temperament at 440 Hz.
    pub tuning: Option<Tuning>,
    /// The parameters whose docks average their mods rather than sum them.
    pub averaged: Vec<Param>,
}

impl Default for Sound {
    fn default() -> Self {
        Self {
            tables: core::array::from_fn(|_| Wave::Saw.table()),
            samples: Default::default(),
            sequences: Default::default(),
            envelope_shapes: Default::default(),
            lfo_shapes: Default::default(),
            lfo_steps: Default::default(),
            tuning: None,
            averaged: Vec::new(),
        }
    }
}

impl Assets for Sound {
    fn table(&self, osc: usize) -> Option<Table<'_>> {
        Some(self.tables.get(osc)?.view())
    }

    fn sample(&self, osc: usize) -> Option<Sample<'_>> {
        Some(self.samples.get(osc)?.as_ref()?.view())
    }

    fn step(&self, osc: usize, index: usize) -> Option<Step<Table<'_>>> {
        Some(self.sequences.get(osc)?.get(index)?.map(|table| table.view()))
    }

    fn envelope_shape(&self, envelope: usize) -> Option<Shape<&[Segment]>> {
        Some(self.envelope_shapes.get(envelope)?.as_ref()?.view())
    }

    fn lfo_shape(&self, lfo: usize) -> Option<Shape<&[Segment]>> {
        Some(self.lfo_shapes.get(lfo)?.as_ref()?.view())
    }

    fn lfo_steps(&self, lfo: usize) -> &[LfoStep] {
        self.lfo_steps.get(lfo).map_or(&[], Vec::as_slice)
    }

    fn tuning(&self) -> Option<&Tuning> {
        self.tuning.as_ref()
    }

    fn averaged(&self) -> &[Param] {
        &self.averaged
    }
}
