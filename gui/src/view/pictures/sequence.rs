//! A wave sequence: each step is as wide as it is long and as high as it is loud, and shows its wave.

use egui::{Align2, Key, Rect, Stroke, Ui, vec2};
use wavedock_dsp::assets::{Length, MAX_STEPS, Step};
use wavedock_dsp::param::Unit;
use wavedock_presets::Table;

use super::held_scale;
use super::table::{cycle, spread};
use crate::model::names::unit_name;
use crate::model::sequence::length_name;
use crate::view::controls::Controls;
use crate::widgets::plot::Plot;
use crate::widgets::{is_attended, keys, moved_to};
use crate::{Host, theme};

const HELP: &str = "Drag a step's corner up for its level and across for its length. Double-click copies a step, or removes it by its corner.";

impl<H: Host> Controls<'_, H> {
    /// In a well of its own.
    pub fn sequence_alone(&mut self, ui: &Ui, unit: Unit, well: Rect) {
        let mut plot = Plot::new(ui, well, vec2(10.0, 10.0));
        plot.area.min.y += 16.0;
        self.sequence(ui, unit, &plot);
    }

    pub(super) fn sequence(&mut self, ui: &Ui, unit: Unit, plot: &Plot) {
        let (osc, name) = (unit.index(), unit_name(unit));
        let mut steps = self.model.preset().sequence(osc).to_vec();
        let mut edges = vec![0.0];
        steps.iter().for_each(|step| edges.push(edges[edges.len() - 1] + self.model.seconds_of(step.length)));
        let span = held_scale(ui, plot.well, edges[steps.len()].max(1e-3));
        let at = |seconds: f32, level: f32| plot.at(seconds / span, level);
        let place = self.model.activity.source_places[osc].filter(|&place| (place as usize) < steps.len());
        for (index, step) in steps.iter().enumerate() {
            let block = Rect::from_two_pos(at(edges[index], 0.0), at(edges[index + 1], step.level));
            self.step(plot, step, block, place.is_some_and(|place| place as usize == index));
        }
        if let Some((index, share)) = place.map(|place| (place as usize, place.fract())) {
            plot.playhead(at(egui::lerp(edges[index]..=edges[index + 1], share), 0.0), theme::TEXT);
        }

        let surface = plot.surface(ui, &format!("{name} Steps"));
        self.explain(&surface, HELP);
        let pointed = surface.interact_pointer_pos().filter(|_| surface.double_clicked());
        let seconds =
            pointed
                .map(|point| plot.place(point).x * span)
                .or(keys::pressed(ui, &surface, Key::Enter).then_some(span));
        let copied =
            seconds.and_then(|seconds| edges[..steps.len()].iter().rposition(|&edge| edge <= seconds));
        let (mut note, mut removed) = (format!("{} steps", steps.len()), None);
        for (index, step) in steps.iter_mut().enumerate() {
            let (corner, label) = (at(edges[index + 1], step.level), format!("{name} Step {}", index + 1));
            let grip = plot.grip(ui, ui.scope_id().with(&label), corner, 3.0, theme::ACCENT, &label);
            self.explain(&grip, HELP);
            if keys::is_cleared(ui, &grip) {
                removed = Some(index);
            } else if let Some(point) = moved_to(ui, &grip, corner) {
                let mut seconds = plot.place(point).x * span - edges[index];
                if !grip.dragged() && point.x != corner.x {
                    // An arrow must get to the next note value, however wide the step is drawn.
                    seconds =
                        self.model.seconds_of(step.length) * 1.25f32.powf((point.x - corner.x).signum());
                }
                // Meaning to change the level should not change the rhythm.
                if (point.x - corner.x).abs() > 0.3 {
                    step.length = self.model.length_near(seconds, step.length);
                }
                step.level = plot.place(point).y.clamp(0.0, 1.0);
            }
            if is_attended(&grip) {
                let length = match step.length {
                    Length::Seconds(seconds) => format!("{:.0} ms", 1e3 * seconds),
                    length => length_name(length),
                };
                note = format!("Step {}:  {length},  {:.0}%", index + 1, 100.0 * step.level);
            }
        }
        plot.note(Align2::LEFT_TOP, &note);
        if let Some(index) = removed.filter(|_| steps.len() > 1) {
            steps.remove(index);
        } else if let Some(index) = copied.filter(|_| steps.len() < MAX_STEPS) {
            steps.insert(index, steps[index].clone());
        }
        self.model.edit_sequence(osc, |own| *own = steps);
    }

    fn step(&mut self, plot: &Plot, step: &Step<Table>, block: Rect, is_playing: bool) {
        let block = block.with_max_x((block.right() - 1.5).max(block.left() + 0.5));
        let color = if step.table.is_some() { theme::ACCENT } else { theme::MUTED };
        plot.painter.rect_filled(block, 2, color.gamma_multiply(if is_playing { 0.28 } else { 0.13 }));
        plot.painter.hline(block.x_range(), block.top(), Stroke::new(1.8, color));
        let room = Rect::from_center_size(
            block.center(),
            vec2(block.width() - 6.0, (0.6 * block.height()).min(0.8 * block.width())),
        );
        if room.width() > 6.0 {
            let count = room.width().clamp(8.0, 96.0) as usize;
            let wave = match step.table.as_ref().and_then(|table| self.pictures.frames(table)) {
                Some(frames) => cycle(&frames, step.position, count),
                None => (0..count / 2).map(|index| ((index * index) as f32 * 1.7).sin()).collect(),
            };
            let points = spread(&wave).map(|(x, value)| room.lerp_inside(vec2(x, 0.5 - value / 2.0)));
            plot.painter
                .line(points.collect(), Stroke::new(1.2, if is_playing { theme::TEXT } else { color }));
        }
        if step.pitch != 0.0 && block.width() > 18.0 {
            plot.painter.text(
                block.center_bottom() - vec2(0.0, 2.0),
                Align2::CENTER_BOTTOM,
                format!("{:+.0}", step.pitch),
                theme::TINY,
                theme::TEXT,
            );
        }
    }
}
