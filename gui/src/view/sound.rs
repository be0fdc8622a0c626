//! The Sound page: the oscillators, the filters and shapers, an envelope and an LFO.

use egui::{Rect, ScrollArea, Ui, vec2};
use wavedock_dsp::param::{Kind, Source};

use super::card::{Picture, SPACING, card, title};
use super::controls::Controls;
use super::dialogs::Dialog;
use super::layout::{bands, columns, inside, is_near_view, region, scrolled};
use crate::Host;
use crate::model::names::unit_name;
use crate::theme::{self, GAP, ROW};
use crate::widgets::buttons::{ENLARGE, icon_button};
use crate::widgets::knob::CELL;

/// The height of a card with one row of knobs.
const ONE_ROW: f32 = 8.0 + ROW + SPACING.y + CELL.y + theme::CARD_FOOT;

impl<H: Host> Controls<'_, H> {
    pub fn sound(&mut self, ui: &mut Ui, shown: &mut [usize; 2]) {
        let area = ui.max_rect();
        let [top, bottom] = bands(area, area.bottom() - (0.345 * area.height()).clamp(194.0, 320.0));
        let middle = area.left() + 0.6 * area.width();
        let ([left, right], [envelope, lfo]) = (columns(top, middle), columns(bottom, middle));
        self.stack(ui, left, &[Kind::Osc]);
        self.stack(ui, right, &[Kind::Filter, Kind::Shaper]);
        self.modulator(&mut region(ui, "envelope", envelope), Kind::Env, &mut shown[0]);
        self.modulator(&mut region(ui, "lfo", lfo), Kind::Lfo, &mut shown[1]);
    }

    /// The units in use, over buttons that add more. One alone has a large picture.
    fn stack(&mut self, ui: &mut Ui, area: Rect, kinds: &[Kind]) {
        let has_spare = kinds.iter().any(|&kind| self.model.spare_unit(kind).is_some());
        let [list, buttons] =
            bands(area, area.bottom() + GAP / 2.0 - if has_spare { ROW + GAP } else { 0.0 });
        let units = self.model.units_in_use(kinds);
        scrolled(ui, kinds[0].id(), list, |ui| {
            // A shaper beside other units takes one row of knobs, and they share the rest.
            let shapers = units.iter().filter(|unit| unit.kind() == Kind::Shaper && units.len() > 1).count();
            let rest = list.height() + GAP - shapers as f32 * (ONE_ROW + GAP);
            let share = (rest / (units.len() - shapers).max(1) as f32 - GAP).floor();
            for &unit in &units {
                let picture = match unit.kind() {
                    Kind::Osc if units.len() > 1 => Picture::Beside((0.34 * list.width()).round()),
                    Kind::Shaper if units.len() > 1 => Picture::Beside((0.3 * list.width()).round()),
                    _ => Picture::Above { until: ui.cursor().top() + share },
                };
                // A card that is far out of view only takes the room that it last took.
                let (corner, id) = (ui.cursor().min, ui.scope_id().with(unit));
                let mut place = Rect::from_min_size(
                    corner,
                    vec2(ui.available_width(), ui.data(|data| data.get_temp(id)).unwrap_or(list.height())),
                );
                let card = &mut region(ui, &unit.to_string(), place);
                if is_near_view(ui, place) {
                    self.titled_card(card, unit, picture);
                    place = card.min_rect();
                    ui.data_mut(|data| data.insert_temp(id, place.height()));
                }
                ui.advance_cursor_after_rect(place);
                if unit.kind() == Kind::Osc {
                    self.catch_audio(ui, unit, place);
                }
            }
            if units.is_empty() && kinds[0] == Kind::Filter {
                self.output(ui, list.bottom(), "No filter is on.");
            }
        });
        self.add_buttons(&mut region(ui, kinds[0].title(), buttons), kinds);
    }

    /// Fills the room down to `bottom` with the spectrum, if there is enough.
    pub fn output(&self, ui: &mut Ui, bottom: f32, remark: &str) {
        if bottom - ui.cursor().top() < 96.0 {
            return;
        }
        card(ui, |ui| {
            ui.horizontal(|ui| {
                title(ui, "Output", Kind::Master);
                ui.weak(remark);
            });
            let (_, room) =
                ui.allocate_space(vec2(ui.available_width(), bottom - ui.cursor().top() - theme::CARD_FOOT));
            let plot = self.spectrum(ui, room.with_max_y(bottom - 10.0));
            if self.pictures.analyser.is_silent() {
                plot.note(egui::Align2::CENTER_CENTER, "Play a note to see its spectrum.");
            }
        });
    }

    /// One envelope or LFO, under tabs for all. Each tab is a handle.
    fn modulator(&mut self, ui: &mut Ui, kind: Kind, shown: &mut usize) {
        let (area, Some(unit)) = (ui.max_rect(), kind.unit(*shown)) else { return };
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            let picture = Picture::Above { until: ui.cursor().top() + area.height() };
            card(ui, |ui| {
                self.unit(ui, unit, picture, |controls, ui| {
                    title(ui, kind.title(), kind);
                    if let Some(index) = controls.tabs(ui, kind, Some(*shown)) {
                        *shown = index;
                        ui.request_repaint();
                    }
                });
            });
            let corner = ui.min_rect().right_top() + vec2(-10.0 - ROW, 8.0);
            let name = format!("Enlarge {}", unit_name(unit));
            let button =
                icon_button(&mut inside(ui, Rect::from_min_size(corner, vec2(ROW, ROW))), ENLARGE, &name);
            self.explain(&button, "Opens it large, for fine work.");
            if button.clicked() {
                self.opened = Some(Dialog::Large(unit));
            }
        });
    }

    /// A handle for each envelope or LFO. Gives the one that was clicked.
    pub fn tabs(&mut self, ui: &mut Ui, kind: Kind, shown: Option<usize>) -> Option<usize> {
        let (_, row) = ui.allocate_space(vec2(21.0 * kind.count() as f32 - 2.0, ROW));
        let clicked = kind.units().filter(|unit| {
            let index = unit.index();
            let source = if kind == Kind::Env { Source::Env(index as u8) } else { Source::Lfo(index as u8) };
            let rect = Rect::from_min_size(row.min + vec2(21.0 * index as f32, 0.0), vec2(19.0, ROW));
            self.chip(ui, rect, source, [&(index + 1).to_string(), &unit_name(*unit)], shown == Some(index))
                .clicked()
        });
        clicked.fold(None, |_, unit| Some(unit.index()))
    }
}
