//! The notes that have stopped sounding, until the host has been told.

use crate::event::Note;
use crate::profile::{Array, Count, Profile};

/// A ring that forgets its oldest if nobody reads it.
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
