//! A queue of the notes that have stopped sounding, for the host to collect.

use crate::midi::event::Note;
use crate::profile::Profile;
use crate::storage::{Array, Count};

/// A ring buffer with room for two notes for each voice slot. When it is full, the oldest note is dropped.
pub(super) struct EndedNotes<P: Profile> {
    notes: Array<P::Slots, [Note; 2]>,
    first: usize,
    length: usize,
}

impl<P: Profile> EndedNotes<P> {
    pub fn new() -> Self {
        Self { notes: P::Slots::array(|_| Default::default()), first: 0, length: 0 }
    }

    pub fn push(&mut self, note: Note) {
        let notes = self.notes.as_flattened_mut();
        notes[(self.first + self.length) % notes.len()] = note;
        if self.length == notes.len() {
            self.first = (self.first + 1) % notes.len();
        } else {
            self.length += 1;
        }
    }

    pub fn pop(&mut self) -> Option<Note> {
        self.length = self.length.checked_sub(1)?;
        let notes = self.notes.as_flattened();
        let next = (self.first + 1) % notes.len();
        Some(notes[core::mem::replace(&mut self.first, next)])
    }
}
