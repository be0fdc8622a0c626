//! The stereo peak meter.

use egui::accesskit::Role;
use egui::{Align2, Rect, Response, Sense, Stroke, Ui, WidgetInfo, pos2, vec2};

use super::focus::show_focus;
use crate::theme;

const FLOOR_DB: f32 = -60.0;
/// The limiter's threshold. The bar changes colour above it.
const LIMITER_DB: f32 = -3.0;
const FALL_DB_PER_SECOND: f32 = 40.0;

/// A peak meter that rises instantly and falls at a fixed rate, with a clip light that latches.
pub struct Meter {
    /// The displayed left and right levels.
    decibels: [f32; 2],
    /// The output has reached full scale since the meter was last clicked.
    clipped: bool,
}

impl Default for Meter {
    fn default() -> Self {
        Self { decibels: [FLOOR_DB; 2], clipped: false }
    }
}

impl Meter {
    /// Draws the meter. `peaks` are the left and right peaks since the last frame, where 1 is full scale.
    pub fn show(&mut self, ui: &mut Ui, width: f32, peaks: [f32; 2]) -> Response {
        let fall = FALL_DB_PER_SECOND * ui.input(|input| input.stable_dt);
        for (shown, peak) in self.decibels.iter_mut().zip(peaks) {
            *shown = (*shown - fall).max(20.0 * peak.log10()).max(FLOOR_DB);
        }
        let loudest = self.decibels[0].max(self.decibels[1]);
        let text = if loudest > FLOOR_DB {
            ui.request_repaint();
            format!("{} dB", loudest.round() as i32)
        } else {
            "silent".to_owned()
        };

        let (rect, response) = ui.allocate_exact_size(vec2(width, theme::ROW), Sense::click());
        if peaks.iter().any(|&peak| peak >= 1.0) {
            self.clipped = true;
        } else if response.clicked() {
            self.clipped = false;
        }
        let accessible_text = if self.clipped { format!("{text}, clipped") } else { text.clone() };
        response.widget_info(|| WidgetInfo {
            current_text_value: Some(accessible_text.clone()),
            ..WidgetInfo::labeled(Role::Meter, true, "Output level")
        });
        let painter = ui.painter();
        painter.text(rect.right_center(), Align2::RIGHT_CENTER, &text, theme::SMALL, theme::MUTED);
        let x = |decibels| egui::remap_clamp(decibels, FLOOR_DB..=0.0, rect.left()..=rect.right() - 50.0);
        let light = Rect::from_center_size(pos2(x(0.0) + 5.0, rect.center().y), vec2(5.0, 12.0));
        painter.rect_filled(light, 1, if self.clipped { theme::WARNING } else { theme::CONTROL });
        for (decibels, top) in self.decibels.into_iter().zip([rect.center().y - 6.0, rect.center().y + 1.0]) {
            let bar = |from, to| Rect::from_min_max(pos2(x(from), top), pos2(x(to), top + 5.0));
            painter.rect_filled(bar(FLOOR_DB, 0.0), 1, theme::CONTROL);
            painter.rect_filled(bar(FLOOR_DB, decibels), 1, theme::ACCENT);
            if decibels > LIMITER_DB {
                painter.rect_filled(bar(LIMITER_DB, decibels), 1, theme::ENVELOPE);
            }
        }
        for tick in [-48.0, -36.0, -24.0, -12.0, LIMITER_DB] {
            painter.vline(x(tick), rect.y_range(), Stroke::new(1.0, theme::BAR));
        }
        show_focus(ui, &response);
        response
    }
}
