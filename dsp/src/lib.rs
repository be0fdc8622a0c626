//! The Wavedock synthesis engine: `no_std`, no I/O, and no allocation once built.

#![no_std]

#[cfg(any(feature = "std", test))]
extern crate std;

mod algorithm;
pub mod assets;
#[cfg(feature = "std")]
pub mod bake;
mod clock;
mod effects;
mod engine;
mod event;
pub mod firmware;
mod grid;
mod in_place;
mod knobs;
mod lanes;
mod list;
pub mod midi;
mod modulation;
mod oversample;
pub mod param;
mod player;
pub mod profile;
mod random;
mod voice;

/// Keeps a public trait from being implemented elsewhere, so that it can grow.
mod sealed {
    pub trait Sealed {}
}

pub use algorithm::Algorithm;
pub use effects::eq_response;
pub use engine::Instrument;
#[cfg(feature = "std")]
pub use engine::{Bus, Engine};
pub use event::{Beats, Event, Expression, Note, Notes};
#[cfg(feature = "std")]
pub use lanes::InstructionSet;
pub use param::{Key, Param};
#[cfg(feature = "std")]
pub use voice::FilterResponse;

/// The one curve of envelopes, drawn shapes, mods and velocity: `x` from 0 to 1, bent by `amount`
/// from -1 to 1. It is `(e^(kx) - 1) / (e^k - 1)` with `k = -8 × amount`, so a positive amount
/// starts fast and settles like a charging capacitor.
pub fn curve(x: f32, amount: f32) -> f32 {
    lanes::math::curve(x.clamp(0.0, 1.0), amount)
}
