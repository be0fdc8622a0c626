//! Wave sequences: their steps, and how long each lasts.

use wavedock_dsp::assets::{Length, Step};
use wavedock_dsp::param::{Division, Feel};
use wavedock_presets::{BuiltIn, Table};

use super::Model;
use crate::Host;

pub fn first_step(table: Table) -> Step<Table> {
    Step::new(Some(table), Length::Synced(Division::Sixteenth, Feel::Straight))
}

pub fn note_values() -> impl Iterator<Item = Length> {
    Feel::ALL
        .iter()
        .flat_map(|&feel| Division::ALL.iter().map(move |&division| Length::Synced(division, feel)))
}

pub fn length_name(length: Length) -> String {
    match length {
        Length::Synced(division, Feel::Straight) => division.name().to_owned(),
        Length::Synced(division, feel) => format!("{} {}", division.name(), feel.name()),
        _ => "Time".to_owned(),
    }
}

impl<H: Host> Model<H> {
    pub fn edit_sequence(&mut self, osc: usize, edit: impl FnOnce(&mut Vec<Step<Table>>)) {
        let mut steps = self.preset.sequence(osc).to_vec();
        edit(&mut steps);
        if steps != self.preset.sequence(osc) {
            self.try_revise(|preset| preset.set_sequence(osc, steps));
        }
    }

    /// Four steps to go on from: the oscillator's own table, and three plain waves.
    pub(super) fn start_sequence(&mut self, osc: usize) {
        let plain = BuiltIn::all().filter(|table| ["sine", "triangle", "square"].contains(&table.name()));
        let tables = [self.preset.table(osc).clone()].into_iter().chain(plain.map(Table::BuiltIn));
        self.edit_sequence(osc, |steps| steps.extend(tables.map(first_step)));
    }

    pub fn seconds_of(&self, length: Length) -> f32 {
        match length {
            Length::Synced(division, feel) => division.beats(feel) * self.seconds_per_beat(),
            Length::Seconds(seconds) => seconds,
            _ => 1.0,
        }
    }

    /// The length nearest to `seconds` that is of the same kind as `like`: a note value stays one.
    pub fn length_near(&self, seconds: f32, like: Length) -> Length {
        let seconds = seconds.clamp(0.001, 600.0);
        let distance = |length: &Length| (self.seconds_of(*length) / seconds).ln().abs();
        let nearest = note_values().min_by(|a, b| distance(a).total_cmp(&distance(b)));
        nearest.filter(|_| matches!(like, Length::Synced(..))).unwrap_or(Length::Seconds(seconds))
    }
}
