//! The left of the window: the macros, and handles for what the player does.

use egui::{Rect, Ui, vec2};
use wavedock_dsp::param::{Key, Kind, MacroKey, Source, Unit};

use super::card::{card, title};
use super::controls::Controls;
use super::layout::scrolled;
use crate::model::names::unit_name;
use crate::widgets::entry::Entry;
use crate::widgets::knob::{CELL, LINE};
use crate::{Host, theme};

/// The rest, such as controllers by number, are on the Docks page.
const PLAYED: [(Source, &str); 10] = [
    (Source::Velocity, "Velocity"),
    (Source::Key, "Key"),
    (Source::Wheel, "Wheel"),
    (Source::Bend, "Bend"),
    (Source::Pressure, "Pressure"),
    (Source::Slide, "Slide"),
    (Source::Random, "Random"),
    (Source::ReleaseVelocity, "Lift"),
    (Source::Expression, "Expr."),
    (Source::Constant, "Constant"),
];

impl<H: Host> Controls<'_, H> {
    pub fn rail(&mut self, ui: &mut Ui) {
        let area = ui.max_rect();
        scrolled(ui, "rail", area, |ui| {
            ui.spacing_mut().item_spacing.y = theme::GAP;
            // Room to spare makes the macros larger, and then goes between them.
            let pitch = ((area.height() - 234.0) / 4.0).clamp(CELL.y + 3.0, 120.0).floor();
            card(ui, |ui| self.macros(ui, pitch));
            card(ui, |ui| {
                ui.set_min_height(
                    (area.bottom() - ui.cursor().top() - theme::CARD_FOOT).clamp(0.0, area.height()),
                );
                self.played(ui);
            });
        });
    }

    fn macros(&mut self, ui: &mut Ui, pitch: f32) {
        ui.horizontal(|ui| title(ui, "Macros", Kind::Macro));
        let size = vec2(CELL.x, (pitch - 3.0).min(CELL.y + 12.0));
        ui.spacing_mut().item_spacing = egui::Vec2::ZERO;
        let spare = pitch - size.y;
        for pair in Kind::Macro.units().collect::<Vec<_>>().chunks(2) {
            ui.add_space((spare / 2.0).ceil() + 2.0);
            ui.horizontal(|ui| pair.iter().for_each(|&unit| self.macro_knob(ui, unit, size)));
            ui.add_space((spare / 2.0).floor() - 2.0);
        }
    }

    /// Its name is its handle, and clicking that changes it.
    fn macro_knob(&mut self, ui: &mut Ui, unit: Unit, size: egui::Vec2) {
        let (name, entry) = (self.model.macro_name(unit), Entry(ui.scope_id().with(unit)));
        let dial = self.control(ui, MacroKey::Value.of(unit.index()), Some(""), Some(size)).rect;
        let place = Rect::from_min_size(dial.min - vec2(-1.5, LINE + 4.0), vec2(CELL.x - 3.0, LINE + 2.0));
        let (label, source) = (format!("{} Name", unit_name(unit)), Source::Macro(unit.index() as u8));
        if entry.is_open(ui) {
            if let Some(typed) = entry.show(ui, place, &label) {
                self.model.rename_macro(unit, &typed.text);
            }
        } else if self.chip(ui, place, source, [&name, &label], false).clicked() {
            entry.open(ui, &name);
        }
    }

    fn played(&mut self, ui: &mut Ui) {
        ui.horizontal(|ui| ui.label(egui::RichText::new("Playing").font(theme::TITLE).color(theme::PLAYER)));
        let pitch = vec2(CELL.x, 29.0);
        let (_, area) = ui.allocate_space(pitch * vec2(2.0, PLAYED.len().div_ceil(2) as f32));
        for (index, (source, text)) in PLAYED.into_iter().enumerate() {
            let corner = area.min + pitch * vec2((index % 2) as f32, (index / 2) as f32);
            let rect = Rect::from_min_size(corner, pitch).shrink(2.0);
            self.chip(ui, rect, source, [text, &format!("{} source", self.model.source_name(source))], false);
        }
    }
}
