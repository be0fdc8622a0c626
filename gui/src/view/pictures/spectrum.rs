//! The live output, as a spectrum and on an oscilloscope.

use egui::{Rect, Stroke, Ui, Vec2, vec2};

use super::axes::{frequency_grid, hertz_at, x_of_hertz};
use crate::host::Host;
use crate::model::Model;
use crate::model::analyser::{Analyser, triggered_wave};
use crate::theme;
use crate::view::common::waveform::{peak, value_at};
use crate::widgets::plot::Plot;

/// The level at the bottom of the spectrum, at 1 kHz.
const FLOOR_DB: f32 = -90.0;
/// The range of levels from the bottom of the spectrum to its top.
const RANGE_DB: f32 = 84.0;
/// The tilt over the whole axis of ten octaves. At 3 dB an octave, pink noise looks flat.
const TILT_DB: f32 = 30.0;

/// Draws the output's spectrum from 20 Hz to 20 kHz, and returns the plot so that more can be drawn over it.
pub fn spectrum(ui: &Ui, analyser: &Analyser, rect: Rect) -> Plot {
    let plot = Plot::new(ui, rect, Vec2::ZERO);
    frequency_grid(&plot);
    if !analyser.is_silent() {
        let spacing = 1.5;
        let points = plot.sample(spacing, |x| {
            let level = analyser.peak(hertz_at(x), hertz_at(x + spacing / rect.width()));
            (level + TILT_DB * (x - x_of_hertz(1e3)) - FLOOR_DB) / RANGE_DB
        });
        plot.fill(&points, 0.0, theme::PLAYER.gamma_multiply(0.6));
        plot.painter.line(points, Stroke::new(1.0, theme::PLAYER.gamma_multiply(0.5)));
    }
    plot
}

/// Draws the output over two periods of the newest note, scaled to fill the height.
pub fn oscilloscope<H: Host>(ui: &Ui, model: &Model<H>, rect: Rect) {
    let plot = Plot::new(ui, rect, vec2(4.0, 3.0));
    let hertz = 440.0 * ((model.pitch() - 69.0) / 12.0).exp2();
    let wave = triggered_wave(&model.activity.samples, model.sample_rate() / hertz);
    let scale = 0.5 / peak(wave).max(0.01);
    let color = if wave.is_empty() { theme::HOVER } else { theme::ACCENT };
    plot.painter.line(plot.sample(1.0, |x| 0.5 + scale * value_at(wave, x)), Stroke::new(1.4, color));
}
