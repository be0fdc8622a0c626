//! Sounds of counters, logic and arithmetic.

use wavedock_dsp::bake::Spectrum;

use super::Recipe;
use super::tools::{blend, chance, lowpass, scattered, series, sine, sines, square, sweep, traced};

pub(super) const RECIPES: &[Recipe] = &[
    Recipe::new("staircase", 16, staircase),
    Recipe::new("xor", 32, xor),
    Recipe::new("shift_register", 16, shift_register),
    Recipe::new("primes", 24, primes),
    Recipe::new("harmonic_scan", 31, harmonic_scan),
    Recipe::new("chirp", 48, chirp),
];

/// A sine held for ever fewer steps, from 48 down to 3.
fn staircase(position: f32) -> Spectrum {
    let steps = sweep(48.0, 3.0, position).round();
    traced(|phase| sine(((phase * steps).floor() + 0.5) / steps))
}

/// An eight-bit ramp, exclusive-ored with a faster one.
fn xor(position: f32) -> Spectrum {
    traced(|phase| {
        let (slow, fast) = ((256.0 * phase) as u32, (256.0 * phase * 5.0 * position) as u32);
        1.0 - f32::from((slow ^ fast >> 1) as u8) / 128.0
    })
}

/// A square with ever more of its 64 bits flipped.
fn shift_register(position: f32) -> Spectrum {
    traced(|phase| {
        let is_flipped = chance((64.0 * phase).floor() + 1.0) < 0.42 * position;
        if is_flipped { -square(phase) } else { square(phase) }
    })
}

/// The fundamental and ever more of the prime harmonics.
fn primes(position: f32) -> Spectrum {
    scattered(|number| {
        let is_prime = (2..=number.sqrt() as u16).all(|factor| number % f32::from(factor) != 0.0);
        f32::from(is_prime) * lowpass(number, sweep(2.0, 90.0, position), 0.7) / number.powf(0.65)
    })
}

/// The fundamental and one other harmonic, which climbs to the sixteenth.
fn harmonic_scan(position: f32) -> Spectrum {
    let lit = blend(1.0, 16.0, position);
    sines(|number| f32::from(number == 1.0) + 0.8 * (1.0 - (number - lit).abs()).max(0.0))
}

/// A saw whose harmonics arrive ever further apart, so that each edge becomes a falling whistle.
fn chirp(position: f32) -> Spectrum {
    series(|number| {
        (number.powf(blend(-1.0, -0.6, position)) * lowpass(number, 70.0, 0.7), 1.5 * position * number.ln())
    })
}
