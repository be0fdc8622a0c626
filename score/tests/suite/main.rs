//! Tests that read and play scores and songs through the public API.

mod common;
mod general_midi;
mod midi_files;
mod notelist;
mod notelist_faults;
mod notes;
mod player;
mod songs;
