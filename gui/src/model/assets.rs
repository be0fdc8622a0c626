//! The parts of a sound that are not parameters: tables, samples, macro names, and which docks average.

use wavedock_dsp::Param;
use wavedock_dsp::param::Unit;
use wavedock_presets::{BuiltIn, Sample, Table};

use super::names::{display_name, unit_name};
use super::state::Model;
use crate::host::Host;

/// The built-in wavetables and their names, for a drop-down list.
pub fn table_menu() -> Vec<(BuiltIn, String)> {
    BuiltIn::all().map(|table| (table, display_name(table.name()))).collect()
}

/// A wavetable's name on screen. An imported or edited table's name is shown exactly as it is stored.
pub fn table_name(table: &Table) -> String {
    match table {
        Table::Frames { name, .. } => name.clone(),
        table => display_name(table.name()),
    }
}

impl<H: Host> Model<H> {
    pub fn set_table(&mut self, osc: Unit, table: BuiltIn) {
        self.revise(|preset| preset.set_table(osc.index(), Table::BuiltIn(table)));
    }

    /// Selects the next built-in table (`step` is 1) or the previous one (-1), wrapping at the ends.
    /// From a table that is not built in, it selects the first.
    pub fn step_table(&mut self, osc: Unit, step: isize) {
        let tables: Vec<_> = BuiltIn::all().collect();
        let current =
            tables.iter().position(|&table| *self.preset.table(osc.index()) == Table::BuiltIn(table));
        let next = current.map_or(0, |index| (index as isize + step).rem_euclid(tables.len() as isize));
        self.set_table(osc, tables[next as usize]);
    }

    /// Replaces an oscillator's sample with what `edit` returns, if it has one. `None` removes the sample.
    pub fn edit_sample(
        &mut self,
        osc: usize,
        edit: impl FnOnce(Sample) -> wavedock_presets::Result<Option<Sample>>,
    ) {
        if let Some(sample) = self.preset.sample(osc).cloned() {
            self.try_revise(|preset| preset.set_sample(osc, edit(sample)?));
        }
    }

    /// The name that the user gave a macro, or else its default, such as `Macro 1`.
    pub fn macro_name(&self, unit: Unit) -> String {
        match self.preset.macro_name(unit.index()) {
            "" => unit_name(unit),
            name => name.to_owned(),
        }
    }

    pub fn rename_macro(&mut self, unit: Unit, name: &str) {
        self.revise(|preset| preset.set_macro_name(unit.index(), name.trim()));
    }

    /// Whether a parameter's dock takes the mean of its mods, rather than their sum.
    pub fn is_averaged(&self, param: Param) -> bool {
        self.preset.averaged().contains(&param)
    }

    pub fn set_averaged(&mut self, param: Param, averaged: bool) {
        let mut docks = self.preset.averaged().to_vec();
        docks.retain(|&dock| dock != param);
        if averaged {
            docks.push(param);
        }
        self.try_revise(|preset| preset.set_averaged(docks));
    }
}
