//! The live spectrum and scope, and the true responses of the filters and the EQ over them.

use egui::{Align2, Rect, Stroke, Ui, Vec2, vec2};
use wavedock_dsp::param::{EqKey, FilterKey, Key, Unit};
use wavedock_dsp::{FilterResponse, Param, eq_response};

use super::{along, peak};
use crate::model::analyser::standing_wave;
use crate::model::names::unit_name;
use crate::view::controls::Controls;
use crate::widgets::plot::Plot;
use crate::{Host, theme};

const FILTER_DB: std::ops::RangeInclusive<f32> = -42.0..=30.0;
const EQ_DB: std::ops::RangeInclusive<f32> = -26.0..=26.0;

pub(super) fn hertz_at(x: f32) -> f32 {
    20.0 * 1_000f32.powf(x)
}

fn place_of(hertz: f32) -> f32 {
    (hertz / 20.0).log10() / 3.0
}

pub(super) fn frequency_lines(plot: &Plot) {
    for (hertz, text) in [(100.0, "100"), (1e3, "1k"), (1e4, "10k")] {
        plot.upright(place_of(hertz / 2.0), theme::GRID.gamma_multiply(0.5));
        plot.upright(place_of(hertz / 5.0), theme::GRID.gamma_multiply(0.5));
        plot.upright(place_of(hertz), theme::GRID);
        plot.mark(place_of(hertz), text);
    }
}

impl<H: Host> Controls<'_, H> {
    /// The output from 20 Hz to 20 kHz, tilted by 3 dB an octave so that pink noise is level.
    pub fn spectrum(&self, ui: &Ui, well: Rect) -> Plot {
        let plot = Plot::new(ui, well, Vec2::ZERO);
        frequency_lines(&plot);
        if !self.pictures.analyser.is_silent() {
            let points = plot.sampled(1.5, |x| {
                let level = self.pictures.analyser.peak(hertz_at(x), hertz_at(x + 1.5 / well.width()));
                (level + 30.0 * (x - place_of(1e3)) + 90.0) / 84.0
            });
            plot.shade(&points, 0.0, theme::PLAYER.gamma_multiply(0.6));
            plot.painter.line(points, Stroke::new(1.0, theme::PLAYER.gamma_multiply(0.5)));
        }
        plot
    }

    /// Two cycles of the newest note, scaled to fit.
    pub fn scope(&self, ui: &Ui, well: Rect) {
        let (plot, activity) = (Plot::new(ui, well, vec2(4.0, 3.0)), &self.model.activity);
        let hertz = 440.0 * ((self.model.pitch() - 69.0) / 12.0).exp2();
        let wave = standing_wave(&activity.samples, self.model.sample_rate() / hertz);
        let scale = 0.5 / peak(wave).max(0.01);
        let color = if wave.is_empty() { theme::HOVER } else { theme::ACCENT };
        plot.painter.line(plot.sampled(1.0, |x| 0.5 + scale * along(wave, x)), Stroke::new(1.4, color));
    }

    pub(super) fn filter(&mut self, ui: &Ui, unit: Unit, well: Rect) {
        let (plot, index, model) = (self.spectrum(ui, well), unit.index(), &*self.model);
        let height = |gain: f32| egui::remap(20.0 * gain.max(1e-6).log10(), FILTER_DB, 0.0..=1.0);
        let rate = model.activity.voice_rate.unwrap_or(model.sample_rate());
        let curve = |response: FilterResponse| plot.sampled(1.0, |x| height(response.gain(hertz_at(x))));
        plot.level(height(1.0), theme::GRID);
        let set = curve(FilterResponse::new(index, |param| model.get(param), 60.0, rate));
        let heard = curve(FilterResponse::new(index, |param| model.live(param), model.pitch(), rate));
        if set != heard {
            plot.painter.line(set, Stroke::new(1.0, theme::ACCENT.gamma_multiply(0.4)));
        }
        plot.trace(heard, 0.0, theme::ACCENT);

        // The point's height is the gain of a 12 dB filter at its cutoff, which is its Q.
        let [cutoff, q, gain] = [FilterKey::Cutoff, FilterKey::Q, FilterKey::Gain].map(|key| key.of(index));
        let (upright, level) =
            if model.matters(gain) { (gain, 10f32.powf(model.get(gain) / 20.0)) } else { (q, model.get(q)) };
        let name = format!("{} Point", unit_name(unit));
        if let Some(place) = self.point(ui, &plot, &name, [cutoff, upright], height(level)) {
            let decibels = egui::lerp(FILTER_DB, place);
            self.model.hold(upright, if upright == gain { decibels } else { 10f32.powf(decibels / 20.0) });
        }
    }

    pub(super) fn equalizer(&mut self, ui: &Ui, well: Rect) {
        use EqKey::*;
        let (plot, height) = (self.spectrum(ui, well), |decibels| egui::remap(decibels, EQ_DB, 0.0..=1.0));
        plot.level(0.5, theme::GRID);
        let points = {
            let response = eq_response(|param| self.model.live(param), self.model.sample_rate());
            plot.sampled(1.0, |x| height(response(hertz_at(x))))
        };
        plot.trace(points, 0.5, theme::ACCENT);
        for (name, keys) in [
            ("EQ Low point", [LowFrequency, LowGain]),
            ("EQ Low mid point", [LowMidFrequency, LowMidGain]),
            ("EQ High mid point", [HighMidFrequency, HighMidGain]),
            ("EQ High point", [HighFrequency, HighGain]),
        ] {
            let [frequency, gain] = keys.map(|key| key.of(0));
            let has_gain = self.model.matters(gain);
            let level = height(if has_gain { self.model.get(gain) } else { 0.0 });
            if let Some(place) = self.point(ui, &plot, name, [frequency, gain], level).filter(|_| has_gain) {
                self.model.hold(gain, egui::lerp(EQ_DB, place));
            }
        }
    }

    /// A point that sets a frequency as it moves across. Gives the height that it is dragged to.
    fn point(&mut self, ui: &Ui, plot: &Plot, name: &str, params: [Param; 2], height: f32) -> Option<f32> {
        let centre = plot.at(place_of(self.model.get(params[0])), height);
        let grip = plot.grip(ui, ui.scope_id().with(name), centre, 5.0, theme::TEXT, name);
        let [across, up] = params.map(|param| param.spec().name);
        self.explain(&grip, &format!("Drag across for {across} and up for {up}, with Shift for fine steps."));
        if crate::widgets::is_attended(&grip) {
            plot.note(Align2::RIGHT_TOP, &params.map(|param| self.model.text(param)).join("   "));
        }
        let place = plot.place(crate::widgets::moved_to(ui, &grip, centre)?);
        self.model.hold(params[0], hertz_at(place.x));
        Some(place.y)
    }
}
