//! The pictures of envelopes and LFOs.

use egui::{Align2, Rect, Ui, vec2};
use wavedock_dsp::assets::{LfoStep, Segment};
use wavedock_dsp::param::{EnvKey, Key, LfoKey, LfoShape, Unit};

use super::axes::time_span;
use super::breakpoints::{BreakpointEditor, TimePlot};
use crate::host::Host;
use crate::model::Model;
use crate::model::names::unit_name;
use crate::theme;
use crate::view::common::context::{DialogRequest, FrameContext};
use crate::widgets::buttons::icon_button;
use crate::widgets::icons::PENCIL;
use crate::widgets::plot::Plot;

/// An envelope's editable curve, on a time axis that fits it.
pub fn envelope<H: Host>(ui: &Ui, cx: &mut FrameContext<H>, unit: Unit, rect: Rect) {
    let shape = cx.model.shape_of(unit);
    let mut plot = Plot::new(ui, rect, vec2(9.0, 9.0));
    // Leave room under the curve for the axis labels.
    plot.area.max.y -= 8.0;
    let duration = shape.segments.iter().map(|segment| segment.time).sum::<f32>().max(0.01);
    let span = time_span(ui, rect, 1.12 * duration);

    // The Stretch knob scales all the envelope's times. The grid shows real time, after that scaling.
    let stretch = cx.model.get(EnvKey::Stretch.of(unit.index()));
    let grid_seconds = round_grid_interval(span * stretch);
    let graph = TimePlot {
        plot,
        span,
        grid_interval: grid_seconds / stretch,
        min_level: 0.0,
        color: theme::ENVELOPE,
    };
    graph.plot.grid(1, 4);
    for line in (1..=(span / graph.grid_interval) as u8).map(f32::from) {
        let x = line * graph.grid_interval / span;
        graph.plot.vline(x, theme::GRID);
        graph.plot.axis_label(x, &time_label(line * grid_seconds));
    }

    let editor = BreakpointEditor { unit, graph: &graph, shape: &shape, start_level: 0.0 };
    editor.show(ui, cx);
    if let Some(position) = cx.model.activity.envelope_places[unit.index()] {
        let segment = (position as usize).min(shape.segments.len() - 1);
        let progress = (position - segment as f32).min(1.0);
        graph.plot.playhead(editor.position(segment, progress), graph.color);
    }
    if unit.index() == 0 {
        graph.plot.caption(Align2::RIGHT_TOP, "Amplitude");
    }
}

/// An interval of 1, 2 or 5 times a power of ten that divides `span` into fewer than nine parts.
fn round_grid_interval(span: f32) -> f32 {
    let decade = 10f32.powf((span / 8.0).log10().floor());
    let multiple = [1.0, 2.0, 5.0].into_iter().find(|multiple| span / (multiple * decade) < 9.0);
    decade * multiple.unwrap_or(10.0)
}

/// A time as an axis label, to a tenth of a millisecond.
fn time_label(seconds: f32) -> String {
    let milliseconds = (seconds * 1e4).round() / 10.0;
    if milliseconds < 1e3 { format!("{milliseconds} ms") } else { format!("{} s", milliseconds / 1e3) }
}

/// One cycle of an LFO. A drawn shape and steps can be edited in place.
pub fn lfo<H: Host>(ui: &mut Ui, cx: &mut FrameContext<H>, unit: Unit, rect: Rect) {
    match cx.model.lfo_wave(unit.index()) {
        LfoShape::Drawn => {
            let graph = cycle_plot(ui, cx.model, unit, rect, 8);
            let shape = cx.model.shape_of(unit);
            // The cycle repeats, so it starts at the level where it ends.
            let start_level = shape.segments.last().map_or(0.0, |last| last.level);
            BreakpointEditor { unit, graph: &graph, shape: &shape, start_level }.show(ui, cx);
            paint_playhead(cx.model, unit, &graph, |phase| Segment::cycle_at(&shape.segments, phase));
        }
        LfoShape::Steps => {
            lfo_steps(ui, cx, unit, rect);
            if pencil_clicked(ui, cx, unit, rect, "steps") {
                cx.open_dialog(DialogRequest::Steps(unit));
            }
        }
        wave => {
            // A random shape is drawn as a fixed example, so its playhead shows the true phase but not
            // the level.
            let graph = cycle_plot(ui, cx.model, unit, rect, 8);
            paint_wave(cx.model, unit, &graph, |phase| wave.at(phase));
            if pencil_clicked(ui, cx, unit, rect, "shape") {
                cx.model.start_drawing(unit);
            }
        }
    }
}

/// Shows the pencil button in the corner of an LFO's picture. `noun` names what it edits.
fn pencil_clicked<H: Host>(
    ui: &mut Ui,
    cx: &mut FrameContext<H>,
    unit: Unit,
    picture: Rect,
    noun: &str,
) -> bool {
    let rect = Rect::from_min_size(picture.right_top() + vec2(-25.0, 3.0), vec2(theme::ROW, theme::ROW));
    ui.painter().rect_filled(rect, theme::ROUNDING, theme::CARD.gamma_multiply(0.85));
    let mut corner = ui.new_child(egui::UiBuilder::new().max_rect(rect));
    let pencil = icon_button(&mut corner, PENCIL, &format!("Edit {} {noun}", unit_name(unit)));
    cx.explain(&pencil, &format!("Edit the {noun}."));
    pencil.clicked()
}

/// An LFO's steps, whose levels are set by dragging across them.
pub fn lfo_steps<H: Host>(ui: &Ui, cx: &mut FrameContext<H>, unit: Unit, rect: Rect) {
    let steps = cx.model.preset().lfo_steps(unit.index()).to_vec();
    let graph = cycle_plot(ui, cx.model, unit, rect, steps.len());
    paint_wave(cx.model, unit, &graph, |phase| LfoStep::cycle_at(&steps, phase));
    let surface = graph.plot.surface(ui, &format!("{} Graph", unit_name(unit)));
    cx.explain(&surface, "Drag across the steps to set their levels. The pencil has their slopes and waves.");

    // Both ends of a step move together, so that it keeps its slope.
    let mut set_level = |index: usize, level: f32| {
        cx.model.edit_lfo_steps(unit.index(), |steps| {
            let step = &mut steps[index];
            step.to = (level + step.to - step.from).clamp(-1.0, 1.0);
            step.from = level;
        });
    };
    for (index, y) in graph.plot.drawn_by_pointer(&surface, steps.len()) {
        let (_, snapped_level) = graph.time_and_level(ui, graph.plot.at(0.0, y));
        set_level(index, snapped_level);
    }
    let y_of_step = |index: usize| 0.5 + steps[index].from / 2.0;
    if let Some((index, y)) = graph.plot.drawn_by_keys(ui, &surface, steps.len(), y_of_step) {
        set_level(index, 2.0 * y - 1.0);
    }
}

/// An empty plot of one LFO cycle, with a line at the phase where a note starts it.
fn cycle_plot<H: Host>(ui: &Ui, model: &Model<H>, unit: Unit, rect: Rect, columns: usize) -> TimePlot {
    let plot = Plot::new(ui, rect, vec2(9.0, 9.0));
    plot.grid(columns, 4);
    plot.vline(model.get(LfoKey::Phase.of(unit.index())), theme::FAINT.gamma_multiply(0.5));
    TimePlot { plot, span: 1.0, grid_interval: 0.125, min_level: -1.0, color: theme::LFO }
}

/// Paints an LFO's wave and its playhead. `level_at` gives the level at a phase from 0 up to, but
/// excluding, 1.
fn paint_wave<H: Host>(model: &Model<H>, unit: Unit, graph: &TimePlot, level_at: impl Fn(f32) -> f32) {
    graph.plot.trace(graph.plot.sample(1.0, |x| 0.5 + 0.5 * level_at(x.min(0.9999))), 0.5, graph.color);
    paint_playhead(model, unit, graph, level_at);
}

/// Marks the newest voice's phase, if the LFO is running.
fn paint_playhead<H: Host>(model: &Model<H>, unit: Unit, graph: &TimePlot, level_at: impl Fn(f32) -> f32) {
    if let Some(phase) = model.activity.lfo_phases[unit.index()] {
        graph.plot.playhead(graph.at(phase, level_at(phase)), graph.color);
    }
}
