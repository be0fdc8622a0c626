//! The breakpoint editor that envelopes and drawn LFOs share: points joined by curved segments.

use egui::{Color32, DragValue, Key, Pos2, Rect, Response, Stroke, Ui};
use wavedock_dsp::assets::{Loop, Segment, Shape};
use wavedock_dsp::curve;
use wavedock_dsp::param::Unit;

use crate::host::Host;
use crate::model::names::unit_name;
use crate::model::shapes::{OPTIONAL_STAGES, ShapeEdit, start_of};
use crate::view::common::context::FrameContext;
use crate::widgets::drag::{moved_point, sensitivity};
use crate::widgets::keys;
use crate::widgets::plot::Plot;

/// A dragged point snaps to a grid line that is within this distance on screen.
const SNAP_DISTANCE: f32 = 4.0;
/// The vertical drag, in points, that changes a segment's curvature by 1.
const BEND_DRAG: f32 = 70.0;
/// The drag, in points, that one arrow press on a segment's grip equals.
const BEND_ARROW_DISTANCE: f32 = 3.5;

const DRAWN_HELP: &str = "Drag points and curves; Shift ignores the grid. Double-click adds or removes a point; right-click has more.";
const ADSR_HELP: &str = "Drag points and curves; Shift ignores the grid. For more points, choose Drawn.";

/// A plot of level against time. Times are in seconds for an envelope, and in cycles for an LFO.
pub struct TimePlot {
    pub plot: Plot,
    /// The time at the right edge.
    pub span: f32,
    /// The time between grid lines.
    pub grid_interval: f32,
    /// The level at the bottom: 0 for an envelope, and -1 for an LFO. The top is 1.
    pub min_level: f32,
    pub color: Color32,
}

impl TimePlot {
    /// The screen position of a time and a level.
    pub fn at(&self, time: f32, level: f32) -> Pos2 {
        self.plot.at(time / self.span, (level - self.min_level) / (1.0 - self.min_level))
    }

    /// The time and the level at a screen position, snapped to the grid unless Shift is down.
    pub fn time_and_level(&self, ui: &Ui, point: Pos2) -> (f32, f32) {
        let coordinates = self.plot.coordinates(point);
        let size = self.plot.area.size();
        let ignores_grid = ui.input(|input| input.modifiers.shift);
        let snap = |coordinate: f32, interval: f32, axis_length: f32| {
            let nearest_line = (coordinate / interval).round() * interval;
            let is_near = (nearest_line - coordinate).abs() * axis_length < SNAP_DISTANCE;
            if is_near && !ignores_grid { nearest_line } else { coordinate }
        };
        let x = snap(coordinates.x, self.grid_interval / self.span, size.x);
        let y = snap(coordinates.y, 0.25, size.y).clamp(0.0, 1.0);
        (x * self.span, egui::lerp(self.min_level..=1.0, y))
    }
}

/// An envelope's or an LFO's shape on a plot, for one frame.
pub struct BreakpointEditor<'a> {
    pub unit: Unit,
    pub graph: &'a TimePlot,
    pub shape: &'a Shape<Vec<Segment>>,
    /// The level that the first segment starts from.
    pub start_level: f32,
}

impl BreakpointEditor<'_> {
    /// The screen position of the curve, at a `progress` from 0 to 1 through a segment.
    pub fn position(&self, index: usize, progress: f32) -> Pos2 {
        let segments = &self.shape.segments;
        let segment = segments[index];
        let from = if index == 0 { self.start_level } else { segments[index - 1].level };
        let time = start_of(segments, index) + progress * segment.time;
        self.graph.at(time, egui::lerp(from..=segment.level, curve(progress, segment.curve)))
    }

    /// Draws the shape, and applies the user's edit if there is one.
    pub fn show<H: Host>(&self, ui: &Ui, cx: &mut FrameContext<H>) {
        self.paint();
        // Later controls lie above earlier ones, and their edits take priority.
        let insertion = self.background(ui, cx);
        let bend = self.curve_grips(ui, cx);
        let point_edit = self.point_grips(ui, cx);
        if let Some(edit) = point_edit.or(bend).or(insertion) {
            cx.model.edit_shape(self.unit, edit);
        }
    }

    fn help<H: Host>(&self, cx: &FrameContext<H>) -> &'static str {
        if cx.model.is_drawn(self.unit) { DRAWN_HELP } else { ADSR_HELP }
    }

    /// Paints the loop as a shaded band, the sustain point as a dashed line, and the curve.
    fn paint(&self) {
        let plot = &self.graph.plot;
        let color = self.graph.color;
        if let Some(repeat) = self.shape.repeat {
            let x_range =
                self.position(repeat.first.into(), 0.0).x..=self.position(repeat.last.into(), 1.0).x;
            let band = Rect::from_x_y_ranges(x_range, plot.rect.y_range());
            plot.painter.rect_filled(band, 0, color.gamma_multiply(0.08));
        }
        if let Some(sustain) = self.shape.sustain {
            let x = self.position(sustain.into(), 1.0).x;
            let ends = [Pos2::new(x, plot.rect.top()), Pos2::new(x, plot.rect.bottom())];
            let stroke = Stroke::new(1.0, color.gamma_multiply(0.5));
            plot.painter.extend(egui::Shape::dashed_line(&ends, stroke, 3.0, 3.0));
        }
        let mut points = Vec::new();
        for index in 0..self.shape.segments.len() {
            let length = self.position(index, 0.0).distance(self.position(index, 1.0));
            let pieces = (length / 5.0).clamp(8.0, 96.0) as u8;
            points
                .extend((0..=pieces).map(|piece| self.position(index, f32::from(piece) / f32::from(pieces))));
        }
        let y_of_zero = -self.graph.min_level / 2.0;
        plot.trace(points, y_of_zero, color);
    }

    /// A double-click on the background adds a point there. Enter adds one midway along the longest segment.
    fn background<H: Host>(&self, ui: &Ui, cx: &mut FrameContext<H>) -> Option<ShapeEdit> {
        let surface = self.graph.plot.surface(ui, &format!("{} Graph", unit_name(self.unit)));
        cx.explain(&surface, self.help(cx));
        let point = if surface.double_clicked()
            && let Some(pointer) = surface.interact_pointer_pos()
        {
            pointer
        } else if keys::pressed(ui, &surface, Key::Enter) {
            let segments = &self.shape.segments;
            let longest =
                (0..segments.len()).max_by(|&a, &b| segments[a].time.total_cmp(&segments[b].time))?;
            self.position(longest, 0.5)
        } else {
            return None;
        };
        let (time, level) = self.graph.time_and_level(ui, point);
        Some(ShapeEdit::Insert { time, level })
    }

    /// The small grip in the middle of each segment, which bends it.
    fn curve_grips<H: Host>(&self, ui: &Ui, cx: &mut FrameContext<H>) -> Option<ShapeEdit> {
        let unit = unit_name(self.unit);
        let mut edit = None;
        for (index, segment) in self.shape.segments.iter().enumerate() {
            // A segment that is very short or almost flat would show no bend.
            let extent = self.position(index, 1.0) - self.position(index, 0.0);
            if extent.x < 12.0 || extent.y.abs() < 4.0 {
                continue;
            }
            let name = format!("{unit} Curve {}", index + 1);
            let grip = self.graph.plot.grip(ui, self.position(index, 0.5), 2.2, self.graph.color, &name);
            cx.explain(&grip, "Drag up or down to bend the line. Double-click straightens it.");
            let arrow_distance = BEND_ARROW_DISTANCE * keys::vertical_arrows(ui, &grip);
            let downward = (grip.drag_delta().y - arrow_distance) * sensitivity(ui);
            if keys::is_cleared(ui, &grip) {
                edit = Some(ShapeEdit::Bend { index, curve: 0.0 });
            } else if downward != 0.0 {
                // The sign makes the curve follow the pointer, whether the segment rises or falls.
                let curve = (segment.curve + downward * extent.y.signum() / BEND_DRAG).clamp(-1.0, 1.0);
                edit = Some(ShapeEdit::Bend { index, curve });
            }
        }
        edit
    }

    /// The grip at the end of each segment, which moves or removes that point.
    fn point_grips<H: Host>(&self, ui: &Ui, cx: &mut FrameContext<H>) -> Option<ShapeEdit> {
        let unit = unit_name(self.unit);
        let is_drawn = cx.model.is_drawn(self.unit);
        let mut edit = None;
        for (index, segment) in self.shape.segments.iter().enumerate() {
            let name = format!("{unit} Point {}", index + 1);
            // An ADSR's delay or hold has no grip while its time is zero, as that would cover its
            // neighbour's.
            let is_unused_stage = !is_drawn && OPTIONAL_STAGES.contains(&index) && segment.time == 0.0;
            if is_unused_stage && !ui.ctx().is_being_dragged(Plot::grip_id(ui, &name)) {
                continue;
            }
            let centre = self.position(index, 1.0);
            let grip = self.graph.plot.grip(ui, centre, 4.0, self.graph.color, &name);
            cx.explain(&grip, self.help(cx));
            if keys::is_cleared(ui, &grip) {
                edit = Some(ShapeEdit::Remove(index));
            } else if let Some(point) = moved_point(ui, &grip, centre) {
                let (time, level) = self.graph.time_and_level(ui, point);
                edit = Some(ShapeEdit::Move { index, time, level });
            }
            if is_drawn && let Some(menu_edit) = self.point_menu(ui, &grip, index) {
                edit = Some(menu_edit);
            }
        }
        edit
    }

    /// A drawn point's context menu: its exact time and level, and an envelope's sustain and loop.
    fn point_menu(&self, ui: &Ui, grip: &Response, index: usize) -> Option<ShapeEdit> {
        let segments = &self.shape.segments;
        let menu = keys::context_menu(ui, grip).close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside);
        let shown = menu.show(|ui| {
            keys::start_menu(ui, &format!("Point {}", index + 1));
            let is_envelope = self.graph.min_level == 0.0;
            let mut time = start_of(segments, index + 1);
            let mut level = segments[index].level;
            let mut add_field = |field: DragValue, name: &str| {
                ui.add(field.max_decimals(4).update_while_editing(false)).accessible_name(name).changed()
            };
            let time_field = DragValue::new(&mut time).speed(0.002).prefix("At ").suffix(if is_envelope {
                " s"
            } else {
                ""
            });
            let time_changed = add_field(time_field, "Point time");
            let level_field =
                DragValue::new(&mut level).speed(0.005).prefix("Level ").range(self.graph.min_level..=1.0);
            let level_changed = add_field(level_field, "Point level");

            let mut edit = None;
            if (time_changed || level_changed) && time.is_finite() {
                edit = Some(ShapeEdit::Move { index, time, level });
            }
            if is_envelope && let Some(marker_edit) = sustain_and_loop_items(ui, self.shape, index as u8) {
                edit = Some(marker_edit);
            }
            if segments.len() > 1 && ui.button("Remove the point").clicked() {
                ui.close();
                edit = Some(ShapeEdit::Remove(index));
            }
            edit
        });
        shown?.inner
    }
}

/// The menu items that set an envelope's sustain and loop at point `index`.
fn sustain_and_loop_items(ui: &mut Ui, shape: &Shape<Vec<Segment>>, index: u8) -> Option<ShapeEdit> {
    let repeat = shape.repeat.unwrap_or(Loop { first: 0, last: shape.segments.len() as u8 - 1, times: None });
    let set_loop = |first, last, times| ShapeEdit::Repeat(Some(Loop { first, last, times }));
    let items = [
        (shape.sustain != Some(index), "Sustain here", ShapeEdit::Sustain(Some(index))),
        (shape.sustain.is_some(), "No sustain", ShapeEdit::Sustain(None)),
        (index < repeat.last, "Loop from here", set_loop(index + 1, repeat.last, repeat.times)),
        (repeat.first > 0, "Loop from the start", set_loop(0, repeat.last, repeat.times)),
        (index >= repeat.first, "Loop back from here", set_loop(repeat.first, index, repeat.times)),
        (shape.repeat.is_some(), "No loop", ShapeEdit::Repeat(None)),
    ];
    for (is_offered, text, edit) in items {
        if is_offered && ui.button(text).clicked() {
            ui.close();
            return Some(edit);
        }
    }
    // In the field, a count of zero stands for looping until the key is released.
    let mut times = shape.repeat?.times.unwrap_or(0);
    let text = |times: f64, _| {
        if times == 0.0 { "Loops until release".into() } else { format!("Plays {times} times") }
    };
    let field =
        ui.add(DragValue::new(&mut times).speed(0.1).custom_formatter(text)).accessible_name("Loop count");
    if !field.changed() {
        return None;
    }
    Some(set_loop(repeat.first, repeat.last, (times > 0).then_some(times)))
}
