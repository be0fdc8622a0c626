//! The steady tones of strings and winds, from played softly to played hard.

use wavedock_dsp::bake::Spectrum;

use super::Recipe;
use super::tools::{blend, bump, chance, lowpass, odd, scattered, sine, sines, sweep};

pub(super) const RECIPES: &[Recipe] = &[
    Recipe::new("hammered", 24, hammered),
    Recipe::new("plucked", 24, plucked),
    Recipe::new("bowed", 12, bowed),
    Recipe::new("brass", 24, brass),
    Recipe::new("single_reed", 16, single_reed),
    Recipe::new("double_reed", 16, double_reed),
    Recipe::new("flute", 12, flute),
];

/// A piano's string, struck an eighth of the way along, through an uneven soundboard.
fn hammered(position: f32) -> Spectrum {
    scattered(|number| {
        let (strike, board) = (0.15 + sine(number / 16.4).abs(), 0.65 + 0.7 * chance(number + 40.0));
        strike * board * lowpass(number, sweep(1.3, 16.0, position), 0.6) / number.powf(1.25)
    })
}

/// A string plucked ever nearer to its bridge, with an ever harder pick.
fn plucked(position: f32) -> Spectrum {
    let place = sweep(0.3, 0.06, position);
    scattered(|number| sine(number * place / 2.0) / number.powf(blend(2.6, 1.1, position)))
}

/// A bow's saw, through a wooden body and the hill of its bridge.
fn bowed(position: f32) -> Spectrum {
    sines(|number| {
        let body = (0.45 + chance(number + 7.0)) * (1.0 + 1.3 * position * bump(number, 9.0, 3.5));
        body * lowpass(number, sweep(4.0, 22.0, position), 0.7) / number
    })
}

/// Lips on a tube, whose wave steepens toward a shock as it gets louder.
fn brass(position: f32) -> Spectrum {
    let reach = sweep(0.8, 7.0, position);
    scattered(|number| (-number / reach).exp() * number / (number * number + 4.0).powf(0.7))
}

/// A clarinet: odd harmonics low down, and all of them above the cutoff of its holes.
fn single_reed(position: f32) -> Spectrum {
    sines(|number| {
        let bore = blend(odd(number), 0.7, (number / 11.0).powi(2).min(1.0));
        bore * lowpass(number, sweep(2.5, 12.0, position), 0.9) / number
    })
}

/// An oboe: a weak fundamental under two formants.
fn double_reed(position: f32) -> Spectrum {
    let formant = blend(2.2, 4.2, position);
    scattered(|number| {
        let peaks = bump(number, formant, 1.5) + 0.4 * position * bump(number, 9.0, 2.5);
        peaks + 0.35 * lowpass(number, 11.0, 0.7) / number
    })
}

/// A jet of air across an edge, blown until the octave nearly takes over.
fn flute(position: f32) -> Spectrum {
    let slope = blend(3.6, 1.9, position);
    scattered(|number| {
        (1.0 + 2.0 * position * bump(number, 2.0, 0.6)) * lowpass(number, 7.0, 0.7) / number.powf(slope)
    })
}
