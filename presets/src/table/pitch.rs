//! Turns a pitched recording into a wavetable, by pitch detection and additive resynthesis.
//!
//! At evenly spaced positions it detects the period with McLeod and Wyvill's normalised square difference
//! function (NSDF), measures the harmonics over two periods, and resynthesises one cycle from them. A frame
//! therefore loops without a discontinuity, and the period need not be a whole number of samples.

use std::f64::consts::{PI, TAU};

use wavedock_fft::Planner32;
use wavedock_fft::num_complex::{Complex32, Complex64};

use super::Frames;
use crate::audio::peak;
use crate::{Error, Result, limits};

/// The most positions that are analysed, and so the most frames.
const MAX_SEGMENTS: usize = 64;
const LOWEST_HZ: u32 = 20;
const MAX_FRAME_SIZE: usize = 2048;
/// The oversampling factor of the autocorrelation. It is needed because a bright wave's peak is narrower than
/// one sample.
const OVERSAMPLING: usize = 4;
/// The least NSDF peak, from 0 to 1, at which a segment counts as pitched.
const MIN_CLARITY: f32 = 0.7;

/// Forward and inverse real FFTs of any size.
struct Fft(Planner32);

impl Fft {
    /// The FFT of `samples`, zero-padded to `size`.
    fn spectrum(&mut self, samples: &[f32], size: usize) -> Vec<Complex32> {
        let transform = self.0.forward(size);
        let mut padded = samples.to_vec();
        padded.resize(size, 0.0);
        let mut bins = transform.make_output_vec();
        transform.process(&mut padded, &mut bins).expect("the buffers fit the plan");
        bins
    }

    /// The inverse FFT of these harmonics, starting with the first. `size` must be even. Each harmonic's
    /// amplitude in the result is twice its magnitude.
    fn wave(&mut self, harmonics: impl Iterator<Item = Complex32>, size: usize) -> Vec<f32> {
        let transform = self.0.inverse(size);
        let mut bins = transform.make_input_vec();
        let mut wave = transform.make_output_vec();
        for (bin, harmonic) in bins[1..size / 2].iter_mut().zip(harmonics) {
            *bin = harmonic;
        }
        transform.process(&mut bins, &mut wave).expect("the buffers fit the plan, and the end bins are real");
        wave
    }
}

/// Whether audio is one long cycle and not a recording. One cycle has most of its energy in the first six FFT
/// bins, which in a recording lie far below any pitch.
pub(super) fn is_one_cycle(samples: &[f32]) -> bool {
    if samples.len() > limits::FRAME_SIZE {
        return false;
    }
    let bins = Fft(Planner32::default()).spectrum(samples, samples.len());
    let energy = |count| bins.iter().skip(1).take(count).map(Complex32::norm_sqr).sum::<f32>();
    energy(6) > 0.5 * energy(usize::MAX)
}

/// Makes one frame from each pitched segment of a recording whose sample rate is `rate` hertz.
pub(super) fn cut(samples: &[f32], rate: u32) -> Result<Frames> {
    let mut fft = Fft(Planner32::default());
    let sounding = trimmed(samples);
    let window = (3 * (rate / LOWEST_HZ) as usize).clamp(256, 32_768).min(sounding.len());
    let spare = sounding.len() - window;
    let segments = (1 + 16 * spare / window.max(1)).min(MAX_SEGMENTS);
    let mut pitched: Vec<(&[f32], f64)> = (0..segments)
        .map(|index| &sounding[spare * index / (segments - 1).max(1)..][..window])
        .filter_map(|segment| Some((segment, period(segment, &mut fft)?)))
        .collect();
    if pitched.len() < segments.div_ceil(8) {
        return Err(Error::invalid(
            "no steady pitch to cut frames by, and no frame size in the file; give a frame_size",
        ));
    }
    let mut periods: Vec<f64> = pitched.iter().map(|&(_, period)| period).collect();
    periods.sort_by(f64::total_cmp);
    let median = periods[periods.len() / 2];
    // Segments with an octave error are dropped, because their frames would sound an octave off.
    pitched.retain(|&(_, period)| (period / median).log2().abs() < 0.75);

    let size = (median as usize + 2).next_power_of_two().clamp(256, MAX_FRAME_SIZE);
    // The first frame is aligned with a sine.
    let mut previous = vec![-Complex32::I];
    let mut table = Vec::with_capacity(size * pitched.len());
    for (segment, period) in pitched {
        previous = aligned(harmonics(segment, period, size / 2), &previous, &mut fft);
        table.extend(fft.wave(previous.iter().copied(), size));
    }
    let peak = peak(&table).max(f32::MIN_POSITIVE);
    // Rounding to 16 bits halves the saved preset, and loses less than the analysis does. Adding zero turns
    // -0 into 0.
    for sample in &mut table {
        *sample = (*sample / peak * 32_768.0).round() / 32_768.0 + 0.0;
    }
    Frames::new(table, size, false)
}

/// Trims the start and the end that are more than 40 dB below the peak.
fn trimmed(samples: &[f32]) -> &[f32] {
    let floor = 0.01 * peak(samples);
    let is_loud = |sample: &f32| sample.abs() > floor;
    match (samples.iter().position(is_loud), samples.iter().rposition(is_loud)) {
        (Some(first), Some(last)) => &samples[first..=last],
        _ => &[],
    }
}

/// Detects the period of a segment, in samples. It is at most half the segment's length. Gives `None` if
/// there is no clear pitch.
fn period(segment: &[f32], fft: &mut Fft) -> Option<f64> {
    let length = segment.len();
    if length < 16 {
        return None;
    }
    let mean = segment.iter().sum::<f32>() / length as f32;
    let centred: Vec<f32> = segment.iter().map(|sample| sample - mean).collect();
    let size = (2 * length).next_power_of_two();
    let power = fft.spectrum(&centred, size);
    let correlation = fft.wave(power[1..].iter().map(|bin| bin.norm_sqr().into()), OVERSAMPLING * size);

    // The NSDF is the autocorrelation divided by the energy of the two parts that overlap at each lag.
    let mut energy = 2.0 * centred.iter().map(|sample| sample * sample).sum::<f32>();
    let mut nsdf = Vec::with_capacity(OVERSAMPLING * length / 2);
    for (lag, steps) in correlation.chunks(OVERSAMPLING).take(length / 2 - 1).enumerate() {
        nsdf.extend(steps.iter().map(|step| 2.0 * step / (size as f32 * energy)));
        energy -= centred[lag].powi(2) + centred[length - 1 - lag].powi(2);
    }

    // The period is the first peak that is nearly as high as the best one, refined by parabolic
    // interpolation.
    let first_dip = nsdf.iter().position(|&value| value < 0.0)?;
    let best = nsdf[first_dip..].iter().copied().fold(0.0, f32::max);
    if best <= MIN_CLARITY {
        return None;
    }
    let is_peak = |near: &[f32]| near[1] >= 0.95 * best && near[1] > near[0] && near[1] >= near[2];
    let step = first_dip + 1 + nsdf[first_dip..].windows(3).position(is_peak)?;
    let [before, top, after] = [step - 1, step, step + 1].map(|step| f64::from(nsdf[step]));
    let period = (step as f64 + 0.5 * (before - after) / (before - 2.0 * top + after)) / OVERSAMPLING as f64;
    (period > 2.0).then_some(period)
}

/// Measures the complex amplitude of each harmonic, by a DFT at the centre of the segment. The Hann window is
/// two periods long, so its nulls fall on all the other harmonics.
fn harmonics(segment: &[f32], period: f64, limit: usize) -> Vec<Complex32> {
    let mut sums = vec![Complex64::ZERO; ((period / 2.0).ceil() as usize).min(limit) - 1];
    let start = (segment.len() / 2).saturating_sub(period as usize);
    for (index, &sample) in segment[start..].iter().take((2.0 * period).ceil() as usize).enumerate() {
        let cycles = index as f64 / period;
        let rotation = Complex64::cis(-TAU * cycles);
        let mut term = Complex64::from(f64::from(sample) * (1.0 - (PI * cycles).cos()) / period);
        for sum in &mut sums {
            term *= rotation;
            *sum += term;
        }
    }
    sums.iter().map(|sum| Complex32::new(sum.re as f32, sum.im as f32)).collect()
}

/// Shifts a cycle in time to the peak of its cross-correlation with the previous one, so that crossfading
/// between them causes no phase cancellation.
fn aligned(mut harmonics: Vec<Complex32>, previous: &[Complex32], fft: &mut Fft) -> Vec<Complex32> {
    let shifts = OVERSAMPLING * MAX_FRAME_SIZE;
    let correlation =
        fft.wave(harmonics.iter().zip(previous).map(|(now, before)| now * before.conj()), shifts);
    let best = (0..shifts).max_by(|&a, &b| correlation[a].total_cmp(&correlation[b])).unwrap_or(0);
    for (index, harmonic) in harmonics.iter_mut().enumerate() {
        *harmonic *= Complex32::cis(TAU as f32 * ((index + 1) * best % shifts) as f32 / shifts as f32);
    }
    harmonics
}
