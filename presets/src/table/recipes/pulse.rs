//! Wavetables of pulse waves whose width and spacing change.

use wavedock_dsp::bake::Spectrum;

use super::Recipe;
use super::tools::{from_harmonics, from_wave, in_sine_phase, lerp, lowpass, saw, sine};

pub(super) const RECIPES: &[Recipe] = &[
    Recipe::new("pulse_width", 32, pulse_width),
    Recipe::new("pulse_soft", 24, pulse_soft),
    Recipe::new("pulse_pair", 32, pulse_pair),
    Recipe::new("pulse_saw", 32, pulse_saw),
];

/// The amplitude and phase of one harmonic of a pulse that is centred a quarter of the way through the cycle.
fn pulse(number: f32, width: f32) -> (f32, f32) {
    (sine(number * width / 2.0) / number, 0.25 * (1.0 - number).rem_euclid(4.0))
}

/// A square that narrows to a 5% pulse.
fn pulse_width(position: f32) -> Spectrum {
    from_harmonics(|number| pulse(number, lerp(0.5, 0.05, position)))
}

/// A narrowing pulse whose edges are rounded by a low-pass filter.
fn pulse_soft(position: f32) -> Spectrum {
    from_harmonics(|number| {
        let (amplitude, phase) = pulse(number, lerp(0.5, 0.08, position));
        (amplitude * lowpass(number, 9.0, 0.6), phase)
    })
}

/// A positive and a negative pulse that get narrower and closer together.
fn pulse_pair(position: f32) -> Spectrum {
    let width = lerp(0.25, 0.06, position);
    let gap = lerp(0.5, 0.09, position);
    in_sine_phase(|number| sine(number * width / 2.0) * sine(number * gap / 2.0) / number)
}

/// A saw with a widening slot cut out of each half.
fn pulse_saw(position: f32) -> Spectrum {
    from_wave(|phase| saw(phase) * f32::from((saw(phase).abs() - 0.55).abs() > 0.35 * position))
}
