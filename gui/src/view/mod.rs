//! The window's layout: a header, the macros and wheels, one page, and the keyboard.

mod card;
mod controls;
mod footer;
mod header;
mod lists;
mod pages;
mod rail;
mod save;

use egui::{CentralPanel, Frame, Margin, Panel, Ui};

use crate::Host;
use crate::model::Model;
use crate::theme::{self, GAP};
use crate::widgets::knob::CELL;
use crate::widgets::meter::Meter;
use controls::Controls;
use pages::Page;
use save::SaveDialog;

/// Two knobs in a card, and the margin before it.
const RAIL: f32 = 2.0 * CELL.x + 20.0 + GAP;

/// What only the screen remembers.
#[derive(Default)]
pub struct View {
    page: Page,
    modulators: pages::Modulators,
    meter: Meter,
    wheels: rail::Wheels,
    saving: Option<SaveDialog>,
}

impl View {
    pub fn show<H: Host>(&mut self, ui: &mut Ui, model: &mut Model<H>) {
        // The status line is laid out before the page, and written after it.
        let mut controls = Controls::new(model);
        let bar = |vertical| Frame::new().fill(theme::BAR).inner_margin(Margin::symmetric(12, vertical));
        let fixed = |panel: Panel, size, frame| {
            panel.exact_size(size).resizable(false).show_separator_line(false).frame(frame)
        };

        fixed(Panel::top("header"), 46.0, bar(0)).show(ui, |ui| self.header(ui, &mut controls));
        header::problem(ui, controls.model);
        let status = fixed(Panel::bottom("status"), 24.0, bar(0)).show(ui, |ui| ui.max_rect()).inner;
        let keys = bar(0).inner_margin(Margin { left: 8, right: 7, top: 8, bottom: 0 });
        fixed(Panel::bottom("keyboard"), 64.0, keys).show(ui, |ui| footer::keys(ui, controls.model));

        let ground = Frame::new().fill(theme::GROUND).inner_margin(GAP);
        let rail = ground.inner_margin(Margin { right: 0, ..ground.inner_margin });
        fixed(Panel::left("macros"), RAIL, rail).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = GAP;
            controls.macros(ui);
            self.wheels.show(ui, &mut controls.model.host);
        });
        CentralPanel::default().frame(ground).show(ui, |ui| {
            ui.spacing_mut().item_spacing = egui::Vec2::splat(GAP);
            ui.push_id(self.page, |ui| controls.page(ui, self.page, &mut self.modulators));
        });
        footer::status(ui, status, &controls);

        if self.saving.as_mut().is_some_and(|dialog| dialog.show(ui, model)) {
            self.saving = None;
        }
        // A knob that vanished under the pointer never reports its release.
        if !ui.input(|input| input.pointer.any_down()) {
            model.release();
        }
        if model.take_edited() {
            ui.request_repaint();
        }
    }
}
