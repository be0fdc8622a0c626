//! The knob. It deals in positions from 0 to 1, and reports what the user did to it.

use std::f32::consts::TAU;

use egui::accesskit::Action;
use egui::{
    Align2, Color32, CursorIcon, EventFilter, Id, Key, Pos2, Rect, Response, Sense, Stroke, Ui, Vec2,
    WidgetInfo, vec2,
};

use super::entry::Entry;
use super::{fitted_text, show_focus};
use crate::theme;

/// The usual room for a knob with its caption above and its value below.
pub const CELL: Vec2 = vec2(62.0, 76.0);
/// The room that it takes in a list, with its value beside it.
pub const INLINE: Vec2 = vec2(88.0, 28.0);

const LINE: f32 = 16.0;
const POINTS_PER_TURN: f32 = 220.0;
const FINE: f32 = 0.1;
const SWEEP: f32 = 0.75 * TAU;

/// What the user did.
pub enum Turn {
    Grabbed,
    Dragged {
        position: f32,
        fine: bool,
    },
    Released,
    /// A whole gesture in one: an arrow key.
    Stepped(f32),
    Reset,
    Typed(String),
}

pub struct Knob<'a> {
    pub id: Id,
    /// The full name, for screen readers.
    pub name: &'a str,
    /// What stands above it. Without one it is drawn inline.
    pub caption: Option<&'a str>,
    pub width: f32,
    pub text: &'a str,
    pub position: f32,
    /// Where the arc starts: the middle, for a knob with two sides.
    pub origin: f32,
    /// The distance between values, if only some positions are values.
    pub step: Option<f32>,
    pub color: Color32,
    /// A dot for each kind of modulator in its dock.
    pub dots: &'a [Color32],
}

impl Knob<'_> {
    /// The field in which a value is typed.
    pub fn entry(&self) -> Entry {
        Entry(self.id.with("entry"))
    }

    pub fn show(&self, ui: &mut Ui) -> (Response, Vec<Turn>) {
        let (_, cell) =
            ui.allocate_space(vec2(self.width, if self.caption.is_some() { CELL.y } else { INLINE.y }));
        let (dial, value, align) = if let Some(caption) = self.caption {
            let (above, rest) = cell.split_top_bottom_at_y(cell.top() + LINE);
            fitted_text(ui, above, Align2::CENTER_CENTER, caption, theme::CAPTION, theme::MUTED);
            let (dial, value) = rest.split_top_bottom_at_y(cell.bottom() - LINE);
            (dial, value.expand2(vec2(4.0, 0.0)), Align2::CENTER_CENTER)
        } else {
            let (dial, value) = cell.split_left_right_at_x(cell.left() + cell.height());
            (dial, value.shrink2(vec2(2.0, 5.0)), Align2::LEFT_CENTER)
        };

        let response = ui.interact(dial, self.id, Sense::click_and_drag());
        let response = response.on_hover_and_drag_cursor(CursorIcon::ResizeVertical);
        response.widget_info(|| WidgetInfo {
            current_text_value: Some(self.text.to_owned()),
            ..WidgetInfo::slider(true, self.position.into(), self.name)
        });
        let mut turns = self.drag(ui, &response);
        turns.extend(self.step(ui, &response));
        if response.double_clicked() {
            turns.push(Turn::Reset);
        }
        self.paint(ui, dial, response.hovered() || response.dragged());
        show_focus(ui, &response);

        if self.entry().is_open(ui) {
            turns.extend(self.entry().show(ui, value, self.name).map(Turn::Typed));
        } else {
            let readout =
                ui.interact(value, self.id.with("value"), Sense::CLICK).on_hover_cursor(CursorIcon::Text);
            let color = if readout.hovered() || response.dragged() { self.color } else { theme::TEXT };
            fitted_text(ui, value, align, self.text, theme::SMALL, color);
            if readout.clicked() || (response.has_focus() && ui.input(|input| input.key_pressed(Key::Enter)))
            {
                self.entry().open(ui, self.text);
            }
        }
        (response, turns)
    }

    fn drag(&self, ui: &Ui, response: &Response) -> Vec<Turn> {
        let primary = egui::PointerButton::Primary;
        let mut turns = Vec::new();
        // The drag keeps a position of its own, or slow movement would never reach a stepped value.
        if response.drag_started_by(primary) {
            ui.data_mut(|data| data.insert_temp(self.id, self.position));
            turns.push(Turn::Grabbed);
        }
        if response.dragged_by(primary) && response.drag_delta().y != 0.0 {
            let change = -response.drag_delta().y / POINTS_PER_TURN * fineness(ui);
            let position = ui.data_mut(|data| {
                let position = data.get_temp_mut_or(self.id, self.position);
                *position = (*position + change).clamp(0.0, 1.0);
                *position
            });
            turns.push(Turn::Dragged { position, fine: fineness(ui) == FINE });
        }
        if response.drag_stopped() {
            turns.push(Turn::Released);
        }
        turns
    }

    fn step(&self, ui: &Ui, response: &Response) -> Option<Turn> {
        let focused = response.has_focus();
        if focused {
            let arrows = EventFilter { vertical_arrows: true, ..EventFilter::default() };
            ui.memory_mut(|memory| memory.set_focus_lock_filter(self.id, arrows));
        }
        let steps = ui.input(|input| {
            let count = |key, action| {
                let presses = if focused { input.num_presses(key) } else { 0 };
                (presses + input.num_accesskit_action_requests(self.id, action)) as f32
            };
            count(Key::ArrowUp, Action::Increment) - count(Key::ArrowDown, Action::Decrement)
        });
        let step = self.step.unwrap_or(0.01 * fineness(ui));
        (steps != 0.0).then(|| Turn::Stepped((self.position + steps * step).clamp(0.0, 1.0)))
    }

    fn paint(&self, ui: &Ui, dial: Rect, lit: bool) {
        if !ui.is_rect_visible(dial) {
            return;
        }
        let painter = ui.painter();
        let (centre, radius) = (dial.center() + vec2(0.0, 1.5), dial.height() / 2.0 - 4.0);
        let width = radius / 9.0 + 1.0;
        let at = |position: f32, radius: f32| -> Pos2 {
            let (sine, cosine) = ((position - 0.5) * SWEEP).sin_cos();
            centre + radius * vec2(sine, -cosine)
        };
        let arc = |from: f32, to: f32, color| {
            let pieces = ((to - from).abs() * 40.0).ceil();
            if pieces > 0.0 {
                let points = (0..=pieces as u8)
                    .map(|piece| at(from + (to - from) * f32::from(piece) / pieces, radius));
                painter.line(points.collect(), Stroke::new(width, color));
            }
        };
        arc(0.0, 1.0, theme::BAR);
        arc(self.origin, self.position, self.color);
        let cap = radius - 1.5 * width;
        painter.circle_filled(centre, cap, if lit { theme::HOVER.gamma_multiply(1.2) } else { theme::HOVER });
        let pointer = [at(self.position, 0.35 * cap), at(self.position, cap)];
        painter.line_segment(pointer, Stroke::new(2.0, if lit { self.color } else { theme::TEXT }));
        // In the gap that the arc leaves.
        let first = centre + vec2(-2.5 * (self.dots.len() as f32 - 1.0), radius + 1.0);
        for (index, color) in self.dots.iter().enumerate() {
            painter.circle_filled(first + vec2(5.0 * index as f32, 0.0), 2.2, *color);
        }
    }
}

fn fineness(ui: &Ui) -> f32 {
    if ui.input(|input| input.modifiers.shift) { FINE } else { 1.0 }
}
