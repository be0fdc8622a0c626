//! A wavetable's picture: its frames in perspective, and the sounding cycle with its warp applied.

use egui::{Align, Align2, CursorIcon, Layout, Pos2, Stroke, Ui};
use wavedock_dsp::param::{Choose, Key, OscKey, Unit, Warp};
use wavedock_presets::Frames;

use crate::host::Host;
use crate::model::Model;
use crate::model::assets::{table_menu, table_name};
use crate::model::names::unit_name;
use crate::theme;
use crate::view::common::context::FrameContext;
use crate::view::common::waveform::{cycle_at, with_x};
use crate::widgets::buttons::icon_button;
use crate::widgets::drag::{KnobEvent, knob_events};
use crate::widgets::icons::{LEFT, RIGHT};
use crate::widgets::picker::Picker;
use crate::widgets::plot::{Plot, simplify};

/// The list of built-in tables, between buttons for the previous and the next.
pub fn table_picker<H: Host>(ui: &mut Ui, model: &mut Model<H>, unit: Unit) {
    let name = format!("{} Table", unit_name(unit));
    let text = table_name(model.preset().table(unit.index()));
    let width = (ui.available_width() - 2.0 * theme::ROW).clamp(40.0, 170.0);
    ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
        if icon_button(ui, LEFT, &format!("Previous {name}")).clicked() {
            model.step_table(unit, -1);
        }
        let picker = Picker { name: &name, caption: "", text: &text, width: Some(width) };
        if let (_, Some(table)) = picker.show(ui, table_menu) {
            model.set_table(unit, table);
        }
        if icon_button(ui, RIGHT, &format!("Next {name}")).clicked() {
            model.step_table(unit, 1);
        }
    });
}

/// Shows an oscillator's table. Dragging the picture moves the oscillator's position.
pub fn show<H: Host>(ui: &Ui, cx: &mut FrameContext<H>, unit: Unit, plot: &Plot) {
    let osc = unit.index();
    let Some(frames) = cx.cache.frames(cx.model.preset().table(osc)) else { return };
    let points_per_cycle = (plot.area.width() / 1.5).clamp(64.0, 320.0) as usize;
    if frames.count() == 1 {
        paint_single_frame(plot, cx.model, osc, &frames, points_per_cycle);
        return;
    }

    let surface = plot.surface(ui, &format!("{} Frames", unit_name(unit)));
    cx.explain(&surface, "The table's frames, first in front. Drag up and down to move through them.");
    let surface = surface.on_hover_cursor(CursorIcon::ResizeVertical);
    // Position runs linearly from 0 to 1, so its plain and normalized values are the same.
    let position = OscKey::Position.of(osc);
    for event in knob_events(ui, &surface, cx.model.get(position), None) {
        match event {
            KnobEvent::Dragged { normalized, fine } => cx.model.drag_to(position, normalized, fine),
            KnobEvent::Stepped(normalized) => cx.model.set(position, normalized),
            _ => {}
        }
    }
    paint_in_perspective(plot, cx.model, osc, &frames, points_per_cycle);
}

/// Paints a table of one frame face on, with the unwarped wave faintly behind it.
fn paint_single_frame<H: Host>(plot: &Plot, model: &Model<H>, osc: usize, frames: &Frames, count: usize) {
    let to_screen = |wave: &[f32]| with_x(wave).map(|(x, value)| plot.at(x, 0.5 + 0.47 * value)).collect();
    plot.grid(8, 4);
    plot.painter
        .line(to_screen(&cycle_at(frames, 0.0, count)), Stroke::new(1.0, theme::ACCENT.gamma_multiply(0.25)));
    plot.trace(to_screen(&warped_cycle(model, osc, frames, 0.0, count)), 0.5, theme::ACCENT);
}

/// Paints evenly spaced cycles from back to front, and then the sounding one. Each has `count` points at
/// most.
fn paint_in_perspective<H: Host>(plot: &Plot, model: &Model<H>, osc: usize, frames: &Frames, count: usize) {
    // A cycle's depth into the screen is its position in the table.
    let project = |x: f32, value: f32, depth: f32| -> Pos2 {
        let scale = 1.0 / (1.0 + 0.3 * depth);
        let offset = depth * scale * 1.3;
        plot.at(0.4 * offset + 0.78 * scale * x, 0.3 + 0.5 * offset - 0.06 * x * scale + 0.27 * scale * value)
    };
    let project_wave =
        |wave: &[f32], depth: f32| with_x(wave).map(|(x, value)| project(x, value, depth)).collect();

    let slices = (plot.area.height() / 6.0).clamp(8.0, 28.0) as u8;
    for slice in (0..=slices).rev() {
        let depth = f32::from(slice) / f32::from(slices);
        // Distant cycles are bluer and fainter, as a depth cue.
        let color = theme::ACCENT.lerp_to_gamma(theme::PLAYER, depth).gamma_multiply(0.42 - 0.2 * depth);
        let points = project_wave(&cycle_at(frames, depth, count / 2), depth);
        plot.painter.line(simplify(points), Stroke::new(1.0, color));
    }

    let last_frame = (frames.count() - 1) as f32;
    let mut position = model.live_value(OscKey::Position.of(osc));
    if model.get(OscKey::Stepped.of(osc)) != 0.0 {
        position = (position * last_frame).round() / last_frame;
    }
    let wave = warped_cycle(model, osc, frames, position, count);
    let edges = with_x(&wave).map(|(x, value)| [project(x, value, position), project(x, 0.0, position)]);
    plot.gradient_strip(edges, 0.2 * plot.area.height(), theme::ACCENT.gamma_multiply(0.55));
    plot.glow(project_wave(&wave, position), theme::ACCENT.lerp_to_gamma(theme::TEXT, 0.45));
    let frame_number = (position * last_frame).round() + 1.0;
    plot.caption(Align2::RIGHT_BOTTOM, &format!("{frame_number} / {}", frames.count()));
}

/// The cycle at a position in the table, after the oscillator's warp, as `count` points.
fn warped_cycle<H: Host>(
    model: &Model<H>,
    osc: usize,
    frames: &Frames,
    position: f32,
    count: usize,
) -> Vec<f32> {
    let warp = Warp::from_value(model.get(OscKey::Warp.of(osc)));
    let amount = model.live_value(OscKey::WarpAmount.of(osc));
    let wave = cycle_at(frames, position, count);
    if warp == Warp::Off {
        return wave;
    }
    let interpolate = |phase: f32| {
        let fractional_index = phase * (count - 1) as f32;
        let index = (fractional_index as usize).min(count - 2);
        egui::lerp(wave[index]..=wave[index + 1], fractional_index - index as f32)
    };
    with_x(&wave).map(|(phase, _)| warp.at(amount, phase.clamp(1e-3, 0.999), interpolate)).collect()
}
