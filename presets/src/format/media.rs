//! Reads and writes the keys for tables, samples and tunings. They can be read by name or by path, but are
//! always written embedded.

use std::path::Path;

use toml_writer::{ToTomlValue as _, TomlStringBuilder};
use wavedock_dsp::bake::Partial;

use super::keys::Input;
use super::node::{Node, number_or};
use super::sources::{Embedded, Sources};
use super::write::{number, number_unless, record, rows, string};
use crate::sample::DEFAULT_ROOT;
use crate::tuning::Source;
use crate::value::{Quantity, plain_name};
use crate::{BuiltIn, Error, Frames, Partials, Preset, Result, Sample, Table, limits, suggest};

fn name_of(node: Option<Node>) -> Result<String> {
    node.map_or(Ok(String::new()), |node| Ok(node.text()?.into_owned()))
}

fn frame_size(node: Node) -> Result<usize> {
    node.integer(2..=limits::FRAME_SIZE)
}

/// Reads a table in any of its forms: a built-in name, a path, partials, or embedded frames.
pub(super) fn table<'a>(
    node: Node<'a>,
    given_size: Option<Node<'a>>,
    sources: &mut Sources,
) -> Result<Table> {
    if let Some(text) = node.scalar() {
        if let Some(table) = BuiltIn::named(&plain_name(&text)) {
            return Ok(Table::BuiltIn(table));
        }
        if !text.contains(['.', '/', '\\']) && !sources.path(&text).is_ok_and(|path| path.exists()) {
            let names = BuiltIn::all().map(BuiltIn::name);
            return Err(node.locate_error(suggest::unknown("a built-in table or a file", &text, names)));
        }
    } else if node.fields().is_none() {
        return Err(node.expected("a name, a path or { partials = [...] }"));
    }
    let [file, partials, frames, sigma, name, size, length, stepped, data] = node.record([
        "file",
        "partials",
        "frames",
        "sigma",
        "name",
        "frame_size",
        "length",
        "stepped",
        "data",
    ])?;
    let sigma = sigma.map_or(Ok(false), Node::switch)?;
    let frames = match (file, partials, frames, data) {
        (Some(file), None, None, None) => {
            let size = given_size.or(size).map(frame_size).transpose()?;
            return sources.open(file, |path| Table::open(path, size));
        }
        (None, Some(partials), None, None) => vec![frame(partials)?],
        (None, None, Some(frames), None) => frames.list(frame)?,
        (None, None, None, Some(data)) => {
            let size = frame_size(node.required(size, "frame_size")?)?;
            let length = node.required(length, "length")?.integer(size..=limits::TABLE_SAMPLES)?;
            let stepped = stepped.map_or(Ok(false), Node::switch)?;
            let mut frames =
                node.locate(Frames::from_packed(sources.audio(data, length, 1)?, size, stepped))?;
            if let Some(list) = sources.key_frames(data)? {
                frames = read_key_frames(list, frames).map_err(|error| error.about("key frames"))?;
            }
            return Ok(Table::Frames { name: name_of(name)?, frames });
        }
        _ => {
            return Err(
                node.locate_error(Error::invalid("a table has one of file, partials, frames and data"))
            );
        }
    };
    node.locate(Partials::new(frames, sigma).map(Table::Partials))
}

/// Marks the key frames that `list` names. The file counts frames from 1, as the table editor does.
fn read_key_frames(list: Node, frames: Frames) -> Result<Frames> {
    let numbers = list.list(|item| item.integer(1..=frames.count()))?;
    Ok(frames.with_key_frames(|frame| numbers.contains(&(frame + 1))))
}

/// Reads one frame's partials. A bare number is the amplitude of the next harmonic.
fn frame(node: Node) -> Result<Vec<Partial>> {
    let mut number = 0;
    node.list(|item| {
        let [harmonic, amplitude, phase] = match item.scalar() {
            Some(_) => [None, Some(item), None],
            None => item.record(["number", "amplitude", "phase"])?,
        };
        number = number_or(harmonic, Quantity::HARMONIC, (number + 1) as f32)? as u32;
        let amplitude = number_or(amplitude, Quantity::AMPLITUDE, 1.0)?;
        Ok(Partial { number, amplitude, phase: number_or(phase, Quantity::PHASE, 0.0)? })
    })
}

pub(super) fn table_text(table: &Table, embedded: &mut Embedded) -> String {
    let partial = |partial: &Partial| {
        let phase = number_unless(partial.phase, 0.0).map(|phase| format!(", {phase}")).unwrap_or_default();
        format!("[{}, {}{phase}]", partial.number, number(partial.amplitude))
    };
    let frame =
        |frame: &Vec<Partial>| format!("[{}]", frame.iter().map(partial).collect::<Vec<_>>().join(", "));
    match table {
        Table::BuiltIn(table) => string(table.name()),
        Table::Partials(partials) => {
            let frames = match partials.frames() {
                [only] => ("partials", Some(frame(only))),
                frames => ("frames", rows(frames.iter().map(frame))),
            };
            record([("sigma", partials.sigma().then(|| true.to_string())), frames])
        }
        Table::Frames { name, frames } => record([
            ("name", Some(string(name))),
            ("frame_size", Some(frames.size().to_string())),
            ("length", Some(frames.samples().len().to_string())),
            ("stepped", frames.is_stepped().then(|| true.to_string())),
            ("data", Some(embedded.refer_to(&frames.samples, frames.key_frames()))),
        ]),
    }
}

pub(super) fn read_table(preset: &mut Preset, input: Input) -> Result<()> {
    preset.set_table(input.index, table(input.node, input.frame_size, input.sources)?);
    Ok(())
}

pub(super) fn write_table(preset: &Preset, osc: usize, embedded: &mut Embedded) -> Option<String> {
    (*preset.table(osc) != Table::default()).then(|| table_text(preset.table(osc), embedded))
}

/// Splits the oscillator's table into frames of another size, which resets its key frames.
pub(super) fn read_frame_size(preset: &mut Preset, Input { node, index, .. }: Input) -> Result<()> {
    let Table::Frames { name, frames } = preset.table(index) else {
        return Err(node.locate_error(Error::invalid("only a table from a file has a frame size")));
    };
    let size = frame_size(node)?;
    if size == frames.size() {
        return Ok(());
    }
    let frames = node.locate(Frames::new(frames.samples().to_vec(), size, frames.is_stepped()))?;
    preset.set_table(index, Table::Frames { name: name.clone(), frames });
    Ok(())
}

pub(super) fn read_sample(preset: &mut Preset, Input { node, index, sources, .. }: Input) -> Result<()> {
    if node.is_none() {
        return preset.set_sample(index, None);
    }
    let [file, repeat, name, rate, channels, length, data] =
        node.record(["file", "loop", "name", "rate", "channels", "length", "data"])?;
    let mut sample = match (file, data) {
        (Some(file), None) => sources.open(file, |path| Sample::open(path))?,
        (None, Some(data)) => {
            let rate = node.required(rate, "rate")?.integer(1..=limits::SAMPLE_RATE as usize)?;
            let channels = node.required(channels, "channels")?.integer(1..=2)?;
            let length = node.required(length, "length")?.integer(1..=limits::AUDIO_SAMPLES / channels)?;
            Sample::new(&name_of(name)?, sources.audio(data, length * channels, channels)?, rate as u32)?
        }
        _ => return Err(node.locate_error(Error::invalid("a sample has one of file and data"))),
    };
    if let Some(repeat) = repeat {
        let [start, end] = repeat.record(["start", "end"])?;
        let position = |node, key| repeat.required(node, key)?.integer(0..=sample.length());
        let range =
            if repeat.is_none() { None } else { Some(position(start, "start")?..position(end, "end")?) };
        sample = repeat.locate(sample.with_loop(range))?;
    }
    node.locate(preset.set_sample(index, Some(sample)))
}

pub(super) fn write_sample(preset: &Preset, osc: usize, embedded: &mut Embedded) -> Option<String> {
    let sample = preset.sample(osc)?;
    Some(record([
        ("name", Some(string(sample.name()))),
        ("rate", Some(sample.rate().to_string())),
        ("channels", Some(sample.channels().to_string())),
        ("length", Some(sample.length().to_string())),
        ("loop", sample.loop_range().map(|range| format!("[{}, {}]", range.start, range.end))),
        ("data", Some(embedded.refer_to(sample.packed(), None))),
    ]))
}

pub(super) fn read_root(preset: &mut Preset, Input { node, index, .. }: Input) -> Result<()> {
    let sample = preset
        .sample(index)
        .ok_or_else(|| node.locate_error(Error::invalid("the oscillator has no sample")))?;
    preset.set_sample(index, Some(sample.clone().with_root(node.number(Quantity::KEY)?)?))
}

pub(super) fn write_root(preset: &Preset, osc: usize, _: &mut Embedded) -> Option<String> {
    number_unless(preset.sample(osc)?.root(), DEFAULT_ROOT)
}

/// Reads a Scala scale or keymap, from a path or from embedded text. `"none"` gives `None`.
pub(super) fn read_scala<T>(
    &Input { node, ref sources, .. }: &Input,
    open: fn(&Path) -> Result<T>,
    parse: fn(&str, &str) -> Result<T>,
) -> Result<Option<T>> {
    if node.is_none() {
        return Ok(None);
    }
    if node.scalar().is_some() {
        return sources.open(node, open).map(Some);
    }
    let [name, text] = node.record(["name", "text"])?;
    let text = node.required(text, "text")?;
    text.locate(parse(&name_of(name)?, &text.text()?)).map(Some)
}

pub(super) fn write_scala(source: &Source) -> String {
    let text = TomlStringBuilder::new(&source.text).as_ml_basic().to_toml_value();
    record([("name", Some(string(&source.name))), ("text", Some(text))])
}
