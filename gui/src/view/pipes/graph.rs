//! The voice's units as boxes, with the sound running from left to right.

use egui::accesskit::Role;
use egui::epaint::CubicBezierShape;
use egui::{
    Align2, Color32, CursorIcon, DragAndDrop, Pos2, Rect, Response, Sense, Stroke, StrokeKind, Ui, Vec2,
    WidgetInfo, pos2, vec2,
};
use wavedock_dsp::param::{Node, Port};

use crate::model::names::{spelled, unit_name};
use crate::model::pipes::{Cable, ports_of, ranks, unit_of};
use crate::view::controls::Controls;
use crate::widgets::{fitted_text, show_focus};
use crate::{Host, theme};

const WIDTH: f32 = 88.0;
const HEAD: f32 = 24.0;
const PORT: f32 = 15.0;
/// The least room for a unit and the cables that leave it.
const PITCH: Vec2 = vec2(132.0, 112.0);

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
        self.rect.right_top() + vec2(0.0, HEAD / 2.0)
    }
}

/// Each unit stands to the right of those that feed it. A column that is too tall becomes two.
fn arrange(ui: &mut Ui, nodes: &[Node], cables: &[Cable], room: Vec2) -> Vec<Block> {
    let (ranks, tallest) = (ranks(nodes, cables), ((room.y / PITCH.y) as usize).max(2));
    let mut columns: Vec<Vec<_>> = Vec::new();
    for rank in 0..nodes.len() {
        let alike: Vec<_> =
            nodes.iter().zip(&ranks).filter(|(_, of)| **of == rank).map(|(node, _)| Some(*node)).collect();
        columns.extend(alike.chunks(tallest).map(<[_]>::to_vec));
    }
    columns.push(vec![None]);
    let rows = columns.iter().map(Vec::len).max().unwrap_or(1);
    let needed = PITCH * vec2(columns.len() as f32, rows as f32) - vec2(PITCH.x - WIDTH - 32.0, 0.0);
    let (_, area) = ui.allocate_space(needed.max(room));
    let pitch = ((area.width() - WIDTH - 32.0) / (columns.len() - 1).max(1) as f32).min(220.0);
    let mut blocks = Vec::new();
    for (index, column) in columns.iter().enumerate() {
        let x = area.center().x + pitch * (index as f32 - (columns.len() - 1) as f32 / 2.0);
        for (row, &node) in column.iter().enumerate() {
            let (ports, y) =
                (ports_of(node), area.top() + area.height() * (row as f32 + 0.5) / column.len() as f32);
            let size = vec2(WIDTH, HEAD + PORT * ports.len() as f32 + 4.0);
            blocks.push(Block {
                node,
                ports,
                rect: Rect::from_center_size(pos2(x.round(), y.round()), size),
            });
        }
    }
    blocks
}

/// A cable that runs backward arches over the boxes. Gives the place nearest its middle that is clear of them.
fn paint_cable(ui: &Ui, from: Pos2, to: Pos2, color: Color32, blocks: &[Block]) -> Pos2 {
    let (reach, lift) = if to.x > from.x { ((to.x - from.x) / 2.0, 0.0) } else { (90.0, -70.0) };
    let points = [from, from + vec2(reach, lift), to + vec2(-reach, lift), to];
    let curve =
        CubicBezierShape::from_points_stroke(points, false, Color32::TRANSPARENT, Stroke::new(2.0, color));
    let is_clear =
        |place: &Pos2| blocks.iter().all(|block| !block.rect.expand2(vec2(20.0, 8.0)).contains(*place));
    let outward = (0..20u8).flat_map(|step| [-0.02, 0.02].map(|side| 0.5 + side * f32::from(step)));
    let middle = outward.map(|share| curve.sample(share)).find(is_clear).unwrap_or(curve.sample(0.5));
    ui.painter().add(curve);
    middle
}

fn socket(ui: &Ui, rect: Rect, centre: Pos2, name: &str, is_used: bool) -> Response {
    let response = ui.interact(rect, ui.scope_id().with(name), Sense::DRAG);
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, name));
    let (radius, rim) = if response.contains_pointer() { (5.5, theme::ACCENT) } else { (4.0, theme::MUTED) };
    ui.painter().circle(
        centre,
        radius,
        if is_used { theme::TEXT } else { theme::WELL },
        Stroke::new(1.2, rim),
    );
    show_focus(ui, &response);
    response
}

impl<H: Host> Controls<'_, H> {
    pub(super) fn graph(&mut self, ui: &mut Ui, room: Vec2) {
        let (nodes, cables) = self.model.graph();
        let blocks = arrange(ui, &nodes, &cables, room);
        let output = |node| blocks.iter().find(|block| block.node == Some(node)).map(Block::output);
        let mut middles = Vec::new();
        for &cable in &cables {
            if let Some((from, to)) =
                output(cable.from).zip(blocks.iter().find_map(|block| block.input(cable.to)))
            {
                let color = if cable.amount.is_some() { theme::ACCENT } else { theme::FAINT };
                middles.push((cable, paint_cable(ui, from, to, color, &blocks)));
            }
        }
        blocks.iter().for_each(|block| self.block(ui, block, &cables));
        for (cable, middle) in middles {
            let size = if cable.amount.is_some() { vec2(40.0, 17.0) } else { vec2(11.0, 11.0) };
            self.badge(ui, cable, Rect::from_center_size(middle, size));
        }
        let carried = DragAndDrop::payload::<Node>(ui.ctx()).and_then(|node| output(*node));
        if let Some((from, pointer)) = carried.zip(ui.ctx().pointer_latest_pos()) {
            paint_cable(ui, from, pointer, theme::TEXT, &[]);
        }
    }

    fn block(&mut self, ui: &Ui, block: &Block, cables: &[Cable]) {
        let name = block.node.and_then(unit_of).map_or("Output".to_owned(), unit_name);
        let is_on = block.node.is_none_or(|node| self.model.is_on(node));
        let (text, ink) =
            if is_on { (name.clone(), theme::ACCENT) } else { (format!("{name} (off)"), theme::MUTED) };
        ui.painter().rect(block.rect, 6, theme::CARD, Stroke::new(1.0, theme::HOVER), StrokeKind::Inside);
        let head = block.rect.with_max_y(block.rect.top() + HEAD).shrink2(vec2(7.0, 0.0));
        fitted_text(ui, head, Align2::LEFT_CENTER, &text, theme::SMALL, ink);
        for (port, centre) in block.ports.iter().filter_map(|&port| Some((port, block.input(port)?))) {
            let (id, row) =
                (port.to_string(), Rect::from_min_size(centre - vec2(9.0, PORT / 2.0), vec2(WIDTH, PORT)));
            let label = spelled(id.split_once('.').map_or("in", |(_, input)| input));
            fitted_text(
                ui,
                row.with_min_x(centre.x + 10.0),
                Align2::LEFT_CENTER,
                &label,
                theme::CAPTION,
                theme::MUTED,
            );
            let is_used = cables.iter().any(|cable| cable.to == port);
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
            self.explain(&response, "Drag a cable from here to any input.");
            response.on_hover_cursor(CursorIcon::Grab).dnd_set_drag_payload(node);
        }
    }
}
