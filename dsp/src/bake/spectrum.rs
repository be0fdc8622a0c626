//! The harmonic spectrum of one wavetable frame, and its conversion to and from a cycle of samples.

use core::f64::consts::{PI, TAU};
use std::vec;
use std::vec::Vec;

use wavedock_fft::Planner64;
use wavedock_fft::num_complex::Complex;

/// Enough harmonics to reach 19 kHz from a fundamental as low as 19 Hz.
pub(super) const MAX_HARMONICS: usize = 1024;

/// One harmonic of a frame.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Partial {
    /// Its harmonic number, from 1.
    pub number: u32,
    /// Its linear amplitude.
    pub amplitude: f32,
    /// Its phase in cycles: 0 is a sine and 0.25 a cosine.
    pub phase: f32,
}

/// The first 1,024 harmonics of one frame, without its DC offset.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Spectrum {
    /// Harmonic `n + 1` is the real part of `harmonics[n] × e^(i (n + 1) θ)`.
    pub(super) harmonics: Vec<Complex<f32>>,
}

impl Spectrum {
    /// The sum of `partials`. With `sigma`, each is scaled by its Lanczos sigma factor, which reduces the
    /// Gibbs ripple beside a sharp edge at the cost of some brightness.
    pub fn from_partials(partials: &[Partial], sigma: bool) -> Self {
        let kept = || partials.iter().filter(|partial| (1..=MAX_HARMONICS as u32).contains(&partial.number));
        let top = kept().map(|partial| partial.number).max().unwrap_or(0);
        let mut harmonics = vec![Complex::default(); top as usize];
        for partial in kept() {
            let frequency = f64::from(partial.number) / f64::from(top + 1);
            let amplitude = partial.amplitude * if sigma { sinc(frequency) as f32 } else { 1.0 };
            let angle = (TAU * (f64::from(partial.phase) - 0.25)) as f32;
            harmonics[partial.number as usize - 1] += Complex::from_polar(amplitude, angle);
        }
        Self::finite(harmonics)
    }

    /// The spectrum of one cycle of any length.
    pub fn from_cycle(cycle: &[f32]) -> Self {
        Self::from_cycles(cycle, cycle.len()).pop().unwrap_or_default()
    }

    /// The spectra of consecutive cycles of `cycle_length` samples. An incomplete cycle at the end is
    /// ignored.
    pub fn from_cycles(samples: &[f32], cycle_length: usize) -> Vec<Self> {
        if cycle_length < 2 || cycle_length > samples.len() {
            return Vec::new();
        }
        let fft = Planner64::default().forward(cycle_length);
        let mut input = fft.make_input_vec();
        let mut output = fft.make_output_vec();
        let analyse = |cycle: &[f32]| {
            input.iter_mut().zip(cycle).for_each(|(slot, &sample)| *slot = sample.into());
            fft.process(&mut input, &mut output).expect("the buffers come from the plan");
            let harmonics = output.iter().enumerate().skip(1).take(MAX_HARMONICS).map(|(number, bin)| {
                let bin = bin * if 2 * number == cycle_length { 1.0 } else { 2.0 } / cycle_length as f64;
                Complex::new(bin.re as f32, bin.im as f32)
            });
            Self::finite(harmonics.collect())
        };
        samples.chunks_exact(cycle_length).map(analyse).collect()
    }

    /// Builds a spectrum, replacing any harmonic that is not finite with zero.
    fn finite(mut harmonics: Vec<Complex<f32>>) -> Self {
        harmonics
            .iter_mut()
            .filter(|bin| !bin.norm_sqr().is_finite())
            .for_each(|bin| *bin = Complex::default());
        Self { harmonics }
    }

    /// Its harmonics, from the first.
    pub fn partials(&self) -> impl Iterator<Item = Partial> {
        self.harmonics.iter().zip(1..).map(|(bin, number)| {
            let phase = (bin.arg() / TAU as f32 + 0.25).rem_euclid(1.0);
            Partial { number, amplitude: bin.norm(), phase }
        })
    }

    /// Renders one cycle of `length` samples, with the harmonics that fit below its Nyquist frequency.
    pub fn to_cycle(&self, length: usize) -> Vec<f32> {
        let mut cycle = vec![0.0; length];
        if length > 2 {
            let weights = vec![Complex::new(0.5, 0.0); (length - 1) / 2];
            self.synthesize(&mut Planner64::default(), &weights, &mut cycle);
        }
        cycle
    }

    /// Renders one cycle by inverse FFT, with each harmonic multiplied by its weight. Harmonics without a
    /// weight are dropped. It uses double precision, because a single-precision FFT's noise would be as loud
    /// as the oscillator's aliasing.
    pub(super) fn synthesize(&self, planner: &mut Planner64, weights: &[Complex<f64>], cycle: &mut [f32]) {
        let fft = planner.inverse(cycle.len());
        let mut bins = fft.make_input_vec();
        let mut output = fft.make_output_vec();
        for ((bin, harmonic), weight) in bins[1..].iter_mut().zip(&self.harmonics).zip(weights) {
            *bin = Complex::new(f64::from(harmonic.re), f64::from(harmonic.im)) * weight;
        }
        fft.process(&mut bins, &mut output).expect("the first and last bins are zero");
        cycle.iter_mut().zip(output).for_each(|(slot, sample)| *slot = sample as f32);
    }
}

/// The normalised sinc function, `sin(πx) / πx`.
pub(super) fn sinc(x: f64) -> f64 {
    if x == 0.0 { 1.0 } else { (PI * x).sin() / (PI * x) }
}
