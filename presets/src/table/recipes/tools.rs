//! The helper functions that recipes are written with. Phases are in cycles, and harmonics are counted from
//! 1.

use std::f32::consts::TAU;

use wavedock_dsp::bake::{Partial, Spectrum};

/// A frame from a function that gives each harmonic's amplitude and phase.
pub fn from_harmonics(harmonic: impl Fn(f32) -> (f32, f32)) -> Spectrum {
    let partial = |number| {
        let (amplitude, phase) = harmonic(number as f32);
        Partial { number, amplitude, phase }
    };
    Spectrum::from_partials(&(1..=1024).map(partial).collect::<Vec<_>>(), false)
}

/// A frame whose harmonics are all in sine phase, as a saw's are.
pub fn in_sine_phase(amplitude: impl Fn(f32) -> f32) -> Spectrum {
    from_harmonics(|number| (amplitude(number), 0.0))
}

/// A frame whose harmonics have pseudo-random phases, which keeps the crest factor of a bright frame low.
pub fn in_random_phase(amplitude: impl Fn(f32) -> f32) -> Spectrum {
    from_harmonics(|number| (amplitude(number), hash(number - 1.0)))
}

/// A frame from a function that gives the wave at each phase from 0 to 1.
pub fn from_wave(wave: impl Fn(f32) -> f32) -> Spectrum {
    const POINTS: usize = 8192;
    Spectrum::from_cycle(&(0..POINTS).map(|point| wave(point as f32 / POINTS as f32)).collect::<Vec<_>>())
}

pub fn sine(phase: f32) -> f32 {
    (TAU * phase).sin()
}

/// A sine with a phase offset in radians, for phase modulation.
pub fn modulated(phase: f32, radians: f32) -> f32 {
    (TAU * phase + radians).sin()
}

pub fn saw(phase: f32) -> f32 {
    1.0 - 2.0 * phase.rem_euclid(1.0)
}

pub fn square(phase: f32) -> f32 {
    saw(phase).signum()
}

/// 1 if `number` is a multiple of `step`, else 0.
pub fn multiple_of(step: f32, number: f32) -> f32 {
    f32::from(number % step == 0.0)
}

/// 1 for an odd harmonic, and 0 for an even one.
pub fn odd(number: f32) -> f32 {
    number % 2.0
}

/// Linear interpolation.
pub fn lerp(from: f32, to: f32, position: f32) -> f32 {
    from + (to - from) * position
}

/// Exponential interpolation, by equal ratios, which suits frequencies.
pub fn exp_lerp(from: f32, to: f32, position: f32) -> f32 {
    from * (to / from).powf(position)
}

/// Interpolates linearly through evenly spaced rows. Position 0 is the first row, and 1 is the last.
pub fn lerp_rows<const N: usize>(rows: &[[f32; N]], position: f32) -> [f32; N] {
    let x = position * (rows.len() - 1) as f32;
    let row = (x as usize).min(rows.len() - 2);
    std::array::from_fn(|column| lerp(rows[row][column], rows[row + 1][column], x - row as f32))
}

/// The magnitude response of a two-pole low-pass filter.
pub fn lowpass(frequency: f32, cutoff: f32, q: f32) -> f32 {
    let ratio = frequency / cutoff;
    1.0 / (1.0 - ratio * ratio).hypot(ratio / q)
}

/// A Gaussian curve that is 1 at `centre`.
pub fn gaussian(x: f32, centre: f32, width: f32) -> f32 {
    (-((x - centre) / width).powi(2)).exp()
}

/// Looks up a harmonic's amplitude in pairs of number and amplitude. It is 0 for one that is not listed.
pub fn amplitude_of(partials: impl IntoIterator<Item = (f32, f32)>, number: f32) -> f32 {
    partials.into_iter().filter(|partial| partial.0 == number).map(|partial| partial.1).sum()
}

/// Hashes a whole number to a pseudo-random value from 0 to 1, which is the same on every machine. 0 gives 0.
pub fn hash(whole_number: f32) -> f32 {
    let mix = |bits: u32| (bits ^ bits >> 15).wrapping_mul(0x9e37_79b1);
    (mix(mix(mix(whole_number as u32))) >> 8) as f32 / (1 << 24) as f32
}
