//! Notes played on the on-screen keyboard and on the computer's keyboard.

use wavedock_dsp::{Event, Note};

use super::state::Model;
use crate::host::Host;

const COMPUTER_KEY_VELOCITY: f32 = 0.8;
const RELEASE_VELOCITY: f32 = 0.5;

/// The notes whose bits are set in a mask of MIDI keys.
fn notes_in(keys: u128) -> impl Iterator<Item = Note> {
    (0..128).filter(move |key| (keys >> key) & 1 == 1).map(|key| Note::new(0, key))
}

impl<H: Host> Model<H> {
    /// Sets which MIDI keys the computer's keyboard holds, a bit for each, and plays the changes.
    pub fn set_computer_keys(&mut self, keys: u128) {
        let previous = std::mem::replace(&mut self.computer_keys, keys);
        for note in notes_in(keys & !previous) {
            self.host.play(Event::NoteOn { note, velocity: COMPUTER_KEY_VELOCITY });
        }
        for note in notes_in(previous & !keys) {
            self.host.play(Event::NoteOff { notes: note.into(), velocity: RELEASE_VELOCITY });
        }
    }

    /// Sets the MIDI key and velocity that the on-screen keyboard holds, if any, and plays the change.
    pub fn set_screen_key(&mut self, held: Option<(u8, u8)>) {
        let note = held.map(|(key, _)| Note::new(0, key));
        if note == self.screen_note {
            return;
        }
        // The new note starts before the old one ends, so that sliding across the keyboard plays legato.
        if let Some((key, velocity)) = held {
            self.host.play(Event::NoteOn { note: Note::new(0, key), velocity: f32::from(velocity) / 127.0 });
        }
        if let Some(previous) = self.screen_note {
            self.host.play(Event::NoteOff { notes: previous.into(), velocity: RELEASE_VELOCITY });
        }
        self.screen_note = note;
        self.needs_repaint = true;
    }
}
