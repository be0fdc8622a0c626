//! The Sound page: the oscillators, the filters and shapers, an envelope and an LFO.

use egui::{Rect, ScrollArea, Ui, vec2};
use wavedock_dsp::param::{Kind, Source};

use super::card::{Picture, SPACING, card, title};
use super::controls::Controls;
use super::layout::{bands, columns, region, scrolled};
use crate::Host;
use crate::model::names::unit_name;
use crate::theme::{self, GAP, ROW};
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
                let top = ui.cursor().top();
                self.titled_card(ui, unit, picture);
                if unit.kind() == Kind::Osc {
                    self.catch_audio(ui, unit, list.with_min_y(top).with_max_y(ui.cursor().top() - GAP));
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
            self.spectrum(ui, room.with_max_y(bottom - 10.0));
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
