//! Wavetables of hard sync: a faster wave that restarts with each cycle. As tables, they need no
//! oversampling.

use wavedock_dsp::bake::Spectrum;

use super::Recipe;
use super::tools::{exp_lerp, from_wave, saw, sine, square};

pub(super) const RECIPES: &[Recipe] = &[
    Recipe::new("sync_saw", 64, sync_saw),
    Recipe::new("sync_square", 64, sync_square),
    Recipe::new("sync_sine", 48, sync_sine),
    Recipe::new("sync_window", 48, sync_window),
];

/// A saw that rises three octaves.
fn sync_saw(position: f32) -> Spectrum {
    from_wave(|phase| saw(phase * exp_lerp(1.0, 8.0, position)))
}

/// A square that rises three octaves.
fn sync_square(position: f32) -> Spectrum {
    from_wave(|phase| square(phase * exp_lerp(1.0, 8.0, position)))
}

/// A sine that rises to the tenth harmonic.
fn sync_sine(position: f32) -> Spectrum {
    from_wave(|phase| sine(phase * exp_lerp(1.0, 10.0, position)))
}

/// A sine that decays within each cycle, like a struck resonator, mixed with the fundamental.
fn sync_window(position: f32) -> Spectrum {
    from_wave(|phase| sine(phase * exp_lerp(1.5, 20.0, position)) * (1.0 - phase).powi(2) + 0.3 * sine(phase))
}
