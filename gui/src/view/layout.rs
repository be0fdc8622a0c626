//! Cutting a page into parts, and a list into cells.

use egui::{Align, Align2, Layout, Rect, ScrollArea, Ui, UiBuilder, vec2};

use crate::theme::{self, GAP};
use crate::widgets::fitted_text;

/// A part of the page to lay out in, from the top down.
pub fn region(ui: &mut Ui, name: &str, rect: Rect) -> Ui {
    ui.new_child(UiBuilder::new().id_salt(name).max_rect(rect).layout(Layout::top_down(Align::Min)))
}

/// The two sides of a gap at `x`.
pub fn columns(area: Rect, x: f32) -> [Rect; 2] {
    [area.with_max_x(x.round() - GAP / 2.0), area.with_min_x(x.round() + GAP / 2.0)]
}

/// The two sides of a gap at `y`.
pub fn bands(area: Rect, y: f32) -> [Rect; 2] {
    [area.with_max_y(y.round() - GAP / 2.0), area.with_min_y(y.round() + GAP / 2.0)]
}

pub fn scrolled(ui: &mut Ui, name: &str, rect: Rect, contents: impl FnOnce(&mut Ui)) {
    ScrollArea::vertical().auto_shrink(false).show(&mut region(ui, name, rect), contents);
}

/// The next line of a list, cut into cells of these widths.
pub fn cells<const N: usize>(ui: &mut Ui, height: f32, widths: [f32; N]) -> [Rect; N] {
    let (_, mut rest) = ui.allocate_space(vec2(ui.available_width(), height));
    widths.map(|width| {
        let cell = rest.with_max_x(rest.left() + width);
        rest.min.x += width + 6.0;
        cell
    })
}

/// A cell to lay out in, from the left.
pub fn inside(ui: &mut Ui, cell: Rect) -> Ui {
    ui.new_child(UiBuilder::new().max_rect(cell).layout(Layout::left_to_right(Align::Center)))
}

pub fn headings<const N: usize>(ui: &mut Ui, widths: [f32; N], names: [&str; N]) {
    for (cell, name) in cells(ui, 16.0, widths).into_iter().zip(names) {
        fitted_text(
            ui,
            cell.translate(vec2(2.0, 0.0)),
            Align2::LEFT_CENTER,
            name,
            theme::CAPTION,
            theme::MUTED,
        );
    }
}

/// Whether a part of a list is in view or next to come. Only those are laid out, and Tab can go on to them.
/// The others must still have their [`region`], or the ids of all that follows would change.
pub fn is_near_view(ui: &Ui, part: Rect) -> bool {
    ui.clip_rect().intersects(part.expand(part.height() + 2.0 * GAP))
}
