//! Icons, tabs and switches. Icons are drawn, so they are sharp at any scale and need no font.

use egui::accesskit::Role;
use egui::{Align2, Color32, FontId, Rect, Response, Sense, Stroke, Ui, Vec2, WidgetInfo, pos2, vec2};

use super::{fitted_text, show_focus};
use crate::theme;

/// Lines in a square from -1 to 1.
pub type Icon = &'static [&'static [(f32, f32)]];

pub const LEFT: Icon = &[&[(0.5, -1.0), (-0.5, 0.0), (0.5, 1.0)]];
pub const RIGHT: Icon = &[&[(-0.5, -1.0), (0.5, 0.0), (-0.5, 1.0)]];
pub const DOWN: Icon = &[&[(-0.8, -0.4), (0.0, 0.4), (0.8, -0.4)]];
pub const UP: Icon = &[&[(-0.9, 0.0), (0.0, -0.9), (0.9, 0.0)], &[(0.0, -0.9), (0.0, 1.1)]];
pub const GRIP: Icon =
    &[&[(-1.1, -0.9), (1.1, -0.9)], &[(-1.1, 0.0), (1.1, 0.0)], &[(-1.1, 0.9), (1.1, 0.9)]];
#[rustfmt::skip]
pub const UNDO: Icon = &[
    &[(-0.5, -1.3), (-1.3, -0.5), (-0.5, 0.3)],
    &[(-1.3, -0.5), (0.5, -0.5), (1.05, -0.25), (1.3, 0.35), (1.05, 0.95), (0.5, 1.2), (-0.3, 1.2)],
];
#[rustfmt::skip]
pub const REDO: Icon = &[
    &[(0.5, -1.3), (1.3, -0.5), (0.5, 0.3)],
    &[(1.3, -0.5), (-0.5, -0.5), (-1.05, -0.25), (-1.3, 0.35), (-1.05, 0.95), (-0.5, 1.2), (0.3, 1.2)],
];
pub const PENCIL: Icon = &[&[(-1.2, 1.2), (-1.0, 0.3), (0.6, -1.3), (1.3, -0.6), (-0.3, 1.0), (-1.2, 1.2)]];
pub const FOLDER: Icon =
    &[&[(-1.3, 1.0), (-1.3, -1.0), (-0.4, -1.0), (0.0, -0.5), (1.3, -0.5), (1.3, 1.0), (-1.3, 1.0)]];
#[rustfmt::skip]
pub const STAR: Icon = &[&[
    (0.0, -1.3), (0.35, -0.45), (1.25, -0.4), (0.55, 0.2), (0.8, 1.1), (0.0, 0.6),
    (-0.8, 1.1), (-0.55, 0.2), (-1.25, -0.4), (-0.35, -0.45), (0.0, -1.3),
]];
pub const ENLARGE: Icon = &[
    &[(0.2, -1.1), (1.1, -1.1), (1.1, -0.2)],
    &[(-0.2, 1.1), (-1.1, 1.1), (-1.1, 0.2)],
    &[(-1.1, 1.1), (1.1, -1.1)],
];
pub const WAVE: Icon = &[&[(-1.3, 0.0), (-0.65, -1.0), (0.65, 1.0), (1.3, 0.0)]];
pub const CROSS: Icon = &[&[(-0.8, -0.8), (0.8, 0.8)], &[(-0.8, 0.8), (0.8, -0.8)]];

pub fn paint_icon(ui: &Ui, rect: Rect, icon: Icon, color: Color32) {
    for line in icon {
        let points = line.iter().map(|&(x, y)| rect.center() + 4.5 * vec2(x, y));
        ui.painter().line(points.collect(), Stroke::new(1.5, color));
    }
}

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

/// An outline where something could be added.
pub fn empty_slot(ui: &mut Ui, size: Vec2, text: &str) -> Response {
    let (rect, response) = ui.allocate_exact_size(size, Sense::click());
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, text));
    let (line, ink) =
        if response.hovered() { (theme::ACCENT, theme::TEXT) } else { (theme::HOVER, theme::MUTED) };
    ui.painter().rect_stroke(rect, theme::ROUNDING + 2, Stroke::new(1.0, line), egui::StrokeKind::Inside);
    fitted_text(ui, rect, Align2::CENTER_CENTER, text, theme::BODY, ink);
    show_focus(ui, &response);
    response
}

/// One of a row of tabs, lit while it is the one shown.
pub fn tab(ui: &mut Ui, size: Vec2, text: &str, font: FontId, selected: bool) -> Response {
    let (rect, response) = ui.allocate_exact_size(size, Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::Tab, true, selected, text));
    let (fill, ink) = match (selected, response.hovered()) {
        (true, _) => (theme::ACCENT.gamma_multiply(0.14), theme::ACCENT),
        (false, true) => (theme::CONTROL, theme::TEXT),
        (false, false) => (Color32::TRANSPARENT, theme::MUTED),
    };
    ui.painter().rect_filled(rect, theme::ROUNDING + 1, fill);
    fitted_text(ui, rect, Align2::CENTER_CENTER, text, font, ink);
    show_focus(ui, &response);
    response
}

/// Small tabs for the two sides of a choice.
pub fn either(ui: &mut Ui, names: [&str; 2], is_second: &mut bool) {
    for (name, side) in names.into_iter().zip([false, true]) {
        let size = vec2(text_size(ui, name, theme::BODY).x + 18.0, theme::ROW);
        if tab(ui, size, name, theme::BODY, *is_second == side).clicked() {
            *is_second = side;
        }
    }
}

/// A sliding switch, followed by its caption, which may be empty.
pub fn switch(ui: &mut Ui, caption: &str, name: &str, on: bool, color: Color32) -> Response {
    let size = vec2(34.0 + text_size(ui, caption, theme::SMALL).x, theme::ROW);
    let (rect, response) = ui.allocate_exact_size(size, Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::Switch, true, on, name));
    let track = Rect::from_center_size(pos2(rect.left() + 15.0, rect.center().y), vec2(26.0, 14.0));
    let (fill, thumb, shift) = if on { (color, theme::BAR, 6.0) } else { (theme::BAR, theme::MUTED, -6.0) };
    ui.painter().rect_filled(track, 7, fill);
    ui.painter().circle_filled(track.center() + vec2(shift, 0.0), 4.5, thumb);
    let ink = if response.hovered() { theme::TEXT } else { theme::MUTED };
    ui.painter().text(
        pos2(rect.left() + 33.0, rect.center().y),
        Align2::LEFT_CENTER,
        caption,
        theme::SMALL,
        ink,
    );
    show_focus(ui, &response);
    response
}

pub fn text_size(ui: &Ui, text: &str, font: FontId) -> Vec2 {
    ui.painter().layout_no_wrap(text.to_owned(), font, theme::TEXT).size()
}
