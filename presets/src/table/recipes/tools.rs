//! What recipes are written with. Phases are in cycles, and harmonics are counted from 1.

use std::f32::consts::TAU;

use wavedock_dsp::bake::{Partial, Spectrum};

/// From a formula for each harmonic's amplitude and phase.
pub fn series(harmonic: impl Fn(f32) -> (f32, f32)) -> Spectrum {
    let partial = |number| {
        let (amplitude, phase) = harmonic(number as f32);
        Partial { number, amplitude, phase }
    };
    Spectrum::from_partials(&(1..=1024).map(partial).collect::<Vec<_>>(), false)
}

/// Harmonics that all rise through zero together, as a saw's do.
pub fn sines(amplitude: impl Fn(f32) -> f32) -> Spectrum {
    series(|number| (amplitude(number), 0.0))
}

/// Harmonics whose phases are spread, so that a bright frame does not pile up into one spike.
pub fn scattered(amplitude: impl Fn(f32) -> f32) -> Spectrum {
    series(|number| (amplitude(number), chance(number - 1.0)))
}

/// From a formula for the wave over phases from 0 to 1.
pub fn traced(wave: impl Fn(f32) -> f32) -> Spectrum {
    const POINTS: usize = 8192;
    Spectrum::from_cycle(&(0..POINTS).map(|point| wave(point as f32 / POINTS as f32)).collect::<Vec<_>>())
}

pub fn sine(phase: f32) -> f32 {
    (TAU * phase).sin()
}

/// A sine whose phase is pushed by some radians.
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
pub fn every(step: f32, number: f32) -> f32 {
    f32::from(number % step == 0.0)
}

pub fn odd(number: f32) -> f32 {
    number % 2.0
}

pub fn blend(from: f32, to: f32, position: f32) -> f32 {
    from + (to - from) * position
}

/// From one value to another by equal ratios, which is how pitches are heard.
pub fn sweep(from: f32, to: f32, position: f32) -> f32 {
    from * (to / from).powf(position)
}

/// A place on a path through evenly spaced rows.
pub fn along<const N: usize>(rows: &[[f32; N]], position: f32) -> [f32; N] {
    let place = position * (rows.len() - 1) as f32;
    let row = (place as usize).min(rows.len() - 2);
    std::array::from_fn(|column| blend(rows[row][column], rows[row + 1][column], place - row as f32))
}

/// The gain of a two-pole low-pass filter.
pub fn lowpass(frequency: f32, cutoff: f32, q: f32) -> f32 {
    let ratio = frequency / cutoff;
    1.0 / (1.0 - ratio * ratio).hypot(ratio / q)
}

/// A bell curve that is 1 at `centre`.
pub fn bump(place: f32, centre: f32, width: f32) -> f32 {
    (-((place - centre) / width).powi(2)).exp()
}

/// The amplitude that a list of harmonics and their amplitudes gives to one of them.
pub fn among(partials: impl IntoIterator<Item = (f32, f32)>, number: f32) -> f32 {
    partials.into_iter().filter(|partial| partial.0 == number).map(|partial| partial.1).sum()
}

/// A value from 0 to 1 that looks random, and is the same on every machine. That of 0 is 0.
pub fn chance(whole_number: f32) -> f32 {
    let stir = |bits: u32| (bits ^ bits >> 15).wrapping_mul(0x9e37_79b1);
    (stir(stir(stir(whole_number as u32))) >> 8) as f32 / (1 << 24) as f32
}
