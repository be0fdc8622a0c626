//! What the computer's keys do to the control that has the focus.

use egui::accesskit::Action;
use egui::{Event, EventFilter, Key, Modifiers, Popup, Response, SetOpenCommand, Ui, Vec2, vec2};

pub fn pressed(ui: &Ui, response: &Response, key: Key) -> bool {
    response.has_focus() && ui.input(|input| input.key_pressed(key))
}

/// A double-click, or Delete. The large key of that name on a Mac is Backspace.
pub fn is_cleared(ui: &Ui, response: &Response) -> bool {
    response.double_clicked()
        || [Key::Delete, Key::Backspace].into_iter().any(|key| pressed(ui, response, key))
}

/// The menu that a right-click or Shift+F10 opens.
pub fn context_menu<'a>(ui: &Ui, response: &'a Response) -> Popup<'a> {
    let by_key = response.has_focus() && ui.input_mut(|input| input.consume_key(Modifiers::SHIFT, Key::F10));
    let opened = (by_key || response.secondary_clicked()).then_some(SetOpenCommand::Bool(true));
    // A drop-down list already has the popup that goes by the control's own id.
    Popup::menu(response).id(response.id.with("menu")).open_memory(opened)
}

/// Starts a menu, and takes the focus there if the keys opened it.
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

/// How many more times the up arrow was pressed than the down arrow. The others move the focus.
pub fn steps(ui: &Ui, response: &Response) -> f32 {
    count(ui, response, false).y
}

/// The same, and in `x` for right and left.
pub fn arrows(ui: &Ui, response: &Response) -> Vec2 {
    count(ui, response, true)
}

fn count(ui: &Ui, response: &Response, horizontal_arrows: bool) -> Vec2 {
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

/// Whether this frame has a turn of the wheel or a press of an arrow.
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
