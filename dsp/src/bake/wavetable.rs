//! Builds a wavetable's mipmap from the spectra of its frames.

use core::f64::consts::TAU;
use std::vec;
use std::vec::Vec;

use wavedock_fft::Planner64;
use wavedock_fft::num_complex::Complex;

use super::layout;
use super::spectrum::{MAX_HARMONICS, Spectrum, sinc};
use crate::assets::{GUARD, Level, Table};

/// Harmonics below this fraction of the loudest are rounding noise, and get no mip levels of their own.
const NOISE_FLOOR: f32 = 3e-7;

/// How a profile interpolates between a table's coefficients. See [`CUBIC`](crate::profile::Profile::CUBIC).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Interpolation {
    /// Linear interpolation.
    Linear,
    /// Cubic B-spline interpolation.
    Cubic,
}

impl Interpolation {
    /// The order of the spline. Its frequency response is a sinc raised to this power.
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

    /// Bakes up to [`MAX_FRAMES`](Self::MAX_FRAMES) frames, without normalising them. An empty slice gives a
    /// silent table.
    pub fn new(frames: &[Spectrum]) -> Self {
        let frames = playable(frames);
        Self::bake(frames, layout::full(&relative_peaks(frames), frames.len()), Interpolation::Cubic)
    }

    /// Bakes the best table whose coefficients fit in `bytes`.
    ///
    /// As the budget shrinks, the table gets louder interpolation images, mip levels that are further apart,
    /// and fewer harmonics, which dulls low notes. It never drops a frame. If the frames cannot fit, the
    /// error is the fewest bytes that would hold them.
    pub fn within(frames: &[Spectrum], bytes: usize, interpolation: Interpolation) -> Result<Self, usize> {
        let frames = playable(frames);
        let levels =
            layout::fit_into(&relative_peaks(frames), frames.len(), bytes / size_of::<f32>(), interpolation);
        Ok(Self::bake(frames, levels.map_err(|least| least * size_of::<f32>())?, interpolation))
    }

    fn bake(frames: &[Spectrum], levels: Vec<Level>, interpolation: Interpolation) -> Self {
        let mut coefficients = vec![0.0; layout::total(&levels, frames.len())];
        let mut planner = Planner64::default();
        for level in &levels {
            let size = 1 << level.bits;
            let weights = spline_weights(*level, interpolation);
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
        Table::from_valid_parts(&self.coefficients, &self.levels, self.frames)
    }
}

/// Limits the frames to the maximum, and replaces an empty list with one silent frame.
fn playable(frames: &[Spectrum]) -> &[Spectrum] {
    static SILENCE: [Spectrum; 1] = [Spectrum { harmonics: Vec::new() }];
    if frames.is_empty() { &SILENCE } else { &frames[..frames.len().min(Wavetable::MAX_FRAMES)] }
}

/// Each harmonic's largest amplitude in any frame, relative to the loudest. The list ends with the last
/// harmonic above the noise floor.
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

/// The factor that turns each harmonic into spline coefficients. It does three things: it undoes the spline's
/// high-frequency droop, it delays the frame by one coefficient so that the four points around a phase start
/// at that phase's own index, and it applies the factor of 1/6 that the oscillator leaves out.
fn spline_weights(level: Level, interpolation: Interpolation) -> Vec<Complex<f64>> {
    let size = f64::from(1 << level.bits);
    let weight = |number: u16| {
        let frequency = f64::from(number) / size;
        Complex::from_polar(0.5 / (6.0 * sinc(frequency).powi(interpolation.order())), -TAU * frequency)
    };
    (1..=level.harmonics).map(weight).collect()
}
