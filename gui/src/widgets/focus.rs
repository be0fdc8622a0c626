//! Which control the user is working with.

use egui::{Response, Stroke, StrokeKind, Ui};

use crate::theme;

/// Whether a control is hovered, is being dragged, or has the keyboard focus.
pub fn is_active(response: &Response) -> bool {
    response.hovered() || response.dragged() || response.has_focus()
}

/// Outlines a control while it has the keyboard focus, and scrolls to it when it gains the focus.
pub fn show_focus(ui: &Ui, response: &Response) {
    if response.gained_focus() {
        response.scroll_to_me(None);
    }
    if response.has_focus() {
        let stroke = Stroke::new(1.0, theme::ACCENT);
        ui.painter().rect_stroke(response.rect, theme::ROUNDING, stroke, StrokeKind::Inside);
    }
}
