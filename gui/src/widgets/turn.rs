//! How the pointer, the wheel and the keys turn anything that works as a knob does.

use egui::{Event, Id, MouseWheelUnit, Pos2, Response, Ui, Vec2};

use super::entry::Typed;
use super::keys;

/// After scrolling a page, the wheel leaves knobs alone for this many seconds, and until the pointer moves.
const SCROLLING: f64 = 0.6;
const POINTS_PER_TURN: f32 = 220.0;
const FINE: f32 = 0.1;

/// What the user did.
pub enum Turn {
    Grabbed,
    Dragged {
        position: f32,
        fine: bool,
    },
    /// A whole gesture in one: the wheel or an arrow key.
    Stepped(f32),
    Reset,
    /// Text was typed over what the field showed.
    Typed(Typed),
}

/// What the pointer, the wheel and the keys do to a control that stands at `position`.
pub fn turns(ui: &Ui, response: &Response, position: f32, step: Option<f32>) -> Vec<Turn> {
    let (primary, id) = (egui::PointerButton::Primary, response.id);
    let mut turns = Vec::new();
    // The drag keeps a position of its own, or slow movement would never reach a stepped value.
    if response.drag_started_by(primary) {
        ui.data_mut(|data| data.insert_temp(id, position));
        turns.push(Turn::Grabbed);
    }
    if response.dragged_by(primary) && response.drag_delta().y != 0.0 {
        let change = -response.drag_delta().y / POINTS_PER_TURN * fineness(ui);
        let position = ui.data_mut(|data| {
            let position = data.get_temp_mut_or(id, position);
            *position = (*position + change).clamp(0.0, 1.0);
            *position
        });
        turns.push(Turn::Dragged { position, fine: fineness(ui) == FINE });
    }
    let steps = keys::steps(ui, response) + wheel_steps(ui, response);
    if steps != 0.0 {
        turns.push(Turn::Stepped((position + steps * step.unwrap_or(0.01 * fineness(ui))).clamp(0.0, 1.0)));
    }
    if keys::is_cleared(ui, response) {
        turns.push(Turn::Reset);
    }
    turns
}

fn wheel_steps(ui: &Ui, response: &Response) -> f32 {
    let scrolled = || ui.data(|data| data.get_temp::<(f64, Option<Pos2>)>(Id::unique("scrolled")));
    let goes_on = |(then, place)| {
        ui.input(|input| input.time - then < SCROLLING || input.pointer.latest_pos() == place)
    };
    if !response.hovered() || scrolled().is_some_and(goes_on) {
        return 0.0;
    }
    let mut steps = 0.0;
    ui.input_mut(|input| {
        input.smooth_scroll_delta = Vec2::ZERO;
        input.events.retain(|event| {
            let Event::MouseWheel { unit, delta, .. } = event else { return true };
            steps += delta.y / if *unit == MouseWheelUnit::Point { 20.0 } else { 1.0 };
            false
        });
    });
    // A touchpad gives fractions of a step, which must add up.
    ui.data_mut(|data| {
        let sum = data.get_temp_mut_or(response.id.with("wheel"), 0.0f32);
        let whole = (*sum + steps).trunc();
        *sum += steps - whole;
        whole
    })
}

/// Call at the end of a frame: a turn of the wheel that no knob took has scrolled something.
pub fn note_scrolling(ui: &Ui) {
    let is_wheel = |event: &Event| matches!(event, Event::MouseWheel { .. });
    if let Some(now) = ui
        .input(|input| input.events.iter().any(is_wheel).then_some((input.time, input.pointer.latest_pos())))
    {
        ui.data_mut(|data| data.insert_temp(Id::unique("scrolled"), now));
    }
}

pub fn fineness(ui: &Ui) -> f32 {
    if ui.input(|input| input.modifiers.shift) { FINE } else { 1.0 }
}
