//! Pictures of what each unit does to the sound. Many can be dragged, to edit the unit.
//!
//! `axes`, `spectrum` and `breakpoints` are parts that the other files build their pictures from.

mod axes;
mod breakpoints;
mod effects;
pub mod modulator;
mod oscillator;
mod response;
mod sample;
pub mod sequence;
pub mod spectrum;
mod wavetable;

use egui::{Align2, Rect, Ui};
use wavedock_dsp::param::{Kind, Unit};

use crate::host::Host;
use crate::theme;
use crate::view::common::context::FrameContext;
use crate::widgets::text::fitted_text;

/// Shows a unit's picture in `rect`. A kind that has no picture of its own gets the output's spectrum.
pub fn unit_picture<H: Host>(ui: &mut Ui, cx: &mut FrameContext<H>, unit: Unit, rect: Rect) {
    if !ui.is_rect_visible(rect) || rect.size().min_elem() < 24.0 {
        return;
    }
    match unit.kind() {
        Kind::Osc => oscillator::show(ui, cx, unit, rect),
        Kind::Filter => response::filter(ui, cx, unit, rect),
        Kind::Env => modulator::envelope(ui, cx, unit, rect),
        Kind::Lfo => modulator::lfo(ui, cx, unit, rect),
        Kind::Eq => response::equalizer(ui, cx, rect),
        Kind::Compressor => effects::compressor_curve(ui, cx.model, rect),
        Kind::Delay => effects::delay_echoes(ui, cx.model, rect),
        Kind::Reverb => effects::reverb_tail(ui, cx.model, rect),
        Kind::Chorus | Kind::Flanger | Kind::Phaser => effects::lfo_sweep(ui, cx.model, unit, rect),
        Kind::Shaper | Kind::Drive => effects::transfer_curve(ui, cx.model, unit, rect),
        _ => {
            spectrum::spectrum(ui, &cx.cache.analyser, rect);
        }
    }
    if matches!(unit.kind(), Kind::Filter | Kind::Shaper) && cx.model.lacks_input(unit) {
        ui.painter().rect_filled(rect, theme::ROUNDING + 1, theme::INSET.gamma_multiply(0.8));
        fitted_text(ui, rect, Align2::CENTER_CENTER, "Nothing feeds it", theme::SMALL, theme::WARNING);
    }
}
