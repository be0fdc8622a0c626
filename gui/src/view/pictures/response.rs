//! The frequency responses of the filters and the EQ, computed by the engine and drawn over the spectrum.

use std::ops::RangeInclusive;

use egui::{Align2, Rect, Stroke, Ui};
use wavedock_dsp::param::{EqKey, FilterKey, Key, Unit};
use wavedock_dsp::{FilterResponse, Param, eq_response};

use super::axes::{hertz_at, x_of_hertz};
use super::spectrum::spectrum;
use crate::host::Host;
use crate::model::names::unit_name;
use crate::theme;
use crate::view::common::context::FrameContext;
use crate::widgets::drag::moved_point;
use crate::widgets::focus::is_active;
use crate::widgets::plot::Plot;

/// The gains at the bottom and the top of a filter's picture.
const FILTER_DB: RangeInclusive<f32> = -42.0..=30.0;
/// The gains at the bottom and the top of the EQ's picture.
const EQ_DB: RangeInclusive<f32> = -26.0..=26.0;

/// Each EQ band's point: its name, its frequency and its gain.
const EQ_BANDS: [(&str, EqKey, EqKey); 4] = [
    ("EQ Low point", EqKey::LowFrequency, EqKey::LowGain),
    ("EQ Low mid point", EqKey::LowMidFrequency, EqKey::LowMidGain),
    ("EQ High mid point", EqKey::HighMidFrequency, EqKey::HighMidGain),
    ("EQ High point", EqKey::HighFrequency, EqKey::HighGain),
];

fn db_to_gain(decibels: f32) -> f32 {
    10f32.powf(decibels / 20.0)
}

/// A filter's response for the newest note. If modulation or key tracking has moved it, the response that
/// the knobs alone give at middle C is drawn faintly too.
pub fn filter<H: Host>(ui: &Ui, cx: &mut FrameContext<H>, unit: Unit, rect: Rect) {
    let plot = spectrum(ui, &cx.cache.analyser, rect);
    let model = &*cx.model;
    let index = unit.index();
    let y_of_gain = |gain: f32| egui::remap(20.0 * gain.max(1e-6).log10(), FILTER_DB, 0.0..=1.0);
    let rate = model.activity.voice_rate.unwrap_or(model.sample_rate());
    let curve = |response: FilterResponse| plot.sample(1.0, |x| y_of_gain(response.gain(hertz_at(x))));
    plot.hline(y_of_gain(1.0), theme::GRID);
    let unmodulated = curve(FilterResponse::new(index, |param| model.get(param), 60.0, rate));
    let live = curve(FilterResponse::new(index, |param| model.live_value(param), model.pitch(), rate));
    if unmodulated != live {
        plot.painter.line(unmodulated, Stroke::new(1.0, theme::ACCENT.gamma_multiply(0.4)));
    }
    plot.trace(live, 0.0, theme::ACCENT);

    // The point's height sets the gain of a peak or a shelf, and the Q of any other type. Q is drawn as a
    // gain too, since it equals a 12 dB filter's gain at its cutoff.
    let [cutoff, q, gain] = [FilterKey::Cutoff, FilterKey::Q, FilterKey::Gain].map(|key| key.of(index));
    let has_gain = model.is_relevant(gain);
    let y_param = if has_gain { gain } else { q };
    let y = y_of_gain(if has_gain { db_to_gain(model.get(gain)) } else { model.get(q) });
    let name = format!("{} Point", unit_name(unit));
    if let Some(y) = frequency_point(ui, cx, &plot, &name, cutoff, y_param, y) {
        let decibels = egui::lerp(FILTER_DB, y);
        cx.model.set_in_gesture(y_param, if has_gain { decibels } else { db_to_gain(decibels) });
    }
}

/// The EQ's response, with a point for each band.
pub fn equalizer<H: Host>(ui: &Ui, cx: &mut FrameContext<H>, rect: Rect) {
    let plot = spectrum(ui, &cx.cache.analyser, rect);
    let y_of_db = |decibels| egui::remap(decibels, EQ_DB, 0.0..=1.0);
    plot.hline(0.5, theme::GRID);
    let points = {
        let response = eq_response(|param| cx.model.live_value(param), cx.model.sample_rate());
        plot.sample(1.0, |x| y_of_db(response(hertz_at(x))))
    };
    plot.trace(points, 0.5, theme::ACCENT);
    for (name, frequency, gain) in EQ_BANDS {
        let gain = gain.of(0);
        // A band that is a cut has no gain, so its point stays on the 0 dB line.
        let has_gain = cx.model.is_relevant(gain);
        let y = y_of_db(if has_gain { cx.model.get(gain) } else { 0.0 });
        let dragged_y = frequency_point(ui, cx, &plot, name, frequency.of(0), gain, y);
        if has_gain && let Some(y) = dragged_y {
            cx.model.set_in_gesture(gain, egui::lerp(EQ_DB, y));
        }
    }
}

/// A point at height `y` that sets `frequency` as it is dragged sideways.
/// If it was moved, its new y is returned for the caller to convert into `y_param`.
fn frequency_point<H: Host>(
    ui: &Ui,
    cx: &mut FrameContext<H>,
    plot: &Plot,
    name: &str,
    frequency: Param,
    y_param: Param,
    y: f32,
) -> Option<f32> {
    let centre = plot.at(x_of_hertz(cx.model.get(frequency)), y);
    let grip = plot.grip(ui, centre, 5.0, theme::TEXT, name);
    let across = frequency.spec().name;
    let up = y_param.spec().name;
    cx.explain(&grip, &format!("Drag across for {across} and up for {up}, with Shift for fine steps."));
    if is_active(&grip) {
        let values = format!("{}   {}", cx.model.value_text(frequency), cx.model.value_text(y_param));
        plot.caption(Align2::RIGHT_TOP, &values);
    }
    let moved = plot.coordinates(moved_point(ui, &grip, centre)?);
    cx.model.set_in_gesture(frequency, hertz_at(moved.x));
    Some(moved.y)
}
