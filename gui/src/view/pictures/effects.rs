//! The curves of the shapers and the compressor, the delay's echoes, the reverb's tail, and the sweeps.

use std::f32::consts::TAU;

use egui::{Align2, Rect, Stroke, Ui, vec2};
use wavedock_dsp::param::{
    Choose, CompressorKey, DelayKey, DelayType, Division, Feel, Key, ReverbKey, ShaperType, Unit,
};

use crate::model::units::param_of;
use crate::view::controls::Controls;
use crate::widgets::plot::Plot;
use crate::{Host, theme};

impl<H: Host> Controls<'_, H> {
    /// What a shaper or the drive makes of each input from -1 to 1, before its mix.
    pub(super) fn transfer(&self, ui: &Ui, unit: Unit, well: Rect) {
        let plot = Plot::new(ui, well, vec2(6.0, 8.0));
        let [kind, drive, bias, bits] = ["type", "drive", "bias", "bits"].map(|key| self.live_key(unit, key));
        let shaped = |x: f32| ShaperType::from_value(kind).at(x * 10f32.powf(drive / 20.0) + bias, bits);
        plot.grid(2, 2);
        plot.trace(plot.sampled(1.0, |x| 0.5 + 0.5 * shaped(2.0 * x - 1.0)), 0.5, theme::ACCENT);
    }

    fn live_key(&self, unit: Unit, key: &str) -> f32 {
        param_of(unit, key).map_or(0.0, |knob| self.model.live(knob))
    }

    /// The level out against the level in, from -60 to +12 dB, before the makeup.
    pub(super) fn compressor(&self, ui: &Ui, well: Rect) {
        use CompressorKey::{Knee, Ratio, Threshold};
        let mut plot = Plot::new(ui, well, vec2(6.0, 6.0));
        let [threshold, ratio, knee] = [Threshold, Ratio, Knee].map(|key| self.model.live(key.of(0)));
        let meter = plot.area.with_min_x(plot.area.right() - 8.0);
        plot.area.max.x -= 14.0;
        plot.painter.line_segment([plot.at(0.0, 0.0), plot.at(1.0, 1.0)], Stroke::new(1.0, theme::GRID));
        plot.upright((threshold + 60.0) / 72.0, theme::GRID);
        let level = |x: f32| {
            let over = 72.0 * x - 60.0 - threshold;
            let bent = if 2.0 * over.abs() < knee {
                (over + knee / 2.0).powi(2) / (2.0 * knee)
            } else {
                over.max(0.0)
            };
            x - bent * (1.0 - ratio.recip()) / 72.0
        };
        plot.trace(plot.sampled(2.0, level), 0.0, theme::ACCENT);
        let reduction = self.model.activity.gain_reduction;
        plot.painter.rect_filled(meter, 2, theme::CONTROL);
        let bar = meter.with_max_y(meter.top() + meter.height() * (reduction / 24.0).min(1.0));
        plot.painter.rect_filled(bar, 2, theme::ENVELOPE);
        plot.note(Align2::LEFT_TOP, &format!("{reduction:.1} dB less"));
    }

    /// Four seconds of repeats: left above the line and right below.
    pub(super) fn echoes(&self, ui: &Ui, well: Rect) {
        let (plot, get) = (Plot::new(ui, well, vec2(8.0, 10.0)), |key: DelayKey| self.model.live(key.of(0)));
        let mut time = get(DelayKey::Time);
        if get(DelayKey::Sync) != 0.0 {
            let beats =
                Division::from_value(get(DelayKey::Division)).beats(Feel::from_value(get(DelayKey::Feel)));
            time = beats * self.model.seconds_per_beat();
            time /= (time / 4.0).log2().ceil().max(0.0).exp2();
        }
        let kind = DelayType::from_value(get(DelayKey::Type));
        let taps = if kind == DelayType::MultiTap { get(DelayKey::Taps) } else { 1.0 };
        let span = (8.0 * time).log2().ceil().exp2();
        plot.level(0.5, theme::GRID);
        plot.painter.line_segment([plot.at(0.0, 0.0), plot.at(0.0, 1.0)], Stroke::new(3.5, theme::MUTED));
        for echo in 1..=(span / time * taps) as u16 {
            let x = f32::from(echo) / taps * time / span;
            let level = 0.5 * get(DelayKey::Feedback).powf((f32::from(echo - 1) / taps).floor());
            let (up, down) = match (kind, echo % 2) {
                (DelayType::PingPong, 1) => (level, 0.0),
                (DelayType::PingPong, _) => (0.0, level),
                _ => (level, level),
            };
            plot.painter.line_segment(
                [plot.at(x, 0.5 - down), plot.at(x, 0.5 + up)],
                Stroke::new(3.5, theme::ACCENT),
            );
        }
        plot.note(Align2::RIGHT_TOP, &format!("{span} s"));
    }

    /// The level of the tail's middle frequencies.
    pub(super) fn tail(&self, ui: &Ui, well: Rect) {
        let plot = Plot::new(ui, well, vec2(8.0, 8.0));
        let [wait, decay] = [ReverbKey::Predelay, ReverbKey::Decay].map(|key| self.model.live(key.of(0)));
        let span = (0.6 * decay + wait).log2().ceil().exp2();
        plot.grid(4, 1);
        let level = |x: f32| if x * span < wait { 0.0 } else { 1e-3f32.powf((x * span - wait) / decay) };
        plot.trace(plot.sampled(1.0, level), 0.0, theme::ACCENT);
        plot.note(Align2::RIGHT_TOP, &format!("{span} s"));
    }

    /// Two cycles of the sweep, on the left and on the right.
    pub(super) fn sweep(&self, ui: &Ui, unit: Unit, well: Rect) {
        let plot = Plot::new(ui, well, vec2(0.0, 10.0));
        let [depth, spread] = ["depth", "spread"].map(|key| self.live_key(unit, key));
        let side = |lead: f32| plot.sampled(2.0, |x| 0.5 + 0.5 * depth * (TAU * (2.0 * x + lead)).sin());
        plot.grid(4, 2);
        plot.painter.line(side(spread / 2.0), Stroke::new(1.5, theme::PLAYER));
        plot.trace(side(0.0), 0.5, theme::ACCENT);
        plot.note(Align2::RIGHT_TOP, "Left and right");
    }
}
