//! The factory's wavetables. A new one is a row of [`RECIPES`] and a function; it is built when first
//! played. Presets store only the name, so a released recipe must keep its name and its sound.

use std::f32::consts::{PI, TAU};

use wavedock_dsp::bake::{Partial, Spectrum};

pub(super) struct Recipe {
    pub name: &'static str,
    pub family: &'static str,
    frames: usize,
    /// The frame at a position from 0 to 1.
    frame: fn(f32) -> Spectrum,
}

pub(super) const RECIPES: &[Recipe] = &[
    Recipe { name: "pulse_width", family: "pulse", frames: 32, frame: pulse_width },
    Recipe { name: "fm_octave", family: "fm", frames: 24, frame: fm_octave },
];

impl Recipe {
    pub fn spectra(&self) -> Vec<Spectrum> {
        (0..self.frames).map(|index| (self.frame)(index as f32 / (self.frames - 1) as f32)).collect()
    }
}

/// From a formula for each harmonic's amplitude and phase, which cannot alias.
fn series(harmonic: impl Fn(f32) -> (f32, f32)) -> Spectrum {
    let partial = |number| {
        let (amplitude, phase) = harmonic(number as f32);
        Partial { number, amplitude, phase }
    };
    Spectrum::from_partials(&(1..=1024).map(partial).collect::<Vec<_>>(), false)
}

/// From a formula for the wave over phases from 0 to 1. The wave should be smooth.
fn traced(wave: impl Fn(f32) -> f32) -> Spectrum {
    const POINTS: usize = 2048;
    Spectrum::from_cycle(&(0..POINTS).map(|point| wave(point as f32 / POINTS as f32)).collect::<Vec<_>>())
}

/// A square that narrows to a 5% pulse about its middle, so that neighbouring frames blend in phase.
fn pulse_width(position: f32) -> Spectrum {
    let width = 0.5 - 0.45 * position;
    series(|number| {
        (3.0 / (PI * number) * (PI * number * width).sin(), 0.25 * (1.0 - number).rem_euclid(4.0))
    })
}

/// A sine whose phase the octave above modulates, with an index that rises to 5.
fn fm_octave(position: f32) -> Spectrum {
    traced(|phase| (TAU * phase + 5.0 * position * (2.0 * TAU * phase).sin()).sin())
}
