//! Turning pointer, wheel and arrow-key input into changes of a knob's value or a point's position.

use egui::{Event, Id, MouseWheelUnit, PointerButton, Pos2, Response, Ui, Vec2, vec2};

use super::entry::Typed;
use super::keys;

/// After scrolling a page, knobs ignore the wheel for this many seconds, and until the pointer moves.
/// Otherwise a knob that scrolled under the pointer would be turned by accident.
const SCROLL_GUARD_SECONDS: f64 = 0.6;
/// The vertical drag, in points, that covers a knob's whole range.
const FULL_RANGE_DRAG: f32 = 220.0;
/// The sensitivity while Shift is held.
const FINE_SENSITIVITY: f32 = 0.1;
/// How far an arrow key moves a point, in points. It exceeds the grid's snap distance, so that the point
/// can leave a grid line.
const ARROW_DISTANCE: f32 = 5.0;
/// The scroll distance on a touchpad, in points, that counts as one notch of a wheel.
const POINTS_PER_NOTCH: f32 = 20.0;

/// What the user did to a knob, or to a control that behaves like one. Values are normalized, from 0 to 1.
pub enum KnobEvent {
    /// A drag began.
    Grabbed,
    /// A drag moved the value. `fine` is true while Shift is held.
    Dragged { normalized: f32, fine: bool },
    /// The wheel or an arrow key set this value, as a complete gesture.
    Stepped(f32),
    /// A double-click, or Delete.
    Reset,
    /// A value was typed.
    Typed(Typed),
}

/// The last time that the wheel scrolled a page.
#[derive(Clone, Copy)]
struct LastScroll {
    /// In seconds, on egui's clock.
    time: f64,
    pointer: Option<Pos2>,
}

impl LastScroll {
    /// Its key in egui's memory.
    fn id() -> Id {
        Id::unique("scrolled")
    }
}

/// Reads this frame's input for a control whose value is `normalized`.
///
/// `step` is the change for one wheel notch or arrow press. It defaults to 1%, or 0.1% with Shift.
pub fn knob_events(ui: &Ui, response: &Response, normalized: f32, step: Option<f32>) -> Vec<KnobEvent> {
    let mut events = Vec::new();
    // A drag accumulates in egui's memory rather than in the parameter. A parameter that is rounded to whole
    // numbers would lose each small movement, and a slow drag would never reach the next value.
    if response.drag_started_by(PointerButton::Primary) {
        ui.data_mut(|data| data.insert_temp(response.id, normalized));
        events.push(KnobEvent::Grabbed);
    }
    if response.dragged_by(PointerButton::Primary) && response.drag_delta().y != 0.0 {
        let change = -response.drag_delta().y / FULL_RANGE_DRAG * sensitivity(ui);
        let normalized = ui.data_mut(|data| {
            let accumulated = data.get_temp_mut_or(response.id, normalized);
            *accumulated = (*accumulated + change).clamp(0.0, 1.0);
            *accumulated
        });
        events.push(KnobEvent::Dragged { normalized, fine: ui.input(|input| input.modifiers.shift) });
    }
    let steps = keys::vertical_arrows(ui, response) + wheel_notches(ui, response);
    if steps != 0.0 {
        let step = step.unwrap_or(0.01 * sensitivity(ui));
        events.push(KnobEvent::Stepped((normalized + steps * step).clamp(0.0, 1.0)));
    }
    if keys::is_cleared(ui, response) {
        events.push(KnobEvent::Reset);
    }
    events
}

/// The whole notches that the wheel turned over a control. It consumes the events, so the page does not
/// scroll.
fn wheel_notches(ui: &Ui, response: &Response) -> f32 {
    if !response.hovered() || is_scrolling_page(ui) {
        return 0.0;
    }
    let mut notches = 0.0;
    ui.input_mut(|input| {
        input.smooth_scroll_delta = Vec2::ZERO;
        input.events.retain(|event| {
            let Event::MouseWheel { unit, delta, .. } = event else { return true };
            notches += if *unit == MouseWheelUnit::Point { delta.y / POINTS_PER_NOTCH } else { delta.y };
            false
        });
    });
    // A touchpad sends fractions of a notch, so the remainder is carried to the next frame.
    ui.data_mut(|data| {
        let remainder = data.get_temp_mut_or(response.id.with("wheel"), 0.0f32);
        let whole = (*remainder + notches).trunc();
        *remainder += notches - whole;
        whole
    })
}

/// Whether a turn of the wheel would continue scrolling a page.
fn is_scrolling_page(ui: &Ui) -> bool {
    let Some(last) = ui.data(|data| data.get_temp::<LastScroll>(LastScroll::id())) else { return false };
    ui.input(|input| {
        input.time - last.time < SCROLL_GUARD_SECONDS || input.pointer.latest_pos() == last.pointer
    })
}

/// Call at the end of each frame. Any wheel event that no knob has consumed is recorded as page scrolling.
pub fn record_scrolling(ui: &Ui) {
    if ui.input(|input| input.events.iter().any(|event| matches!(event, Event::MouseWheel { .. }))) {
        let last = ui.input(|input| LastScroll { time: input.time, pointer: input.pointer.latest_pos() });
        ui.data_mut(|data| data.insert_temp(LastScroll::id(), last));
    }
}

/// The factor to apply to a movement: a tenth while Shift is held, and otherwise 1.
pub fn sensitivity(ui: &Ui) -> f32 {
    if ui.input(|input| input.modifiers.shift) { FINE_SENSITIVITY } else { 1.0 }
}

/// The new screen position of a point at `centre`, if a drag or an arrow key moved it in this frame.
pub fn moved_point(ui: &Ui, response: &Response, centre: Pos2) -> Option<Pos2> {
    let arrows = keys::arrows(ui, response);
    if arrows != Vec2::ZERO {
        return Some(centre + ARROW_DISTANCE * sensitivity(ui) * vec2(arrows.x, -arrows.y));
    }
    // As for a knob, the drag accumulates in egui's memory, so that snapping does not hold the point back.
    if response.drag_started() {
        ui.data_mut(|data| data.insert_temp(response.id, centre));
    }
    let change = response.drag_delta() * sensitivity(ui);
    if !response.dragged_by(PointerButton::Primary) || change == Vec2::ZERO {
        return None;
    }
    ui.data_mut(|data| {
        let position = data.get_temp_mut_or(response.id, centre);
        *position += change;
        Some(*position)
    })
}
