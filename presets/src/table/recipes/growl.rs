//! Snarling basses, made to be swept. Each keeps a firm fundamental.

use wavedock_dsp::bake::Spectrum;

use super::Recipe;
use super::tools::{blend, lowpass, modulated, saw, scattered, sine, square, sweep, traced};

pub(super) const RECIPES: &[Recipe] = &[
    Recipe::new("growl_fold", 48, growl_fold),
    Recipe::new("growl_throat", 48, growl_throat),
    Recipe::new("growl_comb", 48, growl_comb),
    Recipe::new("growl_fm", 48, growl_fm),
    Recipe::new("growl_rasp", 32, growl_rasp),
];

/// Two sines that are folded over and over.
fn growl_fold(position: f32) -> Spectrum {
    traced(|phase| {
        let wave = sine(phase) + 0.35 * sine(2.0 * phase + 0.1);
        sine(wave * blend(0.15, 1.9, position)) + 0.6 * sine(phase)
    })
}

/// Two formants that close in on each other, overdriven.
fn growl_throat(position: f32) -> Spectrum {
    let (low, high) = (sweep(3.0, 11.0, position), sweep(30.0, 17.0, position));
    traced(|phase| {
        let formants = (sine(low * phase) + 0.7 * position * sine(high * phase)) * sine(phase / 2.0).powi(2);
        (2.2 * (formants + 0.55 * sine(phase))).tanh()
    })
}

/// A bright saw under a comb whose teeth move up.
fn growl_comb(position: f32) -> Spectrum {
    let spacing = sweep(3.0, 17.0, position);
    scattered(|number| {
        let teeth = sine(number / spacing / 2.0).powi(4) * lowpass(number, 60.0, 0.7);
        f32::from(number == 1.0) + 1.3 * teeth / number.powf(0.6)
    })
}

/// A clipped sine whose phase a knot of two others tears at.
fn growl_fm(position: f32) -> Spectrum {
    traced(|phase| {
        let knot = modulated(2.0 * phase, 2.0 * position * sine(7.0 * phase));
        (2.0 * modulated(phase, 4.0 * position * knot)).tanh() + 0.7 * sine(phase)
    })
}

/// A sine with a burst of buzz on one half of its cycle, like a torn loudspeaker.
fn growl_rasp(position: f32) -> Spectrum {
    traced(|phase| {
        let buzz = saw(13.0 * phase) + 0.6 * position * square(29.0 * phase);
        (1.5 * sine(phase) - 2.2 * position * buzz * sine(phase).max(0.0)).tanh()
    })
}
