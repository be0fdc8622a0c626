//! What an oscillator plays: its table in perspective, its sample, its steps, its noise or its string.

use std::f32::consts::PI;

use egui::{Align, Align2, Layout, Rect, Stroke, Ui, UiBuilder, vec2};
use wavedock_dsp::param::{Choose, Key, NoiseColor, OscKey, OscSource, Unit};

use super::response::{frequency_lines, hertz_at};
use crate::model::files::Import;
use crate::model::names::unit_name;
use crate::view::controls::Controls;
use crate::view::dialogs::Dialog;
use crate::widgets::buttons::{FOLDER, PENCIL, icon_button};
use crate::widgets::plot::Plot;
use crate::{Host, theme};

/// The room for the table's name and its buttons.
const BAR: f32 = 28.0;

impl<H: Host> Controls<'_, H> {
    pub(super) fn oscillator(&mut self, ui: &mut Ui, unit: Unit, well: Rect) {
        let mut plot = Plot::new(ui, well, vec2(10.0, 10.0));
        let source = OscSource::from_value(self.model.get(OscKey::Source.of(unit.index())));
        plot.area.min.y += BAR - 6.0;
        match source {
            OscSource::Wavetable => self.table(ui, unit, &plot),
            OscSource::Sample => self.sample(ui, unit, &plot),
            OscSource::Sequence => self.sequence(ui, unit, &plot),
            OscSource::Noise => self.noise(unit, &plot),
            _ => self.string(unit, &plot),
        }
        let bar = well.with_max_y(well.top() + BAR).shrink(3.0);
        let ui =
            &mut ui.new_child(UiBuilder::new().max_rect(bar).layout(Layout::right_to_left(Align::Center)));
        ui.spacing_mut().item_spacing.x = 0.0;
        let mut tool = |ui: &mut Ui, icon, verb: &str, thing: &str, dialog: &dyn Fn() -> Dialog| {
            let response = icon_button(ui, icon, &format!("{verb} {} {thing}", unit_name(unit)));
            self.explain(&response, &format!("{verb} the {thing}."));
            if response.clicked() {
                self.opened = Some(dialog());
            }
        };
        match source {
            OscSource::Wavetable => {
                tool(ui, PENCIL, "Edit", "table", &|| Dialog::table(unit));
                tool(ui, FOLDER, "Import", "table", &|| Dialog::files(Import::Table(unit)));
                self.table_picker(ui, unit);
            }
            OscSource::Sample => {
                tool(ui, FOLDER, "Import", "sample", &|| Dialog::files(Import::Sample(unit)));
                self.sample_bar(ui, unit.index());
            }
            OscSource::Sequence => tool(ui, PENCIL, "Edit", "steps", &|| Dialog::Steps(unit)),
            _ => {}
        }
    }

    /// The slope of its spectrum, over ten octaves.
    fn noise(&self, unit: Unit, plot: &Plot) {
        let color = NoiseColor::from_value(self.model.get(OscKey::Color.of(unit.index())));
        let rate = self.model.live(OscKey::NoiseRate.of(unit.index()));
        let sinc = |x: f32| {
            let angle = PI * hertz_at(x) / rate;
            20.0 * (angle.sin() / angle).abs().max(1e-6).log10()
        };
        let decibels = |x: f32| match color {
            NoiseColor::Pink => 30.0 * (0.5 - x),
            NoiseColor::Red => 60.0 * (0.5 - x),
            NoiseColor::Blue => 30.0 * (x - 0.5),
            NoiseColor::Violet => 60.0 * (x - 0.5),
            NoiseColor::Held => 20.0 + sinc(x),
            NoiseColor::Interpolated => 20.0 + 2.0 * sinc(x),
            _ => 0.0,
        };
        let height = |x: f32| (0.5 + decibels(x) / 64.0).max(0.0);
        // A tangle of sines stands for the roughness of any one moment.
        let rough = |x: f32| 0.05 * ((x * 977.0).sin() * (x * 391.0).sin() + (x * x * 2_311.0).sin() * x);
        frequency_lines(plot);
        plot.painter.line(
            plot.sampled(2.0, |x| (height(x) + rough(x)).max(0.0)),
            Stroke::new(1.0, theme::ACCENT.gamma_multiply(0.3)),
        );
        plot.trace(plot.sampled(1.5, height), 0.0, theme::ACCENT);
        plot.note(Align2::LEFT_TOP, "Spectrum");
    }

    /// The pluck dying away, its overtones first. It is drawn far slower than it swings.
    fn string(&self, unit: Unit, plot: &Plot) {
        let [decay, damping, brightness] = [OscKey::Decay, OscKey::Damping, OscKey::Brightness]
            .map(|key| self.model.live(key.of(unit.index())));
        let partial = |number: f32, x: f32| {
            let fading = 1e-3f32.powf(2.0 * x / decay * (1.0 + 3.0 * damping * (number - 1.0)));
            brightness.powf((number - 1.0) / 2.0) / number * fading * (20.0 * PI * number * x).sin()
        };
        plot.level(0.5, theme::GRID);
        let swing = |x: f32| 0.5 + 0.33 * (1..=5u8).map(|number| partial(number.into(), x)).sum::<f32>();
        plot.trace(plot.sampled(0.7, swing), 0.5, theme::ACCENT);
        plot.note(Align2::LEFT_TOP, "A sketch of the first two seconds");
    }
}
