//! What the effects are built from.

mod block;
mod filter;
mod hush;
mod lfo;
mod mix;
mod ramp;
mod ring;
mod section;
mod sweep;

pub use block::{Block, Content, SILENCE, Span, Stereo, flushed};
pub use filter::Filter;
pub use hush::{Hush, QUIET, TAIL_DECIBELS, ring_out};
pub use lfo::Lfo;
pub use mix::Mix;
pub use ramp::{Crossfade, Fade, Ramp};
pub use ring::{Arena, Ring};
pub use section::{Band, Section, Shape};
pub use sweep::Sweep;

pub(super) use crate::grid::STEP;
