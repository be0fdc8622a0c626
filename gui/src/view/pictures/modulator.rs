//! Envelopes and LFOs, drawn and dragged.

use egui::{Align2, Rect, Ui, vec2};
use wavedock_dsp::assets::{LfoStep, Segment};
use wavedock_dsp::param::{EnvKey, Key, LfoKey, LfoShape, Unit};

use super::held_scale;
use super::line::Graph;
use crate::model::names::unit_name;
use crate::view::controls::Controls;
use crate::view::dialogs::Dialog;
use crate::widgets::buttons::{PENCIL, icon_button};
use crate::widgets::plot::Plot;
use crate::{Host, theme};

impl<H: Host> Controls<'_, H> {
    pub(super) fn envelope(&mut self, ui: &mut Ui, unit: Unit, well: Rect) {
        let (shape, mut plot) = (self.model.line(unit), Plot::new(ui, well, vec2(9.0, 9.0)));
        // Room for the times, under the line.
        plot.area.max.y -= 8.0;
        let fitting = 1.12 * shape.segments.iter().map(|segment| segment.time).sum::<f32>().max(0.01);
        let span = held_scale(ui, well, fitting);

        let stretch = self.model.get(EnvKey::Stretch.of(unit.index()));
        let decade = 10f32.powf((span * stretch / 8.0).log10().floor());
        let seconds = decade
            * [1.0, 2.0, 5.0].into_iter().find(|step| span * stretch / (step * decade) < 9.0).unwrap_or(10.0);
        let graph = Graph { plot, span, tick: seconds / stretch, floor: 0.0, color: theme::ENVELOPE };
        graph.plot.grid(1, 4);
        for line in (1..=(span / graph.tick) as u8).map(f32::from) {
            let milliseconds = (line * seconds * 1e4).round() / 10.0;
            let text = if milliseconds < 1e3 {
                format!("{milliseconds} ms")
            } else {
                format!("{} s", milliseconds / 1e3)
            };
            graph.plot.upright(line * graph.tick / span, theme::GRID);
            graph.plot.mark(line * graph.tick / span, &text);
        }
        self.line(ui, unit, &graph, &shape, 0.0);
        if let Some(place) = self.model.activity.envelope_places[unit.index()] {
            let index = (place as usize).min(shape.segments.len() - 1);
            graph.plot.playhead(
                graph.course(&shape.segments, 0.0)(index, (place - index as f32).min(1.0)),
                graph.color,
            );
        }
        if unit.index() == 0 {
            graph.plot.note(Align2::RIGHT_TOP, "Amplitude");
        }
    }

    pub(super) fn lfo(&mut self, ui: &mut Ui, unit: Unit, well: Rect) {
        let wave = self.model.lfo_wave(unit.index());
        if wave == LfoShape::Steps {
            self.lfo_steps(ui, unit, well);
        } else {
            let (graph, shape) = (self.cycle(ui, unit, well, 8), self.model.line(unit));
            if wave == LfoShape::Drawn {
                self.line(ui, unit, &graph, &shape, shape.segments.last().map_or(0.0, |last| last.level));
                return self.phase(unit, &graph, |phase| Segment::cycle_at(&shape.segments, phase));
            }
            // The random shapes are drawn as an example, so only the time is true.
            self.wave(unit, &graph, |phase| wave.at(phase));
        }
        let thing = if wave == LfoShape::Steps { "steps" } else { "shape" };
        let place = Rect::from_min_size(well.right_top() + vec2(-25.0, 3.0), vec2(theme::ROW, theme::ROW));
        ui.painter().rect_filled(place, theme::ROUNDING, theme::CARD.gamma_multiply(0.85));
        let mut corner = ui.new_child(egui::UiBuilder::new().max_rect(place));
        let pencil = icon_button(&mut corner, PENCIL, &format!("Edit {} {thing}", unit_name(unit)));
        self.explain(&pencil, &format!("Edit the {thing}."));
        match (pencil.clicked(), wave) {
            (true, LfoShape::Steps) => self.opened = Some(Dialog::Steps(unit)),
            (true, _) => self.model.start_drawing(unit),
            _ => {}
        }
    }

    pub fn lfo_steps(&mut self, ui: &Ui, unit: Unit, well: Rect) {
        let steps = self.model.preset().lfo_steps(unit.index()).to_vec();
        let graph = self.cycle(ui, unit, well, steps.len());
        self.wave(unit, &graph, |phase| LfoStep::cycle_at(&steps, phase));
        let surface = graph.plot.surface(ui, &format!("{} Graph", unit_name(unit)));
        self.explain(
            &surface,
            "Drag across the steps to set their levels. The pencil has their slopes and waves.",
        );
        let snapped = |(index, height)| (index, graph.read(ui, graph.plot.at(0.0, height)).1);
        let stepped = graph.plot.stepped(ui, &surface, steps.len(), |index| 0.5 + steps[index].from / 2.0);
        let swept = graph.plot.swept(&surface, steps.len()).into_iter().map(snapped);
        for (index, level) in swept.chain(stepped.map(|(index, height)| (index, 2.0 * height - 1.0))) {
            self.model.edit_steps(unit.index(), |steps| {
                let step = &mut steps[index];
                (step.from, step.to) = (level, (level + step.to - step.from).clamp(-1.0, 1.0));
            });
        }
    }

    /// An empty graph of one cycle, with a line where a note starts it.
    fn cycle(&self, ui: &Ui, unit: Unit, well: Rect, columns: usize) -> Graph {
        let plot = Plot::new(ui, well, vec2(9.0, 9.0));
        plot.grid(columns, 4);
        plot.upright(self.model.get(LfoKey::Phase.of(unit.index())), theme::FAINT.gamma_multiply(0.5));
        Graph { plot, span: 1.0, tick: 0.125, floor: -1.0, color: theme::LFO }
    }

    fn wave(&self, unit: Unit, graph: &Graph, level: impl Fn(f32) -> f32) {
        graph.plot.trace(graph.plot.sampled(1.0, |x| 0.5 + 0.5 * level(x.min(0.9999))), 0.5, graph.color);
        self.phase(unit, graph, level);
    }

    fn phase(&self, unit: Unit, graph: &Graph, level: impl Fn(f32) -> f32) {
        if let Some(phase) = self.model.activity.lfo_phases[unit.index()] {
            graph.plot.playhead(graph.at(phase, level(phase)), graph.color);
        }
    }
}
