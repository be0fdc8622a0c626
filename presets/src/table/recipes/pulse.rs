//! Pulses whose widths and places move.

use wavedock_dsp::bake::Spectrum;

use super::Recipe;
use super::tools::{blend, lowpass, saw, series, sine, sines, traced};

pub(super) const RECIPES: &[Recipe] = &[
    Recipe::new("pulse_width", 32, pulse_width),
    Recipe::new("pulse_soft", 24, pulse_soft),
    Recipe::new("pulse_pair", 32, pulse_pair),
    Recipe::new("pulse_saw", 32, pulse_saw),
];

/// A harmonic of a pulse that is centred a quarter of the way through the cycle.
fn pulse(number: f32, width: f32) -> (f32, f32) {
    (sine(number * width / 2.0) / number, 0.25 * (1.0 - number).rem_euclid(4.0))
}

/// A square that narrows to a 5% pulse.
fn pulse_width(position: f32) -> Spectrum {
    series(|number| pulse(number, blend(0.5, 0.05, position)))
}

/// The same with rounded edges, as from a slow circuit.
fn pulse_soft(position: f32) -> Spectrum {
    series(|number| {
        let (amplitude, phase) = pulse(number, blend(0.5, 0.08, position));
        (amplitude * lowpass(number, 9.0, 0.6), phase)
    })
}

/// An upward and a downward pulse that narrow and close in on each other.
fn pulse_pair(position: f32) -> Spectrum {
    let (width, gap) = (blend(0.25, 0.06, position), blend(0.5, 0.09, position));
    sines(|number| sine(number * width / 2.0) * sine(number * gap / 2.0) / number)
}

/// A saw with a widening slot cut out of each half.
fn pulse_saw(position: f32) -> Spectrum {
    traced(|phase| saw(phase) * f32::from((saw(phase).abs() - 0.55).abs() > 0.35 * position))
}
