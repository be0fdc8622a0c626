//! The parts of a sound that are not parameters: tables, names, and the docks that average.

use wavedock_dsp::Param;
use wavedock_dsp::param::{Kind, Unit};
use wavedock_presets::{BuiltIn, Preset, Table};

use super::Model;
use super::names::{spelled, unit_name};
use crate::Host;

pub fn table_menu() -> Vec<(BuiltIn, String)> {
    BuiltIn::all().map(|table| (table, spelled(table.name()))).collect()
}

impl<H: Host> Model<H> {
    pub(super) fn revise(&mut self, edit: impl FnOnce(&mut Preset)) {
        edit(&mut self.preset);
        self.host.revise(&self.preset);
        self.edited = true;
    }

    pub fn table_name(&self, osc: Unit) -> String {
        match self.preset.table(osc.index()) {
            Table::BuiltIn(table) => spelled(table.name()),
            table => table.name().to_owned(),
        }
    }

    pub fn set_table(&mut self, osc: Unit, table: BuiltIn) {
        self.revise(|preset| preset.set_table(osc.index(), Table::BuiltIn(table)));
    }

    pub fn macro_name(&self, unit: Unit) -> String {
        match self.preset.macro_name(unit.index()) {
            "" => unit_name(unit),
            name => name.to_owned(),
        }
    }

    pub fn rename_macro(&mut self, unit: Unit, name: &str) {
        self.revise(|preset| preset.set_macro_name(unit.index(), name.trim()));
    }

    pub fn is_averaged(&self, param: Param) -> bool {
        self.preset.averaged().contains(&param)
    }

    pub fn set_averaged(&mut self, param: Param, averaged: bool) {
        let mut docks = self.preset.averaged().to_vec();
        docks.retain(|&dock| dock != param);
        docks.extend(averaged.then_some(param));
        let mut refusal = None;
        self.revise(|preset| refusal = preset.set_averaged(docks).err());
        self.problem = refusal.map(|error| error.to_string());
    }

    /// Says so if a choice plays something that only a preset file can give, and this one has not.
    pub fn lack(&self, choice: Param) -> Option<&'static str> {
        let (preset, index) = (&self.preset, choice.unit().index());
        match (choice.unit().kind(), choice.choice(self.get(choice))?.to_string().as_str()) {
            (Kind::Osc, "sample") if preset.sample(index).is_none() => Some("The preset has no sample."),
            (Kind::Osc, "sequence") if preset.sequence(index).is_empty() => Some("The preset has no steps."),
            (Kind::Lfo, "steps") if preset.lfo_steps(index).is_empty() => Some("No steps."),
            (Kind::Lfo, "drawn") if preset.lfo_shape(index).is_empty() => Some("No shape."),
            (Kind::Env, "drawn") if preset.envelope_shape(index).is_none() => {
                Some("The preset has no shape.")
            }
            _ => None,
        }
    }
}
