//! The bottom of the window: the keyboard and the status line.

use egui::{Align2, Rect, Ui};

use super::controls::Controls;
use crate::model::Model;
use crate::model::names::full_name;
use crate::widgets::fitted_text;
use crate::widgets::keyboard::keyboard;
use crate::{Controller, Host, theme};

pub fn keys<H: Host>(ui: &mut Ui, model: &mut Model<H>) {
    let held = keyboard(ui, model.activity.keys);
    model.hold_key(held);
}

/// Help for the control under the pointer, and the number of voices.
pub fn status<H: Host>(ui: &Ui, line: Rect, controls: &Controls<H>) {
    let (help, count) = line.split_left_right_at_x(line.right() - 80.0);
    let voices = controls.model.activity.voices;
    let voices = format!("{voices} {}", if voices == 1 { "voice" } else { "voices" });
    fitted_text(ui, count, Align2::RIGHT_CENTER, &voices, theme::SMALL, theme::MUTED);

    let (text, color) = match controls.pointed_at.map(|param| (param, controls.model.host.controller(param)))
    {
        Some((param, Controller::Awaited)) => {
            (format!("Move a MIDI controller to give it {}.", full_name(param)), theme::PLAYER)
        }
        Some((param, Controller::Number(number))) => {
            (format!("{} (CC {number}):  {}", full_name(param), param.spec().help), theme::TEXT)
        }
        Some((param, Controller::None)) => {
            (format!("{}:  {}", full_name(param), param.spec().help), theme::TEXT)
        }
        None => {
            let hint = "Drag a knob, with Shift for fine steps. Double-click resets it. Click its value to type. Right-click for MIDI learn.";
            (hint.to_owned(), theme::MUTED)
        }
    };
    fitted_text(ui, help, Align2::LEFT_CENTER, &text, theme::SMALL, color);
}
