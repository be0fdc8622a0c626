//! Reads a preset from TOML, or from `id=value` settings.

use std::collections::BTreeMap;
use std::path::Path;

use toml::de::{DeTable, DeValue};
use wavedock_dsp::Param;
use wavedock_dsp::param::Unit;

use super::keys::{Input, KEYS, Section, Takes};
use super::node::{self, Field, Node};
use super::sources::{EMBEDDED, Files, Sources};
use super::{FORMAT, syntax};
use crate::{Error, ErrorKind, Info, Preset, Result, suggest, value};

/// What an id refers to: a parameter, or a row of [`KEYS`] with a unit's index. The sort order is the order
/// in which they are applied: parameters first, then the other keys by row.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Target {
    Param(Param),
    Key { row: usize, index: usize },
}

impl Target {
    fn find(id: &str) -> Result<Self> {
        let key = || {
            let (section, index, name) = match id.split_once('.') {
                None => (Section::Top, 0, id),
                Some(("tuning", name)) => (Section::Tuning, 0, name),
                Some((unit, name)) => {
                    Unit::from_id(unit).map(|unit| (Section::Unit(unit.kind()), unit.index(), name))?
                }
            };
            let row = KEYS.iter().position(|key| key.section == section && key.name == name)?;
            Some(Self::Key { row, index })
        };
        let found = Param::from_id(id).map(Self::Param).or_else(key);
        found.ok_or_else(|| suggest::unknown("a parameter", id, Self::all().map(Self::id)))
    }

    fn all() -> impl Iterator<Item = Self> {
        let keys = KEYS.iter().enumerate().flat_map(|(row, key)| {
            let count = if let Section::Unit(kind) = key.section { kind.count() } else { 1 };
            (0..count).map(move |index| Self::Key { row, index })
        });
        Param::all().map(Self::Param).chain(keys)
    }

    fn id(self) -> String {
        match self {
            Self::Param(param) => param.to_string(),
            Self::Key { row, index } => match (KEYS[row].section, KEYS[row].name) {
                (Section::Unit(kind), name) if let Some(unit) = kind.unit(index) => format!("{unit}.{name}"),
                (Section::Tuning, name) => format!("tuning.{name}"),
                (_, name) => name.to_owned(),
            },
        }
    }
}

type Settings<'a> = BTreeMap<Target, Node<'a>>;

/// Reads a whole file into `preset`. On failure, `preset` may be partly changed.
pub(crate) fn read(preset: &mut Preset, text: &str, files: Files) -> Result<()> {
    syntax::parse(text, |table, text| {
        let mut settings = Settings::new();
        let mut sources = Sources::new(files);
        for field in top_fields(table, text)? {
            match (&*field.key, field.node.fields()) {
                (EMBEDDED, Some(fields)) => sources.embed(fields),
                (section, Some(fields)) if section == "tuning" || Unit::from_id(section).is_some() => {
                    for inner in fields {
                        add_setting(&mut settings, &format!("{section}.{}", inner.key), &inner)?;
                    }
                }
                (section, Some(_)) if !section.contains('.') => {
                    let sections = Unit::all().map(|unit| unit.to_string()).chain(["tuning".to_owned()]);
                    return Err(field.at_key.locate_error(suggest::unknown("a unit", section, sections)));
                }
                (id, _) => add_setting(&mut settings, id, &field)?,
            }
        }
        apply(preset, &settings, &mut sources)
    })
}

/// Reads only the name and description. `text` may be just the start of the file.
pub(crate) fn read_info(name: String, text: &str) -> Result<Info> {
    syntax::parse(text, |table, text| {
        let mut info = Info { name, ..Info::default() };
        for field in top_fields(table, text)? {
            super::keys::read_info(&mut info, &field.key, field.node)?;
        }
        Ok(info)
    })
}

/// The top-level fields of a file, without `format`. That is checked here first, so that a newer file is
/// reported as newer and not as having unknown keys.
fn top_fields<'a>(table: &'a DeTable<'a>, text: &'a str) -> Result<Vec<Field<'a>>> {
    let mut fields = node::fields(table, Some(text));
    for Field { node, .. } in fields.extract_if(.., |field| field.key == "format") {
        let version = node.integer(1..=u32::MAX as usize).map_err(|error| error.about("format"))?;
        if version > FORMAT as usize {
            let cause =
                format!("format {version} needs a newer Wavedock; this one reads up to format {FORMAT}");
            return Err(node.locate_error(Error::new(ErrorKind::NewerFormat, cause)));
        }
    }
    Ok(fields)
}

/// Adds a field to the settings. An id that is unknown or repeated is an error.
fn add_setting<'a>(settings: &mut Settings<'a>, id: &str, field: &Field<'a>) -> Result<()> {
    match settings.insert(field.at_key.locate(Target::find(id))?, field.node) {
        Some(_) => Err(field.at_key.locate_error(Error::invalid(format!("{id} is given twice")))),
        None => Ok(()),
    }
}

/// Applies `id=text` settings, whose paths start from the working folder.
pub(crate) fn set<'a>(
    preset: &mut Preset,
    settings: impl IntoIterator<Item = (&'a str, &'a str)>,
) -> Result<()> {
    let mut values = Vec::new();
    for (id, text) in settings {
        let target = Target::find(&value::plain_name(id))?;
        let takes = if let Target::Key { row, .. } = target { KEYS[row].takes } else { Takes::Text };
        let value = match (takes, text.trim_start().chars().next()) {
            (Takes::List, Some('[' | '{')) | (Takes::PathOrRecord, Some('{')) => DeValue::parse(text.trim())
                .map_err(|error| Error::invalid(error.message()).about(target.id()))?
                .into_inner(),
            _ => DeValue::String(text.into()),
        };
        values.push((target, value));
    }
    let settings = values.iter().map(|(target, value)| (*target, Node::setting(value))).collect();
    apply(preset, &settings, &mut Sources::new(Files::From(Path::new(""))))
}

fn apply<'a>(preset: &mut Preset, settings: &Settings<'a>, sources: &mut Sources<'a>) -> Result<()> {
    let frame_size_row = KEYS.iter().position(|key| key.name == "frame_size").unwrap_or(usize::MAX);
    for (&target, &node) in settings {
        let mut apply_one = || -> Result<()> {
            match target {
                Target::Param(param) => {
                    let value = node.locate(value::parse_exact(param, &node.text()?))?;
                    preset.set_value(param, value);
                }
                Target::Key { row, index } => {
                    let frame_size = settings.get(&Target::Key { row: frame_size_row, index }).copied();
                    (KEYS[row].read)(preset, Input { node, index, frame_size, sources })?;
                    if let Some(selector) = KEYS[row].selects
                        && let Some((param, value)) = selector(preset, index)
                        && !settings.contains_key(&Target::Param(param))
                    {
                        preset.set_value(param, value);
                    }
                }
            }
            Ok(())
        };
        apply_one().map_err(|error| error.about(target.id()))?;
        preset.note_mention(target.id());
    }
    Ok(())
}
