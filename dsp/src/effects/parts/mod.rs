//! Stages that several effects share, and that read the effects' parameters. The DSP underneath them is in
//! `primitives`.

mod filter;
mod lfo;
mod mix;

pub use filter::BandFilter;
pub use lfo::StereoLfo;
pub use mix::DryWet;
