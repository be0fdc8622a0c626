//! Scores and songs, read and played through the public interface.

mod common;
mod general_midi;
mod midi_files;
mod notelist;
mod notelist_faults;
mod notes;
mod player;
mod songs;
