//! The top of the window: the preset, the pages, the output, and any problem.

use egui::{Align, Frame, Label, Layout, Margin, Panel, RichText, Ui, pos2, vec2};
use wavedock_dsp::param::{Key, MasterKey};

use super::View;
use super::controls::Controls;
use super::pages::Page;
use super::save::SaveDialog;
use crate::model::Model;
use crate::widgets::buttons::{CROSS, LEFT, RIGHT, icon_button, tab};
use crate::widgets::picker::Picker;
use crate::{Host, theme};

impl View {
    pub(super) fn header<H: Host>(&mut self, ui: &mut Ui, controls: &mut Controls<H>) {
        ui.horizontal_centered(|ui| {
            let wide = ui.available_width() > 1_080.0;
            ui.spacing_mut().item_spacing.x = 2.0;
            wordmark(ui);
            self.browser(ui, controls.model, if wide { 220.0 } else { 150.0 });
            ui.add_space(if wide { 40.0 } else { 4.0 });
            for (page, name) in Page::ALL {
                if tab(ui, name, name, theme::TITLE, page == self.page, theme::ACCENT).clicked() {
                    self.page = page;
                }
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                self.meter.show(ui, if wide { 200.0 } else { 130.0 }, controls.model.activity.peaks);
                controls.control(ui, MasterKey::Gain.of(0), None, None);
            });
        });
    }

    fn browser<H: Host>(&mut self, ui: &mut Ui, model: &mut Model<H>, width: f32) {
        if icon_button(ui, LEFT, "Previous preset").clicked() {
            model.step_preset(-1);
        }
        let picker = Picker { name: "Preset", caption: "", text: model.preset_name(), width: Some(width) };
        match picker.show(ui, || model.preset_menu()) {
            (_, Some(index)) => model.open_preset(index),
            (button, None) if button.clicked() => model.refresh_library(),
            _ => {}
        }
        if icon_button(ui, RIGHT, "Next preset").clicked() {
            model.step_preset(1);
        }
        ui.add_space(4.0);
        if ui.button("Save").clicked() {
            self.saving = Some(SaveDialog::new(model.preset_name()));
        }
    }
}

/// One cycle of a wave, and the name, as wide as the macros below.
fn wordmark(ui: &mut Ui) {
    let (_, rect) = ui.allocate_space(vec2(super::RAIL - 8.0, theme::ROW));
    let point = |step: u8| {
        let turn = f32::from(step) / 24.0;
        pos2(rect.left() + 6.0 + 22.0 * turn, rect.center().y - 7.0 * (turn * std::f32::consts::TAU).sin())
    };
    ui.painter().line((0..=24).map(point).collect(), egui::Stroke::new(2.0, theme::ACCENT));
    let (place, font) = (rect.left_center() + vec2(36.0, 0.0), egui::FontId::proportional(20.0));
    ui.painter().text(place, egui::Align2::LEFT_CENTER, "Wavedock", font, theme::TEXT);
}

/// A banner that stays until it is dismissed, or a later load or save succeeds.
pub fn problem<H: Host>(ui: &mut Ui, model: &mut Model<H>) {
    let Some(text) = model.problem.clone() else { return };
    let frame = Frame::new()
        .fill(theme::BAR.lerp_to_gamma(theme::WARNING, 0.25))
        .inner_margin(Margin::symmetric(12, 6));
    Panel::top("problem").resizable(false).show_separator_line(false).frame(frame).show(ui, |ui| {
        ui.horizontal(|ui| {
            if icon_button(ui, CROSS, "Dismiss").clicked() {
                model.problem = None;
            }
            ui.add(Label::new(RichText::new(text).color(theme::TEXT)).wrap());
        });
    });
}
