//! A preset's assets, which are everything but its parameters: tables, samples, drawn shapes, sequences and
//! tuning.

use std::sync::Arc;

use wavedock_dsp::Param;
use wavedock_dsp::assets::{Length, LfoStep, MAX_STEPS, Segment, Shape, Step};
use wavedock_dsp::param::{Kind, LfoShape};

use crate::value::{self, Quantity};
use crate::{Error, Preset, Result, Sample, Table, Tuning, limits};

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Assets {
    pub tables: [Table; Kind::Osc.count()],
    pub samples: [Option<Sample>; Kind::Osc.count()],
    pub sequences: [Vec<Step<Table>>; Kind::Osc.count()],
    pub envelope_shapes: [Option<Shape<Vec<Segment>>>; Kind::Env.count()],
    pub lfo_shapes: [Option<Shape<Vec<Segment>>>; Kind::Lfo.count()],
    pub lfo_steps: [Vec<LfoStep>; Kind::Lfo.count()],
    pub tuning: Tuning,
    /// The parameters whose mods are averaged and not summed, in the order of the parameter table.
    pub averaged: Vec<Param>,
    macro_names: [String; Kind::Macro.count()],
}

impl Assets {
    /// Everything that the engine plays, for comparison. Only the macros' names are left out.
    pub fn sound_parts(&self) -> impl PartialEq {
        let Self {
            tables,
            samples,
            sequences,
            envelope_shapes,
            lfo_shapes,
            lfo_steps,
            tuning,
            averaged,
            macro_names: _,
        } = self;
        (tables, samples, sequences, envelope_shapes, lfo_shapes, lfo_steps, tuning, averaged)
    }
}

/// Units are counted from 0, and an index past the last unit panics. A setter that fails changes nothing.
impl Preset {
    /// An oscillator's wavetable.
    pub fn table(&self, osc: usize) -> &Table {
        &self.assets.tables[osc]
    }

    /// Replaces an oscillator's wavetable.
    pub fn set_table(&mut self, osc: usize, table: Table) {
        self.assets.tables[osc] = table;
    }

    /// An oscillator's sample.
    pub fn sample(&self, osc: usize) -> Option<&Sample> {
        self.assets.samples[osc].as_ref()
    }

    /// Replaces an oscillator's sample, unless the preset would then hold more audio than its limit.
    pub fn set_sample(&mut self, osc: usize, sample: Option<Sample>) -> Result<()> {
        let mut samples = self.assets.samples.clone();
        samples[osc] = sample;
        // Audio that several oscillators share counts once.
        let mut audio: Vec<_> = samples.iter().flatten().map(Sample::packed).collect();
        audio.sort_by_key(|packed| Arc::as_ptr(packed));
        audio.dedup_by_key(|packed| Arc::as_ptr(packed));
        if audio.iter().map(|packed| packed.len()).sum::<usize>() > limits::AUDIO_SAMPLES {
            return Err(Error::too_large(format!(
                "a preset's samples may total {} values",
                limits::AUDIO_SAMPLES
            )));
        }
        self.assets.samples = samples;
        Ok(())
    }

    /// An oscillator's wave sequence.
    pub fn sequence(&self, osc: usize) -> &[Step<Table>] {
        &self.assets.sequences[osc]
    }

    /// Replaces an oscillator's wave sequence, if the steps are few enough and within their ranges.
    pub fn set_sequence(&mut self, osc: usize, steps: Vec<Step<Table>>) -> Result<()> {
        check_count(steps.len(), "steps")?;
        for step in &steps {
            check(Quantity::FRACTION, [step.position, step.level, step.crossfade])?;
            check(Quantity::PITCH, [step.pitch])?;
            if let Length::Seconds(seconds) = step.length {
                check(Quantity::STEP_TIME, [seconds])?;
            }
        }
        self.assets.sequences[osc] = steps;
        Ok(())
    }

    /// An envelope's drawn shape.
    pub fn envelope_shape(&self, envelope: usize) -> Option<&Shape<Vec<Segment>>> {
        self.assets.envelope_shapes[envelope].as_ref()
    }

    /// Replaces an envelope's drawn shape, if it is within range. A shape without segments removes it.
    pub fn set_envelope_shape(&mut self, envelope: usize, shape: Option<Shape<Vec<Segment>>>) -> Result<()> {
        let shape = shape.filter(|shape| !shape.segments.is_empty());
        if let Some(shape) = &shape {
            check_segments(&shape.segments, Quantity::SEGMENT_TIME, Quantity::FRACTION)?;
            let count = shape.segments.len();
            let mut points = shape.sustain.into_iter().chain(shape.repeat.map(|repeat| repeat.last));
            if let Some(index) = points.find(|&index| usize::from(index) >= count) {
                return Err(Error::invalid(format!(
                    "there is no segment {} among {count}",
                    usize::from(index) + 1
                )));
            }
            if shape.repeat.is_some_and(|repeat| repeat.first > repeat.last || repeat.times == Some(0)) {
                return Err(Error::invalid("a loop runs forwards, and at least once"));
            }
        }
        self.assets.envelope_shapes[envelope] = shape;
        Ok(())
    }

    /// The segments of an LFO's drawn shape.
    pub fn lfo_shape(&self, lfo: usize) -> &[Segment] {
        self.assets.lfo_shapes[lfo].as_ref().map_or(&[], |shape| &shape.segments)
    }

    /// Replaces an LFO's drawn shape, if the segments are few enough and within their ranges.
    pub fn set_lfo_shape(&mut self, lfo: usize, segments: Vec<Segment>) -> Result<()> {
        check_segments(&segments, Quantity::SHARE, Quantity::BIPOLAR)?;
        self.assets.lfo_shapes[lfo] = (!segments.is_empty()).then(|| Shape::new(segments));
        Ok(())
    }

    /// An LFO's steps.
    pub fn lfo_steps(&self, lfo: usize) -> &[LfoStep] {
        &self.assets.lfo_steps[lfo]
    }

    /// Replaces an LFO's steps, if they are few enough and within their ranges.
    pub fn set_lfo_steps(&mut self, lfo: usize, steps: Vec<LfoStep>) -> Result<()> {
        check_count(steps.len(), "steps")?;
        for step in &steps {
            check(Quantity::BIPOLAR, [step.from, step.to, step.curve])?;
            check(Quantity::CYCLES, [step.cycles])?;
            check(Quantity::FRACTION, [step.depth])?;
            if matches!(step.wave, LfoShape::Drawn | LfoShape::Steps) {
                return Err(Error::invalid(format!(
                    "\"{}\" cannot be the wave inside a step",
                    step.wave.name()
                )));
            }
        }
        self.assets.lfo_steps[lfo] = steps;
        Ok(())
    }

    /// The name given to a macro; empty if it has none.
    pub fn macro_name(&self, index: usize) -> &str {
        &self.assets.macro_names[index]
    }

    /// Names a macro.
    pub fn set_macro_name(&mut self, index: usize, name: impl Into<String>) {
        self.assets.macro_names[index] = name.into();
    }

    /// The parameters whose docks average their mods.
    pub fn averaged(&self) -> &[Param] {
        &self.assets.averaged
    }

    /// Replaces the list of docks that average. A parameter without a dock is an error.
    pub fn set_averaged(&mut self, params: impl IntoIterator<Item = Param>) -> Result<()> {
        let mut params: Vec<Param> = params.into_iter().collect();
        if let Some(&param) = params.iter().find(|param| !param.has_dock()) {
            return Err(value::no_dock(param));
        }
        params.sort();
        params.dedup();
        self.assets.averaged = params;
        Ok(())
    }

    /// What pitch each key plays.
    pub fn tuning(&self) -> &Tuning {
        &self.assets.tuning
    }

    /// The tuning, to change.
    pub fn tuning_mut(&mut self) -> &mut Tuning {
        &mut self.assets.tuning
    }
}

fn check<const N: usize>(quantity: Quantity, values: [f32; N]) -> Result<()> {
    for value in values {
        quantity.check(value)?;
    }
    Ok(())
}

fn check_count(count: usize, things: &str) -> Result<()> {
    if count > MAX_STEPS {
        Err(Error::too_large(format!("{count} {things}; the limit is {MAX_STEPS}")))
    } else {
        Ok(())
    }
}

fn check_segments(segments: &[Segment], time: Quantity, level: Quantity) -> Result<()> {
    check_count(segments.len(), "segments")?;
    for segment in segments {
        check(time, [segment.time])?;
        check(level, [segment.level])?;
        check(Quantity::BIPOLAR, [segment.curve])?;
    }
    Ok(())
}
