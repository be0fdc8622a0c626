//! The voice's units as boxes, with the sound running from left to right.

use egui::accesskit::Role;
use egui::epaint::CubicBezierShape;
use egui::{
    Align2, Color32, CursorIcon, DragAndDrop, Pos2, Rect, Response, Sense, Stroke, StrokeKind, Ui, Vec2,
    WidgetInfo, pos2, vec2,
};
use wavedock_dsp::param::{Node, Port};

use crate::model::arrangement::{Arrangement, Part, Slot, arrange};
use crate::model::names::{spelled, unit_name};
use crate::model::pipes::{Cable, ports_of, unit_of};
use crate::view::controls::Controls;
use crate::widgets::{fitted_text, is_attended};
use crate::{Host, theme};

const WIDTH: f32 = 62.0;
const HEAD: f32 = 21.0;
const PORT: f32 = 13.0;
const LANE: f32 = 9.0;
/// Beside the first and the last column, where feedback turns round.
const MARGIN: f32 = 22.0;
/// From one column to the next: the least that has room for a cable's amount, and the most.
const PITCH: [f32; 2] = [WIDTH + 41.0, 210.0];

/// A unit, or the output, and its box.
struct Block {
    node: Option<Node>,
    ports: Vec<Port>,
    rect: Rect,
}

impl Block {
    fn input(&self, port: Port) -> Option<Pos2> {
        let row = self.ports.iter().position(|&other| other == port)?;
        Some(self.rect.left_top() + vec2(0.0, HEAD + PORT * (row as f32 + 0.5)))
    }

    fn output(&self) -> Pos2 {
        self.rect.right_top() + vec2(0.0, HEAD / 2.0 - 1.0)
    }
}

fn block_height(node: Option<Node>) -> f32 {
    HEAD + PORT * ports_of(node).len() as f32 + 3.0
}

/// Every slot's place on the screen. A lane has no height.
fn places(ui: &mut Ui, arrangement: &Arrangement, room: Vec2) -> Vec<Rect> {
    let gaps = (arrangement.columns - 1) as f32;
    let pitch = ((room.x - WIDTH - 2.0 * MARGIN) / gaps.max(1.0)).clamp(PITCH[0], PITCH[1]);
    let (_, area) =
        ui.allocate_space(vec2(room.x.max(gaps * pitch + WIDTH + 2.0 * MARGIN - 0.5), arrangement.height));
    let place = |slot: &Slot| {
        let height = if let Part::Block(node) = slot.part { block_height(node) } else { 0.0 };
        let x = area.center().x + pitch * (slot.column as f32 - gaps / 2.0);
        Rect::from_min_size(
            pos2(x - WIDTH / 2.0, area.top() + slot.y - height / 2.0).round(),
            vec2(WIDTH, height),
        )
    };
    arrangement.slots.iter().map(place).collect()
}

/// A cable's points, through its lanes. It leaves rightward and arrives from the left.
fn course(from: Pos2, lanes: &[Rect], to: Pos2) -> Vec<Pos2> {
    let way = if to.x > from.x { 1.0 } else { -1.0 };
    let (mut points, mut start, mut heading) = (Vec::new(), from, 1.0);
    let crossings = lanes.iter().map(|lane| (lane.center() - vec2(way * WIDTH / 2.0, 0.0), way));
    for (end, way) in crossings.chain([(to, 1.0)]) {
        let reach = ((end.x - start.x).abs() / 2.0).max(MARGIN);
        let controls = [start, start + vec2(heading * reach, 0.0), end - vec2(way * reach, 0.0), end];
        let bend = CubicBezierShape::from_points_stroke(controls, false, Color32::TRANSPARENT, Stroke::NONE);
        let pieces = (start.distance(end) / 12.0).clamp(8.0, 16.0) as u8;
        points.extend((0..=pieces).map(|piece| bend.sample(f32::from(piece) / f32::from(pieces))));
        (start, heading) = (end + vec2(way * WIDTH, 0.0), way);
    }
    points
}

/// The place for a cable's badge that covers the least. The last stretch is best, for no other cable shares it.
fn badge_place(points: &[Pos2], size: Vec2, taken: &[Rect]) -> Rect {
    let covered = |rect: &Rect| {
        taken
            .iter()
            .filter(|other| other.intersects(*rect))
            .map(|other| other.intersect(*rect).area())
            .sum::<f32>()
    };
    let best = points.len().saturating_sub(7).max(points.len() / 2);
    let mut order: Vec<_> = (0..points.len()).collect();
    order.sort_by_key(|index| index.abs_diff(best));
    let places = order.into_iter().take(24).map(|index| Rect::from_center_size(points[index], size));
    let least = places.clone().find(|rect| covered(rect) == 0.0);
    least.or_else(|| places.min_by(|a, b| covered(a).total_cmp(&covered(b)))).unwrap_or(Rect::NOTHING)
}

fn socket(ui: &Ui, rect: Rect, centre: Pos2, name: &str, is_used: bool) -> Response {
    let response = ui.interact(rect, ui.scope_id().with(name), Sense::DRAG);
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, name));
    let (radius, rim) = if response.contains_pointer() { (5.5, theme::ACCENT) } else { (3.5, theme::MUTED) };
    ui.painter().circle(
        centre,
        radius,
        if is_used { theme::TEXT } else { theme::WELL },
        Stroke::new(1.2, rim),
    );
    response
}

impl<H: Host> Controls<'_, H> {
    pub(super) fn graph(&mut self, ui: &mut Ui, room: Vec2) {
        let (nodes, cables) = self.model.graph();
        let tallest = ((room.y / (block_height(Some(Node::Osc(0))) + 6.0)) as usize).max(2);
        let spaced = |gap: f32| {
            let height = |part| if let Part::Block(node) = part { block_height(node) + gap } else { LANE };
            arrange(&nodes, &cables, room.y, tallest, height)
        };
        let arrangement =
            Some(spaced(20.0)).filter(|roomy| roomy.height <= room.y).unwrap_or_else(|| spaced(6.0));
        let places = places(ui, &arrangement, room);
        // The boxes' slots come first.
        let block = |(slot, &rect): (&Slot, _)| match slot.part {
            Part::Block(node) => Some(Block { node, ports: ports_of(node), rect }),
            Part::Lane(_) => None,
        };
        let blocks: Vec<_> = arrangement.slots.iter().zip(&places).map_while(block).collect();
        let mut courses = Vec::new();
        for (&cable, route) in cables.iter().zip(&arrangement.routes) {
            if let [start, lanes @ .., end] = &route[..]
                && let Some(input) = blocks[*end].input(cable.to)
            {
                let lanes: Vec<_> = lanes.iter().map(|&lane| places[lane]).collect();
                courses.push((cable, course(blocks[*start].output(), &lanes, input)));
            }
        }
        // Pipes are drawn over the units' own routes, and are the first to find room for their badges.
        courses.sort_by_key(|(cable, _)| cable.amount.is_none());
        for (cable, points) in courses.iter().rev() {
            let stroke = if cable.amount.is_some() { (2.0, theme::ACCENT) } else { (1.5, theme::FAINT) };
            ui.painter().line(points.clone(), Stroke::from(stroke));
        }
        blocks.iter().for_each(|block| self.block(ui, block, &cables));
        let mut taken: Vec<_> = blocks.iter().map(|block| block.rect.expand2(vec2(5.0, 1.0))).collect();
        for (cable, points) in courses {
            let size = if cable.amount.is_some() { vec2(31.0, 16.0) } else { Vec2::splat(9.0) };
            let (place, halo) = (badge_place(&points, size, &taken), ui.painter().add(egui::Shape::Noop));
            taken.push(place.expand(1.0));
            if is_attended(&self.badge(ui, cable, place)) {
                ui.painter().set(halo, egui::Shape::line(points, Stroke::new(2.5, theme::TEXT)));
            }
        }
        let carried = DragAndDrop::payload::<Node>(ui.ctx());
        let start = carried.and_then(|node| blocks.iter().find(|block| block.node == Some(*node)));
        if let Some((start, pointer)) = start.zip(ui.ctx().pointer_latest_pos()) {
            ui.painter().line(course(start.output(), &[], pointer), Stroke::new(2.0, theme::TEXT));
        }
    }

    fn block(&mut self, ui: &Ui, block: &Block, cables: &[Cable]) {
        let name = block.node.and_then(unit_of).map_or("Output".to_owned(), unit_name);
        let is_on = block.node.is_none_or(|node| self.model.is_on(node));
        let (text, ink) =
            (name.replace("Oscillator", "Osc"), if is_on { theme::ACCENT } else { theme::FAINT });
        ui.painter().rect(block.rect, 6, theme::CARD, Stroke::new(1.0, theme::HOVER), StrokeKind::Inside);
        let head = block.rect.with_max_y(block.rect.top() + HEAD - 2.0);
        ui.painter().rect_filled(
            head,
            egui::CornerRadius { nw: 6, ne: 6, sw: 0, se: 0 },
            ink.gamma_multiply(0.16),
        );
        fitted_text(ui, head.with_min_x(head.left() + 6.0), Align2::LEFT_CENTER, &text, theme::SMALL, ink);
        // An oscillator's first row has no room for the word.
        if !is_on && !matches!(block.node, Some(Node::Osc(_))) {
            let corner = head.right_bottom() + vec2(-4.0, 3.0);
            ui.painter().text(corner, Align2::RIGHT_TOP, "off", theme::TINY, theme::FAINT);
        }
        for (port, centre) in block.ports.iter().filter_map(|&port| Some((port, block.input(port)?))) {
            let (id, row) =
                (port.to_string(), Rect::from_min_size(centre - vec2(9.0, PORT / 2.0), vec2(WIDTH, PORT)));
            let label = spelled(id.split_once('.').map_or("in", |(_, input)| input));
            let is_used = cables.iter().any(|cable| cable.to == port);
            let (text, ink) =
                (label.replace("Frequency", "Freq."), if is_used { theme::TEXT } else { theme::FAINT });
            fitted_text(ui, row.with_min_x(centre.x + 9.0), Align2::LEFT_CENTER, &text, theme::CAPTION, ink);
            let response = socket(ui, row, centre, &format!("{name} {label} socket"), is_used);
            if let Some(from) = response.dnd_release_payload::<Node>() {
                self.model.connect(*from, port);
            }
        }
        if let Some(node) = block.node {
            let (rect, is_used) = (
                Rect::from_center_size(block.output(), Vec2::splat(20.0)),
                cables.iter().any(|cable| cable.from == node),
            );
            let response = socket(ui, rect, block.output(), &format!("{name} Out socket"), is_used);
            self.explain(
                &response,
                "Drag a cable from here to any input. The matrix does the same by the keys.",
            );
            response.on_hover_cursor(CursorIcon::Grab).dnd_set_drag_payload(node);
        }
    }
}
