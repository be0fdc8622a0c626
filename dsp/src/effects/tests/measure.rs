//! Test signals, and measurements of what comes out.

use core::f64::consts::TAU;
use std::vec;
use std::vec::Vec;

use wavedock_fft::Planner64;

use crate::primitives::random;

pub fn silence(seconds: f32, rate: f32) -> Vec<f32> {
    vec![0.0; (seconds * rate) as usize]
}

pub fn tone(hertz: f32, level: f32, seconds: f32, rate: f32) -> Vec<f32> {
    let sample = |at: usize| level * (TAU * f64::from(hertz) * at as f64 / f64::from(rate)).sin() as f32;
    (0..(seconds * rate) as usize).map(sample).collect()
}

pub fn noise(seconds: f32, rate: f32) -> Vec<f32> {
    (0..(seconds * rate) as u32).map(|at| 0.5 * random::bipolar(random::hash(at))).collect()
}

pub fn peak(signal: &[f32]) -> f32 {
    assert!(signal.iter().all(|sample| sample.is_finite()));
    signal.iter().fold(0.0, |peak, sample| peak.max(sample.abs()))
}

pub fn rms(signal: &[f32]) -> f32 {
    (signal.iter().map(|&sample| f64::from(sample).powi(2)).sum::<f64>() / signal.len() as f64).sqrt() as f32
}

pub fn decibels(gain: f32) -> f32 {
    20.0 * gain.log10()
}

pub fn difference(one: &[f32], other: &[f32]) -> Vec<f32> {
    one.iter().zip(other).map(|(one, other)| one - other).collect()
}

/// Measures the sharpest discontinuity in a signal, as the height of an equally sharp step. That is a third
/// of the largest fourth difference, to which a low tone adds almost nothing.
pub fn click(signal: &[f32]) -> f32 {
    let fourth = |five: &[f32]| five[0] - 4.0 * five[1] + 6.0 * five[2] - 4.0 * five[3] + five[4];
    peak(&signal.windows(5).map(fourth).collect::<Vec<_>>()) / 3.0
}

/// The magnitude of a signal's Fourier transform at one frequency.
pub fn magnitude_at(signal: &[f32], hertz: f32, rate: f32) -> f32 {
    let mut real = 0.0;
    let mut imaginary = 0.0;
    for (at, &sample) in signal.iter().enumerate() {
        let (sin, cos) = (TAU * f64::from(hertz) * at as f64 / f64::from(rate)).sin_cos();
        real += f64::from(sample) * cos;
        imaginary += f64::from(sample) * sin;
    }
    real.hypot(imaginary) as f32
}

/// The power in each bin, under a Hann window.
pub fn spectrum(signal: &[f32]) -> Vec<f64> {
    let window = |at: usize| 1.0 - (TAU * at as f64 / signal.len() as f64).cos();
    let mut input: Vec<f64> =
        signal.iter().enumerate().map(|(at, &sample)| f64::from(sample) * window(at)).collect();
    let transform = Planner64::default().forward(input.len());
    let mut bins = transform.make_output_vec();
    transform.process(&mut input, &mut bins).unwrap();
    bins.iter().map(|bin| bin.norm_sqr()).collect()
}

/// Two band-passes in series, from the Audio EQ Cookbook, together about an octave wide.
fn octave_around(signal: &[f32], hertz: f32, rate: f32) -> Vec<f64> {
    let (sin, cos) = (TAU * f64::from(hertz / rate)).sin_cos();
    let alpha = 0.5 * sin;
    let mut output: Vec<f64> = signal.iter().map(|&sample| sample.into()).collect();
    for _ in 0..2 {
        let mut last = 0.0;
        let mut before = 0.0;
        for sample in &mut output {
            let inner = (*sample + 2.0 * cos * last - (1.0 - alpha) * before) / (1.0 + alpha);
            *sample = alpha * (inner - before);
            before = last;
            last = inner;
        }
    }
    output
}

/// The reverberation time T30, in the octave around `hertz`: twice the time from -5 to -35 dB on Schroeder's
/// backward integral of both channels' energy.
pub fn decay_time(response: &[Vec<f32>; 2], hertz: f32, rate: f32) -> f32 {
    let [left, right] = response.each_ref().map(|side| octave_around(side, hertz, rate));
    let mut remaining: Vec<f64> =
        left.iter().zip(right).map(|(left, right)| left * left + right * right).collect();
    for at in (1..remaining.len()).rev() {
        remaining[at - 1] += remaining[at];
    }
    let falls_by =
        |fall: f64| remaining.partition_point(|&energy| energy > remaining[0] * 10_f64.powf(-fall / 10.0));
    2.0 * (falls_by(35.0) - falls_by(5.0)) as f32 / rate
}

/// Abel and Huang's normalised echo density: the fraction of samples beyond one standard deviation, divided
/// by that fraction for Gaussian noise.
pub fn echo_density(signal: &[f32]) -> f32 {
    let deviation = rms(signal);
    signal.iter().filter(|sample| sample.abs() > deviation).count() as f32 / signal.len() as f32 / 0.3173
}
