//! The parts of a sound that are not parameters: tables, names, and the docks that average.

use wavedock_dsp::Param;
use wavedock_dsp::param::Unit;
use wavedock_presets::{BuiltIn, Preset, Sample, Table};

use super::Model;
use super::names::{spelled, unit_name};
use crate::Host;

pub fn table_menu() -> Vec<(BuiltIn, String)> {
    BuiltIn::all().map(|table| (table, spelled(table.name()))).collect()
}

pub fn table_name(table: &Table) -> String {
    match table {
        Table::Frames { name, .. } => name.clone(),
        table => spelled(table.name()),
    }
}

impl<H: Host> Model<H> {
    pub(super) fn revise(&mut self, edit: impl FnOnce(&mut Preset)) {
        self.step().revised = true;
        edit(&mut self.preset);
        self.host.revise(&self.preset);
    }

    /// For an edit that may be refused, and then changes nothing.
    pub fn try_revise(&mut self, edit: impl FnOnce(&mut Preset) -> wavedock_presets::Result<()>) {
        let mut refusal = None;
        self.revise(|preset| refusal = edit(preset).err());
        self.problem = refusal.map(|error| error.to_string());
    }

    pub fn set_table(&mut self, osc: Unit, table: BuiltIn) {
        self.revise(|preset| preset.set_table(osc.index(), Table::BuiltIn(table)));
    }

    /// Changes or removes an oscillator's sample, if it has one.
    pub fn edit_sample(
        &mut self,
        osc: usize,
        edit: impl FnOnce(Sample) -> wavedock_presets::Result<Option<Sample>>,
    ) {
        if let Some(sample) = self.preset.sample(osc).cloned() {
            self.try_revise(|preset| preset.set_sample(osc, edit(sample)?));
        }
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
        self.try_revise(|preset| preset.set_averaged(docks));
    }

    /// Goes on to the next built-in table, or back to the one before.
    pub fn step_table(&mut self, osc: Unit, step: isize) {
        let tables: Vec<_> = BuiltIn::all().collect();
        let current =
            tables.iter().position(|&table| *self.preset.table(osc.index()) == Table::BuiltIn(table));
        let next = current.map_or(0, |index| (index as isize + step).rem_euclid(tables.len() as isize));
        self.set_table(osc, tables[next as usize]);
    }
}
