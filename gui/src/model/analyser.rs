//! Analysis of the output: an FFT spectrum analyser, and the oscilloscope's trigger.

use std::f32::consts::TAU;
use std::sync::Arc;

use wavedock_fft::{Planner32, RealToComplex};

use crate::host::Activity;

const FFT_SIZE: usize = Activity::SAMPLES;
const FALL_DB_PER_SECOND: f32 = 90.0;
const FLOOR_DB: f32 = -140.0;

/// A spectrum analyser whose bins rise instantly and fall at a fixed rate.
pub struct Analyser {
    fft: Arc<dyn RealToComplex<f32>>,
    /// A Hann window, scaled so that a sine at full scale reads 0 dB.
    window: Vec<f32>,
    /// The displayed level of each bin. Empty in silence.
    decibels: Vec<f32>,
    hertz_per_bin: f32,
}

impl Default for Analyser {
    fn default() -> Self {
        let hann = |index| (1.0 - (TAU * index as f32 / FFT_SIZE as f32).cos()) * 2.0 / FFT_SIZE as f32;
        let fft = Planner32::default().forward(FFT_SIZE);
        Self { fft, window: (0..FFT_SIZE).map(hann).collect(), decibels: Vec::new(), hertz_per_bin: 1.0 }
    }
}

impl Analyser {
    /// Analyses the latest output. `elapsed` is the time in seconds since the last call.
    pub fn update(&mut self, samples: &[f32], sample_rate: f32, elapsed: f32) {
        let mut input: Vec<f32> =
            samples.iter().zip(&self.window).map(|(sample, gain)| sample * gain).collect();
        let mut bins = self.fft.make_output_vec();
        // In silence the host sends no samples, and the FFT refuses the short input.
        if self.fft.process(&mut input, &mut bins).is_err() {
            self.decibels.clear();
            return;
        }
        self.hertz_per_bin = sample_rate / FFT_SIZE as f32;
        self.decibels.resize(bins.len(), FLOOR_DB);
        for (shown, bin) in self.decibels.iter_mut().zip(bins) {
            let level = 10.0 * bin.norm_sqr().log10();
            *shown = (*shown - FALL_DB_PER_SECOND * elapsed).max(level).max(FLOOR_DB);
        }
    }

    pub fn is_silent(&self) -> bool {
        self.decibels.is_empty()
    }

    /// The highest level between two frequencies, in decibels.
    pub fn peak(&self, low_hertz: f32, high_hertz: f32) -> f32 {
        let low = low_hertz / self.hertz_per_bin;
        let high = high_hertz / self.hertz_per_bin;
        let bin = |index: usize| self.decibels.get(index).copied().unwrap_or(FLOOR_DB);
        // A narrow range may contain no bin, so start from the level interpolated at its lower edge.
        let at_low = bin(low as usize) + (bin(low as usize + 1) - bin(low as usize)) * low.fract();
        (low.ceil() as usize..=high as usize).map(bin).fold(at_low, f32::max)
    }
}

/// The part of the output that the oscilloscope shows: two periods, where `period` is in samples.
///
/// It triggers on the rising zero crossing before the highest peak, so that a periodic wave stands still.
pub fn triggered_wave(samples: &[f32], period: f32) -> &[f32] {
    let length = ((2.0 * period) as usize).max(32).min(samples.len() / 3);
    let latest_start = samples.len() - length;
    let peak =
        (latest_start - length..latest_start).max_by(|&a, &b| samples[a].total_cmp(&samples[b])).unwrap_or(0);
    let start = (0..peak).rev().find(|&index| samples[index] <= 0.0).unwrap_or(0);
    &samples[start..start + length]
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sine(amplitude: f32, period: f32, phase: f32) -> Vec<f32> {
        (0..FFT_SIZE).map(|index| amplitude * (TAU * (index as f32 / period + phase)).sin()).collect()
    }

    #[test]
    fn a_sine_reads_its_own_level_at_its_own_frequency() {
        let mut analyser = Analyser::default();
        analyser.update(&sine(0.1, 64.0, 0.0), 48_000.0, 0.0);
        assert!((analyser.peak(740.0, 760.0) + 20.0).abs() < 0.01);
        assert!(analyser.peak(1_000.0, 20_000.0) < -100.0);
        analyser.update(&[], 48_000.0, 0.0);
        assert!(analyser.is_silent());
    }

    #[test]
    fn the_scope_stands_still_whatever_the_phase() {
        for phase in [0.0, 0.3, 0.8] {
            let samples = sine(1.0, 200.0, phase);
            let wave = triggered_wave(&samples, 200.0);
            assert!(wave.len() == 400 && wave[0].abs() < 0.04 && wave[50] > 0.99);
        }
        assert!(triggered_wave(&[], 200.0).is_empty());
    }
}
