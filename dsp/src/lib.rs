//! The Wavedock synthesis engine: `no_std`, no I/O, and no allocation once built.
//!
//! Start with [`Instrument`]. The modules form layers, each of which uses only those before it: `storage`,
//! `simd`, `profile`, `param`, `assets`, `primitives`, `bake`, `midi`, `modulation`, `voice`, `effects`,
//! `engine` and `firmware`. The repository's `docs/architecture.md` describes them.

#![no_std]

#[cfg(any(feature = "std", test))]
extern crate std;

pub mod assets;
#[cfg(feature = "std")]
pub mod bake;
mod effects;
mod engine;
pub mod firmware;
pub mod midi;
mod modulation;
pub mod param;
mod primitives;
pub mod profile;
mod simd;
mod storage;
mod voice;

pub use effects::eq_response;
pub use engine::Instrument;
#[cfg(feature = "std")]
pub use engine::{Bus, Engine};
pub use midi::event::{Beats, Event, Expression, Note, Notes};
pub use param::algorithm::Algorithm;
pub use param::{Key, Param};
#[cfg(feature = "std")]
pub use simd::InstructionSet;
#[cfg(feature = "std")]
pub use voice::FilterResponse;

/// The curve used by envelopes, drawn shapes, mods and velocity. It maps `x` from 0 to 1 onto the same range,
/// bent by `amount` from -1 to 1.
///
/// The formula is `(e^(kx) - 1) / (e^k - 1)` with `k = -8 × amount`, so a positive amount starts fast and
/// settles like a charging capacitor.
pub fn curve(x: f32, amount: f32) -> f32 {
    simd::math::curve(x.clamp(0.0, 1.0), amount)
}
