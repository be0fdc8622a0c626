//! The header: the logo, the preset's name, saving, undo, the page tabs, and the master output.

use std::f32::consts::TAU;

use egui::accesskit::Role;
use egui::{Align, Align2, Layout, Rect, Sense, Ui, WidgetInfo, pos2, vec2};
use wavedock_dsp::param::{Key, MasterKey};
use wavedock_presets::Preset;

use super::navigation::{Navigation, Page};
use super::{sidebar, zoom};
use crate::host::Host;
use crate::model::files::Import;
use crate::theme;
use crate::view::common::context::{DialogRequest, FrameContext};
use crate::view::controls::handles::dragged_source;
use crate::view::controls::param::param_control;
use crate::view::pages::browser::Browser;
use crate::view::pictures::spectrum::oscilloscope;
use crate::widgets::buttons::{icon_button, tab};
use crate::widgets::focus::show_focus;
use crate::widgets::icons::{DOWN, LEFT, REDO, RIGHT, UNDO};
use crate::widgets::keys;
use crate::widgets::knob::INLINE_KNOB_SIZE;
use crate::widgets::meter::Meter;
use crate::widgets::text::fitted_text;

pub fn show<H: Host>(ui: &mut Ui, cx: &mut FrameContext<H>, navigation: &mut Navigation, meter: &mut Meter) {
    ui.horizontal_centered(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        logo(ui);
        preset_selector(ui, cx, &mut navigation.browser);
        save_buttons(ui, cx);
        undo_buttons(ui, cx);
        ui.add_space(8.0);
        page_tabs(ui, navigation);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| master_output(ui, cx, meter));
    });
}

/// One cycle of a sine and the product's name, as wide as the sidebar below.
///
/// Clicking it opens the zoom list. A zoom that is too large for the screen pushes the status line's list out
/// of reach, but never this corner.
fn logo(ui: &mut Ui) {
    let (rect, response) = ui.allocate_exact_size(vec2(sidebar::WIDTH - 6.0, theme::ROW), Sense::click());
    response.widget_info(|| WidgetInfo::labeled(Role::ComboBox, true, "Wavedock"));
    zoom::picker(ui, Some(&response));
    show_focus(ui, &response);
    let point = |step: u8| {
        let phase = f32::from(step) / 24.0;
        pos2(rect.left() + 3.0 + 22.0 * phase, rect.center().y - 7.0 * (phase * TAU).sin())
    };
    ui.painter().line((0..=24).map(point).collect(), egui::Stroke::new(2.6, theme::ACCENT));
    let anchor = rect.left_center() + vec2(32.0, 0.0);
    ui.painter().text(anchor, Align2::LEFT_CENTER, "Wavedock", theme::LARGE, theme::TEXT);
}

/// The preset's name, which opens the browser, between the Previous and Next buttons.
fn preset_selector<H: Host>(ui: &mut Ui, cx: &mut FrameContext<H>, browser: &mut Browser) {
    let background = Rect::from_min_size(ui.cursor().left_center() - vec2(0.0, 14.0), vec2(232.0, 28.0));
    ui.painter().rect(background, 14, theme::CARD, (1.0, theme::CONTROL), egui::StrokeKind::Inside);
    ui.add_space(4.0);
    if icon_button(ui, LEFT, "Previous preset").clicked() {
        cx.model.step_preset(-1);
    }
    let (rect, response) = ui.allocate_exact_size(vec2(176.0, 26.0), Sense::click());
    let unsaved_mark = if cx.model.is_unsaved() { " *" } else { "" };
    let text = format!("{}{unsaved_mark}", cx.model.preset_name());
    response.widget_info(|| WidgetInfo {
        current_text_value: Some(text.clone()),
        ..WidgetInfo::labeled(Role::ComboBox, true, "Preset")
    });
    let color = if browser.is_open || response.hovered() { theme::ACCENT } else { theme::TEXT };
    fitted_text(ui, rect, Align2::CENTER_CENTER, &text, theme::TITLE, color);
    show_focus(ui, &response);
    if response.clicked() {
        browser.toggle(cx.model);
    }
    if icon_button(ui, RIGHT, "Next preset").clicked() {
        cx.model.step_preset(1);
    }
    cx.explain(&response, "Click to browse the presets. A star after the name marks unsaved edits.");
    ui.add_space(10.0);
}

/// The Save button, and the preset menu beside it.
fn save_buttons<H: Host>(ui: &mut Ui, cx: &mut FrameContext<H>) {
    let save = ui.add_sized([48.0, theme::ROW], egui::Button::new("Save"));
    cx.explain(&save, "Saves your own preset where it is, and asks for a name for any other sound.");
    if save.clicked() {
        let has_own_preset = cx.model.save_in_place();
        if !has_own_preset {
            cx.open_dialog(DialogRequest::Save);
        }
    }
    let menu = icon_button(ui, DOWN, "Preset menu");
    cx.explain(&menu, "Save as, open a preset's file, or start from Init.");
    egui::Popup::menu(&menu).show(|ui| {
        keys::start_menu(ui, cx.model.preset_name());
        if ui.button("Save as…").clicked() {
            cx.open_dialog(DialogRequest::Save);
        }
        if ui.button("Open a file…").clicked() {
            cx.open_dialog(DialogRequest::OpenFile(Import::Preset));
        }
        if ui.button("Init").clicked() {
            cx.model.load(Preset::default());
        }
    });
    ui.add_space(4.0);
}

fn undo_buttons<H: Host>(ui: &mut Ui, cx: &mut FrameContext<H>) {
    let undo = ui.add_enabled_ui(cx.model.can_undo(), |ui| icon_button(ui, UNDO, "Undo")).inner;
    let redo = ui.add_enabled_ui(cx.model.can_redo(), |ui| icon_button(ui, REDO, "Redo")).inner;
    cx.explain(&undo, "Undoes the last gesture or preset load.");
    cx.explain(&redo, "Does again what was undone.");
    if undo.clicked() {
        cx.model.undo();
    } else if redo.clicked() {
        cx.model.redo();
    }
}

fn page_tabs(ui: &mut Ui, navigation: &mut Navigation) {
    for (page, name) in Page::ALL {
        let response = tab(ui, vec2(62.0, 28.0), name, theme::TITLE, navigation.is_showing(page));
        // Dragging a source over a tab opens its page, so that the source can be dropped there.
        let is_dragged_over = response.contains_pointer() && dragged_source(ui).is_some();
        if response.clicked() || is_dragged_over {
            navigation.go_to(page);
        }
    }
}

/// From right to left: the meter, the master gain, and the oscilloscope if there is room for it.
fn master_output<H: Host>(ui: &mut Ui, cx: &mut FrameContext<H>, meter: &mut Meter) {
    let response = meter.show(ui, 120.0, cx.model.activity.peaks);
    cx.explain(&response, "The output's peaks. The light stays on after full scale, until you click it.");
    ui.add_space(-8.0);
    // The Global page has a control for the same parameter, so this one needs an id of its own.
    ui.push_id("header", |ui| {
        param_control(ui, cx, MasterKey::Gain.of(0), None, Some(vec2(100.0, INLINE_KNOB_SIZE.y)))
    });
    let width = (ui.available_width() - 18.0).min(200.0);
    if width > 32.0 {
        ui.add_space(8.0);
        let (_, rect) = ui.allocate_space(vec2(width, 32.0));
        oscilloscope(ui, cx.model, rect);
    }
}
