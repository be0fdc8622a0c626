//! Keyboard input for the control that has the focus.

use egui::accesskit::Action;
use egui::{Event, EventFilter, Key, Modifiers, Popup, Response, SetOpenCommand, Ui, Vec2, vec2};

/// Whether a key was pressed in this frame while the control had the focus.
pub fn pressed(ui: &Ui, response: &Response, key: Key) -> bool {
    response.has_focus() && ui.input(|input| input.key_pressed(key))
}

/// Whether the user asked to reset or remove a control, with a double-click or Delete.
/// Backspace counts too, because that is the key which a Mac labels Delete.
pub fn is_cleared(ui: &Ui, response: &Response) -> bool {
    response.double_clicked() || pressed(ui, response, Key::Delete) || pressed(ui, response, Key::Backspace)
}

/// A control's context menu, which a right-click or Shift+F10 opens.
pub fn context_menu<'a>(ui: &Ui, response: &'a Response) -> Popup<'a> {
    let by_key = response.has_focus() && ui.input_mut(|input| input.consume_key(Modifiers::SHIFT, Key::F10));
    let opened = (by_key || response.secondary_clicked()).then_some(SetOpenCommand::Bool(true));
    // The menu needs an id of its own, because a drop-down list's popup already uses the control's.
    Popup::menu(response).id(response.id.with("menu")).open_memory(opened)
}

/// Draws a menu's heading. If the focus is on a control beneath the menu, the heading takes it, so that Tab
/// goes on to the menu's items.
pub fn start_menu(ui: &mut Ui, heading: &str) {
    ui.spacing_mut().item_spacing.y = 0.0;
    let label =
        ui.add(egui::Label::new(egui::RichText::new(heading).weak()).extend().sense(egui::Sense::FOCUSABLE));
    let focused = ui.memory(|memory| memory.focused()).and_then(|id| ui.ctx().read_response(id));
    if !ui.is_sizing_pass() && focused.is_some_and(|focused| focused.layer_id.order < ui.layer_id().order) {
        label.request_focus();
    }
    ui.separator();
}

/// Presses of the up arrow minus presses of the down arrow, in this frame.
/// The left and right arrows keep their usual job of moving the focus.
pub fn vertical_arrows(ui: &Ui, response: &Response) -> f32 {
    count_arrows(ui, response, false).y
}

/// The net presses of all four arrows in this frame. Right and up are positive.
pub fn arrows(ui: &Ui, response: &Response) -> Vec2 {
    count_arrows(ui, response, true)
}

/// Counts arrow presses, and stops egui from moving the focus with them. A screen reader's increment and
/// decrement actions count as up and down.
fn count_arrows(ui: &Ui, response: &Response, horizontal_arrows: bool) -> Vec2 {
    let focused = response.has_focus();
    if focused {
        let arrows = EventFilter { vertical_arrows: true, horizontal_arrows, ..EventFilter::default() };
        ui.memory_mut(|memory| memory.set_focus_lock_filter(response.id, arrows));
    }
    ui.input(|input| {
        let presses = |key| if focused { input.num_presses(key) as f32 } else { 0.0 };
        let asked = |action| input.num_accesskit_action_requests(response.id, action) as f32;
        let up = presses(Key::ArrowUp) - presses(Key::ArrowDown) + asked(Action::Increment)
            - asked(Action::Decrement);
        vec2(presses(Key::ArrowRight) - presses(Key::ArrowLeft), up)
    })
}

/// Whether this frame has a nudge: a turn of the mouse wheel, or an arrow key.
pub fn is_nudging(ui: &Ui) -> bool {
    use Key::{ArrowDown, ArrowLeft, ArrowRight, ArrowUp};
    let nudges = |event: &Event| {
        matches!(
            event,
            Event::MouseWheel { .. } | Event::Key { key: ArrowUp | ArrowDown | ArrowLeft | ArrowRight, .. }
        )
    };
    ui.input(|input| input.events.iter().any(nudges))
}
