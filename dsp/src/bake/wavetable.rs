//! Bakes frames into band-limited levels.

use core::f64::consts::{PI, TAU};
use std::vec;
use std::vec::Vec;

use realfft::RealFftPlanner;
use realfft::num_complex::Complex;

use super::layout;
use crate::assets::{GUARD, Level, Table};

/// Keeps every harmonic to 19 kHz down to a fundamental of 19 Hz.
const MAX_HARMONICS: usize = 1024;
/// Harmonics this far below the loudest are rounding noise, and get no levels of their own.
const NOISE_FLOOR: f32 = 3e-7;

/// One sine in a frame.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Partial {
    /// Its harmonic number, from 1.
    pub number: u32,
    /// Its linear amplitude.
    pub amplitude: f32,
    /// Its phase in cycles: 0 is a sine and 0.25 a cosine.
    pub phase: f32,
}

/// The first 1,024 harmonics of one frame. Its DC is dropped.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Spectrum {
    /// Harmonic `n + 1` is the real part of `harmonics[n] × e^(i (n + 1) θ)`.
    harmonics: Vec<Complex<f32>>,
}

impl Spectrum {
    /// The sum of `partials`. With `sigma` each is scaled by its Lanczos factor, which trades
    /// brightness for less ripple beside a sharp edge.
    pub fn from_partials(partials: &[Partial], sigma: bool) -> Self {
        let kept = || partials.iter().filter(|partial| (1..=MAX_HARMONICS as u32).contains(&partial.number));
        let top = kept().map(|partial| partial.number).max().unwrap_or(0);
        let mut harmonics = vec![Complex::default(); top as usize];
        for partial in kept() {
            let place = f64::from(partial.number) / f64::from(top + 1);
            let amplitude = partial.amplitude * if sigma { sinc(place) as f32 } else { 1.0 };
            let angle = (TAU * (f64::from(partial.phase) - 0.25)) as f32;
            harmonics[partial.number as usize - 1] += Complex::from_polar(amplitude, angle);
        }
        Self::finite(harmonics)
    }

    /// The spectrum of one cycle of any length.
    pub fn from_cycle(cycle: &[f32]) -> Self {
        Self::from_cycles(cycle, cycle.len()).pop().unwrap_or_default()
    }

    /// The spectra of cycles that lie end to end. A partial one at the end is left out.
    pub fn from_cycles(samples: &[f32], cycle_length: usize) -> Vec<Self> {
        if cycle_length < 2 || cycle_length > samples.len() {
            return Vec::new();
        }
        let fft = RealFftPlanner::<f64>::new().plan_fft_forward(cycle_length);
        let (mut input, mut output) = (fft.make_input_vec(), fft.make_output_vec());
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

    /// One cycle of `length` samples, with the harmonics that fit below half that length.
    pub fn to_cycle(&self, length: usize) -> Vec<f32> {
        let mut cycle = vec![0.0; length];
        if length > 2 {
            let weights = vec![Complex::new(0.5, 0.0); (length - 1) / 2];
            self.synthesize(&mut RealFftPlanner::new(), &weights, &mut cycle);
        }
        cycle
    }

    /// Double precision, because a single-precision transform's noise is as loud as our aliases.
    fn synthesize(&self, planner: &mut RealFftPlanner<f64>, weights: &[Complex<f64>], cycle: &mut [f32]) {
        let fft = planner.plan_fft_inverse(cycle.len());
        let (mut bins, mut output) = (fft.make_input_vec(), fft.make_output_vec());
        for ((bin, harmonic), weight) in bins[1..].iter_mut().zip(&self.harmonics).zip(weights) {
            *bin = Complex::new(f64::from(harmonic.re), f64::from(harmonic.im)) * weight;
        }
        fft.process(&mut bins, &mut output).expect("the first and last bins are zero");
        cycle.iter_mut().zip(output).for_each(|(slot, sample)| *slot = sample as f32);
    }
}

pub(super) fn sinc(x: f64) -> f64 {
    if x == 0.0 { 1.0 } else { (PI * x).sin() / (PI * x) }
}

/// How a profile reads between a table's coefficients; see [`CUBIC`](crate::profile::Profile::CUBIC).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Interpolation {
    /// With straight lines.
    Linear,
    /// With a cubic B-spline.
    Cubic,
}

impl Interpolation {
    /// The power of the sinc that is its frequency response.
    pub(super) fn order(self) -> i32 {
        if self == Self::Cubic { 4 } else { 2 }
    }
}

/// A baked wavetable. Share it between oscillators and engines in an `Arc`.
#[derive(Clone, Debug, PartialEq)]
pub struct Wavetable {
    coefficients: Vec<f32>,
    levels: Vec<Level>,
    frames: usize,
}

impl Wavetable {
    /// The most frames in a table.
    pub const MAX_FRAMES: usize = 1024;

    /// Bakes up to [`MAX_FRAMES`](Self::MAX_FRAMES) frames at their own level. None gives silence.
    pub fn new(frames: &[Spectrum]) -> Self {
        let frames = playable(frames);
        Self::bake(frames, layout::full(&relative_peaks(frames), frames.len()), Interpolation::Cubic)
    }

    /// The best table whose coefficients take no more than `bytes`. As room runs out it gets louder
    /// interpolation images, levels further apart, and fewer harmonics, which dulls low notes.
    /// It never loses a frame: the error is the fewest bytes that would hold them all.
    pub fn within(frames: &[Spectrum], bytes: usize, reading: Interpolation) -> Result<Self, usize> {
        let frames = playable(frames);
        let levels = layout::within(&relative_peaks(frames), frames.len(), bytes / size_of::<f32>(), reading);
        Ok(Self::bake(frames, levels.map_err(|least| least * size_of::<f32>())?, reading))
    }

    fn bake(frames: &[Spectrum], levels: Vec<Level>, reading: Interpolation) -> Self {
        let mut coefficients = vec![0.0; layout::total(&levels, frames.len())];
        let mut planner = RealFftPlanner::new();
        for level in &levels {
            let (size, weights) = (1 << level.bits, spline_weights(*level, reading));
            let slots = coefficients[level.offset as usize..].chunks_exact_mut(level.stride());
            for (slot, frame) in slots.zip(frames) {
                frame.synthesize(&mut planner, &weights, &mut slot[..size]);
                slot.copy_within(..GUARD, size);
            }
        }
        Self { coefficients, levels, frames: frames.len() }
    }

    /// The table as the engine reads it.
    pub fn view(&self) -> Table<'_> {
        Table::baked(&self.coefficients, &self.levels, self.frames)
    }
}

fn playable(frames: &[Spectrum]) -> &[Spectrum] {
    static SILENCE: [Spectrum; 1] = [Spectrum { harmonics: Vec::new() }];
    if frames.is_empty() { &SILENCE } else { &frames[..frames.len().min(Wavetable::MAX_FRAMES)] }
}

/// Each harmonic's greatest amplitude in any frame, up to the last that is above the noise.
fn relative_peaks(frames: &[Spectrum]) -> Vec<f32> {
    let mut peaks = vec![0.0_f32; MAX_HARMONICS];
    for frame in frames {
        peaks.iter_mut().zip(&frame.harmonics).for_each(|(peak, bin)| *peak = peak.max(bin.norm_sqr()));
    }
    let loudest = peaks.iter().copied().fold(f32::MIN_POSITIVE, f32::max);
    peaks.iter_mut().for_each(|peak| *peak = (*peak / loudest).sqrt());
    peaks.truncate(peaks.iter().rposition(|&peak| peak > NOISE_FLOOR).unwrap_or(0) + 1);
    peaks
}

/// Undoes the spline's droop, and delays the frame by one coefficient so that the four around a
/// phase start at its own index. The reader leaves the spline's factor of 1/6 to be applied here.
fn spline_weights(level: Level, reading: Interpolation) -> Vec<Complex<f64>> {
    let size = f64::from(1 << level.bits);
    let weight = |number: u16| {
        let place = f64::from(number) / size;
        Complex::from_polar(0.5 / (6.0 * sinc(place).powi(reading.order())), -TAU * place)
    };
    (1..=level.harmonics).map(weight).collect()
}
