//! Writes a preset as TOML, leaving out whatever is at its default.

use std::fmt::{Display, Write as _};

use toml_writer::{ToTomlValue as _, TomlStringBuilder};
use wavedock_dsp::Param;
use wavedock_dsp::param::{Form, Unit};

use super::FORMAT;
use super::keys::{KEYS, Section};
use super::sources::Embedded;
use crate::{Preset, value};

pub(crate) fn write(preset: &Preset) -> String {
    let mut writer = Writer { preset, embedded: Embedded::default(), text: format!("format = {FORMAT}\n") };
    writer.section("", Section::Top, 0, std::iter::empty());
    for unit in Unit::all() {
        writer.section(unit, Section::Unit(unit.kind()), unit.index(), unit.params());
    }
    writer.section("tuning", Section::Tuning, 0, std::iter::empty());
    writer.embedded.append_to(&mut writer.text);
    writer.text
}

struct Writer<'a> {
    preset: &'a Preset,
    embedded: Embedded,
    text: String,
}

impl Writer<'_> {
    /// Writes one section: its parameters, and then its other keys. An empty section is left out.
    fn section(
        &mut self,
        title: impl Display,
        section: Section,
        index: usize,
        params: impl Iterator<Item = Param>,
    ) {
        let mut lines = Vec::new();
        let mut selectors = Vec::new();
        for key in KEYS.iter().filter(|key| key.section == section) {
            if let Some(value) = (key.write)(self.preset, index, &mut self.embedded) {
                lines.push((key.name, value));
                if let Some(selector) = key.selects
                    && let Some(selected) = selector(self.preset, index)
                {
                    selectors.push(selected);
                }
            }
        }
        // A parameter at its default is still written if one of the keys would otherwise set it to something
        // else.
        let params = params.filter(|&param| {
            let value = self.preset.get(param);
            self.preset.sets(param)
                || selectors.iter().any(|&(other, selected)| other == param && selected != value)
        });
        lines.splice(..0, params.map(|param| (param.spec().key, param_value(param, self.preset.get(param)))));
        if !lines.is_empty() && section != Section::Top {
            let _ = writeln!(self.text, "\n[{title}]");
        }
        for (key, value) in lines {
            let _ = writeln!(self.text, "{key} = {value}");
        }
    }
}

fn param_value(param: Param, value: f32) -> String {
    match param.spec().form {
        Form::Switch => (value != 0.0).to_string(),
        Form::Choice => string(&value::format(param, value)),
        _ => number(value),
    }
}

/// A number with the fewest digits that read back exactly. Adding zero turns -0 into 0.
pub(super) fn number(value: f32) -> String {
    if value != 0.0 && value.abs() < 1e-6 { format!("{value:e}") } else { (value + 0.0).to_string() }
}

/// A string on one line, with escapes for any character that a text editor might change.
pub(super) fn string(text: &str) -> String {
    TomlStringBuilder::new(text).as_basic().to_toml_value()
}

/// A list of strings, or `None` if it is empty.
pub(super) fn strings(items: &[impl Display]) -> Option<String> {
    let items: Vec<String> = items.iter().map(|item| string(&item.to_string())).collect();
    (!items.is_empty()).then(|| format!("[{}]", items.join(", ")))
}

/// A list with one item on each line, or `None` if it is empty.
pub(super) fn rows(items: impl IntoIterator<Item = String>) -> Option<String> {
    let lines: String = items.into_iter().map(|item| format!("    {item},\n")).collect();
    (!lines.is_empty()).then(|| format!("[\n{lines}]"))
}

/// An inline table, `{ key = value }`, without the keys that have no value.
pub(super) fn record<const N: usize>(fields: [(&str, Option<String>); N]) -> String {
    let fields: Vec<String> =
        fields.into_iter().filter_map(|(key, value)| Some(format!("{key} = {}", value?))).collect();
    format!("{{ {} }}", fields.join(", "))
}

pub(super) fn number_unless(value: f32, default: f32) -> Option<String> {
    (value != default).then(|| number(value))
}
