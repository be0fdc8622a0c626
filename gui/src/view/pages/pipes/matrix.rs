//! The routing as a matrix, with a column for each unit's output and a row for each input.

use egui::accesskit::Role;
use egui::{Align2, Rect, Sense, Ui, WidgetInfo, pos2, vec2};
use wavedock_dsp::param::{Node, Port};

use super::badge::{badge, cable_name};
use crate::host::Host;
use crate::model::names::display_name;
use crate::model::pipes::{RoutingGraph, ports_of};
use crate::theme;
use crate::view::common::context::FrameContext;
use crate::widgets::focus::{is_active, show_focus};
use crate::widgets::text::fitted_text;

/// The width of the inputs' names, on the left.
const LABEL_WIDTH: f32 = 108.0;
const ROW_HEIGHT: f32 = 22.0;

/// Shows the matrix in a scroll area, whose visible part on screen is `viewport`.
pub fn show<H: Host>(ui: &mut Ui, cx: &mut FrameContext<H>, viewport: Rect) {
    let RoutingGraph { nodes, cables } = cx.model.routing_graph();
    // The units' inputs, and then the voice's output.
    let mut ports: Vec<_> = nodes.iter().flat_map(|&node| ports_of(Some(node))).collect();
    ports.extend(ports_of(None));
    let column_width =
        ((viewport.width() - LABEL_WIDTH - 14.0) / nodes.len().max(1) as f32).floor().min(96.0);
    let size = vec2(LABEL_WIDTH + column_width * nodes.len() as f32, ROW_HEIGHT * (ports.len() as f32 + 1.5));
    let (_, area) = ui.allocate_space(size);
    let cell = |column: usize, top: f32| {
        let left = area.left() + LABEL_WIDTH + column_width * column as f32;
        Rect::from_min_size(pos2(left, top), vec2(column_width, ROW_HEIGHT)).shrink(1.5)
    };
    for (row, &to) in ports.iter().enumerate() {
        let top = area.top() + ROW_HEIGHT * (row as f32 + 1.2);
        // A line separates each unit's inputs from the previous unit's.
        if row > 0 && ports[row - 1].node() != to.node() {
            ui.painter().hline(area.x_range().shrink(2.0), top, (1.0, theme::HOVER));
        }
        let label = Rect::from_min_size(pos2(area.left(), top), vec2(LABEL_WIDTH - 6.0, ROW_HEIGHT));
        let name = display_name(&to.to_string());
        fitted_text(ui, label, Align2::RIGHT_CENTER, &name, theme::SMALL, theme::MUTED);
        for (column, &from) in nodes.iter().enumerate() {
            let rect = cell(column, top);
            if let Some(&cable) = cables.iter().find(|cable| cable.from == from && cable.to == to) {
                badge(ui, cx, cable, rect);
            } else if ui.is_rect_visible(rect.expand(2.0 * ROW_HEIGHT)) {
                empty_cell(ui, cx, rect, from, to);
            }
        }
    }
    // The column headings are painted over the top of the viewport, so that they do not scroll away.
    let headings = viewport.with_max_y(viewport.top() + 1.2 * ROW_HEIGHT);
    ui.painter().rect_filled(headings, theme::ROUNDING + 1, theme::INSET);
    for (column, node) in nodes.iter().enumerate() {
        let rect = cell(column, viewport.top() + 3.0).expand(1.5);
        fitted_text(
            ui,
            rect,
            Align2::CENTER_CENTER,
            &display_name(&node.to_string()),
            theme::CAPTION,
            theme::TEXT,
        );
    }
}

/// A cell with no cable. Clicking it adds one.
fn empty_cell<H: Host>(ui: &Ui, cx: &mut FrameContext<H>, rect: Rect, from: Node, to: Port) {
    let response = ui.interact(rect, ui.scope_id().with((from, to)), Sense::click());
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, cable_name(from, to)));
    ui.painter().rect_filled(rect, 3, if response.hovered() { theme::HOVER } else { theme::CARD });
    show_focus(ui, &response);
    if is_active(&response) {
        cx.hint = Some(format!("{}. Click to connect them.", cable_name(from, to)));
    }
    if response.clicked() {
        cx.model.connect(from, to);
    }
}
