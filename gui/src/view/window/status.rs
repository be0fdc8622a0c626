//! The status line: help for the active control, the voice count and CPU load, recording, and the zoom.

use egui::{Align, Align2, Color32, Layout, RichText, Ui};

use super::zoom;
use crate::host::{Controller, Host};
use crate::model::Model;
use crate::model::names::full_name;
use crate::theme;
use crate::view::common::context::FrameContext;
use crate::widgets::text::fitted_text;

/// Shown while no control is active.
const DEFAULT_HELP: &str = "Drag an envelope's or an LFO's number, or a macro's name, onto any knob. Shift is fine, double-click resets, right-click learns MIDI.";

pub fn show<H: Host>(ui: &mut Ui, cx: &mut FrameContext<H>) {
    let line = ui.max_rect();
    let buttons = ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        ui.spacing_mut().button_padding.y = 0.0;
        zoom::picker(ui, None);
        record_button(ui, cx.model);
        ui.cursor().right() - 6.0
    });
    let text_right = buttons.inner;
    let (help_rect, load_rect) = line.with_max_x(text_right).split_left_right_at_x(text_right - 124.0);

    let voices = cx.model.activity.voices;
    let noun = if voices == 1 { "voice" } else { "voices" };
    let load = format!("{voices} {noun}  ·  CPU {:.0}%", 100.0 * cx.model.activity.load);
    fitted_text(ui, load_rect, Align2::RIGHT_CENTER, &load, theme::SMALL, theme::MUTED);
    let (help, color) = help_text(cx);
    fitted_text(ui, help_rect, Align2::LEFT_CENTER, &help, theme::SMALL, color);
}

/// The help to show, and its colour. A pending MIDI learn comes first, then a hint, then a parameter's help.
fn help_text<H: Host>(cx: &FrameContext<H>) -> (String, Color32) {
    if let Some(param) = cx.active_param
        && cx.model.host.controller(param) == Controller::Awaited
    {
        return (format!("Move a MIDI controller to give it {}.", full_name(param)), theme::PLAYER);
    }
    if let Some(hint) = &cx.hint {
        return (hint.clone(), theme::TEXT);
    }
    let Some(param) = cx.active_param else { return (DEFAULT_HELP.to_owned(), theme::MUTED) };
    let assignment = match cx.model.host.controller(param) {
        Controller::Number(number) => format!(" (CC {number})"),
        _ => String::new(),
    };
    (format!("{}{assignment}:  {}", full_name(param), param.spec().help), theme::TEXT)
}

/// The standalone app's Record button. It also reports a recording that has stopped because of an error.
fn record_button<H: Host>(ui: &mut Ui, model: &mut Model<H>) {
    let Some(app) = model.host.app() else { return };
    let is_recording = app.is_recording();
    let text =
        if is_recording { RichText::new("Stop recording").color(theme::WARNING) } else { "Record".into() };
    let is_clicked = ui.button(text).clicked();
    match app.finish_recording(is_clicked) {
        Some(Ok(path)) => model.notice = Some(format!("The recording is in {}", path.display())),
        Some(Err(problem)) => model.problem = Some(problem),
        None if is_clicked => {
            model.problem = app.record().err();
            model.notice = None;
        }
        None => {}
    }
    if is_clicked {
        ui.request_repaint();
    }
}
