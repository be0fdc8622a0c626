//! The engine on a microcontroller: presets in flash, and a synthesizer that takes raw MIDI.
//!
//! `wavedock export --to firmware` writes a [`Patch`]. Some of those make a [`Bank`], and a
//! [`Synth`] plays it.

mod cable;
mod patch;
mod room;
mod synth;
mod tempo;
#[cfg(test)]
mod tests;

pub use patch::{Bank, Patch, Setting};
pub use room::Room;
pub use synth::Synth;

/// The engine of the stock [`Embedded`](crate::profile::Embedded) profile, on a desktop.
#[cfg(feature = "std")]
pub type Preview =
    crate::Instrument<std::sync::Arc<crate::bake::Sound>, crate::profile::Embedded, std::vec::Vec<f32>>;

/// A [`Preview`] with every parameter at its default. It computes the samples that the chip does.
#[cfg(feature = "std")]
#[inline(never)]
pub fn preview(sample_rate: f32, sound: std::sync::Arc<crate::bake::Sound>) -> Preview {
    Preview::with_memory(sample_rate, sound, std::vec![0.0; Preview::memory_needed(sample_rate)])
}
