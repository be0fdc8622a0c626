//! From a preset to its text.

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
    fn section(
        &mut self,
        title: impl Display,
        section: Section,
        index: usize,
        params: impl Iterator<Item = Param>,
    ) {
        let (mut lines, mut selectors) = (Vec::new(), Vec::new());
        for key in KEYS.iter().filter(|key| key.section == section) {
            if let Some(value) = (key.write)(self.preset, index, &mut self.embedded) {
                lines.push((key.name, value));
                selectors.extend(key.selects.and_then(|selector| selector(self.preset, index)));
            }
        }
        // Left out, a parameter would follow a key that selects it, so it may be needed even at its default.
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

/// The fewest digits that read back as the same number.
pub(super) fn number(value: f32) -> String {
    if value != 0.0 && value.abs() < 1e-6 { format!("{value:e}") } else { (value + 0.0).to_string() }
}

/// On one line, with escapes for anything that an editor might change.
pub(super) fn string(text: &str) -> String {
    TomlStringBuilder::new(text).as_basic().to_toml_value()
}

/// Nothing for an empty list.
pub(super) fn strings(items: &[impl Display]) -> Option<String> {
    let items: Vec<String> = items.iter().map(|item| string(&item.to_string())).collect();
    (!items.is_empty()).then(|| format!("[{}]", items.join(", ")))
}

/// An item to a line, or nothing for an empty list.
pub(super) fn rows(items: impl IntoIterator<Item = String>) -> Option<String> {
    let lines: String = items.into_iter().map(|item| format!("    {item},\n")).collect();
    (!lines.is_empty()).then(|| format!("[\n{lines}]"))
}

/// `{ key = value }`, without the keys that have no value.
pub(super) fn record<const N: usize>(fields: [(&str, Option<String>); N]) -> String {
    let fields: Vec<String> =
        fields.into_iter().filter_map(|(key, value)| Some(format!("{key} = {}", value?))).collect();
    format!("{{ {} }}", fields.join(", "))
}

pub(super) fn number_unless(value: f32, default: f32) -> Option<String> {
    (value != default).then(|| number(value))
}
