//! The steps of a wave sequence or of an LFO, a row for each.

use std::ops::RangeInclusive;

use egui::{DragValue, ScrollArea, Ui, vec2};
use wavedock_dsp::assets::{Length, LfoStep, MAX_STEPS, Step};
use wavedock_dsp::param::{Kind, LfoShape, Unit};
use wavedock_presets::Table;

use super::{Dialog, heading};
use crate::model::files::Import;
use crate::model::materials::{table_menu, table_name};
use crate::model::names::{spelled, unit_name};
use crate::model::sequence::{first_step, length_name, note_values};
use crate::view::controls::Controls;
use crate::view::layout::{cells, headings, inside};
use crate::widgets::buttons::{CROSS, UP, icon_button};
use crate::widgets::picker::Picker;
use crate::{Host, theme};

/// The headings and widths of a step's values.
type Columns = [(&'static str, f32); 6];
const NUMBER: f32 = 72.0;
const LFO: Columns = [
    ("From", NUMBER),
    ("To", NUMBER),
    ("Curve", NUMBER),
    ("Wave on top", 150.0),
    ("Cycles", NUMBER),
    ("Depth", NUMBER),
];
const SEQUENCE: Columns = [
    ("Table", 150.0),
    ("Length", 170.0),
    ("Position", NUMBER),
    ("Level", NUMBER),
    ("Pitch", NUMBER),
    ("Crossfade", NUMBER),
];
const ROWS_HEIGHT: f32 = 8.0 * (theme::ROW + 6.0);

/// True once it is finished with.
pub fn show<H: Host>(ui: &mut Ui, controls: &mut Controls<H>, unit: Unit) -> bool {
    let (index, preset) = (unit.index(), controls.model.preset());
    if unit.kind() == Kind::Lfo {
        let before = preset.lfo_steps(index).to_vec();
        let mut steps = before.clone();
        let picture = |ui: &mut Ui, well| controls.lfo_steps(ui, unit, well);
        let done = list(ui, unit, &mut steps, LfoStep::new(0.0, 0.0), LFO, picture, lfo_cell);
        if steps != before {
            controls.model.edit_steps(index, |own| *own = steps);
        }
        return done;
    }
    let (before, own, mut importing) = (preset.sequence(index).to_vec(), preset.table(index).clone(), None);
    let mut steps = before.clone();
    let cell = |ui: &mut Ui, step: &mut _, [row, column]: [usize; 2], name: String| match column {
        0 => importing = table_cell(ui, step, name, &own).then_some(row).or(importing),
        _ => sequence_cell(ui, step, column, name),
    };
    let picture = |ui: &mut Ui, well| controls.sequence_alone(ui, unit, well);
    let done = list(ui, unit, &mut steps, first_step(own.clone()), SEQUENCE, picture, cell);
    if steps != before {
        controls.model.edit_sequence(index, |own| *own = steps);
    }
    controls.opened = importing.map(|step| Dialog::files(Import::Step(unit, step)));
    done
}

fn list<S: Clone>(
    ui: &mut Ui,
    unit: Unit,
    steps: &mut Vec<S>,
    first: S,
    columns: Columns,
    picture: impl FnOnce(&mut Ui, egui::Rect),
    mut cell: impl FnMut(&mut Ui, &mut S, [usize; 2], String),
) -> bool {
    // A row also has its number, and two buttons.
    let all: [_; 9] =
        std::array::from_fn(|column| *columns.get(column.wrapping_sub(1)).unwrap_or(&("", 20.0)));
    let widths = all.map(|(_, width)| width);
    ui.set_width(widths.iter().map(|width| width + 6.0).sum::<f32>() + 4.0);
    let done = heading(ui, &format!("{} steps", unit_name(unit)), |ui| {
        if ui.add_enabled(steps.len() < MAX_STEPS, egui::Button::new("Add a step")).clicked() {
            steps.push(steps.last().cloned().unwrap_or(first));
        }
    });
    let (_, well) = ui.allocate_space(vec2(ui.available_width(), 140.0));
    ui.scope_builder(egui::UiBuilder::new().id_salt("picture").max_rect(well), |ui| picture(ui, well));
    ui.advance_cursor_after_rect(well);
    headings(ui, widths, all.map(|(name, _)| name));
    let (mut raised, mut removed) = (None, None);
    ScrollArea::vertical().max_height(ROWS_HEIGHT).min_scrolled_height(ROWS_HEIGHT).auto_shrink(false).show(
        ui,
        |ui| {
            for (row, step) in steps.iter_mut().enumerate() {
                let ([number, values @ .., raise, remove], name) =
                    (cells(ui, theme::ROW, widths), format!("Step {}", row + 1));
                inside(ui, number).weak((row + 1).to_string());
                for (column, place) in values.into_iter().enumerate() {
                    cell(
                        &mut inside(ui, place),
                        step,
                        [row, column],
                        format!("{name} {}", columns[column].0),
                    );
                }
                if row > 0
                    && icon_button(&mut inside(ui, raise), UP, &format!("Move {name} earlier")).clicked()
                {
                    raised = Some(row);
                }
                if icon_button(&mut inside(ui, remove), CROSS, &format!("Remove {name}")).clicked() {
                    removed = Some(row);
                }
            }
        },
    );
    raised.into_iter().for_each(|row| steps.swap(row - 1, row));
    removed.into_iter().for_each(|row| _ = steps.remove(row));
    done
}

fn number(ui: &mut Ui, value: &mut f32, range: RangeInclusive<f32>, speed: f32, unit: &str, name: String) {
    let field = DragValue::new(value)
        .range(range)
        .speed(speed)
        .custom_formatter(|value, _| ((value * 1e3).round() / 1e3 + 0.0).to_string())
        .suffix(unit);
    ui.add_sized([NUMBER, theme::ROW], field.update_while_editing(false)).accessible_name(name);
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

fn lfo_cell(ui: &mut Ui, step: &mut LfoStep, [_, column]: [usize; 2], name: String) {
    match column {
        0 => number(ui, &mut step.from, -1.0..=1.0, 0.01, "", name),
        1 => number(ui, &mut step.to, -1.0..=1.0, 0.01, "", name),
        2 => number(ui, &mut step.curve, -1.0..=1.0, 0.01, "", name),
        3 => {
            let waves =
                LfoShape::ALL.iter().filter(|wave| !matches!(wave, LfoShape::Drawn | LfoShape::Steps));
            let menu = || waves.map(|&wave| (wave, spelled(wave.name()))).collect();
            let text = if step.depth == 0.0 { "None".to_owned() } else { spelled(step.wave.name()) };
            if let Some(wave) = pick(ui, name, &text, LFO[3].1, menu) {
                // A wave that is asked for should be heard.
                (step.wave, step.depth) = (wave, if step.depth == 0.0 { 0.5 } else { step.depth });
            }
        }
        4 => number(ui, &mut step.cycles, 0.0..=256.0, 0.05, "", name),
        _ => number(ui, &mut step.depth, 0.0..=1.0, 0.01, "", name),
    }
}

/// `own` is the oscillator's table, by which a drawn one gets into a step. True if a file is wanted.
fn table_cell(ui: &mut Ui, step: &mut Step<Table>, name: String, own: &Table) -> bool {
    let tables = || {
        let built_in =
            table_menu().into_iter().map(|(table, name)| (Some(Some(Table::BuiltIn(table))), name));
        let others =
            [(None, "A file…"), (Some(None), "Noise"), (Some(Some(own.clone())), "The oscillator's table")];
        others.map(|(table, name)| (table, name.to_owned())).into_iter().chain(built_in).collect()
    };
    let text = step.table.as_ref().map_or("Noise".to_owned(), table_name);
    match pick(ui, name, &text, SEQUENCE[0].1, tables) {
        Some(Some(table)) => step.table = table,
        picked => return picked.is_some(),
    }
    false
}

fn sequence_cell(ui: &mut Ui, step: &mut Step<Table>, column: usize, name: String) {
    match column {
        1 => {
            let lengths = || {
                [Length::Seconds(0.25)]
                    .into_iter()
                    .chain(note_values())
                    .map(|length| (length, length_name(length)))
                    .collect()
            };
            let width =
                SEQUENCE[1].1 - if matches!(step.length, Length::Seconds(_)) { NUMBER + 6.0 } else { 0.0 };
            step.length =
                pick(ui, name.clone(), &length_name(step.length), width, lengths).unwrap_or(step.length);
            if let Length::Seconds(seconds) = &mut step.length {
                number(ui, seconds, 0.001..=600.0, 0.002, " s", format!("{name} in seconds"));
            }
        }
        2 => number(ui, &mut step.position, 0.0..=1.0, 0.005, "", name),
        3 => number(ui, &mut step.level, 0.0..=1.0, 0.005, "", name),
        4 => number(ui, &mut step.pitch, -72.0..=72.0, 1.0, " st", name),
        _ => number(ui, &mut step.crossfade, 0.0..=1.0, 0.005, "", name),
    }
}
