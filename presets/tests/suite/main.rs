//! Tests of this crate through its public API. They are one program, so that they are linked only once.

mod audio;
mod classic;
mod common;
mod factory;
mod firmware;
mod format;
mod fuzz;
mod key_frames;
mod library;
mod round_trip;
mod tables;
mod tunings;
mod values;
