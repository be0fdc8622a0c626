//! Playing notes on the computer's keyboard. Only the standalone app does this, as a DAW has its own way.

use egui::{Event, Key, Ui};

use crate::host::Host;
use crate::model::Model;

/// The keys that play successive semitones from C, by their physical position on a US keyboard.
const PIANO: [Key; 17] = {
    use Key::*;
    [A, W, S, E, D, F, T, G, Y, H, U, J, K, O, L, P, Semicolon]
};

#[derive(Default)]
pub struct ComputerKeys {
    /// The transposition in octaves. At 0, the A key plays middle C.
    octave: i8,
    /// Each key that is down, and the MIDI key that it started, which a change of octave does not alter.
    held: Vec<(Key, u8)>,
}

impl ComputerKeys {
    /// Plays this frame's key events. Only the keys that are down at the end of the frame count, so
    /// auto-repeat does not retrigger a note.
    pub fn play<H: Host>(&mut self, ui: &Ui, model: &mut Model<H>) {
        let is_typing = ui.ctx().text_edit_focused();
        ui.input(|input| {
            for event in &input.events {
                let &Event::Key { key, physical_key, pressed, repeat, modifiers } = event else { continue };
                let key = physical_key.unwrap_or(key);
                if !pressed {
                    self.held.retain(|(held, _)| *held != key);
                } else if !is_typing && !repeat && !modifiers.command {
                    self.press(key);
                }
            }
            // Once the window has lost the focus, it will not be told when a key is released.
            if input.events.contains(&Event::WindowFocused(false)) {
                self.held.clear();
            }
        });
        let mask = self.held.iter().fold(0, |mask, (_, note)| mask | (1 << note));
        model.set_computer_keys(mask);
    }

    fn press(&mut self, key: Key) {
        if self.held.iter().any(|(held, _)| *held == key) {
            return;
        }
        if let Some(semitone) = PIANO.iter().position(|&other| other == key) {
            self.held.push((key, (60 + 12 * self.octave) as u8 + semitone as u8));
        } else if key == Key::X {
            self.octave = (self.octave + 1).min(3);
        } else if key == Key::Z {
            self.octave = (self.octave - 1).max(-4);
        }
    }
}
