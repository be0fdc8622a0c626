//! The pictures of the shapers, and of the effects other than the EQ. None of them can be dragged.

use std::f32::consts::TAU;

use egui::{Align2, Rect, Stroke, Ui, vec2};
use wavedock_dsp::param::{
    Choose, CompressorKey, DelayKey, DelayType, Division, Feel, Key, ReverbKey, ShaperType, Unit,
};

use crate::host::Host;
use crate::model::Model;
use crate::model::params::param_of;
use crate::theme;
use crate::widgets::plot::Plot;

/// The live value of a unit's parameter with this key, or 0 if it has no such parameter.
fn live_by_key<H: Host>(model: &Model<H>, unit: Unit, key: &str) -> f32 {
    param_of(unit, key).map_or(0.0, |param| model.live_value(param))
}

/// Rounds a time up to a power of two, so that an axis changes in steps rather than with every knob movement.
fn round_up_to_power_of_two(seconds: f32) -> f32 {
    seconds.log2().ceil().exp2()
}

/// The transfer curve of a shaper or the drive: output against input from -1 to 1, before the mix.
pub fn transfer_curve<H: Host>(ui: &Ui, model: &Model<H>, unit: Unit, rect: Rect) {
    let plot = Plot::new(ui, rect, vec2(6.0, 8.0));
    let [kind, drive, bias, bits] =
        ["type", "drive", "bias", "bits"].map(|key| live_by_key(model, unit, key));
    let shaped = |x: f32| ShaperType::from_value(kind).at(x * 10f32.powf(drive / 20.0) + bias, bits);
    plot.grid(2, 2);
    plot.trace(plot.sample(1.0, |x| 0.5 + 0.5 * shaped(2.0 * x - 1.0)), 0.5, theme::ACCENT);
}

/// The compressor's static curve, before makeup gain, and its gain reduction meter.
pub fn compressor_curve<H: Host>(ui: &Ui, model: &Model<H>, rect: Rect) {
    use CompressorKey::{Knee, Ratio, Threshold};
    // Both axes run from -60 to +12 dB.
    const FLOOR_DB: f32 = -60.0;
    const RANGE_DB: f32 = 72.0;
    const METER_RANGE_DB: f32 = 24.0;

    let mut plot = Plot::new(ui, rect, vec2(6.0, 6.0));
    let [threshold, ratio, knee] = [Threshold, Ratio, Knee].map(|key| model.live_value(key.of(0)));
    let meter = plot.area.with_min_x(plot.area.right() - 8.0);
    plot.area.max.x -= 14.0;
    plot.painter.line_segment([plot.at(0.0, 0.0), plot.at(1.0, 1.0)], Stroke::new(1.0, theme::GRID));
    plot.vline((threshold - FLOOR_DB) / RANGE_DB, theme::GRID);
    let output = |x: f32| {
        let overshoot = RANGE_DB * x + FLOOR_DB - threshold;
        // The soft knee is a quadratic that joins the two straight lines.
        let is_in_knee = 2.0 * overshoot.abs() < knee;
        let compressed =
            if is_in_knee { (overshoot + knee / 2.0).powi(2) / (2.0 * knee) } else { overshoot.max(0.0) };
        x - compressed * (1.0 - ratio.recip()) / RANGE_DB
    };
    plot.trace(plot.sample(2.0, output), 0.0, theme::ACCENT);

    let reduction = model.activity.gain_reduction;
    plot.painter.rect_filled(meter, 2, theme::CONTROL);
    let bar = meter.with_max_y(meter.top() + meter.height() * (reduction / METER_RANGE_DB).min(1.0));
    plot.painter.rect_filled(bar, 2, theme::ENVELOPE);
    plot.caption(Align2::LEFT_TOP, &format!("{reduction:.1} dB less"));
}

/// The delay's impulse response over at least eight repeats: left above the centre line, and right below.
pub fn delay_echoes<H: Host>(ui: &Ui, model: &Model<H>, rect: Rect) {
    let plot = Plot::new(ui, rect, vec2(8.0, 10.0));
    let get = |key: DelayKey| model.live_value(key.of(0));
    let mut time = get(DelayKey::Time);
    if get(DelayKey::Sync) != 0.0 {
        let beats =
            Division::from_value(get(DelayKey::Division)).beats(Feel::from_value(get(DelayKey::Feel)));
        time = beats * model.seconds_per_beat();
        // A synced time is halved until it fits the delay line's four seconds.
        time /= (time / 4.0).log2().ceil().max(0.0).exp2();
    }
    let kind = DelayType::from_value(get(DelayKey::Type));
    let taps = if kind == DelayType::MultiTap { get(DelayKey::Taps) } else { 1.0 };
    let span = round_up_to_power_of_two(8.0 * time);
    plot.hline(0.5, theme::GRID);
    // The dry impulse.
    plot.painter.line_segment([plot.at(0.0, 0.0), plot.at(0.0, 1.0)], Stroke::new(3.5, theme::MUTED));
    for echo in 1..=(span / time * taps) as u16 {
        let x = f32::from(echo) / taps * time / span;
        let level = 0.5 * get(DelayKey::Feedback).powf((f32::from(echo - 1) / taps).floor());
        let (left, right) = match (kind, echo % 2) {
            (DelayType::PingPong, 1) => (level, 0.0),
            (DelayType::PingPong, _) => (0.0, level),
            _ => (level, level),
        };
        plot.painter
            .line_segment([plot.at(x, 0.5 - right), plot.at(x, 0.5 + left)], Stroke::new(3.5, theme::ACCENT));
    }
    plot.caption(Align2::RIGHT_TOP, &format!("{span} s"));
}

/// The amplitude of the reverb's tail at middle frequencies. After the predelay it falls by 60 dB in the
/// decay time.
pub fn reverb_tail<H: Host>(ui: &Ui, model: &Model<H>, rect: Rect) {
    let plot = Plot::new(ui, rect, vec2(8.0, 8.0));
    let predelay = model.live_value(ReverbKey::Predelay.of(0));
    let decay = model.live_value(ReverbKey::Decay.of(0));
    let span = round_up_to_power_of_two(0.6 * decay + predelay);
    plot.grid(4, 1);
    let level = |x: f32| if x * span < predelay { 0.0 } else { 1e-3f32.powf((x * span - predelay) / decay) };
    plot.trace(plot.sample(1.0, level), 0.0, theme::ACCENT);
    plot.caption(Align2::RIGHT_TOP, &format!("{span} s"));
}

/// Two cycles of the LFO in a chorus, flanger or phaser, for the left and right channels.
pub fn lfo_sweep<H: Host>(ui: &Ui, model: &Model<H>, unit: Unit, rect: Rect) {
    let plot = Plot::new(ui, rect, vec2(0.0, 10.0));
    let [depth, spread] = ["depth", "spread"].map(|key| live_by_key(model, unit, key));
    let channel = |phase: f32| plot.sample(2.0, |x| 0.5 + 0.5 * depth * (TAU * (2.0 * x + phase)).sin());
    plot.grid(4, 2);
    plot.painter.line(channel(spread / 2.0), Stroke::new(1.5, theme::PLAYER));
    plot.trace(channel(0.0), 0.5, theme::ACCENT);
    plot.caption(Align2::RIGHT_TOP, "Left and right");
}
