//! Measuring and painting single lines of text.

use egui::text::{LayoutJob, TextWrapping};
use egui::{Align2, Color32, FontId, Rect, Ui, Vec2};

use crate::theme;

/// Paints one line of text, cut short with an ellipsis if it is wider than `rect`.
pub fn fitted_text(ui: &Ui, rect: Rect, align: Align2, text: &str, font: FontId, color: Color32) {
    let mut job = LayoutJob::simple_singleline(text.to_owned(), font, color);
    job.wrap = TextWrapping::truncate_at_width(rect.width());
    let galley = ui.painter().layout_job(job);
    ui.painter().galley(align.align_size_within_rect(galley.size(), rect).min, galley, color);
}

/// The size of one line of text, in points.
pub fn text_size(ui: &Ui, text: &str, font: FontId) -> Vec2 {
    ui.painter().layout_no_wrap(text.to_owned(), font, theme::TEXT).size()
}
