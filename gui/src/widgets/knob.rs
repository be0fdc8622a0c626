//! The knob. It deals in positions from 0 to 1, and reports what the user did to it.

use std::f32::consts::TAU;

use egui::{
    Align2, Color32, CursorIcon, Id, Key, Mesh, Pos2, Rect, Response, Sense, Stroke, Ui, Vec2, WidgetInfo,
    vec2,
};

use super::entry::Entry;
use super::turn::{Turn, turns};
use super::{fitted_text, keys, show_focus};
use crate::theme;

/// The usual room for a knob with its caption above and its value and its dock below.
pub const CELL: Vec2 = vec2(60.0, 75.0);
/// The room that it takes in a list, with its value beside it.
pub const INLINE: Vec2 = vec2(88.0, 28.0);

pub const LINE: f32 = 13.0;
const DOCK: f32 = 12.0;
/// From one mod's arc to the next, and how many of them there is room for.
const RING: f32 = 2.3;
const RINGS: usize = 4;
const SWEEP: f32 = 0.75 * TAU;

/// The stretch of a knob's travel that a mod covers.
pub struct Ring {
    pub reach: [f32; 2],
    pub color: Color32,
}

/// A knob that has been drawn.
pub struct Shown {
    pub response: Response,
    pub turns: Vec<Turn>,
    pub cell: Rect,
    /// The room for the slots of its dock.
    pub dock: Rect,
}

pub struct Knob<'a> {
    pub id: Id,
    /// The full name, for screen readers.
    pub name: &'a str,
    /// What stands above it. Without one it is drawn inline.
    pub caption: Option<&'a str>,
    pub size: Vec2,
    pub text: &'a str,
    pub position: f32,
    /// Where the arc starts: the middle, for a knob with two sides.
    pub origin: f32,
    /// The distance between values, if only some positions are values.
    pub step: Option<f32>,
    pub color: Color32,
    pub rings: &'a [Ring],
    /// Where its mods have it now.
    pub live: Option<f32>,
}

impl Knob<'_> {
    /// The field in which a value is typed.
    pub fn entry(&self) -> Entry {
        Entry(self.id.with("entry"))
    }

    pub fn show(&self, ui: &mut Ui) -> Shown {
        let (_, cell) = ui.allocate_space(self.size);
        let (dial, value, dock, align) = if let Some(caption) = self.caption {
            let (above, rest) = cell.split_top_bottom_at_y(cell.top() + LINE);
            fitted_text(ui, above, Align2::CENTER_CENTER, caption, theme::CAPTION, theme::MUTED);
            let (rest, dock) = rest.split_top_bottom_at_y(cell.bottom() - DOCK);
            let (dial, value) = rest.split_top_bottom_at_y(rest.bottom() - LINE);
            (dial, value.expand2(vec2(4.0, 0.0)), dock, Align2::CENTER_CENTER)
        } else {
            let (dial, rest) = cell.split_left_right_at_x(cell.left() + cell.height());
            let (value, dock) = rest.split_left_right_at_x(cell.right() - 2.0 * DOCK);
            (
                dial.translate(vec2(0.0, -1.5)),
                value.shrink2(vec2(0.0, 5.0)).translate(vec2(3.0, 0.0)),
                dock,
                Align2::LEFT_CENTER,
            )
        };

        let response = ui.interact(dial, self.id, Sense::click_and_drag());
        let response = response.on_hover_and_drag_cursor(CursorIcon::ResizeVertical);
        response.widget_info(|| WidgetInfo {
            current_text_value: Some(self.text.to_owned()),
            ..WidgetInfo::slider(true, self.position.into(), self.name)
        });
        let mut turns = turns(ui, &response, self.position, self.step);
        self.paint(ui, dial, response.hovered() || response.dragged());
        show_focus(ui, &response);

        if self.entry().is_open(ui) {
            turns.extend(self.entry().show(ui, value.expand2(vec2(0.0, 2.0)), self.name).map(Turn::Typed));
        } else {
            let readout =
                ui.interact(value, self.id.with("value"), Sense::CLICK).on_hover_cursor(CursorIcon::Text);
            let color = if readout.hovered() || response.dragged() { self.color } else { theme::TEXT };
            fitted_text(ui, value, align, self.text, theme::SMALL, color);
            if readout.clicked() || keys::pressed(ui, &response, Key::Enter) {
                self.entry().open(ui, self.text);
            }
        }
        Shown { response, turns, cell, dock }
    }

    fn paint(&self, ui: &Ui, dial: Rect, lit: bool) {
        if !ui.is_rect_visible(dial) {
            return;
        }
        let painter = ui.painter();
        // Two arcs fit between the knob and its caption. It shrinks to make room for more.
        let crowding = RING * self.rings.len().clamp(2, RINGS).saturating_sub(2) as f32;
        let (centre, full) = (dial.center() + vec2(0.0, 2.5), dial.height() / 2.0 - 3.5);
        let radius = (full - crowding).max(8.0);
        let at = |position: f32, radius: f32| -> Pos2 {
            let (sine, cosine) = ((position - 0.5) * SWEEP).sin_cos();
            centre + radius * vec2(sine, -cosine)
        };
        let arc = |[from, to]: [f32; 2], radius: f32, width: f32, color| {
            let pieces = ((to - from).abs() * (12.0 + radius)).ceil();
            if pieces > 0.0 {
                let points = (0..=pieces as u8)
                    .map(|piece| at(from + (to - from) * f32::from(piece) / pieces, radius));
                painter.line(points.collect(), Stroke::new(width, color));
            }
        };
        arc([0.0, 1.0], radius, 2.5, theme::BAR);
        // Under mods its own arc steps back, so that their colours read.
        let own = if self.rings.is_empty() { self.color } else { self.color.gamma_multiply(0.55) };
        arc([self.origin, self.position], radius, 2.5, own);
        let cap = radius - 3.8;
        painter.circle_filled(centre + vec2(0.0, 1.5), cap + 0.8, Color32::from_black_alpha(110));
        painter.add(dome(centre, cap));
        painter.circle_stroke(
            centre,
            cap - 0.5,
            Stroke::new(1.0, if lit { theme::MUTED } else { theme::RIM }),
        );
        let pointer = [at(self.position, 0.35 * cap), at(self.position, cap - 0.8)];
        painter.line_segment(pointer, Stroke::new(2.0, if lit { self.color } else { theme::TEXT }));
        for (ring, index) in self.rings.iter().zip(0..RINGS) {
            arc(ring.reach, radius + 3.1 + RING * index as f32, 1.7, ring.color);
        }
        if let Some(live) = self.live {
            painter.circle(at(live, radius + 3.2), 2.4, Color32::WHITE, Stroke::new(1.0, theme::CARD));
        }
    }
}

/// A disc that is lit from above. Its edge is not smooth, and needs a rim.
fn dome(centre: Pos2, radius: f32) -> Mesh {
    const CORNERS: u32 = 16;
    let mut mesh = Mesh::default();
    for corner in 0..CORNERS {
        let way = Vec2::angled(TAU * corner as f32 / CORNERS as f32);
        mesh.colored_vertex(centre + radius * way, theme::RIM.lerp_to_gamma(theme::CARD, 0.45 + 0.4 * way.y));
    }
    (2..CORNERS).for_each(|corner| mesh.add_triangle(0, corner - 1, corner));
    mesh
}
