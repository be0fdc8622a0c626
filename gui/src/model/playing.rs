//! Notes played on the screen and on the computer's keyboard.

use wavedock_dsp::{Event, Note};

use super::Model;
use crate::Host;

impl<H: Host> Model<H> {
    /// Makes these the notes that the computer's keyboard holds.
    pub fn hold_typed(&mut self, keys: u128) {
        let before = std::mem::replace(&mut self.typed, keys);
        let notes =
            |bits: u128| (0..128).filter(move |key| bits >> key & 1 == 1).map(|key| Note::new(0, key));
        notes(keys & !before).for_each(|note| self.host.play(Event::NoteOn { note, velocity: 0.8 }));
        notes(before & !keys)
            .for_each(|note| self.host.play(Event::NoteOff { notes: note.into(), velocity: 0.5 }));
    }

    /// Makes this key, at this velocity, the only one that is down on the screen.
    pub fn hold_key(&mut self, held: Option<(u8, u8)>) {
        let note = held.map(|(key, _)| Note::new(0, key));
        if note == self.key {
            return;
        }
        // The new key goes down first, so that a glide across the keyboard is legato.
        if let Some((note, (_, velocity))) = note.zip(held) {
            self.host.play(Event::NoteOn { note, velocity: f32::from(velocity) / 127.0 });
        }
        if let Some(old) = std::mem::replace(&mut self.key, note) {
            self.host.play(Event::NoteOff { notes: old.into(), velocity: 0.5 });
        }
        self.edited = true;
    }
}
