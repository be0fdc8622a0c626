//! Measurements of one channel.

use std::f64::consts::TAU;

use wavedock_fft::Planner64;

use crate::rig::RATE;

pub fn hertz(key: f32) -> f32 {
    440.0 * ((key - 69.0) / 12.0).exp2()
}

pub fn db(ratio: f32) -> f32 {
    20.0 * ratio.max(1e-15).log10()
}

pub fn cents(hertz: f32, reference: f32) -> f32 {
    1_200.0 * (hertz / reference).log2()
}

pub fn peak(signal: &[f32]) -> f32 {
    signal.iter().fold(0.0, |peak, sample| sample.abs().max(peak))
}

pub fn rms(signal: &[f32]) -> f32 {
    (signal.iter().map(|&sample| f64::from(sample).powi(2)).sum::<f64>() / signal.len() as f64).sqrt() as f32
}

#[track_caller]
pub fn assert_near(value: f32, expected: f32, tolerance: f32) {
    assert!((value - expected).abs() <= tolerance, "{value} is not within {tolerance} of {expected}");
}

/// A Kaiser window from -1 to 1. With a beta of 20 its side lobes are below -150 dB.
fn kaiser(x: f64, beta: f64) -> f64 {
    let bessel = |x: f64| (1..40).rev().fold(1.0, |sum, k| 1.0 + sum * (x / f64::from(2 * k)).powi(2));
    bessel(beta * (1.0 - x * x).max(0.0).sqrt()) / bessel(beta)
}

/// The spectrum of a Kaiser-windowed signal, scaled so that a sine reads as its amplitude.
pub struct Spectrum {
    windowed: Vec<f64>,
    bins: Vec<f64>,
    rate: f64,
}

impl Spectrum {
    pub fn of(signal: &[f32]) -> Self {
        Self::at_rate(signal, RATE)
    }

    pub fn at_rate(signal: &[f32], rate: f32) -> Self {
        let window: Vec<_> =
            (0..signal.len()).map(|n| kaiser(2.0 * n as f64 / signal.len() as f64 - 1.0, 20.0)).collect();
        let scale = 2.0 / window.iter().sum::<f64>();
        let windowed: Vec<_> =
            signal.iter().zip(window).map(|(&sample, weight)| f64::from(sample) * weight * scale).collect();
        let fft = Planner64::default().forward(signal.len());
        let mut bins = fft.make_output_vec();
        fft.process(&mut windowed.clone(), &mut bins).unwrap();
        Self { windowed, bins: bins.iter().map(|bin| bin.norm()).collect(), rate: rate.into() }
    }

    fn bin_hertz(&self) -> f64 {
        self.rate / self.windowed.len() as f64
    }

    /// The amplitude of the partial at a frequency.
    pub fn level(&self, hertz: f32) -> f32 {
        let turn = wavedock_fft::num_complex::Complex::from_polar(1.0, TAU * f64::from(hertz) / self.rate);
        self.windowed.iter().fold(turn * 0.0, |sum, sample| sum * turn + sample).norm() as f32
    }

    /// The frequency of the strongest partial in a range.
    pub fn pitch_within(&self, low: f32, high: f32) -> f32 {
        let bin = |hertz: f32| {
            ((f64::from(hertz) / self.bin_hertz()).round() as usize).clamp(1, self.bins.len() - 2)
        };
        let top = (bin(low)..=bin(high)).max_by(|&a, &b| self.bins[a].total_cmp(&self.bins[b])).unwrap();
        let [before, at, after] = [top - 1, top, top + 1].map(|bin| self.bins[bin].ln());
        ((top as f64 + 0.5 * (before - after) / (before - 2.0 * at + after)) * self.bin_hertz()) as f32
    }

    pub fn pitch(&self) -> f32 {
        self.pitch_within(10.0, f32::MAX)
    }

    /// The level of the loudest audible partial that is not a harmonic, in dB relative to the loudest
    /// partial.
    pub fn worst_alias(&self, fundamental: f32) -> f32 {
        let is_alias = |bin: usize| {
            let hertz = bin as f64 * self.bin_hertz();
            let off = hertz - (hertz / f64::from(fundamental)).round() * f64::from(fundamental);
            (20.0..=20_000.0).contains(&hertz) && off.abs() > 8.0 * self.bin_hertz()
        };
        let worst = self
            .bins
            .iter()
            .enumerate()
            .filter(|(bin, _)| is_alias(*bin))
            .fold(0.0, |worst, (_, level)| level.max(worst));
        db((worst / self.bins.iter().fold(0.0, |top, level| level.max(top))) as f32)
    }

    /// The mean power of the bins in the third of an octave around a frequency, in dB.
    pub fn density(&self, hertz: f32) -> f32 {
        let bins = &self.bins[(f64::from(hertz / 1.12) / self.bin_hertz()) as usize
            ..(f64::from(hertz * 1.12) / self.bin_hertz()) as usize];
        db((bins.iter().map(|level| level * level).sum::<f64>() / bins.len() as f64).sqrt() as f32)
    }
}

/// The peak level of the signal after a band-pass filter. The filter is flat from 2 kHz above `low` to 2 kHz
/// below `high`.
pub fn band_peak(signal: &[f32], low: f32, high: f32) -> f32 {
    let lowpass = |corner: f32, tap: f64| {
        let turn = TAU * f64::from(corner / RATE);
        if tap == 0.0 { turn } else { (turn * tap).sin() / tap }
    };
    let tap = |tap: f64| (lowpass(high, tap) - lowpass(low, tap)) * 2.0 / TAU * kaiser(tap / 64.0, 12.0);
    let taps: Vec<_> = (-64..=64).map(|index| tap(index.into()) as f32).collect();
    signal
        .windows(taps.len())
        .map(|part| part.iter().zip(&taps).map(|(a, b)| a * b).sum::<f32>().abs())
        .fold(0.0, f32::max)
}

/// Measures clicks in a mix of low sines: the peak of everything above 6 kHz, in dB relative to the signal's
/// peak.
pub fn click(signal: &[f32]) -> f32 {
    db(band_peak(signal, 6_000.0, RATE / 2.0) / peak(signal))
}
