//! A unit's card: its name, its choices and switches, its picture and its knobs.

use egui::{Align, Layout, Rect, RichText, Ui, Vec2, vec2};
use wavedock_dsp::Param;
use wavedock_dsp::param::{Form, Kind, Unit};

use super::controls::{Controls, color_of};
use super::layout::region;
use crate::model::names::unit_name;
use crate::model::units::{can_be_removed, is_power_switch};
use crate::widgets::buttons::{CROSS, empty_slot, icon_button, text_size};
use crate::widgets::knob::CELL;
use crate::{Host, theme};

const NARROWEST: f32 = 47.0;
/// What every knob takes where there is room, so that they line up from card to card.
const ROOMY: f32 = 74.0;
pub const SPACING: Vec2 = vec2(6.0, 5.0);

/// Where a card has its picture.
#[derive(Clone, Copy)]
pub enum Picture {
    None,
    /// Left of the knobs, this wide. An oscillator's also takes what they leave.
    Beside(f32),
    /// Above the knobs, as high as makes the card end at this place on the screen.
    Above {
        until: f32,
    },
}

/// An empty card that fills the width.
pub fn card<R>(ui: &mut Ui, contents: impl FnOnce(&mut Ui) -> R) -> R {
    let filled = |ui: &mut Ui| {
        ui.take_available_width();
        ui.spacing_mut().item_spacing = SPACING;
        contents(ui)
    };
    theme::card().show(ui, filled).inner
}

pub fn title(ui: &mut Ui, text: &str, kind: Kind) {
    ui.label(RichText::new(text).font(theme::TITLE).color(color_of(kind)));
    ui.add_space(2.0);
}

/// An envelope's curves go by their stage's letter, so that its knobs can be evenly spaced.
fn caption(param: Param) -> String {
    match (param.unit().kind(), param.spec().name) {
        (Kind::Env, name) if name.ends_with(" curve") => format!("{} curve", &name[..1]),
        (Kind::Osc, "Amount") => "Warp".to_owned(),
        (_, name) => name.to_owned(),
    }
}

/// Shares knobs evenly among as few rows as `room` allows. Gives each one's width, row by row.
fn rows(ui: &Ui, knobs: &[(Param, String)], room: f32, fewest: usize) -> Vec<Vec<f32>> {
    let caption = |text| text_size(ui, text, theme::CAPTION).x + 4.0;
    let least: Vec<f32> = knobs.iter().map(|(_, text)| caption(text).max(NARROWEST)).collect();
    let column =
        |columns: usize, index: usize| least.iter().skip(index).step_by(columns).copied().fold(0.0, f32::max);
    let tight = |columns: usize| (0..columns).map(|index| column(columns, index)).sum::<f32>();
    let mut choices = (fewest..=least.len()).map(|rows| least.len().div_ceil(rows));
    let columns = choices.find(|&columns| tight(columns) <= room).unwrap_or(1);
    let extra = ((room - tight(columns)) / columns as f32).max(0.0).floor();
    let is_roomy = ROOMY * columns as f32 <= room && least.iter().all(|&width| width <= ROOMY);
    let width = |index| if is_roomy { ROOMY } else { column(columns, index) + extra.min(ROOMY - NARROWEST) };
    least.chunks(columns).map(|row| (0..row.len()).map(width).collect()).collect()
}

fn span(rows: &[Vec<f32>]) -> f32 {
    rows.first().map_or(0.0, |row| row.iter().sum())
}

impl<H: Host> Controls<'_, H> {
    pub fn titled_card(&mut self, ui: &mut Ui, unit: Unit, picture: Picture) {
        card(ui, |ui| self.unit(ui, unit, picture, |_, ui| title(ui, &unit_name(unit), unit.kind())));
    }

    /// A card's contents. `heading` starts its first line.
    pub fn unit(
        &mut self,
        ui: &mut Ui,
        unit: Unit,
        picture: Picture,
        heading: impl FnOnce(&mut Self, &mut Ui),
    ) {
        let is_shown = |&param: &Param| {
            self.model.matters(param) && !is_power_switch(param) && param.spec().key != "slot"
        };
        let is_knob = |param: &Param| matches!(param.spec().form, Form::Knob | Form::Count);
        let (knobs, others): (Vec<_>, Vec<_>) = unit.params().filter(is_shown).partition(is_knob);
        let mut knobs: Vec<_> = knobs.into_iter().map(|param| (param, caption(param))).collect();
        if unit.kind() == Kind::Eq {
            // With the output at the end of the first row, no band is cut in two.
            let half = knobs.len() / 2;
            knobs[half..].rotate_right(1);
        }
        ui.push_id(unit, |ui| {
            // An LFO's first line is full of tabs, so its timing stands beside its knobs.
            let is_aside = |param: &Param| unit.kind() == Kind::Lfo && param.spec().key != "shape";
            let (aside, others): (Vec<_>, Vec<_>) = others.into_iter().partition(is_aside);
            let kept = match aside.len() {
                0 => 0.0,
                1 | 2 => 96.0,
                _ => 128.0,
            };
            self.first_line(ui, unit, others, heading);
            let (corner, width) = (ui.cursor().min, ui.available_width());
            let (well, rows) = match picture {
                Picture::None => return self.knobs(ui, knobs),
                Picture::Beside(share) => {
                    let fewest = if unit.kind() == Kind::Osc { 2 } else { 1 };
                    let rows = rows(ui, &knobs, width - share - SPACING.x, fewest);
                    let share = if unit.kind() == Kind::Osc {
                        share.max(width - span(&rows) - SPACING.x)
                    } else {
                        share
                    };
                    (Rect::from_min_size(corner, vec2(share, rows.len() as f32 * CELL.y - 4.0)), rows)
                }
                Picture::Above { until } => {
                    let rows = rows(ui, &knobs, width - kept, 1);
                    let height = until - corner.y - rows.len() as f32 * CELL.y - SPACING.y - theme::CARD_FOOT;
                    (Rect::from_min_size(corner, vec2(width, height.floor().max(48.0))), rows)
                }
            };
            self.picture(ui, unit, well);
            let first = match picture {
                Picture::Beside(_) => well.right_top() + vec2(SPACING.x, 0.0),
                _ => {
                    well.left_bottom()
                        + vec2(((width - kept - span(&rows)) / 2.0).max(0.0).floor(), SPACING.y)
                }
            };
            let place =
                Rect::from_min_size(first, vec2(corner.x + width - first.x, rows.len() as f32 * CELL.y));
            self.knob_rows(&mut region(ui, "knobs", place), knobs, rows);
            let beside = place.with_min_x(place.right() - kept).translate(vec2(0.0, 2.0));
            region(ui, "aside", beside).horizontal_wrapped(|ui| {
                ui.spacing_mut().item_spacing = vec2(4.0, 2.0);
                aside.into_iter().for_each(|param| self.list_or_switch(ui, param));
            });
            ui.advance_cursor_after_rect(place.union(well));
        });
    }

    fn first_line(
        &mut self,
        ui: &mut Ui,
        unit: Unit,
        params: Vec<Param>,
        heading: impl FnOnce(&mut Self, &mut Ui),
    ) {
        ui.with_layout(Layout::right_to_left(Align::Min), |ui| {
            if can_be_removed(unit)
                && icon_button(ui, CROSS, &format!("Remove {}", unit_name(unit))).clicked()
            {
                self.model.remove(unit);
            }
            let line = Layout::left_to_right(Align::Center).with_main_wrap(true);
            ui.allocate_ui_with_layout(vec2(ui.available_width(), theme::ROW), line, |ui| {
                heading(self, ui);
                let (lists, switches): (Vec<_>, Vec<_>) =
                    params.into_iter().partition(|param| param.spec().form == Form::Choice);
                lists.into_iter().chain(switches).for_each(|param| self.list_or_switch(ui, param));
            });
        });
    }

    fn list_or_switch(&mut self, ui: &mut Ui, param: Param) {
        let says_it_all =
            matches!(param.spec().key, "type" | "source" | "shape" | "mode" | "division" | "feel");
        self.control(ui, param, Some(if says_it_all { "" } else { param.spec().name }), None);
    }

    pub fn knobs(&mut self, ui: &mut Ui, knobs: Vec<(Param, String)>) {
        let rows = rows(ui, &knobs, ui.available_width(), 1);
        ui.vertical(|ui| self.knob_rows(ui, knobs, rows));
    }

    fn knob_rows(&mut self, ui: &mut Ui, knobs: Vec<(Param, String)>, rows: Vec<Vec<f32>>) {
        let mut knobs = knobs.into_iter();
        ui.spacing_mut().item_spacing = Vec2::ZERO;
        for widths in rows {
            ui.horizontal(|ui| {
                for (width, (param, caption)) in widths.into_iter().zip(&mut knobs) {
                    self.control(ui, param, Some(&caption), Some(vec2(width, CELL.y)));
                }
            });
        }
    }

    /// A button that puts a kind's next unit in use, while it has one to spare.
    pub fn add_button(&mut self, ui: &mut Ui, kind: Kind, size: Vec2) {
        if let Some(unit) = self.model.spare_unit(kind)
            && empty_slot(ui, size, &format!("+ {}", kind.title())).clicked()
        {
            self.model.add(unit);
        }
    }

    /// Such a button for each of these kinds, across the width.
    pub fn add_buttons(&mut self, ui: &mut Ui, kinds: &[Kind]) {
        let spare: Vec<_> = kinds.iter().filter(|&&kind| self.model.spare_unit(kind).is_some()).collect();
        let width = ((ui.available_width() + theme::GAP) / spare.len() as f32 - theme::GAP).floor();
        ui.horizontal(|ui| {
            spare.into_iter().for_each(|&kind| self.add_button(ui, kind, vec2(width, theme::ROW)))
        });
    }
}
