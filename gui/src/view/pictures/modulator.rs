//! Envelopes and LFOs, drawn and dragged.

use egui::{Align2, Color32, Popup, Pos2, Rect, Response, Stroke, Ui, vec2};
use wavedock_dsp::assets::{LfoStep, Loop, Segment, Shape};
use wavedock_dsp::curve;
use wavedock_dsp::param::{EnvKey, Key, Kind, LfoKey, LfoShape, Unit};

use crate::model::names::unit_name;
use crate::model::shapes::Edit;
use crate::view::controls::{Controls, color_of};
use crate::view::dialogs::Dialog;
use crate::widgets::buttons::{PENCIL, icon_button};
use crate::widgets::dragged_to;
use crate::widgets::plot::Plot;
use crate::{Host, theme};

/// A point jumps to a grid line that is within this many points.
const MAGNET: f32 = 4.0;

/// A plot with time across and level up.
struct Graph {
    plot: Plot,
    span: f32,
    /// The time between grid lines.
    tick: f32,
    /// The level at the bottom: 0 or -1.
    floor: f32,
    color: Color32,
}

impl Graph {
    fn at(&self, time: f32, level: f32) -> Pos2 {
        self.plot.at(time / self.span, (level - self.floor) / (1.0 - self.floor))
    }

    /// The time and the level at a point, snapped to the grid unless Shift is down.
    fn read(&self, ui: &Ui, point: Pos2) -> (f32, f32) {
        let (place, size) = (self.plot.place(point), self.plot.area.size());
        let snap = |place: f32, cell: f32, points: f32| {
            let line = (place / cell).round() * cell;
            if (line - place).abs() * points < MAGNET && !ui.input(|input| input.modifiers.shift) {
                line
            } else {
                place
            }
        };
        let height = snap(place.y, 0.25, size.y).clamp(0.0, 1.0);
        (snap(place.x, self.tick / self.span, size.x) * self.span, egui::lerp(self.floor..=1.0, height))
    }

    /// The point a `share` of the way through each segment.
    fn course(&self, segments: &[Segment], first: f32) -> impl Fn(usize, f32) -> Pos2 {
        move |index, share| {
            let start: f32 = segments[..index].iter().map(|segment| segment.time).sum();
            let (from, segment) =
                (index.checked_sub(1).map_or(first, |last| segments[last].level), segments[index]);
            self.at(
                start + share * segment.time,
                egui::lerp(from..=segment.level, curve(share, segment.curve)),
            )
        }
    }

    fn playhead(&self, point: Pos2) {
        self.plot.painter.vline(
            point.x,
            self.plot.well.y_range(),
            Stroke::new(1.0, self.color.gamma_multiply(0.5)),
        );
        self.plot.painter.circle_filled(point, 3.5, Color32::WHITE);
    }
}

impl<H: Host> Controls<'_, H> {
    pub(super) fn envelope(&mut self, ui: &mut Ui, unit: Unit, well: Rect) {
        let (shape, mut plot) = (self.model.line(unit), Plot::new(ui, well, vec2(9.0, 9.0)));
        // Room for the times, under the line.
        plot.area.max.y -= 8.0;
        let fitting = 1.12 * shape.segments.iter().map(|segment| segment.time).sum::<f32>().max(0.01);
        // The scale holds still under a drag.
        let (id, is_dragging) = (ui.scope_id().with("span"), ui.ctx().dragged_id().is_some());
        let held = ui.data(|data| data.get_temp(id)).filter(|_| is_dragging && self.is_in_hand(ui, well));
        let span = held.unwrap_or(fitting);
        ui.data_mut(|data| data.insert_temp(id, span));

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
            graph.playhead(graph.course(&shape.segments, 0.0)(index, (place - index as f32).min(1.0)));
        }
        if unit.index() == 0 {
            graph.plot.note(Align2::RIGHT_TOP, "Amplitude");
        }
    }

    fn is_in_hand(&self, ui: &Ui, well: Rect) -> bool {
        ui.input(|input| input.pointer.press_origin()).is_some_and(|origin| well.expand(6.0).contains(origin))
    }

    pub(super) fn lfo(&mut self, ui: &mut Ui, unit: Unit, well: Rect) {
        let (lfo, plot) = (unit.index(), Plot::new(ui, well, vec2(9.0, 9.0)));
        let (wave, graph) = (
            self.model.lfo_wave(lfo),
            Graph { plot, span: 1.0, tick: 0.125, floor: -1.0, color: theme::LFO },
        );
        let (steps, shape) = (self.model.preset().lfo_steps(lfo).to_vec(), self.model.line(unit));
        let level = |phase: f32| match wave {
            LfoShape::Drawn => Segment::cycle_at(&shape.segments, phase),
            LfoShape::Steps => LfoStep::cycle_at(&steps, phase),
            _ => wave.at(phase),
        };
        graph.plot.grid(if wave == LfoShape::Steps { steps.len() } else { 8 }, 4);
        graph.plot.upright(self.model.get(LfoKey::Phase.of(lfo)), theme::FAINT.gamma_multiply(0.5));
        if wave == LfoShape::Drawn {
            self.line(ui, unit, &graph, &shape, shape.segments.last().map_or(0.0, |last| last.level));
        } else {
            graph.plot.trace(graph.plot.sampled(1.0, |x| 0.5 + 0.5 * level(x.min(0.9999))), 0.5, theme::LFO);
            if wave == LfoShape::Steps {
                self.paint_steps(ui, unit, &graph, steps.len());
            }
            let (thing, corner) = (if wave == LfoShape::Steps { "steps" } else { "shape" }, well.right_top());
            let place = Rect::from_min_size(corner + vec2(-25.0, 3.0), vec2(theme::ROW, theme::ROW));
            let mut corner = ui.new_child(egui::UiBuilder::new().max_rect(place));
            let pencil = icon_button(&mut corner, PENCIL, &format!("Edit {} {thing}", unit_name(unit)));
            self.explain(&pencil, &format!("Edit the {thing}."));
            match (pencil.clicked(), wave) {
                (true, LfoShape::Steps) => self.opened = Some(Dialog::Steps(unit)),
                (true, _) => self.model.start_drawing(unit),
                _ => {}
            }
        }
        // The random shapes are drawn as an example, so only the time is true.
        if let Some(phase) = self.model.activity.lfo_phases[lfo] {
            graph.playhead(graph.at(phase, level(phase)));
        }
    }

    fn paint_steps(&mut self, ui: &Ui, unit: Unit, graph: &Graph, count: usize) {
        let surface = graph.plot.surface(ui, &format!("{} Graph", unit_name(unit)));
        self.explain(
            &surface,
            "Drag across the steps to set their levels. The pencil has their slopes and waves.",
        );
        for (index, height) in graph.plot.swept(&surface, count) {
            let (_, level) = graph.read(ui, graph.plot.at(0.0, height));
            self.model.edit_steps(unit.index(), |steps| {
                let step = &mut steps[index];
                (step.from, step.to) = (level, (level + step.to - step.from).clamp(-1.0, 1.0));
            });
        }
    }

    fn line(&mut self, ui: &Ui, unit: Unit, graph: &Graph, shape: &Shape<Vec<Segment>>, first: f32) {
        let (plot, segments, name) = (&graph.plot, &shape.segments, unit_name(unit));
        let (course, is_drawn, color) =
            (graph.course(segments, first), self.model.is_drawn(unit), color_of(unit.kind()));
        if let Some(repeat) = shape.repeat {
            let across = course(repeat.first.into(), 0.0).x..=course(repeat.last.into(), 1.0).x;
            plot.painter.rect_filled(
                Rect::from_x_y_ranges(across, plot.well.y_range()),
                0,
                color.gamma_multiply(0.08),
            );
        }
        if let Some(x) = shape.sustain.map(|index| course(index.into(), 1.0).x) {
            let ends = [plot.well.top(), plot.well.bottom()].map(|y| Pos2::new(x, y));
            plot.painter.extend(egui::Shape::dashed_line(
                &ends,
                Stroke::new(1.0, color.gamma_multiply(0.5)),
                3.0,
                3.0,
            ));
        }
        let points =
            (0..segments.len()).flat_map(|index| (0..=24u8).map(move |part| (index, f32::from(part) / 24.0)));
        plot.trace(points.map(|(index, share)| course(index, share)).collect(), -graph.floor / 2.0, color);

        let (mut edit, surface) = (None, plot.surface(ui, &format!("{name} Graph")));
        let help = match is_drawn {
            true => {
                "Drag points and curves; Shift ignores the grid. Double-click adds a point or removes one."
            }
            false => "Drag points and curves; Shift ignores the grid. For more points, choose Drawn.",
        };
        self.explain(&surface, help);
        if let Some(pointer) = surface.interact_pointer_pos().filter(|_| surface.double_clicked()) {
            let (time, level) = graph.read(ui, pointer);
            edit = Some(Edit::Insert { time, level });
        }
        for (index, segment) in segments.iter().enumerate() {
            let (rise, label) =
                (course(index, 1.0) - course(index, 0.0), format!("{name} Curve {}", index + 1));
            if rise.x < 12.0 || rise.y.abs() < 4.0 {
                continue;
            }
            let grip = plot.grip(ui, ui.scope_id().with(&label), course(index, 0.5), 2.2, color, &label);
            self.explain(&grip, "Drag up or down to bend the line. Double-click straightens it.");
            if grip.double_clicked() {
                edit = Some(Edit::Bend { index, curve: 0.0 });
            } else if grip.drag_delta().y != 0.0 {
                let curve = (segment.curve + grip.drag_delta().y * rise.y.signum() / 70.0).clamp(-1.0, 1.0);
                edit = Some(Edit::Bend { index, curve });
            }
        }
        for (index, segment) in segments.iter().enumerate() {
            let (centre, label) = (course(index, 1.0), format!("{name} Point {}", index + 1));
            let id = ui.scope_id().with(&label);
            // A delay or a hold of no length would only cover its neighbour.
            if !is_drawn && matches!(index, 0 | 2) && segment.time == 0.0 && !ui.ctx().is_being_dragged(id) {
                continue;
            }
            let grip = plot.grip(ui, id, centre, 4.0, color, &label);
            self.explain(&grip, help);
            if grip.double_clicked() {
                edit = Some(Edit::Remove(index));
            } else if let Some((time, level)) =
                dragged_to(ui, &grip, centre).map(|point| graph.read(ui, point))
            {
                edit = Some(Edit::Move { index, time, level });
            }
            if is_drawn && unit.kind() == Kind::Env {
                edit = point_menu(&grip, shape, index as u8).or(edit);
            }
        }
        edit.into_iter().for_each(|edit| self.model.edit_line(unit, edit));
    }
}

/// Where a drawn envelope waits for the key, and what it repeats.
fn point_menu(grip: &Response, shape: &Shape<Vec<Segment>>, index: u8) -> Option<Edit> {
    let repeat = shape.repeat.unwrap_or(Loop { first: 0, last: shape.segments.len() as u8 - 1, times: None });
    let looping = |first, last, times| Edit::Repeat(Some(Loop { first, last, times }));
    let items = [
        (shape.sustain != Some(index), "Sustain here", Edit::Sustain(Some(index))),
        (shape.sustain.is_some(), "No sustain", Edit::Sustain(None)),
        (index < repeat.last, "Loop from here", looping(index + 1, repeat.last, repeat.times)),
        (index >= repeat.first, "Loop back from here", looping(repeat.first, index, repeat.times)),
        (shape.repeat.is_some(), "No loop", Edit::Repeat(None)),
        (shape.segments.len() > 1, "Remove the point", Edit::Remove(index.into())),
    ];
    let menu = Popup::context_menu(grip).close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside);
    let shown = menu.show(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        if let Some((.., edit)) =
            items.into_iter().find(|&(offered, text, _)| offered && ui.button(text).clicked())
        {
            ui.close();
            return Some(edit);
        }
        let mut times = shape.repeat?.times.unwrap_or(0);
        let text = |times: f64, _| {
            if times == 0.0 { "Loops until release".into() } else { format!("Plays {times} times") }
        };
        let field = ui.add(egui::DragValue::new(&mut times).speed(0.1).custom_formatter(text));
        field.changed().then(|| looping(repeat.first, repeat.last, Some(times).filter(|&times| times > 0)))
    });
    shown?.inner
}
