//! The table of a preset's keys that are not parameters, such as `name` and `osc1.table`, with a reader and a
//! writer for each.

use wavedock_dsp::param::{Choose, EnvKey, EnvType, Kind, LfoKey, LfoShape, OscKey, OscSource};
use wavedock_dsp::{Key as _, Param};

use super::media;
use super::node::Node;
use super::shapes;
use super::sources::{Embedded, Sources};
use super::write::{number, string, strings};
use crate::value::Quantity;
use crate::{Info, Keymap, Preset, Result, Scale, Table, suggest};

/// The section of the file that a key belongs in.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Section {
    Top,
    Unit(Kind),
    Tuning,
}

/// The kind of value that a key takes. It decides whether the text of an `id=value` setting is parsed as
/// TOML.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Takes {
    /// Never parsed as TOML.
    Text,
    /// Parsed as TOML if it starts with `{`. A `[` does not count, because a path may start with one.
    PathOrRecord,
    /// Parsed as TOML if it starts with `[` or `{`.
    List,
}

/// A key's value, with the context that its reader needs.
pub(super) struct Input<'a, 'b> {
    pub node: Node<'a>,
    /// The unit's index.
    pub index: usize,
    /// The `frame_size` that is given for the same unit, if any.
    pub frame_size: Option<Node<'a>>,
    pub sources: &'b mut Sources<'a>,
}

/// Given a preset and a unit's index, the parameter value that selects that unit's asset, if it has one. For
/// a sample, it is `source = "sample"`.
type Selector = fn(&Preset, usize) -> Option<(Param, f32)>;

pub(super) struct Key {
    pub section: Section,
    pub name: &'static str,
    pub takes: Takes,
    pub read: fn(&mut Preset, Input) -> Result<()>,
    /// Gives the value as TOML, or `None` if it is the default.
    pub write: fn(&Preset, usize, &mut Embedded) -> Option<String>,
    /// The parameter that this key also sets, unless the file sets that parameter itself.
    pub selects: Option<Selector>,
}

const fn key(
    section: Section,
    name: &'static str,
    takes: Takes,
    read: fn(&mut Preset, Input) -> Result<()>,
    write: fn(&Preset, usize, &mut Embedded) -> Option<String>,
) -> Key {
    Key { section, name, takes, read, write, selects: None }
}

impl Key {
    const fn selecting(self, selector: Selector) -> Self {
        Self { selects: Some(selector), ..self }
    }
}

macro_rules! info_text {
    ($field:ident) => {
        key(
            Section::Top,
            stringify!($field),
            Takes::Text,
            |preset, input| read_info(&mut preset.info, stringify!($field), input.node),
            |preset, _, _| unless_empty(&preset.info.$field),
        )
    };
}

const OSC: Section = Section::Unit(Kind::Osc);
const ENV: Section = Section::Unit(Kind::Env);
const LFO: Section = Section::Unit(Kind::Lfo);

/// The keys are read in this order, so each must come after any key that it modifies.
pub(super) const KEYS: &[Key] = &[
    // The name is written even if it is empty. Otherwise, loading would use the file's name.
    Key { write: |preset, _, _| Some(string(&preset.info.name)), ..info_text!(name) },
    info_text!(category),
    info_text!(author),
    info_text!(description),
    key(
        Section::Top,
        "tags",
        Takes::List,
        |preset, input| read_info(&mut preset.info, "tags", input.node),
        |preset, _, _| strings(&preset.info.tags),
    ),
    key(Section::Unit(Kind::Macro), "name", Takes::Text, read_macro_name, |preset, index, _| {
        unless_empty(preset.macro_name(index))
    }),
    key(OSC, "table", Takes::PathOrRecord, media::read_table, media::write_table).selecting(stepping),
    // Never written, because an embedded table states its own frame size.
    key(OSC, "frame_size", Takes::Text, media::read_frame_size, |_, _, _| None),
    key(OSC, "sample", Takes::PathOrRecord, media::read_sample, media::write_sample).selecting(
        |preset, osc| choose(preset.sample(osc).is_some(), OscKey::Source.of(osc), OscSource::Sample),
    ),
    key(OSC, "root", Takes::Text, media::read_root, media::write_root),
    key(OSC, "steps", Takes::List, shapes::read_sequence, shapes::write_sequence).selecting(|preset, osc| {
        choose(!preset.sequence(osc).is_empty(), OscKey::Source.of(osc), OscSource::Sequence)
    }),
    key(ENV, "segments", Takes::List, shapes::read_envelope, shapes::write_envelope).selecting(
        |preset, env| choose(preset.envelope_shape(env).is_some(), EnvKey::Type.of(env), EnvType::Drawn),
    ),
    key(ENV, "sustain_point", Takes::Text, shapes::read_sustain_point, shapes::write_sustain_point),
    key(ENV, "loop", Takes::List, shapes::read_loop, shapes::write_loop),
    key(LFO, "segments", Takes::List, shapes::read_lfo_shape, shapes::write_lfo_shape).selecting(
        |preset, lfo| choose(!preset.lfo_shape(lfo).is_empty(), LfoKey::Shape.of(lfo), LfoShape::Drawn),
    ),
    key(LFO, "steps", Takes::List, shapes::read_lfo_steps, shapes::write_lfo_steps).selecting(
        |preset, lfo| choose(!preset.lfo_steps(lfo).is_empty(), LfoKey::Shape.of(lfo), LfoShape::Steps),
    ),
    key(Section::Unit(Kind::Master), "average", Takes::List, read_average, |preset, _, _| {
        strings(preset.averaged())
    }),
    key(Section::Tuning, "reference", Takes::Text, read_reference, |preset, _, _| {
        preset.sets_reference().then(|| number(preset.tuning().reference()))
    }),
    key(
        Section::Tuning,
        "scale",
        Takes::PathOrRecord,
        |preset, input| {
            preset.tuning_mut().scale = media::read_scala(&input, |path| Scale::open(path), Scale::parse)?;
            Ok(())
        },
        |preset, _, _| preset.tuning().scale.as_ref().map(|scale| media::write_scala(&scale.source)),
    ),
    key(
        Section::Tuning,
        "keymap",
        Takes::PathOrRecord,
        |preset, input| {
            preset.tuning_mut().keymap = media::read_scala(&input, |path| Keymap::open(path), Keymap::parse)?;
            Ok(())
        },
        |preset, _, _| preset.tuning().keymap.as_ref().map(|keymap| media::write_scala(&keymap.source)),
    ),
];

fn choose(has_asset: bool, param: Param, choice: impl Choose) -> Option<(Param, f32)> {
    has_asset.then(|| (param, choice.value()))
}

/// The selector of an imported table, which sets the oscillator's `stepped` switch as the table's file asks.
fn stepping(preset: &Preset, osc: usize) -> Option<(Param, f32)> {
    let Table::Frames { frames, .. } = preset.table(osc) else { return None };
    Some((OscKey::Stepped.of(osc), frames.is_stepped().into()))
}

fn unless_empty(text: &str) -> Option<String> {
    (!text.is_empty()).then(|| string(text))
}

/// Reads one key of [`Info`]. Any other key is ignored.
pub(super) fn read_info(info: &mut Info, key: &str, node: Node) -> Result<()> {
    match key {
        "name" => info.name = node.text()?.into_owned(),
        "category" => info.category = node.text()?.into_owned(),
        "author" => info.author = node.text()?.into_owned(),
        "description" => info.description = node.text()?.into_owned(),
        "tags" => info.tags = node.words(&[','])?.into_iter().map(|(tag, _)| tag).collect(),
        _ => {}
    }
    Ok(())
}

fn read_macro_name(preset: &mut Preset, input: Input) -> Result<()> {
    preset.set_macro_name(input.index, input.node.text()?);
    Ok(())
}

fn read_average(preset: &mut Preset, Input { node, .. }: Input) -> Result<()> {
    let docks = || Param::all().filter(|param| param.has_dock()).map(|param| param.to_string());
    let param = |(id, at): (String, Node)| {
        Param::from_id(id.trim())
            .ok_or_else(|| at.locate_error(suggest::unknown("a parameter", &id, docks())))
    };
    let ids = if node.is_none() { Vec::new() } else { node.words(&[',', ' '])? };
    node.locate(preset.set_averaged(ids.into_iter().map(param).collect::<Result<Vec<_>>>()?))
}

fn read_reference(preset: &mut Preset, input: Input) -> Result<()> {
    preset.tuning_mut().set_reference(input.node.number(Quantity::REFERENCE)?)
}
