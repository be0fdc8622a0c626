//! Wavetables of the steady tones of strings and winds. The position goes from soft playing to hard playing.

use wavedock_dsp::bake::Spectrum;

use super::Recipe;
use super::tools::{exp_lerp, gaussian, hash, in_random_phase, in_sine_phase, lerp, lowpass, odd, sine};

pub(super) const RECIPES: &[Recipe] = &[
    Recipe::new("hammered", 24, hammered),
    Recipe::new("plucked", 24, plucked),
    Recipe::new("bowed", 12, bowed),
    Recipe::new("brass", 24, brass),
    Recipe::new("single_reed", 16, single_reed),
    Recipe::new("double_reed", 16, double_reed),
    Recipe::new("flute", 12, flute),
];

/// A piano string that is struck an eighth of the way along, filtered by an uneven soundboard.
fn hammered(position: f32) -> Spectrum {
    in_random_phase(|number| {
        let strike = 0.15 + sine(number / 16.4).abs();
        let board = 0.65 + 0.7 * hash(number + 40.0);
        strike * board * lowpass(number, exp_lerp(1.3, 16.0, position), 0.6) / number.powf(1.25)
    })
}

/// A plucked string. As the position rises, the pick gets harder and moves towards the bridge.
fn plucked(position: f32) -> Spectrum {
    let place = exp_lerp(0.3, 0.06, position);
    in_random_phase(|number| sine(number * place / 2.0) / number.powf(lerp(2.6, 1.1, position)))
}

/// A bowed string: a saw, filtered by uneven body resonances and the broad resonance of the bridge.
fn bowed(position: f32) -> Spectrum {
    in_sine_phase(|number| {
        let body = (0.45 + hash(number + 7.0)) * (1.0 + 1.3 * position * gaussian(number, 9.0, 3.5));
        body * lowpass(number, exp_lerp(4.0, 22.0, position), 0.7) / number
    })
}

/// A brass instrument, whose spectrum brightens as it gets louder.
fn brass(position: f32) -> Spectrum {
    let reach = exp_lerp(0.8, 7.0, position);
    in_random_phase(|number| (-number / reach).exp() * number / (number * number + 4.0).powf(0.7))
}

/// A clarinet: odd harmonics at the bottom, and all harmonics above the cutoff of the tone holes.
fn single_reed(position: f32) -> Spectrum {
    in_sine_phase(|number| {
        let bore = lerp(odd(number), 0.7, (number / 11.0).powi(2).min(1.0));
        bore * lowpass(number, exp_lerp(2.5, 12.0, position), 0.9) / number
    })
}

/// An oboe: a weak fundamental and two formants.
fn double_reed(position: f32) -> Spectrum {
    let formant = lerp(2.2, 4.2, position);
    in_random_phase(|number| {
        let peaks = gaussian(number, formant, 1.5) + 0.4 * position * gaussian(number, 9.0, 2.5);
        peaks + 0.35 * lowpass(number, 11.0, 0.7) / number
    })
}

/// A flute, blown harder until the second harmonic nearly dominates.
fn flute(position: f32) -> Spectrum {
    let slope = lerp(3.6, 1.9, position);
    in_random_phase(|number| {
        (1.0 + 2.0 * position * gaussian(number, 2.0, 0.6)) * lowpass(number, 7.0, 0.7) / number.powf(slope)
    })
}
