//! Cuts a pitched recording into frames.
//!
//! At evenly spaced places it finds the period (McLeod and Wyvill's normalised square difference),
//! measures the harmonics over two periods, and builds a cycle from them. So a frame has no seam,
//! and the period need not be a whole number of samples.

use std::f64::consts::{PI, TAU};

use realfft::RealFftPlanner;
use realfft::num_complex::{Complex32, Complex64};

use super::Frames;
use crate::audio::peak;
use crate::{Error, Result, limits};

const MAX_PLACES: usize = 64;
const LOWEST_HZ: u32 = 20;
const MAX_FRAME_SIZE: usize = 2048;
/// Steps of the autocorrelation to a sample. A bright wave's peak is narrower than one sample.
const FINE: usize = 4;
/// How well a stretch must match itself a period later to count as pitched.
const CLARITY: f32 = 0.7;

struct Fourier(RealFftPlanner<f32>);

impl Fourier {
    fn spectrum(&mut self, samples: &[f32], size: usize) -> Vec<Complex32> {
        let (transform, mut padded) = (self.0.plan_fft_forward(size), samples.to_vec());
        padded.resize(size, 0.0);
        let mut bins = transform.make_output_vec();
        transform.process(&mut padded, &mut bins).expect("the buffers fit the plan");
        bins
    }

    /// The wave of even `size` with these harmonics, from the first up, each at twice its magnitude.
    fn wave(&mut self, harmonics: impl Iterator<Item = Complex32>, size: usize) -> Vec<f32> {
        let transform = self.0.plan_fft_inverse(size);
        let (mut bins, mut wave) = (transform.make_input_vec(), transform.make_output_vec());
        bins[1..size / 2].iter_mut().zip(harmonics).for_each(|(bin, harmonic)| *bin = harmonic);
        transform.process(&mut bins, &mut wave).expect("the buffers fit the plan, and the end bins are real");
        wave
    }
}

/// A long single cycle has most of its energy in its first few harmonics, far below any recorded pitch.
pub(super) fn is_one_cycle(samples: &[f32]) -> bool {
    samples.len() <= limits::FRAME_SIZE && {
        let bins = Fourier(RealFftPlanner::new()).spectrum(samples, samples.len());
        let energy = |count| bins.iter().skip(1).take(count).map(Complex32::norm_sqr).sum::<f32>();
        energy(6) > 0.5 * energy(usize::MAX)
    }
}

pub(super) fn cut(samples: &[f32], rate: u32) -> Result<Frames> {
    let mut fourier = Fourier(RealFftPlanner::new());
    let sounding = trimmed(samples);
    let window = (3 * (rate / LOWEST_HZ) as usize).clamp(256, 32_768).min(sounding.len());
    let spare = sounding.len() - window;
    let places = (1 + 16 * spare / window.max(1)).min(MAX_PLACES);
    let mut pitched: Vec<(&[f32], f64)> = (0..places)
        .map(|place| &sounding[spare * place / (places - 1).max(1)..][..window])
        .filter_map(|stretch| Some((stretch, period(stretch, &mut fourier)?)))
        .collect();
    if pitched.len() < places.div_ceil(8) {
        return Err(Error::invalid(
            "no steady pitch to cut frames by, and no frame size in the file; give a frame_size",
        ));
    }
    let mut periods: Vec<f64> = pitched.iter().map(|&(_, period)| period).collect();
    periods.sort_by(f64::total_cmp);
    let median = periods[periods.len() / 2];
    // A stretch heard an octave out would make a frame that sounds an octave out.
    pitched.retain(|&(_, period)| (period / median).log2().abs() < 0.75);

    let size = (median as usize + 2).next_power_of_two().clamp(256, MAX_FRAME_SIZE);
    let mut previous = vec![-Complex32::I];
    let mut table = Vec::with_capacity(size * pitched.len());
    for (stretch, period) in pitched {
        previous = aligned(harmonics(stretch, period, size / 2), &previous, &mut fourier);
        table.extend(fourier.wave(previous.iter().copied(), size));
    }
    let peak = peak(&table).max(f32::MIN_POSITIVE);
    // Sixteen bits halve the saved preset, and are finer than the analysis is true.
    table.iter_mut().for_each(|sample| *sample = (*sample / peak * 32_768.0).round() / 32_768.0 + 0.0);
    Frames::new(table, size, false)
}

/// Without the start and the end that lie 40 dB below the peak.
fn trimmed(samples: &[f32]) -> &[f32] {
    let floor = 0.01 * peak(samples);
    let is_loud = |sample: &f32| sample.abs() > floor;
    match (samples.iter().position(is_loud), samples.iter().rposition(is_loud)) {
        (Some(first), Some(last)) => &samples[first..=last],
        _ => &[],
    }
}

/// In samples, and at most half the stretch.
fn period(stretch: &[f32], fourier: &mut Fourier) -> Option<f64> {
    let length = Some(stretch.len()).filter(|&length| length >= 16)?;
    let mean = stretch.iter().sum::<f32>() / length as f32;
    let centred: Vec<f32> = stretch.iter().map(|sample| sample - mean).collect();
    let size = (2 * length).next_power_of_two();
    let power = fourier.spectrum(&centred, size);
    let correlation = fourier.wave(power[1..].iter().map(|bin| bin.norm_sqr().into()), FINE * size);

    // The energy of the two parts that overlap at each lag.
    let mut energy = 2.0 * centred.iter().map(|sample| sample * sample).sum::<f32>();
    let mut likeness = Vec::with_capacity(FINE * length / 2);
    for (lag, steps) in correlation.chunks(FINE).take(length / 2 - 1).enumerate() {
        likeness.extend(steps.iter().map(|step| 2.0 * step / (size as f32 * energy)));
        energy -= centred[lag].powi(2) + centred[length - 1 - lag].powi(2);
    }

    let first_dip = likeness.iter().position(|&value| value < 0.0)?;
    let best =
        Some(likeness[first_dip..].iter().copied().fold(0.0, f32::max)).filter(|&best| best > CLARITY)?;
    let is_peak = |near: &[f32]| near[1] >= 0.95 * best && near[1] > near[0] && near[1] >= near[2];
    let step = first_dip + 1 + likeness[first_dip..].windows(3).position(is_peak)?;
    let [before, top, after] = [step - 1, step, step + 1].map(|step| f64::from(likeness[step]));
    let period = (step as f64 + 0.5 * (before - after) / (before - 2.0 * top + after)) / FINE as f64;
    (period > 2.0).then_some(period)
}

/// A Hann window two periods long is deaf to every harmonic but the one it listens for.
fn harmonics(stretch: &[f32], period: f64, limit: usize) -> Vec<Complex32> {
    let mut sums = vec![Complex64::ZERO; ((period / 2.0).ceil() as usize).min(limit) - 1];
    let start = (stretch.len() / 2).saturating_sub(period as usize);
    for (index, &sample) in stretch[start..].iter().take((2.0 * period).ceil() as usize).enumerate() {
        let cycles = index as f64 / period;
        let turn = Complex64::cis(-TAU * cycles);
        let mut term = Complex64::from(f64::from(sample) * (1.0 - (PI * cycles).cos()) / period);
        for sum in &mut sums {
            term *= turn;
            *sum += term;
        }
    }
    sums.iter().map(|sum| Complex32::new(sum.re as f32, sum.im as f32)).collect()
}

/// Shifts a cycle to where it best matches the one before, so that blending them cancels nothing.
fn aligned(mut harmonics: Vec<Complex32>, previous: &[Complex32], fourier: &mut Fourier) -> Vec<Complex32> {
    let shifts = FINE * MAX_FRAME_SIZE;
    let likeness =
        fourier.wave(harmonics.iter().zip(previous).map(|(now, before)| now * before.conj()), shifts);
    let best = (0..shifts).max_by(|&a, &b| likeness[a].total_cmp(&likeness[b])).unwrap_or(0);
    for (index, harmonic) in harmonics.iter_mut().enumerate() {
        *harmonic *= Complex32::cis(TAU as f32 * ((index + 1) * best % shifts) as f32 / shifts as f32);
    }
    harmonics
}
