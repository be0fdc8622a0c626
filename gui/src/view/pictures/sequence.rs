//! A wave sequence's picture. Each step is a block that shows its wave, with its length as the width and its
//! level as the height.

use egui::{Align2, Key, Pos2, Rect, Stroke, Ui, vec2};
use wavedock_dsp::assets::{Length, MAX_STEPS, Step};
use wavedock_dsp::param::Unit;
use wavedock_presets::Table;

use super::axes::time_span;
use crate::host::Host;
use crate::model::names::unit_name;
use crate::model::sequence::length_name;
use crate::theme;
use crate::view::common::cache::PictureCache;
use crate::view::common::context::FrameContext;
use crate::view::common::waveform::{cycle_at, with_x};
use crate::widgets::drag::moved_point;
use crate::widgets::focus::is_active;
use crate::widgets::keys;
use crate::widgets::plot::Plot;

const HELP: &str = "Drag a step's corner up for its level and across for its length. Double-click copies a step, or removes it by its corner.";

/// Shows the picture on a plot of its own, for the steps dialog.
pub fn show_in_rect<H: Host>(ui: &Ui, cx: &mut FrameContext<H>, unit: Unit, rect: Rect) {
    let mut plot = Plot::new(ui, rect, vec2(10.0, 10.0));
    plot.area.min.y += 16.0;
    show(ui, cx, unit, &plot);
}

pub fn show<H: Host>(ui: &Ui, cx: &mut FrameContext<H>, unit: Unit, plot: &Plot) {
    let osc = unit.index();
    let name = unit_name(unit);
    let mut steps = cx.model.preset().sequence(osc).to_vec();
    // The time in seconds at which each step starts, followed by the time at which the last one ends.
    let mut times = vec![0.0];
    let mut total = 0.0;
    for step in &steps {
        total += cx.model.seconds_of(step.length);
        times.push(total);
    }
    let span = time_span(ui, plot.rect, total.max(1e-3));
    let at = |seconds: f32, level: f32| plot.at(seconds / span, level);
    let seconds_at = |point: Pos2| plot.coordinates(point).x * span;

    let playing = cx.model.activity.source_places[osc].filter(|&position| (position as usize) < steps.len());
    for (index, step) in steps.iter().enumerate() {
        let block = Rect::from_two_pos(at(times[index], 0.0), at(times[index + 1], step.level));
        paint_step(plot, cx.cache, step, block, playing.is_some_and(|position| position as usize == index));
    }
    if let Some(position) = playing {
        let index = position as usize;
        plot.playhead(at(egui::lerp(times[index]..=times[index + 1], position.fract()), 0.0), theme::TEXT);
    }

    let surface = plot.surface(ui, &format!("{name} Steps"));
    cx.explain(&surface, HELP);
    // A double-click copies the step under the pointer, and Enter copies the last step.
    let step_at = |seconds: f32| times[..steps.len()].iter().rposition(|&start| start <= seconds);
    let copied = if surface.double_clicked()
        && let Some(pointer) = surface.interact_pointer_pos()
    {
        step_at(seconds_at(pointer))
    } else if keys::pressed(ui, &surface, Key::Enter) {
        step_at(span)
    } else {
        None
    };

    let mut caption = format!("{} steps", steps.len());
    let mut removed = None;
    for (index, step) in steps.iter_mut().enumerate() {
        let corner = at(times[index + 1], step.level);
        let grip = plot.grip(ui, corner, 3.0, theme::ACCENT, &format!("{name} Step {}", index + 1));
        cx.explain(&grip, HELP);
        if keys::is_cleared(ui, &grip) {
            removed = Some(index);
        } else if let Some(point) = moved_point(ui, &grip, corner) {
            // A tiny sideways movement is ignored, so that dragging the level does not change the rhythm.
            let sideways = point.x - corner.x;
            if sideways.abs() > 0.3 {
                let seconds = if grip.dragged() {
                    seconds_at(point) - times[index]
                } else {
                    // An arrow key scales the length, so that it reaches the next note value at any zoom.
                    cx.model.seconds_of(step.length) * 1.25f32.powf(sideways.signum())
                };
                step.length = cx.model.nearest_length(seconds, step.length);
            }
            step.level = plot.coordinates(point).y.clamp(0.0, 1.0);
        }
        if is_active(&grip) {
            caption = describe(step, index);
        }
    }
    plot.caption(Align2::LEFT_TOP, &caption);

    if let Some(index) = removed
        && steps.len() > 1
    {
        steps.remove(index);
    } else if let Some(index) = copied
        && steps.len() < MAX_STEPS
    {
        steps.insert(index, steps[index].clone());
    }
    cx.model.edit_sequence(osc, |stored| *stored = steps);
}

/// A step's number, length and level, for the picture's caption.
fn describe(step: &Step<Table>, index: usize) -> String {
    let length = match step.length {
        Length::Seconds(seconds) => format!("{:.0} ms", 1e3 * seconds),
        length => length_name(length),
    };
    format!("Step {}:  {length},  {:.0}%", index + 1, 100.0 * step.level)
}

/// Paints a step's block, with its wave and its pitch offset if there is room for them.
fn paint_step(plot: &Plot, cache: &mut PictureCache, step: &Step<Table>, block: Rect, is_playing: bool) {
    // Leave a gap before the next step.
    let block = block.with_max_x((block.right() - 1.5).max(block.left() + 0.5));
    let color = if step.table.is_some() { theme::ACCENT } else { theme::MUTED };
    plot.painter.rect_filled(block, 2, color.gamma_multiply(if is_playing { 0.28 } else { 0.13 }));
    plot.painter.hline(block.x_range(), block.top(), Stroke::new(1.8, color));
    let wave_size = vec2(block.width() - 6.0, (0.6 * block.height()).min(0.8 * block.width()));
    let wave_rect = Rect::from_center_size(block.center(), wave_size);
    if wave_rect.width() > 6.0 {
        let count = wave_rect.width().clamp(8.0, 96.0) as usize;
        let wave = match step.table.as_ref().and_then(|table| cache.frames(table)) {
            Some(frames) => cycle_at(&frames, step.position, count),
            // A step with no table plays noise, which is drawn as a fixed, random-looking line.
            None => (0..count / 2).map(|index| ((index * index) as f32 * 1.7).sin()).collect(),
        };
        let points = with_x(&wave).map(|(x, value)| wave_rect.lerp_inside(vec2(x, 0.5 - value / 2.0)));
        let wave_color = if is_playing { theme::TEXT } else { color };
        plot.painter.line(points.collect(), Stroke::new(1.2, wave_color));
    }
    if step.pitch != 0.0 && block.width() > 18.0 {
        let anchor = block.center_bottom() - vec2(0.0, 2.0);
        plot.painter.text(
            anchor,
            Align2::CENTER_BOTTOM,
            format!("{:+.0}", step.pitch),
            theme::TINY,
            theme::TEXT,
        );
    }
}
