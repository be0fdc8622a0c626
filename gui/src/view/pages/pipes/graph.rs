//! The routing as a graph: boxes for the units, joined by cables, with the signal flowing left to right.

use egui::accesskit::Role;
use egui::epaint::CubicBezierShape;
use egui::{
    Align2, Color32, CursorIcon, DragAndDrop, Pos2, Rect, Response, Sense, Stroke, StrokeKind, Ui, Vec2,
    WidgetInfo, pos2, vec2,
};
use wavedock_dsp::param::{Node, Port};

use super::badge::badge;
use crate::host::Host;
use crate::model::arrangement::{Arrangement, Part, Slot, arrange};
use crate::model::names::{display_name, unit_name};
use crate::model::pipes::{Cable, RoutingGraph, ports_of, unit_of};
use crate::theme;
use crate::view::common::context::FrameContext;
use crate::widgets::focus::is_active;
use crate::widgets::text::fitted_text;

const BLOCK_WIDTH: f32 = 62.0;
const TITLE_HEIGHT: f32 = 21.0;
/// The height of one input's row in a box.
const PORT_HEIGHT: f32 = 13.0;
/// The height of the gap through which cables cross a column.
const LANE_HEIGHT: f32 = 9.0;
/// The space outside the first and last columns, where feedback cables turn round.
const MARGIN: f32 = 22.0;
/// The smallest distance from one column to the next. It leaves room for a badge between two boxes.
const MIN_COLUMN_SPACING: f32 = BLOCK_WIDTH + 41.0;
const MAX_COLUMN_SPACING: f32 = 210.0;

/// The box of a unit, or of the voice's output if `node` is `None`.
struct Block {
    node: Option<Node>,
    ports: Vec<Port>,
    rect: Rect,
}

impl Block {
    /// The centre of an input's socket, on the left edge.
    fn input(&self, port: Port) -> Option<Pos2> {
        let row = self.ports.iter().position(|&other| other == port)?;
        Some(self.rect.left_top() + vec2(0.0, TITLE_HEIGHT + PORT_HEIGHT * (row as f32 + 0.5)))
    }

    /// The centre of the output's socket, on the right edge.
    fn output(&self) -> Pos2 {
        self.rect.right_top() + vec2(0.0, TITLE_HEIGHT / 2.0 - 1.0)
    }
}

fn block_height(node: Option<Node>) -> f32 {
    TITLE_HEIGHT + PORT_HEIGHT * ports_of(node).len() as f32 + 3.0
}

/// Shows the graph in a scroll area, whose visible part has the size `viewport`.
pub fn show<H: Host>(ui: &mut Ui, cx: &mut FrameContext<H>, viewport: Vec2) {
    let RoutingGraph { nodes, cables } = cx.model.routing_graph();
    let arrangement = arrange_to_fit(&nodes, &cables, viewport.y);
    let rects = allocate_slots(ui, &arrangement, viewport);
    // The boxes come first among the slots, so a box's index is the same in both lists.
    let mut blocks = Vec::new();
    for (slot, &rect) in arrangement.slots.iter().zip(&rects) {
        if let Part::Block(node) = slot.part {
            blocks.push(Block { node, ports: ports_of(node), rect });
        }
    }
    let mut paths = Vec::new();
    for (&cable, route) in cables.iter().zip(&arrangement.routes) {
        if let [start, lanes @ .., end] = &route[..]
            && let Some(input) = blocks[*end].input(cable.to)
        {
            let lanes: Vec<_> = lanes.iter().map(|&lane| rects[lane]).collect();
            paths.push((cable, cable_path(blocks[*start].output(), &lanes, input)));
        }
    }

    // Pipes are drawn over direct routes, and get the first choice of places for their badges.
    paths.sort_by_key(|(cable, _)| cable.amount.is_none());
    for (cable, points) in paths.iter().rev() {
        let stroke = if cable.amount.is_some() { (2.0, theme::ACCENT) } else { (1.5, theme::FAINT) };
        ui.painter().line(points.clone(), Stroke::from(stroke));
    }
    for block in &blocks {
        show_block(ui, cx, block, &cables);
    }
    let mut occupied: Vec<_> = blocks.iter().map(|block| block.rect.expand2(vec2(5.0, 1.0))).collect();
    for (cable, points) in paths {
        let size = if cable.amount.is_some() { vec2(31.0, 16.0) } else { Vec2::splat(9.0) };
        let rect = place_badge(&points, size, &occupied);
        occupied.push(rect.expand(1.0));
        // Reserve a shape under the badge, to highlight the cable if the badge turns out to be active.
        let highlight = ui.painter().add(egui::Shape::Noop);
        if is_active(&badge(ui, cx, cable, rect)) {
            ui.painter().set(highlight, egui::Shape::line(points, Stroke::new(2.5, theme::TEXT)));
        }
    }

    // The cable that is being dragged from an output.
    if let Some(node) = DragAndDrop::payload::<Node>(ui.ctx())
        && let Some(block) = blocks.iter().find(|block| block.node == Some(*node))
        && let Some(pointer) = ui.ctx().pointer_latest_pos()
    {
        ui.painter().line(cable_path(block.output(), &[], pointer), Stroke::new(2.0, theme::TEXT));
    }
}

/// Lays the graph out with wide gaps between the boxes if that fits in `height`, and otherwise with
/// narrow ones.
fn arrange_to_fit(nodes: &[Node], cables: &[Cable], height: f32) -> Arrangement {
    const WIDE_GAP: f32 = 20.0;
    const NARROW_GAP: f32 = 6.0;
    let max_per_column = ((height / (block_height(Some(Node::Osc(0))) + NARROW_GAP)) as usize).max(2);
    let with_gap = |gap: f32| {
        arrange(nodes, cables, height, max_per_column, |part| match part {
            Part::Block(node) => block_height(node) + gap,
            Part::Lane(_) => LANE_HEIGHT,
        })
    };
    let wide = with_gap(WIDE_GAP);
    if wide.height <= height { wide } else { with_gap(NARROW_GAP) }
}

/// Allocates the graph's space, and returns each slot's rectangle on screen. A lane's has no height.
fn allocate_slots(ui: &mut Ui, arrangement: &Arrangement, viewport: Vec2) -> Vec<Rect> {
    let gaps = (arrangement.columns - 1) as f32;
    let spacing = ((viewport.x - BLOCK_WIDTH - 2.0 * MARGIN) / gaps.max(1.0))
        .clamp(MIN_COLUMN_SPACING, MAX_COLUMN_SPACING);
    let width = viewport.x.max(gaps * spacing + BLOCK_WIDTH + 2.0 * MARGIN - 0.5);
    let (_, area) = ui.allocate_space(vec2(width, arrangement.height));
    let rect_of = |slot: &Slot| {
        let height = if let Part::Block(node) = slot.part { block_height(node) } else { 0.0 };
        let x = area.center().x + spacing * (slot.column as f32 - gaps / 2.0);
        let top_left = pos2(x - BLOCK_WIDTH / 2.0, area.top() + slot.y - height / 2.0);
        Rect::from_min_size(top_left.round(), vec2(BLOCK_WIDTH, height))
    };
    arrangement.slots.iter().map(rect_of).collect()
}

/// A cable as a polyline: straight through each of its lanes, with cubic Bézier curves in between.
/// It always leaves its output and enters its input heading right, even if it runs left in between.
fn cable_path(from: Pos2, lanes: &[Rect], to: Pos2) -> Vec<Pos2> {
    // A heading is 1 for right and -1 for left.
    let lane_heading = if to.x > from.x { 1.0 } else { -1.0 };
    let lane_entries =
        lanes.iter().map(|lane| (lane.center() - vec2(lane_heading * BLOCK_WIDTH / 2.0, 0.0), lane_heading));
    let mut points = Vec::new();
    let mut start = from;
    let mut start_heading = 1.0;
    for (end, end_heading) in lane_entries.chain([(to, 1.0)]) {
        let tangent = ((end.x - start.x).abs() / 2.0).max(MARGIN);
        let controls =
            [start, start + vec2(start_heading * tangent, 0.0), end - vec2(end_heading * tangent, 0.0), end];
        let curve = CubicBezierShape::from_points_stroke(controls, false, Color32::TRANSPARENT, Stroke::NONE);
        let pieces = (start.distance(end) / 12.0).clamp(8.0, 16.0) as u8;
        points.extend((0..=pieces).map(|piece| curve.sample(f32::from(piece) / f32::from(pieces))));
        start = end + vec2(end_heading * BLOCK_WIDTH, 0.0);
        start_heading = end_heading;
    }
    points
}

/// Chooses where on a cable its badge goes, overlapping the `occupied` rectangles as little as possible.
/// It prefers the cable's last curve, because cables from one unit share their lanes before that.
fn place_badge(points: &[Pos2], size: Vec2, occupied: &[Rect]) -> Rect {
    const MAX_CANDIDATES: usize = 24;
    let overlap = |rect: &Rect| {
        let touching = occupied.iter().filter(|other| other.intersects(*rect));
        touching.map(|other| other.intersect(*rect).area()).sum::<f32>()
    };
    let preferred = points.len().saturating_sub(7).max(points.len() / 2);
    let mut order: Vec<_> = (0..points.len()).collect();
    order.sort_by_key(|index| index.abs_diff(preferred));
    let candidates =
        order.iter().take(MAX_CANDIDATES).map(|&index| Rect::from_center_size(points[index], size));
    if let Some(clear) = candidates.clone().find(|rect| overlap(rect) == 0.0) {
        return clear;
    }
    candidates.min_by(|a, b| overlap(a).total_cmp(&overlap(b))).unwrap_or(Rect::NOTHING)
}

/// Shows a box with its title and sockets.
fn show_block<H: Host>(ui: &Ui, cx: &mut FrameContext<H>, block: &Block, cables: &[Cable]) {
    let name = block.node.and_then(unit_of).map_or("Output".to_owned(), unit_name);
    let is_on = block.node.is_none_or(|node| cx.model.is_on(node));
    paint_box(ui, block, &name, is_on);

    for &port in &block.ports {
        let Some(centre) = block.input(port) else { continue };
        let row = Rect::from_min_size(centre - vec2(9.0, PORT_HEIGHT / 2.0), vec2(BLOCK_WIDTH, PORT_HEIGHT));
        // A port's id is like `osc1.phase`. The voice's output has no second part.
        let label = display_name(port.to_string().split_once('.').map_or("in", |(_, input)| input));
        let is_connected = cables.iter().any(|cable| cable.to == port);
        let text = label.replace("Frequency", "Freq.");
        let color = if is_connected { theme::TEXT } else { theme::FAINT };
        fitted_text(ui, row.with_min_x(centre.x + 9.0), Align2::LEFT_CENTER, &text, theme::CAPTION, color);
        let response = socket(ui, row, centre, &format!("{name} {label} socket"), is_connected);
        if let Some(from) = response.dnd_release_payload::<Node>() {
            cx.model.connect(*from, port);
        }
    }
    if let Some(node) = block.node {
        let rect = Rect::from_center_size(block.output(), Vec2::splat(20.0));
        let is_connected = cables.iter().any(|cable| cable.from == node);
        let response = socket(ui, rect, block.output(), &format!("{name} Out socket"), is_connected);
        cx.explain(&response, "Drag a cable from here to any input. The matrix does the same by the keys.");
        response.on_hover_cursor(CursorIcon::Grab).dnd_set_drag_payload(node);
    }
}

/// Paints a box's background and title, which is grey if its unit is off.
fn paint_box(ui: &Ui, block: &Block, name: &str, is_on: bool) {
    let color = if is_on { theme::ACCENT } else { theme::FAINT };
    ui.painter().rect(block.rect, 6, theme::CARD, Stroke::new(1.0, theme::HOVER), StrokeKind::Inside);
    let title = block.rect.with_max_y(block.rect.top() + TITLE_HEIGHT - 2.0);
    let top_corners = egui::CornerRadius { nw: 6, ne: 6, sw: 0, se: 0 };
    ui.painter().rect_filled(title, top_corners, color.gamma_multiply(0.16));
    let text = name.replace("Oscillator", "Osc");
    fitted_text(ui, title.with_min_x(title.left() + 6.0), Align2::LEFT_CENTER, &text, theme::SMALL, color);
    // An oscillator is not marked "off", because its first input's name leaves no room.
    if !is_on && !matches!(block.node, Some(Node::Osc(_))) {
        let corner = title.right_bottom() + vec2(-4.0, 3.0);
        ui.painter().text(corner, Align2::RIGHT_TOP, "off", theme::TINY, theme::FAINT);
    }
}

/// Shows a socket at `centre`. It responds to the pointer anywhere in `rect`.
fn socket(ui: &Ui, rect: Rect, centre: Pos2, name: &str, is_connected: bool) -> Response {
    let response = ui.interact(rect, ui.scope_id().with(name), Sense::DRAG);
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, name));
    let (radius, rim) = if response.contains_pointer() { (5.5, theme::ACCENT) } else { (3.5, theme::MUTED) };
    let fill = if is_connected { theme::TEXT } else { theme::INSET };
    ui.painter().circle(centre, radius, fill, Stroke::new(1.2, rim));
    response
}
