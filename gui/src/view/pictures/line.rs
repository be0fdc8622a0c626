//! A line of points and curves, as envelopes and drawn LFOs have, and how it is edited.

use egui::{Color32, DragValue, Key, Pos2, Rect, Response, Stroke, Ui};
use wavedock_dsp::assets::{Loop, Segment, Shape};
use wavedock_dsp::curve;
use wavedock_dsp::param::Unit;

use crate::Host;
use crate::model::names::unit_name;
use crate::model::shapes::{Edit, start_of};
use crate::view::controls::Controls;
use crate::widgets::plot::Plot;
use crate::widgets::{keys, moved_to, turn};

/// A point jumps to a grid line that is within this many points.
const MAGNET: f32 = 4.0;

/// A plot with time across and level up.
pub struct Graph {
    pub plot: Plot,
    pub span: f32,
    /// The time between grid lines.
    pub tick: f32,
    /// The level at the bottom: 0 or -1.
    pub floor: f32,
    pub color: Color32,
}

impl Graph {
    pub fn at(&self, time: f32, level: f32) -> Pos2 {
        self.plot.at(time / self.span, (level - self.floor) / (1.0 - self.floor))
    }

    /// The time and the level at a point, snapped to the grid unless Shift is down.
    pub fn read(&self, ui: &Ui, point: Pos2) -> (f32, f32) {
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
    pub fn course(&self, segments: &[Segment], first: f32) -> impl Fn(usize, f32) -> Pos2 {
        move |index, share| {
            let start = start_of(segments, index);
            let (from, segment) =
                (index.checked_sub(1).map_or(first, |last| segments[last].level), segments[index]);
            self.at(
                start + share * segment.time,
                egui::lerp(from..=segment.level, curve(share, segment.curve)),
            )
        }
    }
}

impl<H: Host> Controls<'_, H> {
    /// `first` is the level that it starts from.
    pub(super) fn line(
        &mut self,
        ui: &Ui,
        unit: Unit,
        graph: &Graph,
        shape: &Shape<Vec<Segment>>,
        first: f32,
    ) {
        let (plot, segments, name) = (&graph.plot, &shape.segments, unit_name(unit));
        let (course, is_drawn, color) =
            (graph.course(segments, first), self.model.is_drawn(unit), graph.color);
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
        let pieces = |index| (course(index, 0.0).distance(course(index, 1.0)) / 5.0).clamp(8.0, 96.0) as u8;
        let shares = |count: u8| (0..=count).map(move |piece| f32::from(piece) / f32::from(count));
        let points =
            (0..segments.len()).flat_map(|index| shares(pieces(index)).map(move |share| (index, share)));
        plot.trace(points.map(|(index, share)| course(index, share)).collect(), -graph.floor / 2.0, color);

        let (mut edit, surface) = (None, plot.surface(ui, &format!("{name} Graph")));
        let help = match is_drawn {
            true => {
                "Drag points and curves; Shift ignores the grid. Double-click adds or removes a point; right-click has more."
            }
            false => "Drag points and curves; Shift ignores the grid. For more points, choose Drawn.",
        };
        self.explain(&surface, help);
        if let Some(pointer) = surface.interact_pointer_pos().filter(|_| surface.double_clicked()) {
            let (time, level) = graph.read(ui, pointer);
            edit = Some(Edit::Insert { time, level });
        } else if keys::pressed(ui, &surface, Key::Enter) {
            let longest = (0..segments.len()).max_by(|&a, &b| segments[a].time.total_cmp(&segments[b].time));
            edit = longest
                .map(|index| graph.read(ui, course(index, 0.5)))
                .map(|(time, level)| Edit::Insert { time, level });
        }
        for (index, segment) in segments.iter().enumerate() {
            let (rise, label) =
                (course(index, 1.0) - course(index, 0.0), format!("{name} Curve {}", index + 1));
            if rise.x < 12.0 || rise.y.abs() < 4.0 {
                continue;
            }
            let grip = plot.grip(ui, ui.scope_id().with(&label), course(index, 0.5), 2.2, color, &label);
            self.explain(&grip, "Drag up or down to bend the line. Double-click straightens it.");
            let fall = (grip.drag_delta().y - 3.5 * keys::steps(ui, &grip)) * turn::fineness(ui);
            if keys::is_cleared(ui, &grip) {
                edit = Some(Edit::Bend { index, curve: 0.0 });
            } else if fall != 0.0 {
                let curve = (segment.curve + fall * rise.y.signum() / 70.0).clamp(-1.0, 1.0);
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
            if keys::is_cleared(ui, &grip) {
                edit = Some(Edit::Remove(index));
            } else if let Some((time, level)) = moved_to(ui, &grip, centre).map(|point| graph.read(ui, point))
            {
                edit = Some(Edit::Move { index, time, level });
            }
            if is_drawn {
                edit = point_menu(ui, &grip, graph, shape, index).or(edit);
            }
        }
        edit.into_iter().for_each(|edit| self.model.edit_line(unit, edit));
    }
}

/// A drawn point's exact place, and for an envelope where it waits for the key and what it repeats.
fn point_menu(
    ui: &Ui,
    grip: &Response,
    graph: &Graph,
    shape: &Shape<Vec<Segment>>,
    index: usize,
) -> Option<Edit> {
    let menu = keys::context_menu(ui, grip).close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside);
    let shown = menu.show(|ui| {
        keys::start_menu(ui, &format!("Point {}", index + 1));
        let is_envelope = graph.floor == 0.0;
        let (mut time, mut level) = (start_of(&shape.segments, index + 1), shape.segments[index].level);
        let at =
            DragValue::new(&mut time).speed(0.002).prefix("At ").suffix(if is_envelope { " s" } else { "" });
        let high = DragValue::new(&mut level).speed(0.005).prefix("Level ").range(graph.floor..=1.0);
        let fields = [(at, "Point time"), (high, "Point level")];
        let changed = fields.map(|(field, name)| {
            ui.add(field.max_decimals(4).update_while_editing(false)).accessible_name(name).changed()
        });
        let moved =
            (changed.contains(&true) && time.is_finite()).then_some(Edit::Move { index, time, level });
        let marked = if is_envelope { marks(ui, shape, index as u8) } else { None };
        let removed = (shape.segments.len() > 1 && ui.button("Remove the point").clicked())
            .then_some(Edit::Remove(index));
        removed.inspect(|_| ui.close()).or(marked).or(moved)
    });
    shown?.inner
}

fn marks(ui: &mut Ui, shape: &Shape<Vec<Segment>>, index: u8) -> Option<Edit> {
    let repeat = shape.repeat.unwrap_or(Loop { first: 0, last: shape.segments.len() as u8 - 1, times: None });
    let looping = |first, last, times| Edit::Repeat(Some(Loop { first, last, times }));
    let items = [
        (shape.sustain != Some(index), "Sustain here", Edit::Sustain(Some(index))),
        (shape.sustain.is_some(), "No sustain", Edit::Sustain(None)),
        (index < repeat.last, "Loop from here", looping(index + 1, repeat.last, repeat.times)),
        (repeat.first > 0, "Loop from the start", looping(0, repeat.last, repeat.times)),
        (index >= repeat.first, "Loop back from here", looping(repeat.first, index, repeat.times)),
        (shape.repeat.is_some(), "No loop", Edit::Repeat(None)),
    ];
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
    let field =
        ui.add(DragValue::new(&mut times).speed(0.1).custom_formatter(text)).accessible_name("Loop count");
    field.changed().then(|| looping(repeat.first, repeat.last, Some(times).filter(|&times| times > 0)))
}
