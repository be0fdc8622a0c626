//! The recipes that generate the factory wavetables. To add a table, add a row and a function to its family's
//! file. A table is built when it is first played. Presets store only its name, so a released recipe must
//! keep both its name and its sound.
//!
//! The oscillator interpolates between neighbouring frames, so a recipe must keep each harmonic's phase
//! steady from one frame to the next.

mod acoustic;
mod analog;
mod bell;
mod digital;
mod fm;
mod growl;
mod organ;
mod pulse;
mod sync;
mod tools;
mod vocal;

use wavedock_dsp::bake::{Partial, Spectrum};

use crate::audio::peak;

const FAMILIES: &[(&str, &[Recipe])] = &[
    ("analog", analog::RECIPES),
    ("pulse", pulse::RECIPES),
    ("sync", sync::RECIPES),
    ("fm", fm::RECIPES),
    ("vocal", vocal::RECIPES),
    ("organ", organ::RECIPES),
    ("acoustic", acoustic::RECIPES),
    ("bell", bell::RECIPES),
    ("digital", digital::RECIPES),
    ("growl", growl::RECIPES),
];

/// The RMS level of every frame. It is that of a saw, so neither a sweep nor a change of table changes the
/// loudness.
const RMS: f32 = 0.577;
/// The highest peak of a frame. One with a high crest factor stays below the RMS level, so as not to exceed
/// this.
const PEAK: f32 = 1.8;

/// Every recipe, with the name of its family.
pub(super) fn all() -> impl Iterator<Item = (&'static str, &'static Recipe)> {
    FAMILIES.iter().flat_map(|&(family, recipes)| recipes.iter().map(move |recipe| (family, recipe)))
}

pub(super) struct Recipe {
    pub name: &'static str,
    frames: usize,
    /// Computes the frame at a position from 0 to 1. Its level does not matter, because it is normalised
    /// afterwards.
    frame: fn(f32) -> Spectrum,
}

impl Recipe {
    const fn new(name: &'static str, frames: usize, frame: fn(f32) -> Spectrum) -> Self {
        Self { name, frames, frame }
    }

    pub fn spectra(&self) -> Vec<Spectrum> {
        let position = |index| index as f32 / (self.frames - 1) as f32;
        (0..self.frames).map(|index| normalised(&(self.frame)(position(index)))).collect()
    }
}

/// Scales a frame to [`RMS`], or to [`PEAK`] if that is quieter.
fn normalised(frame: &Spectrum) -> Spectrum {
    let rms = frame.partials().map(|partial| partial.amplitude.powi(2) / 2.0).sum::<f32>().sqrt();
    let gain = (RMS / rms).min(PEAK / peak(&frame.to_cycle(2048)));
    let scaled = frame.partials().map(|partial| Partial { amplitude: partial.amplitude * gain, ..partial });
    Spectrum::from_partials(&scaled.collect::<Vec<_>>(), false)
}
