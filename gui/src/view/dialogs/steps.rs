//! The steps of a wave sequence or of an LFO, a row for each.

use std::ops::RangeInclusive;

use egui::{DragValue, Grid, ScrollArea, Ui};
use wavedock_dsp::assets::{Length, LfoStep, MAX_STEPS, Step};
use wavedock_dsp::param::{Division, Feel, Kind, LfoShape, Unit};
use wavedock_presets::Table;

use super::heading;
use crate::Host;
use crate::model::Model;
use crate::model::materials::table_menu;
use crate::model::names::{spelled, unit_name};
use crate::widgets::buttons::{CROSS, icon_button};
use crate::widgets::picker::Picker;

/// True once it is finished with.
pub fn show<H: Host>(ui: &mut Ui, model: &mut Model<H>, unit: Unit) -> bool {
    let index = unit.index();
    if unit.kind() == Kind::Lfo {
        let mut steps = model.preset().lfo_steps(index).to_vec();
        let names = ["From", "To", "Curve", "Wave", "Cycles", "Depth"];
        let done = list(ui, unit, &mut steps, LfoStep::new(0.0, 0.0), names, lfo_row);
        if steps != model.preset().lfo_steps(index) {
            model.try_revise(|preset| preset.set_lfo_steps(index, steps));
        }
        return done;
    }
    let mut steps = model.preset().sequence(index).to_vec();
    let own = model.preset().table(index).clone();
    let first = Step::new(Some(own.clone()), Length::Synced(Division::Sixteenth, Feel::Straight));
    let names = ["Table", "Position", "Length", "Level", "Pitch", "Crossfade"];
    let done = list(ui, unit, &mut steps, first, names, |ui, step, name| sequence_row(ui, step, name, &own));
    if steps != model.preset().sequence(index) {
        model.try_revise(|preset| preset.set_sequence(index, steps));
    }
    done
}

fn list<S: Clone>(
    ui: &mut Ui,
    unit: Unit,
    steps: &mut Vec<S>,
    first: S,
    names: [&str; 6],
    row: impl Fn(&mut Ui, &mut S, &str),
) -> bool {
    ui.set_width(680.0);
    let done = heading(ui, &format!("{} steps", unit_name(unit)), |ui| {
        if ui.add_enabled(steps.len() < MAX_STEPS, egui::Button::new("Add a step")).clicked() {
            steps.push(steps.last().cloned().unwrap_or(first));
        }
    });
    ScrollArea::vertical().max_height(320.0).min_scrolled_height(320.0).auto_shrink(false).show(ui, |ui| {
        ui.spacing_mut().interact_size.x = 62.0;
        Grid::new(unit).min_col_width(22.0).show(ui, |ui| {
            [""].into_iter().chain(names).for_each(|name| _ = ui.weak(name));
            ui.end_row();
            let mut number = 0;
            steps.retain_mut(|step| {
                number += 1;
                ui.weak(number.to_string());
                row(ui, step, &format!("Step {number}"));
                let is_removed = icon_button(ui, CROSS, &format!("Remove Step {number}")).clicked();
                ui.end_row();
                !is_removed
            });
        });
    });
    done
}

fn number(ui: &mut Ui, value: &mut f32, range: RangeInclusive<f32>, speed: f32, unit: &str, name: String) {
    let field = DragValue::new(value).range(range).speed(speed).max_decimals(3).suffix(unit);
    ui.add(field.update_while_editing(false)).accessible_name(name);
}

fn pick<T>(
    ui: &mut Ui,
    name: String,
    text: &str,
    width: f32,
    items: impl FnOnce() -> Vec<(T, String)>,
) -> Option<T> {
    Picker { name: &name, caption: "", text, width: Some(width) }.show(ui, items).1
}

fn lfo_row(ui: &mut Ui, step: &mut LfoStep, name: &str) {
    for (value, key) in [(&mut step.from, "From"), (&mut step.to, "To"), (&mut step.curve, "Curve")] {
        number(ui, value, -1.0..=1.0, 0.01, "", format!("{name} {key}"));
    }
    let waves = LfoShape::ALL.iter().filter(|wave| !matches!(wave, LfoShape::Drawn | LfoShape::Steps));
    let menu = || waves.map(|&wave| (wave, spelled(wave.name()))).collect();
    step.wave =
        pick(ui, format!("{name} Wave"), &spelled(step.wave.name()), 140.0, menu).unwrap_or(step.wave);
    number(ui, &mut step.cycles, 0.0..=256.0, 0.05, "", format!("{name} Cycles"));
    number(ui, &mut step.depth, 0.0..=1.0, 0.01, "", format!("{name} Depth"));
}

/// `own` is the oscillator's table, by which an imported or a drawn one gets into a step.
fn sequence_row(ui: &mut Ui, step: &mut Step<Table>, name: &str, own: &Table) {
    let tables = || {
        let built_in = table_menu().into_iter().map(|(table, name)| (Some(Table::BuiltIn(table)), name));
        [(None, "Noise".into()), (Some(own.clone()), "The oscillator's table".into())]
            .into_iter()
            .chain(built_in)
            .collect()
    };
    let text = step.table.as_ref().map_or("Noise".to_owned(), |table| spelled(table.name()));
    pick(ui, format!("{name} Table"), &text, 130.0, tables).into_iter().for_each(|table| step.table = table);
    number(ui, &mut step.position, 0.0..=1.0, 0.005, "", format!("{name} Position"));
    let words = |length: Length| match length {
        Length::Synced(division, Feel::Straight) => division.name().to_owned(),
        Length::Synced(division, feel) => format!("{} {}", division.name(), feel.name()),
        _ => "Time".to_owned(),
    };
    let lengths = || {
        let synced = Feel::ALL
            .iter()
            .flat_map(|&feel| Division::ALL.iter().map(move |&division| Length::Synced(division, feel)));
        [Length::Seconds(0.25)].into_iter().chain(synced).map(|length| (length, words(length))).collect()
    };
    ui.horizontal(|ui| {
        step.length =
            pick(ui, format!("{name} Length"), &words(step.length), 100.0, lengths).unwrap_or(step.length);
        if let Length::Seconds(seconds) = &mut step.length {
            number(ui, seconds, 0.001..=600.0, 0.002, " s", format!("{name} Time"));
        }
    });
    number(ui, &mut step.level, 0.0..=1.0, 0.005, "", format!("{name} Level"));
    number(ui, &mut step.pitch, -72.0..=72.0, 0.2, " st", format!("{name} Pitch"));
    number(ui, &mut step.crossfade, 0.0..=1.0, 0.005, "", format!("{name} Crossfade"));
}
