//! Prepares tables and samples for playing. This allocates, so it stays off the audio thread.

mod layout;
mod recording;
mod sound;
mod waves;
mod wavetable;

pub use recording::Recording;
pub use sound::Sound;
pub use waves::Wave;
pub use wavetable::{Interpolation, Partial, Spectrum, Wavetable};
