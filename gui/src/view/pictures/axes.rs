//! The frequency axis and the time axis that several pictures share.

use egui::{Rect, Ui};

use crate::theme;
use crate::widgets::plot::Plot;

/// The frequency at an x coordinate. The axis is logarithmic, from 20 Hz at 0 to 20 kHz at 1.
pub fn hertz_at(x: f32) -> f32 {
    20.0 * 1_000f32.powf(x)
}

/// The x coordinate of a frequency: the inverse of [`hertz_at`].
pub fn x_of_hertz(hertz: f32) -> f32 {
    (hertz / 20.0).log10() / 3.0
}

/// Draws a labelled grid line at each decade, and fainter ones at a half and a fifth of it.
pub fn frequency_grid(plot: &Plot) {
    for (hertz, text) in [(100.0, "100"), (1e3, "1k"), (1e4, "10k")] {
        plot.vline(x_of_hertz(hertz / 2.0), theme::GRID.gamma_multiply(0.5));
        plot.vline(x_of_hertz(hertz / 5.0), theme::GRID.gamma_multiply(0.5));
        plot.vline(x_of_hertz(hertz), theme::GRID);
        plot.axis_label(x_of_hertz(hertz), text);
    }
}

/// The time that the picture in `rect` spans. This is normally `fitted_span`, but it is frozen during a drag
/// in the picture, because rescaling would move the dragged point away from the pointer.
pub fn time_span(ui: &Ui, rect: Rect, fitted_span: f32) -> f32 {
    let id = ui.scope_id().with("span");
    let press_origin = ui.input(|input| input.pointer.press_origin());
    let is_dragging = press_origin.is_some_and(|origin| rect.expand(6.0).contains(origin));
    if is_dragging && let Some(frozen_span) = ui.data(|data| data.get_temp(id)) {
        return frozen_span;
    }
    ui.data_mut(|data| data.insert_temp(id, fitted_span));
    fitted_span
}
