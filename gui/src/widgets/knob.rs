//! The rotary knob. It works in normalized values, from 0 to 1, and reports what the user did to it.

use std::f32::consts::TAU;

use egui::{
    Align2, Color32, CursorIcon, Id, Key, Mesh, Pos2, Rect, Response, Sense, Stroke, Ui, Vec2, WidgetInfo,
    vec2,
};

use super::drag::{KnobEvent, knob_events};
use super::entry::Entry;
use super::focus::show_focus;
use super::keys;
use super::text::fitted_text;
use crate::theme;

/// The default size of a knob with its caption above it, and its value and mod slots below.
pub const KNOB_SIZE: Vec2 = vec2(60.0, 75.0);
/// The default size of a knob in a list, with its value and mod slots beside it.
pub const INLINE_KNOB_SIZE: Vec2 = vec2(88.0, 28.0);
/// The height of the caption, and of the value.
pub const LABEL_HEIGHT: f32 = 13.0;

/// The height of the row of mod slots.
const DOCK_HEIGHT: f32 = 12.0;
/// The radial distance between the arcs of successive mods.
const ARC_SPACING: f32 = 2.3;
/// The most mod arcs that are drawn.
const MAX_ARCS: usize = 4;
/// The angle from the knob's minimum to its maximum, in radians.
const SWEEP: f32 = 0.75 * TAU;

/// An arc around a knob that shows the range of one mod.
pub struct ModArc {
    /// The normalized values at the arc's ends.
    pub range: [f32; 2],
    pub color: Color32,
}

/// The result of showing a knob.
pub struct KnobOutput {
    /// The response of the dial alone.
    pub response: Response,
    pub events: Vec<KnobEvent>,
    /// The whole knob, with its caption and value.
    pub rect: Rect,
    /// The space that is left for the caller to draw mod slots in.
    pub dock: Rect,
}

/// A knob, described anew for each frame.
pub struct Knob<'a> {
    pub id: Id,
    /// The full name, for screen readers.
    pub name: &'a str,
    /// The label above the dial. Without one, the knob is laid out on one line.
    pub caption: Option<&'a str>,
    pub size: Vec2,
    /// The value as it is displayed.
    pub text: &'a str,
    pub normalized: f32,
    /// The normalized value at which the value's arc starts: 0, or the zero point of a bipolar knob.
    pub origin: f32,
    /// The normalized distance between values, if the knob is discrete.
    pub step: Option<f32>,
    pub color: Color32,
    pub mod_arcs: &'a [ModArc],
    /// The normalized value after modulation, which is shown as a white dot.
    pub modulated: Option<f32>,
}

/// The rectangles of a knob's parts.
struct Parts {
    dial: Rect,
    value: Rect,
    value_align: Align2,
    dock: Rect,
}

impl Parts {
    /// The dial above the value, above the mod slots. `rect` excludes the caption.
    fn stacked(rect: Rect) -> Self {
        let (rest, dock) = rect.split_top_bottom_at_y(rect.bottom() - DOCK_HEIGHT);
        let (dial, value) = rest.split_top_bottom_at_y(rest.bottom() - LABEL_HEIGHT);
        Self { dial, value: value.expand2(vec2(4.0, 0.0)), value_align: Align2::CENTER_CENTER, dock }
    }

    /// The dial, the value and the mod slots from left to right.
    fn inline(rect: Rect) -> Self {
        let (dial, rest) = rect.split_left_right_at_x(rect.left() + rect.height());
        let (value, dock) = rest.split_left_right_at_x(rect.right() - 2.0 * DOCK_HEIGHT);
        Self {
            dial: dial.translate(vec2(0.0, -1.5)),
            value: value.shrink2(vec2(0.0, 5.0)).translate(vec2(3.0, 0.0)),
            value_align: Align2::LEFT_CENTER,
            dock,
        }
    }
}

impl Knob<'_> {
    /// The field in which a value is typed.
    pub fn entry(&self) -> Entry {
        Entry(self.id.with("entry"))
    }

    pub fn show(&self, ui: &mut Ui) -> KnobOutput {
        let (_, rect) = ui.allocate_space(self.size);
        let Parts { dial, value, value_align, dock } = match self.caption {
            Some(caption) => {
                let (above, rest) = rect.split_top_bottom_at_y(rect.top() + LABEL_HEIGHT);
                fitted_text(ui, above, Align2::CENTER_CENTER, caption, theme::CAPTION, theme::MUTED);
                Parts::stacked(rest)
            }
            None => Parts::inline(rect),
        };

        let response = ui.interact(dial, self.id, Sense::click_and_drag());
        let response = response.on_hover_and_drag_cursor(CursorIcon::ResizeVertical);
        response.widget_info(|| WidgetInfo {
            current_text_value: Some(self.text.to_owned()),
            ..WidgetInfo::slider(true, self.normalized.into(), self.name)
        });
        let mut events = knob_events(ui, &response, self.normalized, self.step);
        self.paint(ui, dial, response.hovered() || response.dragged());
        show_focus(ui, &response);

        if self.entry().is_open(ui) {
            if let Some(typed) = self.entry().show(ui, value.expand2(vec2(0.0, 2.0)), self.name) {
                events.push(KnobEvent::Typed(typed));
            }
        } else {
            let readout =
                ui.interact(value, self.id.with("value"), Sense::CLICK).on_hover_cursor(CursorIcon::Text);
            let color = if readout.hovered() || response.dragged() { self.color } else { theme::TEXT };
            fitted_text(ui, value, value_align, self.text, theme::SMALL, color);
            if readout.clicked() || keys::pressed(ui, &response, Key::Enter) {
                self.entry().open(ui, self.text);
            }
        }
        KnobOutput { response, events, rect, dock }
    }

    fn paint(&self, ui: &Ui, dial: Rect, is_highlighted: bool) {
        if !ui.is_rect_visible(dial) {
            return;
        }
        let painter = ui.painter();
        // Two mod arcs fit between the dial and its caption. The dial shrinks to make room for more.
        let extra_arcs = self.mod_arcs.len().clamp(2, MAX_ARCS) - 2;
        let centre = dial.center() + vec2(0.0, 2.5);
        let radius = (dial.height() / 2.0 - 3.5 - ARC_SPACING * extra_arcs as f32).max(8.0);
        let point_at = |normalized: f32, radius: f32| -> Pos2 {
            let (sine, cosine) = ((normalized - 0.5) * SWEEP).sin_cos();
            centre + radius * vec2(sine, -cosine)
        };
        let arc = |[from, to]: [f32; 2], radius: f32, width: f32, color| {
            let pieces = ((to - from).abs() * (12.0 + radius)).ceil();
            if pieces > 0.0 {
                let points = (0..=pieces as u8)
                    .map(|piece| point_at(from + (to - from) * f32::from(piece) / pieces, radius));
                painter.line(points.collect(), Stroke::new(width, color));
            }
        };

        // The track, and on it the value's arc. That is dimmed when there are mods, so that theirs stand out.
        arc([0.0, 1.0], radius, 2.5, theme::BAR);
        let value_color = if self.mod_arcs.is_empty() { self.color } else { self.color.gamma_multiply(0.55) };
        arc([self.origin, self.normalized], radius, 2.5, value_color);

        // The cap, with its shadow, its rim and its indicator line.
        let cap_radius = radius - 3.8;
        let rim_color = if is_highlighted { theme::MUTED } else { theme::RIM };
        let indicator_color = if is_highlighted { self.color } else { theme::TEXT };
        painter.circle_filled(centre + vec2(0.0, 1.5), cap_radius + 0.8, Color32::from_black_alpha(110));
        painter.add(shaded_disc(centre, cap_radius));
        painter.circle_stroke(centre, cap_radius - 0.5, Stroke::new(1.0, rim_color));
        let indicator =
            [point_at(self.normalized, 0.35 * cap_radius), point_at(self.normalized, cap_radius - 0.8)];
        painter.line_segment(indicator, Stroke::new(2.0, indicator_color));

        for (index, mod_arc) in self.mod_arcs.iter().take(MAX_ARCS).enumerate() {
            arc(mod_arc.range, radius + 3.1 + ARC_SPACING * index as f32, 1.7, mod_arc.color);
        }
        if let Some(modulated) = self.modulated {
            painter.circle(
                point_at(modulated, radius + 3.2),
                2.4,
                Color32::WHITE,
                Stroke::new(1.0, theme::CARD),
            );
        }
    }
}

/// A disc with a vertical gradient, as if lit from above. A mesh is not anti-aliased, so draw a rim over it.
fn shaded_disc(centre: Pos2, radius: f32) -> Mesh {
    const CORNERS: u32 = 16;
    let mut mesh = Mesh::default();
    for corner in 0..CORNERS {
        let direction = Vec2::angled(TAU * corner as f32 / CORNERS as f32);
        let color = theme::RIM.lerp_to_gamma(theme::CARD, 0.45 + 0.4 * direction.y);
        mesh.colored_vertex(centre + radius * direction, color);
    }
    for corner in 2..CORNERS {
        mesh.add_triangle(0, corner - 1, corner);
    }
    mesh
}
