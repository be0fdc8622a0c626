//! Dividing a page into regions, and a list into cells.

use egui::{Align, Align2, Layout, Rect, ScrollArea, Ui, UiBuilder, vec2};

use crate::theme::{self, GAP};
use crate::widgets::text::fitted_text;

/// A child `Ui` that lays out from the top of `rect` downward. `name` keeps its controls' ids distinct.
pub fn region(ui: &mut Ui, name: &str, rect: Rect) -> Ui {
    ui.new_child(UiBuilder::new().id_salt(name).max_rect(rect).layout(Layout::top_down(Align::Min)))
}

/// A child `Ui` that lays out from the left of `rect`, centred vertically.
pub fn row_in(ui: &mut Ui, rect: Rect) -> Ui {
    ui.new_child(UiBuilder::new().max_rect(rect).layout(Layout::left_to_right(Align::Center)))
}

/// Splits an area into a left and a right part, with a gap centred on `x`.
pub fn split_at_x(area: Rect, x: f32) -> [Rect; 2] {
    [area.with_max_x(x.round() - GAP / 2.0), area.with_min_x(x.round() + GAP / 2.0)]
}

/// Splits an area into a top and a bottom part, with a gap centred on `y`.
pub fn split_at_y(area: Rect, y: f32) -> [Rect; 2] {
    [area.with_max_y(y.round() - GAP / 2.0), area.with_min_y(y.round() + GAP / 2.0)]
}

/// Shows `contents` in a region that scrolls vertically.
pub fn scrolled(ui: &mut Ui, name: &str, rect: Rect, contents: impl FnOnce(&mut Ui)) {
    ScrollArea::vertical().auto_shrink(false).show(&mut region(ui, name, rect), contents);
}

/// Allocates the next row of a list, and divides it into cells of these widths.
pub fn cells<const N: usize>(ui: &mut Ui, height: f32, widths: [f32; N]) -> [Rect; N] {
    let (_, mut rest) = ui.allocate_space(vec2(ui.available_width(), height));
    widths.map(|width| {
        let cell = rest.with_max_x(rest.left() + width);
        rest.min.x += width + 6.0;
        cell
    })
}

/// Draws a list's row of column headings.
pub fn headings<const N: usize>(ui: &mut Ui, widths: [f32; N], names: [&str; N]) {
    for (cell, name) in cells(ui, 16.0, widths).into_iter().zip(names) {
        let rect = cell.translate(vec2(2.0, 0.0));
        fitted_text(ui, rect, Align2::LEFT_CENTER, name, theme::CAPTION, theme::MUTED);
    }
}

/// Whether an item of a scrolling list is visible, or next to a visible one.
///
/// To save time, only such items are laid out. The neighbours are included so that Tab can move on to them.
/// A skipped item must still create its [`region`], or the ids of all later controls would change.
pub fn is_near_view(ui: &Ui, item: Rect) -> bool {
    ui.clip_rect().intersects(item.expand(item.height() + 2.0 * GAP))
}
