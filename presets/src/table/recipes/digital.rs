//! Wavetables made with counters, logic and arithmetic.

use wavedock_dsp::bake::Spectrum;

use super::Recipe;
use super::tools::{
    exp_lerp, from_harmonics, from_wave, hash, in_random_phase, in_sine_phase, lerp, lowpass, sine, square,
};

pub(super) const RECIPES: &[Recipe] = &[
    Recipe::new("staircase", 16, staircase),
    Recipe::new("xor", 32, xor),
    Recipe::new("shift_register", 16, shift_register),
    Recipe::new("primes", 24, primes),
    Recipe::new("harmonic_scan", 31, harmonic_scan),
    Recipe::new("chirp", 48, chirp),
];

/// A sine through a sample-and-hold, with 48 steps to a cycle at first and 3 at the end.
fn staircase(position: f32) -> Spectrum {
    let steps = exp_lerp(48.0, 3.0, position).round();
    from_wave(|phase| sine(((phase * steps).floor() + 0.5) / steps))
}

/// An eight-bit ramp, exclusive-ored with a faster one.
fn xor(position: f32) -> Spectrum {
    from_wave(|phase| {
        let slow = (256.0 * phase) as u32;
        let fast = (256.0 * phase * 5.0 * position) as u32;
        1.0 - f32::from((slow ^ fast >> 1) as u8) / 128.0
    })
}

/// A square that is divided into 64 bits, more of which are inverted as the position rises.
fn shift_register(position: f32) -> Spectrum {
    from_wave(|phase| {
        let is_flipped = hash((64.0 * phase).floor() + 1.0) < 0.42 * position;
        if is_flipped { -square(phase) } else { square(phase) }
    })
}

/// The fundamental and the prime harmonics, through a low-pass filter that opens.
fn primes(position: f32) -> Spectrum {
    in_random_phase(|number| {
        let is_prime = (2..=number.sqrt() as u16).all(|factor| number % f32::from(factor) != 0.0);
        f32::from(is_prime) * lowpass(number, exp_lerp(2.0, 90.0, position), 0.7) / number.powf(0.65)
    })
}

/// The fundamental and one other harmonic, which climbs to the sixteenth.
fn harmonic_scan(position: f32) -> Spectrum {
    let harmonic = lerp(1.0, 16.0, position);
    in_sine_phase(|number| f32::from(number == 1.0) + 0.8 * (1.0 - (number - harmonic).abs()).max(0.0))
}

/// A saw with rising dispersion: low harmonics are delayed, so each edge becomes a falling chirp.
fn chirp(position: f32) -> Spectrum {
    from_harmonics(|number| {
        (number.powf(lerp(-1.0, -0.6, position)) * lowpass(number, 70.0, 0.7), 1.5 * position * number.ln())
    })
}
