//! Baking: builds the band-limited mipmaps of wavetables and samples. It allocates, so it must not run on the
//! audio thread.

mod layout;
mod recording;
mod sound;
mod spectrum;
mod waves;
mod wavetable;

pub use recording::Recording;
pub use sound::Sound;
pub use spectrum::{Partial, Spectrum};
pub use waves::Wave;
pub use wavetable::{Interpolation, Wavetable};
