//! What an oscillator plays: its table in perspective, its sample, its steps, its noise or its string.

use std::f32::consts::PI;

use egui::{Align, Align2, CursorIcon, Layout, Mesh, Pos2, Rect, Stroke, Ui, UiBuilder, vec2};
use wavedock_dsp::assets::Length;
use wavedock_dsp::param::{Choose, Key, NoiseColor, OscKey, OscSource, Unit};
use wavedock_presets::Frames;

use super::{along, peak};
use crate::model::files::Import;
use crate::model::materials::table_menu;
use crate::model::names::unit_name;
use crate::view::controls::Controls;
use crate::view::dialogs::Dialog;
use crate::widgets::buttons::{FOLDER, LEFT, PENCIL, RIGHT, icon_button};
use crate::widgets::fitted_text;
use crate::widgets::knob::{self, Turn};
use crate::widgets::picker::Picker;
use crate::widgets::plot::Plot;
use crate::{Host, theme};

/// The room for the table's name and its buttons.
const BAR: f32 = 28.0;

/// A table's cycle at a position from 0 to 1, as `count` points scaled to fit between -1 and 1.
fn cycle(frames: &Frames, position: f32, count: usize) -> Vec<f32> {
    let (place, size) = (position * (frames.count() - 1) as f32, frames.size());
    let frame = |index: usize| &frames.samples()[index.min(frames.count() - 1) * size..][..size];
    let (near, far) = (frame(place as usize), frame(place as usize + 1));
    // Each point is the mean of its stretch, which calms the ringing beside an edge.
    let point = |index: usize| {
        let stretch = index * size / count..((index + 1) * size).div_ceil(count);
        let length = stretch.len() as f32;
        stretch.map(|index| egui::lerp(near[index]..=far[index], place.fract())).sum::<f32>() / length
    };
    let mut wave: Vec<_> = (0..count).map(point).collect();
    // Both ends stand where the cycle joins itself, so that an edge there is drawn.
    let seam = (wave[0] + wave[count - 1]) / 2.0;
    (wave[0], wave[count - 1]) = (seam, seam);
    let scale = peak(&wave).max(1.0);
    wave.into_iter().map(|value| value / scale).collect()
}

impl<H: Host> Controls<'_, H> {
    pub(super) fn oscillator(&mut self, ui: &mut Ui, unit: Unit, well: Rect) {
        let mut plot = Plot::new(ui, well, vec2(10.0, 10.0));
        let source = OscSource::from_value(self.model.get(OscKey::Source.of(unit.index())));
        plot.area.min.y += BAR - 6.0;
        match source {
            OscSource::Wavetable => self.table(ui, unit, &plot),
            OscSource::Sample => self.sample(ui, unit, &plot),
            OscSource::Sequence => self.sequence(unit, &plot),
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
                tool(ui, FOLDER, "Import", "sample", &|| Dialog::files(Import::Sample(unit)))
            }
            OscSource::Sequence => tool(ui, PENCIL, "Edit", "steps", &|| Dialog::Steps(unit)),
            _ => {}
        }
    }

    fn table_picker(&mut self, ui: &mut Ui, unit: Unit) {
        let (name, text) = (format!("{} Table", unit_name(unit)), self.model.table_name(unit));
        let width = (ui.available_width() - 2.0 * theme::ROW).clamp(40.0, 170.0);
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            if icon_button(ui, LEFT, &format!("Previous {name}")).clicked() {
                self.model.step_table(unit, -1);
            }
            let picker = Picker { name: &name, caption: "", text: &text, width: Some(width) };
            if let (_, Some(table)) = picker.show(ui, table_menu) {
                self.model.set_table(unit, table);
            }
            if icon_button(ui, RIGHT, &format!("Next {name}")).clicked() {
                self.model.step_table(unit, 1);
            }
        });
    }

    fn table(&mut self, ui: &Ui, unit: Unit, plot: &Plot) {
        let (osc, position) = (unit.index(), OscKey::Position.of(unit.index()));
        let Some(frames) = self.pictures.frames(osc, self.model.preset().table(osc)) else { return };
        let count = (plot.area.width() / 2.0).clamp(64.0, 256.0) as usize;
        if frames.count() == 1 {
            let wave = cycle(&frames, 0.0, count);
            plot.level(0.5, theme::GRID);
            let point = |(index, value): (usize, &f32)| {
                plot.at(index as f32 / (count - 1) as f32, 0.5 + 0.47 * value)
            };
            return plot.trace(wave.iter().enumerate().map(point).collect(), 0.5, theme::ACCENT);
        }

        let surface = plot.surface(ui, &format!("{} Frames", unit_name(unit)));
        self.explain(&surface, "The table's frames, first in front. Drag up and down to move through them.");
        for turn in knob::turns(
            ui,
            &surface.on_hover_cursor(CursorIcon::ResizeVertical),
            self.model.get(position),
            None,
        ) {
            match turn {
                Turn::Dragged { position: place, fine } => self.model.drag(position, place, fine),
                Turn::Stepped(place) => self.model.nudge(position, place),
                _ => {}
            }
        }

        let project = |x: f32, value: f32, depth: f32| {
            let size = 1.0 / (1.0 + 0.3 * depth);
            let far = depth * size * 1.3;
            plot.at(0.4 * far + 0.78 * size * x, 0.3 + 0.48 * far - 0.06 * x * size + 0.27 * size * value)
        };
        let line = |depth: f32, count: usize| -> Vec<Pos2> {
            let point = |(index, value)| project(index as f32 / (count - 1) as f32, value, depth);
            cycle(&frames, depth, count).into_iter().enumerate().map(point).collect()
        };
        let ghosts = (plot.area.height() / 7.0).clamp(8.0, 24.0) as u8;
        for depth in (0..=ghosts).rev().map(|ghost| f32::from(ghost) / f32::from(ghosts)) {
            let color = theme::ACCENT.gamma_multiply(0.3 - 0.16 * depth);
            plot.painter.line(line(depth, count / 2), Stroke::new(1.0, color));
        }
        let (mut depth, last) = (self.model.live(position), (frames.count() - 1) as f32);
        if self.model.get(OscKey::Stepped.of(osc)) != 0.0 {
            depth = (depth * last).round() / last;
        }
        let (live, mut sheet) = (line(depth, count), Mesh::default());
        for (index, point) in (0..).zip(&live) {
            sheet.colored_vertex(*point, theme::ACCENT.gamma_multiply(0.4));
            let foot = project(index as f32 / (count - 1) as f32, 0.0, depth);
            sheet.colored_vertex(foot, theme::ACCENT.gamma_multiply(0.1));
            if index > 0 {
                sheet.add_triangle(2 * index - 2, 2 * index - 1, 2 * index);
                sheet.add_triangle(2 * index - 1, 2 * index, 2 * index + 1);
            }
        }
        plot.painter.add(sheet);
        plot.painter.line(live, Stroke::new(2.0, theme::ACCENT.lerp_to_gamma(theme::TEXT, 0.35)));
        plot.note(Align2::RIGHT_BOTTOM, &format!("{} / {}", (depth * last).round() + 1.0, frames.count()));
    }

    fn sample(&mut self, ui: &Ui, unit: Unit, plot: &Plot) {
        let osc = unit.index();
        let Some(sample) = self.model.preset().sample(osc) else {
            return plot.note(Align2::CENTER_CENTER, "No sample yet: import one.");
        };
        let title = plot.well.with_max_y(plot.well.top() + BAR).shrink2(vec2(8.0, 0.0));
        let title = title.with_max_x(title.right() - theme::ROW);
        fitted_text(ui, title, Align2::LEFT_CENTER, sample.name(), theme::BODY, theme::TEXT);
        let peaks = self.pictures.peaks(osc, sample);
        for side in [0.5, -0.5] {
            plot.shade(&plot.sampled(1.0, |x| 0.5 + side * along(peaks, x)), 0.5, theme::ACCENT);
        }
        let own = sample.loop_range().unwrap_or(0..sample.length());
        let [first, last] = [own.start, own.end].map(|frame| frame as f32 / sample.length() as f32);
        for (key, range, height, color) in [
            (OscKey::LoopStart, first..=last, 0.0, theme::PLAYER),
            (OscKey::LoopEnd, first..=last, 0.0, theme::PLAYER),
            (OscKey::Start, 0.0..=1.0, 1.0, theme::TEXT),
        ] {
            let (param, x) = (key.of(osc), egui::lerp(range.clone(), self.model.get(key.of(osc))));
            plot.painter.line_segment([plot.at(x, 0.0), plot.at(x, 1.0)], Stroke::new(1.0, color));
            let name = format!("{} {} marker", unit_name(unit), param.spec().name);
            let grip = plot.grip(ui, ui.scope_id().with(&name), plot.at(x, height), 4.0, color, &name);
            self.explain(&grip, param.spec().help);
            if let Some(pointer) = grip.interact_pointer_pos().filter(|_| grip.dragged()) {
                self.model.hold(param, egui::remap_clamp(plot.place(pointer).x, range, 0.0..=1.0));
            }
        }
    }

    /// Each step is as wide as it is long and as high as it is loud.
    fn sequence(&self, unit: Unit, plot: &Plot) {
        let steps = self.model.preset().sequence(unit.index());
        let seconds = |length| match length {
            Length::Synced(division, feel) => division.beats(feel) * self.model.seconds_per_beat(),
            Length::Seconds(seconds) => seconds,
            _ => 1.0,
        };
        let (total, mut left) = (steps.iter().map(|step| seconds(step.length)).sum::<f32>(), 0.0);
        for step in steps {
            let right = left + seconds(step.length) / total;
            let block =
                Rect::from_two_pos(plot.at(left, 0.0), plot.at(right, step.level)).shrink2(vec2(0.5, 0.0));
            let color = if step.table.is_some() { theme::ACCENT } else { theme::MUTED };
            plot.painter.rect_filled(block, 1, color.gamma_multiply(0.25));
            plot.painter.hline(block.x_range(), block.top(), Stroke::new(2.0, color));
            if step.pitch != 0.0 && block.width() > 18.0 {
                let text = format!("{:+.0}", step.pitch);
                plot.painter.text(
                    block.center_bottom(),
                    Align2::CENTER_BOTTOM,
                    text,
                    theme::TINY,
                    theme::TEXT,
                );
            }
            left = right;
        }
        plot.note(Align2::LEFT_TOP, &format!("{} steps", steps.len()));
    }

    /// The slope of its spectrum, over ten octaves.
    fn noise(&self, unit: Unit, plot: &Plot) {
        let color = NoiseColor::from_value(self.model.get(OscKey::Color.of(unit.index())));
        let rate = self.model.live(OscKey::NoiseRate.of(unit.index()));
        let sinc = |x: f32| {
            let angle = PI * 20.0 * 1_000f32.powf(x) / rate;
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
        plot.trace(plot.sampled(1.5, |x| (0.5 + decibels(x) / 64.0).max(0.0)), 0.0, theme::ACCENT);
        plot.note(Align2::LEFT_TOP, "Spectrum, 20 Hz to 20 kHz");
    }

    /// The fundamental dying away. It is drawn far slower than it swings.
    fn string(&self, unit: Unit, plot: &Plot) {
        let decay = self.model.live(OscKey::Decay.of(unit.index()));
        let swing = |x: f32| 0.5 + 0.5 * 1e-3f32.powf(2.0 * x / decay) * (32.0 * PI * x).sin();
        plot.trace(plot.sampled(1.0, swing), 0.5, theme::ACCENT);
        plot.note(Align2::LEFT_TOP, "The first two seconds");
    }
}
