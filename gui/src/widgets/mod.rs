//! Controls that know how to look and feel, but nothing of parameters or presets.

pub mod buttons;
pub mod entry;
pub mod keyboard;
pub mod keys;
pub mod knob;
pub mod meter;
pub mod picker;
pub mod plot;
pub mod turn;

use egui::text::{LayoutJob, TextWrapping};
use egui::{Align2, Color32, FontId, Pos2, Rect, Response, Stroke, StrokeKind, Ui};

use crate::theme;

/// One line of text, cut short with an ellipsis if it is wider than `rect`.
pub fn fitted_text(ui: &Ui, rect: Rect, align: Align2, text: &str, font: FontId, color: Color32) {
    let mut job = LayoutJob::simple_singleline(text.to_owned(), font, color);
    job.wrap = TextWrapping::truncate_at_width(rect.width());
    let galley = ui.painter().layout_job(job);
    ui.painter().galley(align.align_size_within_rect(galley.size(), rect).min, galley, color);
}

/// How far an arrow key moves a point: more than a grid line holds it.
const NUDGE: f32 = 5.0;

/// Whether the user is at a control, by the pointer or by the keys.
pub fn is_attended(response: &Response) -> bool {
    response.hovered() || response.dragged() || response.has_focus()
}

/// Outlines the control that the Tab key has reached, and brings it into view.
pub fn show_focus(ui: &Ui, response: &Response) {
    if response.gained_focus() {
        response.scroll_to_me(None);
    }
    if response.has_focus() {
        let stroke = Stroke::new(1.0, theme::ACCENT);
        ui.painter().rect_stroke(response.rect, theme::ROUNDING, stroke, StrokeKind::Inside);
    }
}

/// Where a point that stood at `centre` has gone, if a drag or an arrow key has just moved it. Shift slows it.
pub fn moved_to(ui: &Ui, response: &Response, centre: Pos2) -> Option<Pos2> {
    let arrows = keys::arrows(ui, response);
    if arrows != egui::Vec2::ZERO {
        return Some(centre + NUDGE * turn::fineness(ui) * egui::vec2(arrows.x, -arrows.y));
    }
    if response.drag_started() {
        ui.data_mut(|data| data.insert_temp(response.id, centre));
    }
    let change = response.drag_delta() * turn::fineness(ui);
    (response.dragged_by(egui::PointerButton::Primary) && change != egui::Vec2::ZERO).then(|| {
        ui.data_mut(|data| {
            let place = data.get_temp_mut_or(response.id, centre);
            *place += change;
            *place
        })
    })
}
