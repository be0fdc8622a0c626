//! The FM algorithms, as pictures to click.

use egui::accesskit::Role;
use egui::{Align2, Rect, Sense, Stroke, Ui, Vec2, WidgetInfo, vec2};
use wavedock_dsp::Algorithm;

use crate::view::controls::Controls;
use crate::widgets::plot::Plot;
use crate::widgets::show_focus;
use crate::{Host, theme};

impl<H: Host> Controls<'_, H> {
    /// An algorithm's picture: modulators above what they modulate, and the carriers filled.
    pub(super) fn algorithm(&mut self, ui: &mut Ui, algorithm: &Algorithm, size: Vec2) {
        let (rect, response) = ui.allocate_exact_size(size, Sense::click());
        response.widget_info(|| WidgetInfo::labeled(Role::Button, true, algorithm.name));
        let (plot, count) = (Plot::new(ui, rect, vec2(2.0, 10.0)), usize::from(algorithm.operators));
        let mut heights = vec![0u8; count];
        for &(from, to) in algorithm.pipes.iter().cycle().take(count * algorithm.pipes.len()) {
            heights[usize::from(from)] = heights[usize::from(from)].max(heights[usize::from(to)] + 1);
        }
        let tallest = f32::from(heights.iter().copied().max().unwrap_or(0));
        let centre = |osc: u8| {
            let height = heights[usize::from(osc)];
            let beside = |among: &[u8]| among.iter().filter(|&&other| other == height).count() as f32;
            let x = (beside(&heights[..osc.into()]) + 0.5) / beside(&heights);
            plot.at(x, 0.5 + (f32::from(height) - tallest / 2.0) / tallest.max(2.0))
        };
        let is_applied = algorithm.settings().all(|(param, value)| self.model.get(param) == value);
        let color = if is_applied || response.hovered() { theme::ACCENT } else { theme::MUTED };
        for &(from, to) in algorithm.pipes {
            plot.painter.line_segment([centre(from), centre(to)], Stroke::new(1.0, color));
        }
        for osc in 0..algorithm.operators {
            let (fill, ink) = if algorithm.carriers.contains(&osc) {
                (color, theme::BAR)
            } else {
                (theme::CONTROL, theme::TEXT)
            };
            plot.painter.rect_filled(Rect::from_center_size(centre(osc), vec2(10.0, 12.0)), 2, fill);
            plot.painter.text(centre(osc), Align2::CENTER_CENTER, osc + 1, theme::TINY, ink);
        }
        show_focus(ui, &response);
        self.explain(
            &response,
            &format!("{}: replaces the pipes. The filled oscillators are heard.", algorithm.name),
        );
        if response.clicked() {
            algorithm.settings().for_each(|(param, value)| self.model.change(param, value));
        }
    }
}
