//! The buttons that apply an FM algorithm. Each shows the algorithm's diagram.

use egui::accesskit::Role;
use egui::{Align2, Rect, Sense, Stroke, Ui, Vec2, WidgetInfo, vec2};
use wavedock_dsp::Algorithm;

use crate::host::Host;
use crate::theme;
use crate::view::common::context::FrameContext;
use crate::widgets::focus::show_focus;
use crate::widgets::plot::Plot;

/// Each operator's row in the diagram, counted from the bottom. A modulator is above all that it modulates.
fn operator_rows(algorithm: &Algorithm) -> Vec<u8> {
    let mut rows = vec![0u8; algorithm.operators.into()];
    // One pass for each operator is enough to lift the top of the longest chain.
    for _ in 0..algorithm.operators {
        for &(from, to) in algorithm.pipes {
            rows[usize::from(from)] = rows[usize::from(from)].max(rows[usize::from(to)] + 1);
        }
    }
    rows
}

/// Shows an algorithm's button. The carriers are filled, and it is highlighted while the sound matches it.
pub fn button<H: Host>(ui: &mut Ui, cx: &mut FrameContext<H>, algorithm: &Algorithm, size: Vec2) {
    let (rect, response) = ui.allocate_exact_size(size, Sense::click());
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, algorithm.name));
    let plot = Plot::new(ui, rect, vec2(2.0, 10.0));
    let rows = operator_rows(algorithm);
    let top_row = f32::from(rows.iter().copied().max().unwrap_or(0));
    // The operators in a row are spread evenly across it.
    let centre = |osc: u8| {
        let row = rows[usize::from(osc)];
        let count_in_row = |rows: &[u8]| rows.iter().filter(|&&other| other == row).count() as f32;
        let x = (count_in_row(&rows[..osc.into()]) + 0.5) / count_in_row(&rows);
        plot.at(x, 0.5 + (f32::from(row) - top_row / 2.0) / top_row.max(2.0))
    };
    let is_applied = algorithm.settings().all(|(param, value)| cx.model.get(param) == value);
    let color = if is_applied || response.hovered() { theme::ACCENT } else { theme::MUTED };
    for &(from, to) in algorithm.pipes {
        plot.painter.line_segment([centre(from), centre(to)], Stroke::new(1.0, color));
    }
    for osc in 0..algorithm.operators {
        let (fill, text_color) = if algorithm.carriers.contains(&osc) {
            (color, theme::BAR)
        } else {
            (theme::CONTROL, theme::TEXT)
        };
        plot.painter.rect_filled(Rect::from_center_size(centre(osc), vec2(10.0, 12.0)), 2, fill);
        plot.painter.text(centre(osc), Align2::CENTER_CENTER, osc + 1, theme::TINY, text_color);
    }
    show_focus(ui, &response);
    cx.explain(
        &response,
        &format!("{}: replaces the pipes. The filled oscillators are heard.", algorithm.name),
    );
    if response.clicked() {
        for (param, value) in algorithm.settings() {
            cx.model.set(param, value);
        }
    }
}
