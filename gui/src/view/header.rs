//! The top of the window: the preset, the pages, the output, and any problem.

use egui::accesskit::Role;
use egui::{Align, Align2, Frame, Label, Layout, Margin, Panel, RichText, Sense, Ui, WidgetInfo, pos2, vec2};
use wavedock_dsp::param::{Key, MasterKey};

use super::controls::Controls;
use super::dialogs::Dialog;
use super::handles::carried;
use super::{Page, View};
use crate::model::Model;
use crate::model::files::Import;
use crate::widgets::buttons::{CROSS, DOWN, LEFT, REDO, RIGHT, UNDO, icon_button, tab};
use crate::widgets::knob::INLINE;
use crate::widgets::{fitted_text, keys, show_focus};
use crate::{Host, theme};

impl View {
    pub(super) fn header<H: Host>(&mut self, ui: &mut Ui, controls: &mut Controls<H>) {
        ui.horizontal_centered(|ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            wordmark(ui);
            self.preset(ui, controls);
            saving(ui, controls);
            history(ui, controls);
            ui.add_space(8.0);
            for (page, name) in Page::ALL {
                let is_shown = page == self.page && !self.browser.is_open;
                let response = tab(ui, vec2(62.0, 28.0), name, theme::TITLE, is_shown);
                if response.clicked() || !is_shown && response.contains_pointer() && carried(ui).is_some() {
                    (self.page, self.browser.is_open) = (page, false);
                }
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                let meter = self.meter.show(ui, 120.0, controls.model.activity.peaks);
                controls.explain(
                    &meter,
                    "The output's peaks. The light stays on after full scale, until you click it.",
                );
                ui.add_space(-8.0);
                ui.push_id("header", |ui| {
                    controls.control(ui, MasterKey::Gain.of(0), None, Some(vec2(100.0, INLINE.y)))
                });
                let width = (ui.available_width() - 18.0).min(200.0);
                if width > 32.0 {
                    ui.add_space(8.0);
                    let (_, well) = ui.allocate_space(vec2(width, 32.0));
                    controls.scope(ui, well);
                }
            });
        });
    }

    fn preset<H: Host>(&mut self, ui: &mut Ui, controls: &mut Controls<H>) {
        let model = &mut *controls.model;
        let whole = egui::Rect::from_min_size(ui.cursor().left_center() - vec2(0.0, 14.0), vec2(232.0, 28.0));
        ui.painter().rect(whole, 14, theme::CARD, (1.0, theme::CONTROL), egui::StrokeKind::Inside);
        ui.add_space(4.0);
        if icon_button(ui, LEFT, "Previous preset").clicked() {
            model.step_preset(-1);
        }
        let (rect, response) = ui.allocate_exact_size(vec2(176.0, 26.0), Sense::click());
        let text =
            format!("{}{}", model.preset_name().to_owned(), if model.is_unsaved() { " *" } else { "" });
        response.widget_info(|| WidgetInfo {
            current_text_value: Some(text.clone()),
            ..WidgetInfo::labeled(Role::ComboBox, true, "Preset")
        });
        let ink = if self.browser.is_open || response.hovered() { theme::ACCENT } else { theme::TEXT };
        fitted_text(ui, rect, Align2::CENTER_CENTER, &text, theme::TITLE, ink);
        show_focus(ui, &response);
        if response.clicked() {
            self.browser.toggle(model);
        }
        if icon_button(ui, RIGHT, "Next preset").clicked() {
            model.step_preset(1);
        }
        controls
            .explain(&response, "Click to browse the presets. A star after the name marks unsaved edits.");
        ui.add_space(10.0);
    }
}

fn saving<H: Host>(ui: &mut Ui, controls: &mut Controls<H>) {
    let save = ui.add_sized([48.0, theme::ROW], egui::Button::new("Save"));
    controls.explain(&save, "Saves your own preset where it is, and asks for a name for any other sound.");
    if save.clicked() && !controls.model.save_in_place() {
        controls.opened = Some(Dialog::save(controls.model));
    }
    let more = icon_button(ui, DOWN, "Preset menu");
    controls.explain(&more, "Save as, open a preset's file, or start from Init.");
    egui::Popup::menu(&more).show(|ui| {
        keys::start_menu(ui, controls.model.preset_name());
        if ui.button("Save as…").clicked() {
            controls.opened = Some(Dialog::save(controls.model));
        }
        if ui.button("Open a file…").clicked() {
            controls.opened = Some(Dialog::files(Import::Preset));
        }
        if ui.button("Init").clicked() {
            controls.model.load(wavedock_presets::Preset::default());
        }
    });
    ui.add_space(4.0);
}

fn history<H: Host>(ui: &mut Ui, controls: &mut Controls<H>) {
    let button =
        |ui: &mut Ui, can, icon, name| ui.add_enabled_ui(can, |ui| icon_button(ui, icon, name)).inner;
    let undo = button(ui, controls.model.can_undo(), UNDO, "Undo");
    let redo = button(ui, controls.model.can_redo(), REDO, "Redo");
    controls.explain(&undo, "Undoes the last gesture or preset load.");
    controls.explain(&redo, "Does again what was undone.");
    if undo.clicked() {
        controls.model.undo();
    } else if redo.clicked() {
        controls.model.redo();
    }
}

/// One cycle of a wave, and the name, as wide as the macros below.
fn wordmark(ui: &mut Ui) {
    let (rect, response) = ui.allocate_exact_size(vec2(super::RAIL - 6.0, theme::ROW), Sense::click());
    response.widget_info(|| WidgetInfo::labeled(Role::ComboBox, true, "Wavedock"));
    // A zoom that is too large for the screen takes the bottom line's list off it, but never this corner.
    super::footer::zoom(ui, Some(&response));
    show_focus(ui, &response);
    let point = |step: u8| {
        let turn = f32::from(step) / 24.0;
        pos2(rect.left() + 3.0 + 22.0 * turn, rect.center().y - 7.0 * (turn * std::f32::consts::TAU).sin())
    };
    ui.painter().line((0..=24).map(point).collect(), egui::Stroke::new(2.6, theme::ACCENT));
    let place = rect.left_center() + vec2(32.0, 0.0);
    ui.painter().text(place, Align2::LEFT_CENTER, "Wavedock", theme::LARGE, theme::TEXT);
}

/// A banner that stays until it is dismissed, or a later load or save succeeds.
pub fn problem<H: Host>(ui: &mut Ui, model: &mut Model<H>) {
    let Some(text) = model.problem.clone().or(model.notice.clone()) else { return };
    let color = if model.problem.is_some() { theme::WARNING } else { theme::ACCENT };
    let frame =
        Frame::new().fill(theme::BAR.lerp_to_gamma(color, 0.25)).inner_margin(Margin::symmetric(12, 6));
    Panel::top("problem").resizable(false).show_separator_line(false).frame(frame).show(ui, |ui| {
        ui.horizontal(|ui| {
            if icon_button(ui, CROSS, "Dismiss").clicked() {
                model.problem.take().or_else(|| model.notice.take());
            }
            ui.add(Label::new(RichText::new(text).color(theme::TEXT)).wrap());
        });
    });
}
