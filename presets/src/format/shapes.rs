//! Reads and writes the keys for drawn envelopes, drawn LFOs, LFO steps and wave sequences.

use wavedock_dsp::assets::{Length, LfoStep, Loop, MAX_STEPS, Segment, Shape, Step};
use wavedock_dsp::param::{Division, Feel, LfoShape};

use super::keys::Input;
use super::media;
use super::node::{Node, number_or};
use super::sources::Embedded;
use super::write::{number, number_unless, record, rows, string};
use crate::value::{Quantity, plain_name};
use crate::{Error, Preset, Result, Table, suggest};

const NOISE: &str = "noise";
const DEFAULT_STEP_SECONDS: f32 = 0.125;

/// Reads a list of steps or segments. The length is checked first, because reading a step may import a table.
fn steps<'a, T>(node: Node<'a>, read: impl FnMut(Node<'a>) -> Result<T>) -> Result<Vec<T>> {
    match node.items().and_then(|mut items| items.nth(MAX_STEPS)) {
        Some(extra) => {
            Err(extra.locate_error(Error::too_large(format!("more than {MAX_STEPS} entries, the limit"))))
        }
        None => node.list(read),
    }
}

fn segments(node: Node, time_range: Quantity, level_range: Quantity) -> Result<Vec<Segment>> {
    steps(node, |item| {
        let [time, level, curve] = item.record(["time", "level", "curve"])?;
        Ok(Segment {
            time: item.required(time, "time")?.number(time_range)?,
            level: item.required(level, "level")?.number(level_range)?,
            curve: number_or(curve, Quantity::BIPOLAR, 0.0)?,
        })
    })
}

fn segments_text(segments: &[Segment]) -> Option<String> {
    rows(segments.iter().map(|&Segment { time, level, curve }| {
        record([
            ("time", Some(number(time))),
            ("level", Some(number(level))),
            ("curve", number_unless(curve, 0.0)),
        ])
    }))
}

pub(super) fn read_envelope(preset: &mut Preset, Input { node, index, .. }: Input) -> Result<()> {
    let shape = Shape::new(segments(node, Quantity::SEGMENT_TIME, Quantity::FRACTION)?);
    node.locate(preset.set_envelope_shape(index, Some(shape)))
}

pub(super) fn write_envelope(preset: &Preset, index: usize, _: &mut Embedded) -> Option<String> {
    segments_text(&preset.envelope_shape(index)?.segments)
}

fn drawn_envelope(preset: &Preset, input: &Input) -> Result<Shape<Vec<Segment>>> {
    let shape = preset.envelope_shape(input.index).cloned();
    shape.ok_or_else(|| input.node.locate_error(Error::invalid("the envelope has no segments")))
}

/// Reads a segment's number, which files count from 1, and returns its index.
fn segment_index(node: Node, shape: &Shape<Vec<Segment>>) -> Result<u8> {
    Ok(node.integer(1..=shape.segments.len())? as u8 - 1)
}

pub(super) fn read_sustain_point(preset: &mut Preset, input: Input) -> Result<()> {
    let mut shape = drawn_envelope(preset, &input)?;
    shape.sustain = if input.node.is_none() { None } else { Some(segment_index(input.node, &shape)?) };
    preset.set_envelope_shape(input.index, Some(shape))
}

pub(super) fn write_sustain_point(preset: &Preset, index: usize, _: &mut Embedded) -> Option<String> {
    Some((preset.envelope_shape(index)?.sustain? + 1).to_string())
}

pub(super) fn read_loop(preset: &mut Preset, input: Input) -> Result<()> {
    let node = input.node;
    let mut shape = drawn_envelope(preset, &input)?;
    shape.repeat = None;
    if !node.is_none() {
        let [first, last, times] = node.record(["first", "last", "times"])?;
        shape.repeat = Some(Loop {
            first: segment_index(node.required(first, "first")?, &shape)?,
            last: segment_index(node.required(last, "last")?, &shape)?,
            times: times
                .map(|times| times.integer(1..=u16::MAX.into()))
                .transpose()?
                .map(|times| times as u16),
        });
    }
    node.locate(preset.set_envelope_shape(input.index, Some(shape)))
}

pub(super) fn write_loop(preset: &Preset, index: usize, _: &mut Embedded) -> Option<String> {
    let Loop { first, last, times } = preset.envelope_shape(index)?.repeat?;
    let [first, last] = [first, last].map(|index| Some((index + 1).to_string()));
    Some(record([("first", first), ("last", last), ("times", times.map(|times| times.to_string()))]))
}

pub(super) fn read_lfo_shape(preset: &mut Preset, Input { node, index, .. }: Input) -> Result<()> {
    node.locate(preset.set_lfo_shape(index, segments(node, Quantity::SHARE, Quantity::BIPOLAR)?))
}

pub(super) fn write_lfo_shape(preset: &Preset, index: usize, _: &mut Embedded) -> Option<String> {
    segments_text(preset.lfo_shape(index))
}

pub(super) fn read_lfo_steps(preset: &mut Preset, Input { node, index, .. }: Input) -> Result<()> {
    let steps = steps(node, |item| {
        let [from, to, curve, wave, cycles, depth] =
            item.record(["from", "to", "curve", "wave", "cycles", "depth"])?;
        let from = number_or(from, Quantity::BIPOLAR, 0.0)?;
        let mut step = LfoStep::new(from, number_or(to, Quantity::BIPOLAR, from)?);
        step.curve = number_or(curve, Quantity::BIPOLAR, 0.0)?;
        step.cycles = number_or(cycles, Quantity::CYCLES, 1.0)?;
        // A step that names a wave plays it at full depth by default.
        let default_depth = if wave.is_some() { 1.0 } else { 0.0 };
        step.depth = number_or(depth, Quantity::FRACTION, default_depth)?;
        if let Some(wave) = wave {
            let name = wave.text()?;
            let names = LfoShape::ALL.iter().map(|shape| shape.name());
            let shape = LfoShape::named(&plain_name(&name));
            step.wave = shape.ok_or_else(|| wave.locate_error(suggest::unknown("a wave", &name, names)))?;
        }
        Ok(step)
    })?;
    node.locate(preset.set_lfo_steps(index, steps))
}

pub(super) fn write_lfo_steps(preset: &Preset, index: usize, _: &mut Embedded) -> Option<String> {
    rows(preset.lfo_steps(index).iter().map(|step| {
        let has_wave = step.depth != 0.0 || step.wave != LfoShape::default();
        record([
            ("from", Some(number(step.from))),
            ("to", number_unless(step.to, step.from)),
            ("curve", number_unless(step.curve, 0.0)),
            ("wave", has_wave.then(|| string(step.wave.name()))),
            ("cycles", number_unless(step.cycles, 1.0)),
            ("depth", has_wave.then(|| number(step.depth))),
        ])
    }))
}

/// Reads a step's length: a time, or a note value such as `1/8` or `1/8 dotted`.
fn length(node: Node) -> Result<Length> {
    let text = node.text()?;
    if !text.contains('/') {
        return node.number(Quantity::STEP_TIME).map(Length::Seconds);
    }
    let (division, feel) = text.trim().split_once(' ').unwrap_or((text.trim(), Feel::Straight.name()));
    let synced = Division::named(division).zip(Feel::named(feel.trim()));
    synced.map(|(division, feel)| Length::Synced(division, feel)).ok_or_else(|| {
        node.expected(
            "a note value from \"16/1\" to \"1/64\", such as \"1/8\", \"1/8 dotted\" or \"1/4 triplet\"",
        )
    })
}

pub(super) fn read_sequence(preset: &mut Preset, Input { node, index, sources, .. }: Input) -> Result<()> {
    let steps = steps(node, |item| {
        let [table, time, level, pitch, crossfade, position] =
            item.record(["table", "time", "level", "pitch", "crossfade", "position"])?;
        let table = match table {
            Some(table) if table.scalar().is_some_and(|name| plain_name(&name) == NOISE) => None,
            Some(table) => Some(media::table(table, None, sources)?),
            None => Some(Table::default()),
        };
        let mut step = Step::new(table, time.map_or(Ok(Length::Seconds(DEFAULT_STEP_SECONDS)), length)?);
        step.level = number_or(level, Quantity::FRACTION, 1.0)?;
        step.pitch = number_or(pitch, Quantity::PITCH, 0.0)?;
        step.crossfade = number_or(crossfade, Quantity::FRACTION, 0.0)?;
        step.position = number_or(position, Quantity::FRACTION, 0.0)?;
        Ok(step)
    })?;
    node.locate(preset.set_sequence(index, steps))
}

pub(super) fn write_sequence(preset: &Preset, index: usize, embedded: &mut Embedded) -> Option<String> {
    rows(preset.sequence(index).iter().map(|step| {
        let table =
            step.table.as_ref().map_or_else(|| string(NOISE), |table| media::table_text(table, embedded));
        let time = match step.length {
            Length::Seconds(seconds) => Some(number(seconds)),
            Length::Synced(division, Feel::Straight) => Some(string(division.name())),
            Length::Synced(division, feel) => Some(string(&format!("{} {}", division.name(), feel.name()))),
            _ => None,
        };
        record([
            ("table", Some(table)),
            ("time", time),
            ("level", number_unless(step.level, 1.0)),
            ("pitch", number_unless(step.pitch, 0.0)),
            ("crossfade", number_unless(step.crossfade, 0.0)),
            ("position", number_unless(step.position, 0.0)),
        ])
    }))
}
