//! Wave sequences: their steps, and how long each lasts.

use wavedock_dsp::assets::{Length, Step};
use wavedock_dsp::param::{Division, Feel};
use wavedock_presets::{BuiltIn, Table};

use super::state::Model;
use crate::host::Host;

/// A new step that plays `table` for a sixteenth note.
pub fn default_step(table: Table) -> Step<Table> {
    Step::new(Some(table), Length::Synced(Division::Sixteenth, Feel::Straight))
}

/// Every tempo-synced length: each division, in each feel.
pub fn note_values() -> impl Iterator<Item = Length> {
    Feel::ALL
        .iter()
        .flat_map(|&feel| Division::ALL.iter().map(move |&division| Length::Synced(division, feel)))
}

/// A length's name in a drop-down list: its note value, or `Time` for any length in seconds.
pub fn length_name(length: Length) -> String {
    match length {
        Length::Synced(division, Feel::Straight) => division.name().to_owned(),
        Length::Synced(division, feel) => format!("{} {}", division.name(), feel.name()),
        _ => "Time".to_owned(),
    }
}

impl<H: Host> Model<H> {
    /// Edits an oscillator's steps. Nothing is recorded if `edit` leaves them unchanged.
    pub fn edit_sequence(&mut self, osc: usize, edit: impl FnOnce(&mut Vec<Step<Table>>)) {
        let mut steps = self.preset.sequence(osc).to_vec();
        edit(&mut steps);
        if steps != self.preset.sequence(osc) {
            self.try_revise(|preset| preset.set_sequence(osc, steps));
        }
    }

    /// Gives an oscillator a default sequence of four steps: its own table, and three basic waves.
    pub(super) fn start_sequence(&mut self, osc: usize) {
        let plain = BuiltIn::all().filter(|table| ["sine", "triangle", "square"].contains(&table.name()));
        let tables = [self.preset.table(osc).clone()].into_iter().chain(plain.map(Table::BuiltIn));
        self.edit_sequence(osc, |steps| steps.extend(tables.map(default_step)));
    }

    /// A length in seconds, at the host's tempo.
    pub fn seconds_of(&self, length: Length) -> f32 {
        match length {
            Length::Synced(division, feel) => division.beats(feel) * self.seconds_per_beat(),
            Length::Seconds(seconds) => seconds,
            _ => 1.0,
        }
    }

    /// Converts `seconds` to a length of the same kind as `current`. If that is tempo-synced, the result is
    /// the nearest note value by ratio.
    pub fn nearest_length(&self, seconds: f32, current: Length) -> Length {
        let seconds = seconds.clamp(0.001, 600.0);
        if !matches!(current, Length::Synced(..)) {
            return Length::Seconds(seconds);
        }
        let distance = |length: &Length| (self.seconds_of(*length) / seconds).ln().abs();
        note_values().min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(Length::Seconds(seconds))
    }
}
