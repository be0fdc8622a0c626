//! A fast wave that restarts with each cycle: sync's sound, without its oversampling.

use wavedock_dsp::bake::Spectrum;

use super::Recipe;
use super::tools::{saw, sine, square, sweep, traced};

pub(super) const RECIPES: &[Recipe] = &[
    Recipe::new("sync_saw", 64, sync_saw),
    Recipe::new("sync_square", 64, sync_square),
    Recipe::new("sync_sine", 48, sync_sine),
    Recipe::new("sync_window", 48, sync_window),
];

/// A saw that rises three octaves.
fn sync_saw(position: f32) -> Spectrum {
    traced(|phase| saw(phase * sweep(1.0, 8.0, position)))
}

/// A square that rises three octaves.
fn sync_square(position: f32) -> Spectrum {
    traced(|phase| square(phase * sweep(1.0, 8.0, position)))
}

/// A sine that rises to the tenth harmonic.
fn sync_sine(position: f32) -> Spectrum {
    traced(|phase| sine(phase * sweep(1.0, 10.0, position)))
}

/// A sine that dies away within each cycle, like a struck resonance, over a fundamental.
fn sync_window(position: f32) -> Spectrum {
    traced(|phase| sine(phase * sweep(1.5, 20.0, position)) * (1.0 - phase).powi(2) + 0.3 * sine(phase))
}
