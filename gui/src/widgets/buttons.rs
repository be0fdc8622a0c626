//! Buttons, tabs and switches.

use egui::accesskit::Role;
use egui::{Align2, Color32, FontId, Rect, Response, Sense, Stroke, Ui, Vec2, WidgetInfo, pos2, vec2};

use super::focus::show_focus;
use super::icons::{Icon, paint_icon};
use super::text::{fitted_text, text_size};
use crate::theme;

/// A square button that shows only an icon. `name` is for screen readers.
pub fn icon_button(ui: &mut Ui, icon: Icon, name: &str) -> Response {
    let (rect, response) = ui.allocate_exact_size(Vec2::splat(theme::ROW), Sense::click());
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, name));
    if response.hovered() {
        ui.painter().rect_filled(rect, theme::ROUNDING, theme::HOVER);
    }
    paint_icon(ui, rect, icon, if response.hovered() { theme::TEXT } else { theme::MUTED });
    show_focus(ui, &response);
    response
}

/// An outlined button that marks where something can be added, such as `+ Filter`.
pub fn outline_button(ui: &mut Ui, size: Vec2, text: &str) -> Response {
    let (rect, response) = ui.allocate_exact_size(size, Sense::click());
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, text));
    let (outline, text_color) =
        if response.hovered() { (theme::ACCENT, theme::TEXT) } else { (theme::HOVER, theme::MUTED) };
    ui.painter().rect_stroke(rect, theme::ROUNDING + 2, Stroke::new(1.0, outline), egui::StrokeKind::Inside);
    fitted_text(ui, rect, Align2::CENTER_CENTER, text, theme::BODY, text_color);
    show_focus(ui, &response);
    response
}

/// One of a row of tabs, highlighted while it is selected.
pub fn tab(ui: &mut Ui, size: Vec2, text: &str, font: FontId, selected: bool) -> Response {
    let (rect, response) = ui.allocate_exact_size(size, Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::Tab, true, selected, text));
    let (fill, text_color) = match (selected, response.hovered()) {
        (true, _) => (theme::ACCENT.gamma_multiply(0.14), theme::ACCENT),
        (false, true) => (theme::CONTROL, theme::TEXT),
        (false, false) => (Color32::TRANSPARENT, theme::MUTED),
    };
    ui.painter().rect_filled(rect, theme::ROUNDING + 1, fill);
    fitted_text(ui, rect, Align2::CENTER_CENTER, text, font, text_color);
    show_focus(ui, &response);
    response
}

/// A pair of small tabs that set a flag: false for the first, and true for the second.
pub fn tab_pair(ui: &mut Ui, names: [&str; 2], is_second: &mut bool) {
    for (name, side) in names.into_iter().zip([false, true]) {
        let size = vec2(text_size(ui, name, theme::BODY).x + 18.0, theme::ROW);
        if tab(ui, size, name, theme::BODY, *is_second == side).clicked() {
            *is_second = side;
        }
    }
}

/// A sliding switch, followed by its caption, which may be empty. `name` is for screen readers.
pub fn switch(ui: &mut Ui, caption: &str, name: &str, on: bool, color: Color32) -> Response {
    let size = vec2(34.0 + text_size(ui, caption, theme::SMALL).x, theme::ROW);
    let (rect, response) = ui.allocate_exact_size(size, Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::Switch, true, on, name));
    let track = Rect::from_center_size(pos2(rect.left() + 15.0, rect.center().y), vec2(26.0, 14.0));
    let (fill, thumb, shift) = if on { (color, theme::BAR, 6.0) } else { (theme::BAR, theme::MUTED, -6.0) };
    ui.painter().rect_filled(track, 7, fill);
    ui.painter().circle_filled(track.center() + vec2(shift, 0.0), 4.5, thumb);
    let text_color = if response.hovered() { theme::TEXT } else { theme::MUTED };
    ui.painter().text(
        pos2(rect.left() + 33.0, rect.center().y),
        Align2::LEFT_CENTER,
        caption,
        theme::SMALL,
        text_color,
    );
    show_focus(ui, &response);
    response
}
