//! The steps of a wave sequence or of an LFO, as a list with a row for each.

use std::ops::RangeInclusive;

use egui::{DragValue, Rect, ScrollArea, Ui, vec2};
use wavedock_dsp::assets::{Length, LfoStep, MAX_STEPS, Step};
use wavedock_dsp::param::{Kind, LfoShape, Unit};
use wavedock_presets::Table;

use super::heading::heading;
use crate::host::Host;
use crate::model::assets::{table_menu, table_name};
use crate::model::files::Import;
use crate::model::names::{display_name, unit_name};
use crate::model::sequence::{default_step, length_name, note_values};
use crate::theme;
use crate::view::common::context::{DialogRequest, FrameContext};
use crate::view::common::layout::{cells, headings, row_in};
use crate::view::pictures::{modulator, sequence};
use crate::widgets::buttons::icon_button;
use crate::widgets::icons::{CROSS, UP};
use crate::widgets::picker::Picker;

const NUMBER_WIDTH: f32 = 72.0;
const PICKER_WIDTH: f32 = 150.0;
const LENGTH_WIDTH: f32 = 170.0;
/// The height of the scrolling list: eight rows.
const LIST_HEIGHT: f32 = 8.0 * (theme::ROW + 6.0);

/// The heading and the width of each of a step's values.
type Columns = [(&'static str, f32); 6];

const LFO_COLUMNS: Columns = [
    ("From", NUMBER_WIDTH),
    ("To", NUMBER_WIDTH),
    ("Curve", NUMBER_WIDTH),
    ("Wave on top", PICKER_WIDTH),
    ("Cycles", NUMBER_WIDTH),
    ("Depth", NUMBER_WIDTH),
];
const SEQUENCE_COLUMNS: Columns = [
    ("Table", PICKER_WIDTH),
    ("Length", LENGTH_WIDTH),
    ("Position", NUMBER_WIDTH),
    ("Level", NUMBER_WIDTH),
    ("Pitch", NUMBER_WIDTH),
    ("Crossfade", NUMBER_WIDTH),
];

/// The place for one value of one step.
struct Cell {
    rect: Rect,
    /// The name for screen readers, such as `Step 2 Level`.
    name: String,
}

impl Cell {
    /// Fills the cell with a number field.
    fn number(self, ui: &mut Ui, value: &mut f32, range: RangeInclusive<f32>, speed: f32, suffix: &str) {
        number_field(&mut row_in(ui, self.rect), &self.name, value, range, speed, suffix);
    }

    /// Fills the cell with a drop-down list, and returns the item that was picked.
    fn picker<T>(self, ui: &mut Ui, text: &str, items: impl FnOnce() -> Vec<(T, String)>) -> Option<T> {
        let picker = Picker { name: &self.name, caption: "", text, width: Some(PICKER_WIDTH) };
        let (_, picked) = picker.show(&mut row_in(ui, self.rect), items);
        picked
    }
}

/// An item in the list of what a sequence's step can play.
enum TableChoice {
    File,
    Noise,
    Table(Table),
}

pub fn show<H: Host>(ui: &mut Ui, cx: &mut FrameContext<H>, unit: Unit) -> bool {
    if unit.kind() == Kind::Lfo { show_lfo(ui, cx, unit) } else { show_sequence(ui, cx, unit) }
}

fn show_lfo<H: Host>(ui: &mut Ui, cx: &mut FrameContext<H>, lfo: Unit) -> bool {
    let original = cx.model.preset().lfo_steps(lfo.index()).to_vec();
    let mut steps = original.clone();
    let picture = |ui: &mut Ui, rect| modulator::lfo_steps(ui, cx, lfo, rect);
    let row = |ui: &mut Ui, _, step: &mut LfoStep, cells| lfo_row(ui, step, cells);
    let is_done = step_list(ui, lfo, &mut steps, LfoStep::new(0.0, 0.0), LFO_COLUMNS, picture, row);
    // The picture edits the model directly, so an unchanged list must not be written over its edit.
    if steps != original {
        cx.model.edit_lfo_steps(lfo.index(), |stored| *stored = steps);
    }
    is_done
}

fn show_sequence<H: Host>(ui: &mut Ui, cx: &mut FrameContext<H>, osc: Unit) -> bool {
    let original = cx.model.preset().sequence(osc.index()).to_vec();
    let osc_table = cx.model.preset().table(osc.index()).clone();
    let mut steps = original.clone();
    let mut step_to_import = None;
    let picture = |ui: &mut Ui, rect| sequence::show_in_rect(ui, cx, osc, rect);
    let row = |ui: &mut Ui, index, step: &mut Step<Table>, cells| {
        let wants_file = sequence_row(ui, step, cells, &osc_table);
        if wants_file {
            step_to_import = Some(index);
        }
    };
    let is_done =
        step_list(ui, osc, &mut steps, default_step(osc_table.clone()), SEQUENCE_COLUMNS, picture, row);
    if steps != original {
        cx.model.edit_sequence(osc.index(), |stored| *stored = steps);
    }
    if let Some(index) = step_to_import {
        cx.open_dialog(DialogRequest::OpenFile(Import::Step(osc, index)));
    }
    is_done
}

/// Lays out the dialog for either kind of step, and adds, moves and removes steps. Returns true on Done.
///
/// A new step copies the last one, or is `first_step` if there is none. `picture` draws above the list, and
/// `row` fills the cells of the step with an index.
fn step_list<S: Clone>(
    ui: &mut Ui,
    unit: Unit,
    steps: &mut Vec<S>,
    first_step: S,
    columns: Columns,
    picture: impl FnOnce(&mut Ui, Rect),
    mut row: impl FnMut(&mut Ui, usize, &mut S, [Cell; 6]),
) -> bool {
    // Each row also has its number before the values, and two buttons after them.
    let mut all_columns = [("", 20.0); 9];
    all_columns[1..7].copy_from_slice(&columns);
    let widths = all_columns.map(|(_, width)| width);
    ui.set_width(widths.iter().map(|width| width + 6.0).sum::<f32>() + 4.0);
    let is_done = heading(ui, &format!("{} steps", unit_name(unit)), |ui| {
        if ui.add_enabled(steps.len() < MAX_STEPS, egui::Button::new("Add a step")).clicked() {
            steps.push(steps.last().cloned().unwrap_or(first_step));
        }
    });
    let (_, rect) = ui.allocate_space(vec2(ui.available_width(), 140.0));
    ui.scope_builder(egui::UiBuilder::new().id_salt("picture").max_rect(rect), |ui| picture(ui, rect));
    ui.advance_cursor_after_rect(rect);
    headings(ui, widths, all_columns.map(|(name, _)| name));

    let mut moved_up = None;
    let mut removed = None;
    let list = ScrollArea::vertical().max_height(LIST_HEIGHT).min_scrolled_height(LIST_HEIGHT);
    list.auto_shrink(false).show(ui, |ui| {
        for (index, step) in steps.iter_mut().enumerate() {
            let [number, values @ .., move_up, remove] = cells(ui, theme::ROW, widths);
            let name = format!("Step {}", index + 1);
            row_in(ui, number).weak((index + 1).to_string());
            let cell =
                |column: usize| Cell { rect: values[column], name: format!("{name} {}", columns[column].0) };
            row(ui, index, step, std::array::from_fn(cell));
            if index > 0
                && icon_button(&mut row_in(ui, move_up), UP, &format!("Move {name} earlier")).clicked()
            {
                moved_up = Some(index);
            }
            if icon_button(&mut row_in(ui, remove), CROSS, &format!("Remove {name}")).clicked() {
                removed = Some(index);
            }
        }
    });
    if let Some(index) = moved_up {
        steps.swap(index - 1, index);
    }
    if let Some(index) = removed {
        steps.remove(index);
    }
    is_done
}

fn lfo_row(ui: &mut Ui, step: &mut LfoStep, cells: [Cell; 6]) {
    let [from, to, curve, wave, cycles, depth] = cells;
    from.number(ui, &mut step.from, -1.0..=1.0, 0.01, "");
    to.number(ui, &mut step.to, -1.0..=1.0, 0.01, "");
    curve.number(ui, &mut step.curve, -1.0..=1.0, 0.01, "");

    let waves = LfoShape::ALL.iter().filter(|wave| !matches!(wave, LfoShape::Drawn | LfoShape::Steps));
    let items = || waves.map(|&wave| (wave, display_name(wave.name()))).collect();
    let text = if step.depth == 0.0 { "None".to_owned() } else { display_name(step.wave.name()) };
    if let Some(picked) = wave.picker(ui, &text, items) {
        step.wave = picked;
        // Give the wave some depth, or picking it would change nothing.
        if step.depth == 0.0 {
            step.depth = 0.5;
        }
    }
    cycles.number(ui, &mut step.cycles, 0.0..=256.0, 0.05, "");
    depth.number(ui, &mut step.depth, 0.0..=1.0, 0.01, "");
}

/// Returns true if the user asked to import the step's table from a file.
///
/// The oscillator's own table is on offer too, which is how a table from the table editor gets into a step.
fn sequence_row(ui: &mut Ui, step: &mut Step<Table>, cells: [Cell; 6], osc_table: &Table) -> bool {
    let [table, length, position, level, pitch, crossfade] = cells;
    let items = || {
        let mut items = vec![
            (TableChoice::File, "A file…".to_owned()),
            (TableChoice::Noise, "Noise".to_owned()),
            (TableChoice::Table(osc_table.clone()), "The oscillator's table".to_owned()),
        ];
        for (built_in, name) in table_menu() {
            items.push((TableChoice::Table(Table::BuiltIn(built_in)), name));
        }
        items
    };
    let text = step.table.as_ref().map_or("Noise".to_owned(), table_name);
    let mut wants_file = false;
    match table.picker(ui, &text, items) {
        Some(TableChoice::File) => wants_file = true,
        Some(TableChoice::Noise) => step.table = None,
        Some(TableChoice::Table(picked)) => step.table = Some(picked),
        None => {}
    }
    length_fields(&mut row_in(ui, length.rect), &length.name, &mut step.length);
    position.number(ui, &mut step.position, 0.0..=1.0, 0.005, "");
    level.number(ui, &mut step.level, 0.0..=1.0, 0.005, "");
    pitch.number(ui, &mut step.pitch, -72.0..=72.0, 1.0, " st");
    crossfade.number(ui, &mut step.crossfade, 0.0..=1.0, 0.005, "");
    wants_file
}

/// A list of note values. If Time is picked instead, a field for the seconds appears beside it.
fn length_fields(ui: &mut Ui, name: &str, length: &mut Length) {
    let items = || {
        let lengths = [Length::Seconds(0.25)].into_iter().chain(note_values());
        lengths.map(|length| (length, length_name(length))).collect()
    };
    let seconds_width = if matches!(length, Length::Seconds(_)) { NUMBER_WIDTH + 6.0 } else { 0.0 };
    let picker =
        Picker { name, caption: "", text: &length_name(*length), width: Some(LENGTH_WIDTH - seconds_width) };
    if let (_, Some(picked)) = picker.show(ui, items) {
        *length = picked;
    }
    if let Length::Seconds(seconds) = length {
        number_field(ui, &format!("{name} in seconds"), seconds, 0.001..=600.0, 0.002, " s");
    }
}

/// A number that is dragged or typed. `speed` is its change for each point of drag.
fn number_field(
    ui: &mut Ui,
    name: &str,
    value: &mut f32,
    range: RangeInclusive<f32>,
    speed: f32,
    suffix: &str,
) {
    // Show three decimals at most. Adding zero turns -0 into 0.
    let format = |value: f64, _| ((value * 1e3).round() / 1e3 + 0.0).to_string();
    let field = DragValue::new(value).range(range).speed(speed).custom_formatter(format).suffix(suffix);
    ui.add_sized([NUMBER_WIDTH, theme::ROW], field.update_while_editing(false)).accessible_name(name);
}
