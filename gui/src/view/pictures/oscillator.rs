//! An oscillator's picture, which depends on its source, and the toolbar along its top.

use std::f32::consts::PI;

use egui::{Align, Align2, Layout, Rect, Stroke, Ui, UiBuilder, vec2};
use wavedock_dsp::param::{Choose, Key, NoiseColor, OscKey, OscSource, Unit};

use super::axes::{frequency_grid, hertz_at};
use super::{sample, sequence, wavetable};
use crate::host::Host;
use crate::model::Model;
use crate::model::files::Import;
use crate::model::names::unit_name;
use crate::theme;
use crate::view::common::context::{DialogRequest, FrameContext};
use crate::widgets::buttons::icon_button;
use crate::widgets::icons::{FOLDER, PENCIL};
use crate::widgets::plot::Plot;

const TOOLBAR_HEIGHT: f32 = 28.0;

pub fn show<H: Host>(ui: &mut Ui, cx: &mut FrameContext<H>, unit: Unit, rect: Rect) {
    let mut plot = Plot::new(ui, rect, vec2(10.0, 10.0));
    let source = OscSource::from_value(cx.model.get(OscKey::Source.of(unit.index())));
    plot.area.min.y += TOOLBAR_HEIGHT - 6.0;
    match source {
        OscSource::Wavetable => wavetable::show(ui, cx, unit, &plot),
        OscSource::Sample => sample::show(ui, cx, unit, &plot),
        OscSource::Sequence => sequence::show(ui, cx, unit, &plot),
        OscSource::Noise => noise(cx.model, unit, &plot),
        _ => string(cx.model, unit, &plot),
    }
    let bar = rect.with_max_y(rect.top() + TOOLBAR_HEIGHT).shrink(3.0);
    let mut bar = ui.new_child(UiBuilder::new().max_rect(bar).layout(Layout::right_to_left(Align::Center)));
    toolbar(&mut bar, cx, unit, source);
}

/// The source's buttons and lists, added from right to left.
fn toolbar<H: Host>(ui: &mut Ui, cx: &mut FrameContext<H>, unit: Unit, source: OscSource) {
    ui.spacing_mut().item_spacing.x = 0.0;
    let mut dialog_button = |icon, verb: &str, noun: &str, request| {
        let response = icon_button(ui, icon, &format!("{verb} {} {noun}", unit_name(unit)));
        cx.explain(&response, &format!("{verb} the {noun}."));
        if response.clicked() {
            cx.open_dialog(request);
        }
    };
    match source {
        OscSource::Wavetable => {
            dialog_button(PENCIL, "Edit", "table", DialogRequest::Table(unit));
            dialog_button(FOLDER, "Import", "table", DialogRequest::OpenFile(Import::Table(unit)));
            wavetable::table_picker(ui, cx.model, unit);
        }
        OscSource::Sample => {
            dialog_button(FOLDER, "Import", "sample", DialogRequest::OpenFile(Import::Sample(unit)));
            sample::toolbar(ui, cx, unit.index());
        }
        OscSource::Sequence => dialog_button(PENCIL, "Edit", "steps", DialogRequest::Steps(unit)),
        _ => {}
    }
}

/// The ideal spectrum of the noise colour, from 20 Hz to 20 kHz.
fn noise<H: Host>(model: &Model<H>, unit: Unit, plot: &Plot) {
    let color = NoiseColor::from_value(model.get(OscKey::Color.of(unit.index())));
    let rate = model.live_value(OscKey::NoiseRate.of(unit.index()));
    // Sample-and-hold noise has a sinc spectrum, and linear interpolation squares it.
    let sinc_db = |x: f32| {
        let angle = PI * hertz_at(x) / rate;
        20.0 * (angle.sin() / angle).abs().max(1e-6).log10()
    };
    // The axis spans ten octaves, so 30 dB across it is a slope of 3 dB an octave.
    let decibels = |x: f32| match color {
        NoiseColor::Pink => 30.0 * (0.5 - x),
        NoiseColor::Red => 60.0 * (0.5 - x),
        NoiseColor::Blue => 30.0 * (x - 0.5),
        NoiseColor::Violet => 60.0 * (x - 0.5),
        NoiseColor::Held => 20.0 + sinc_db(x),
        NoiseColor::Interpolated => 20.0 + 2.0 * sinc_db(x),
        _ => 0.0,
    };
    let y = |x: f32| (0.5 + decibels(x) / 64.0).max(0.0);
    // A fixed, random-looking ripple, to suggest the spectrum of a short stretch of real noise.
    let ripple = |x: f32| 0.05 * ((x * 977.0).sin() * (x * 391.0).sin() + (x * x * 2_311.0).sin() * x);
    frequency_grid(plot);
    let rippled = plot.sample(2.0, |x| (y(x) + ripple(x)).max(0.0));
    plot.painter.line(rippled, Stroke::new(1.0, theme::ACCENT.gamma_multiply(0.3)));
    plot.trace(plot.sample(1.5, y), 0.0, theme::ACCENT);
    plot.caption(Align2::LEFT_TOP, "Spectrum");
}

/// A sketch of a plucked string over two seconds: five harmonics, of which the higher decay faster.
/// Only ten cycles are drawn, far fewer than a real note has, so that the wave can be seen.
fn string<H: Host>(model: &Model<H>, unit: Unit, plot: &Plot) {
    let [decay, damping, brightness] = [OscKey::Decay, OscKey::Damping, OscKey::Brightness]
        .map(|key| model.live_value(key.of(unit.index())));
    let harmonic = |number: f32, x: f32| {
        let envelope = 1e-3f32.powf(2.0 * x / decay * (1.0 + 3.0 * damping * (number - 1.0)));
        brightness.powf((number - 1.0) / 2.0) / number * envelope * (20.0 * PI * number * x).sin()
    };
    plot.hline(0.5, theme::GRID);
    let y = |x: f32| 0.5 + 0.33 * (1..=5u8).map(|number| harmonic(number.into(), x)).sum::<f32>();
    plot.trace(plot.sample(0.7, y), 0.5, theme::ACCENT);
    plot.caption(Align2::LEFT_TOP, "A sketch of the first two seconds");
}
