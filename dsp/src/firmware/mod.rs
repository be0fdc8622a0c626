//! The engine on a microcontroller: presets stored in flash, and a synthesizer that takes raw MIDI bytes.
//!
//! `wavedock export --to firmware` writes a [`Patch`]. Patches are collected in a [`Bank`], which a [`Synth`]
//! plays.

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

/// An engine with the stock [`Embedded`](crate::profile::Embedded) profile, for hearing on a desktop what the
/// chip will play.
#[cfg(feature = "std")]
pub type Preview = crate::engine::Instrument<
    std::sync::Arc<crate::bake::Sound>,
    crate::profile::Embedded,
    std::vec::Vec<f32>,
>;

/// A [`Preview`] with every parameter at its default. It computes the same samples as the chip.
#[cfg(feature = "std")]
#[inline(never)]
pub fn preview(sample_rate: f32, sound: std::sync::Arc<crate::bake::Sound>) -> Preview {
    Preview::with_memory(sample_rate, sound, std::vec![0.0; Preview::memory_needed(sample_rate)])
}
