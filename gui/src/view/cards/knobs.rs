//! Arranging knobs in a grid.

use egui::{Ui, Vec2, vec2};
use wavedock_dsp::Param;

use crate::host::Host;
use crate::theme;
use crate::view::common::context::FrameContext;
use crate::view::controls::param::param_control;
use crate::widgets::knob::KNOB_SIZE;
use crate::widgets::text::text_size;

/// The narrowest that a knob can be. A long caption makes it wider.
const MIN_KNOB_WIDTH: f32 = 47.0;
/// The width of every knob when there is room, so that knobs line up from card to card.
const PREFERRED_KNOB_WIDTH: f32 = 74.0;

/// Knobs that have been arranged in rows, so that their size is known before they are drawn.
pub struct KnobGrid {
    /// Each knob's parameter and caption, row by row.
    knobs: Vec<(Param, String)>,
    column_widths: Vec<f32>,
}

impl KnobGrid {
    /// Spreads knobs evenly over as few rows as fit in `width`, but no fewer than `min_rows`.
    pub fn new(ui: &Ui, knobs: Vec<(Param, String)>, width: f32, min_rows: usize) -> Self {
        let min_width = |caption| (text_size(ui, caption, theme::CAPTION).x + 4.0).max(MIN_KNOB_WIDTH);
        let min_widths: Vec<f32> = knobs.iter().map(|(_, caption)| min_width(caption)).collect();
        // In a grid with some number of columns, each must be as wide as its widest knob.
        let min_column_width = |columns: usize, column: usize| {
            min_widths.iter().skip(column).step_by(columns).copied().fold(0.0, f32::max)
        };
        let min_grid_width =
            |columns: usize| (0..columns).map(|column| min_column_width(columns, column)).sum::<f32>();
        let columns = (min_rows..=knobs.len())
            .map(|rows| knobs.len().div_ceil(rows))
            .find(|&columns| min_grid_width(columns) <= width)
            .unwrap_or(1);

        let preferred_width_fits = PREFERRED_KNOB_WIDTH * columns as f32 <= width
            && min_widths.iter().all(|&width| width <= PREFERRED_KNOB_WIDTH);
        let spare_per_column = ((width - min_grid_width(columns)) / columns as f32).floor();
        let padding = spare_per_column.clamp(0.0, PREFERRED_KNOB_WIDTH - MIN_KNOB_WIDTH);
        let column_width = |column| {
            if preferred_width_fits {
                PREFERRED_KNOB_WIDTH
            } else {
                min_column_width(columns, column) + padding
            }
        };
        let column_widths = (0..columns).map(column_width).collect();
        Self { knobs, column_widths }
    }

    pub fn width(&self) -> f32 {
        self.column_widths.iter().take(self.knobs.len()).sum()
    }

    pub fn height(&self) -> f32 {
        self.knobs.len().div_ceil(self.column_widths.len()) as f32 * KNOB_SIZE.y
    }

    /// Draws the knobs. `ui` must lay out from the top down.
    pub fn show<H: Host>(&self, ui: &mut Ui, cx: &mut FrameContext<H>) {
        ui.spacing_mut().item_spacing = Vec2::ZERO;
        for row in self.knobs.chunks(self.column_widths.len()) {
            ui.horizontal(|ui| {
                for ((param, caption), &width) in row.iter().zip(&self.column_widths) {
                    param_control(ui, cx, *param, Some(caption), Some(vec2(width, KNOB_SIZE.y)));
                }
            });
        }
    }
}

/// Shows knobs with these parameters and captions, in as few rows as fit the available width.
pub fn show_knobs<H: Host>(ui: &mut Ui, cx: &mut FrameContext<H>, knobs: Vec<(Param, String)>) {
    let grid = KnobGrid::new(ui, knobs, ui.available_width(), 1);
    ui.vertical(|ui| grid.show(ui, cx));
}
