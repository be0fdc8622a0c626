//! The crate through its public interface, as one program so that it links once.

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
