//! What only the app has: its devices, its recorder, and playing from the computer's keyboard.

use egui::{Event, Key, RichText, Ui};
use wavedock_dsp::param::Kind;

use super::card::{card, title};
use crate::model::Model;
use crate::widgets::picker::Picker;
use crate::{Device, Host, theme};

/// Two rows of the keyboard as a piano from C, by where the keys lie on a US keyboard.
const PIANO: [Key; 17] = {
    use Key::*;
    [A, W, S, E, D, F, T, G, Y, H, U, J, K, O, L, P, Semicolon]
};

#[derive(Default)]
pub struct AppView {
    /// Above or below middle C's.
    octave: i8,
    /// Each key that is down, and the note that it started.
    held: Vec<(Key, u8)>,
    /// The devices, as they were when their list was last opened.
    devices: Vec<String>,
}

impl AppView {
    /// Only the state at the end of the frame counts, so a key that repeats does not play again.
    pub fn play_keys<H: Host>(&mut self, ui: &Ui, model: &mut Model<H>) {
        let is_typing = ui.ctx().text_edit_focused();
        ui.input(|input| {
            for event in &input.events {
                let &Event::Key { key, physical_key, pressed, repeat, modifiers } = event else { continue };
                let key = physical_key.unwrap_or(key);
                if !pressed {
                    self.held.retain(|(held, _)| *held != key);
                } else if is_typing
                    || repeat
                    || modifiers.command
                    || self.held.iter().any(|(held, _)| *held == key)
                {
                    continue;
                } else if let Some(step) = PIANO.iter().position(|&other| other == key) {
                    self.held.push((key, (60 + 12 * self.octave) as u8 + step as u8));
                } else {
                    self.octave =
                        (self.octave + i8::from(key == Key::X) - i8::from(key == Key::Z)).clamp(-4, 3);
                }
            }
            // A key that is let go in another window is never heard of again.
            if input.events.contains(&Event::WindowFocused(false)) {
                self.held.clear();
            }
        });
        model.hold_typed(self.held.iter().fold(0, |keys, (_, note)| keys | 1 << note));
    }

    pub fn devices<H: Host>(&mut self, ui: &mut Ui, model: &mut Model<H>) {
        let Some(app) = model.host.app() else { return };
        card(ui, |ui| {
            ui.horizontal(|ui| {
                title(ui, "Devices", Kind::Master);
                for (device, name, unset) in
                    [(Device::Output, "Audio output", "Default"), (Device::MidiInput, "MIDI input", "None")]
                {
                    let text = app.device(device).unwrap_or(unset.to_owned());
                    let named = self.devices.iter().map(|name| (Some(name.clone()), name.clone()));
                    let picker = Picker { name, caption: name, text: &text, width: Some(270.0) };
                    match picker.show(ui, || [(None, unset.to_owned())].into_iter().chain(named).collect()) {
                        (_, Some(choice)) => app.choose(device, choice),
                        (button, None) if button.clicked() => self.devices = app.devices(device),
                        _ => {}
                    }
                }
                ui.weak("Keys A to L play. Z and X change octave.");
            });
            ui.add_space(theme::CARD_FOOT);
        });
    }
}

pub fn record_button<H: Host>(ui: &mut Ui, model: &mut Model<H>) {
    let Some(app) = model.host.app() else { return };
    let is_recording = app.is_recording();
    let text =
        if is_recording { RichText::new("Stop recording").color(theme::WARNING) } else { "Record".into() };
    let is_clicked = ui.button(text).clicked();
    match app.finish_recording(is_clicked) {
        Some(Ok(path)) => model.notice = Some(format!("The recording is in {}", path.display())),
        Some(Err(problem)) => model.problem = Some(problem),
        None if is_clicked => (model.problem, model.notice) = (app.record().err(), None),
        None => {}
    }
    if is_clicked {
        ui.request_repaint();
    }
}
