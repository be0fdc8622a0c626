//! Filter design: turns a filter type and its knobs into coefficients.
//!
//! A new type that can be built from state-variable sections needs only a name in the parameter table and an
//! arm in [`design`].

use core::f32::consts::FRAC_1_SQRT_2;

use crate::param::FilterType;
use crate::simd::Float;
use crate::simd::math::{db_to_gain, tan_pi};

/// In cycles per sample.
pub(super) const MAX_CUTOFF: f32 = 0.49;

/// A filter's parameters, after modulation and key tracking.
#[derive(Clone, Copy)]
pub(super) struct Settings<F> {
    /// In cycles per sample.
    pub cutoff: F,
    pub q: F,
    /// In decibels.
    pub gain: F,
    /// From 0 (A) to 1 (U).
    pub vowel: F,
}

/// One state-variable filter section, with the response `input + (band × s + low) / (s² + k × s + 1)`.
#[derive(Clone, Copy)]
pub(super) struct SvfSection<F> {
    /// The prewarped cutoff, to which `s` is normalised.
    pub g: F,
    /// The damping, `1 / Q`.
    pub k: F,
    pub input: F,
    pub band: F,
    pub low: F,
}

/// A filter's topology with its coefficients.
pub(super) enum Design<F> {
    /// The filter is bypassed.
    Through,
    Single(SvfSection<F>),
    Series([SvfSection<F>; 2]),
    Parallel([SvfSection<F>; 3]),
    Ladder {
        g: F,
        feedback: F,
    },
    /// The delay is in samples.
    Comb {
        delay: F,
        feedback: F,
    },
}

impl<F> Design<F> {
    /// The state-variable sections, if the design has any.
    #[inline(always)]
    pub fn sections(&self) -> &[SvfSection<F>] {
        match self {
            Self::Single(section) => core::slice::from_ref(section),
            Self::Series(sections) => sections,
            Self::Parallel(sections) => sections,
            Self::Through | Self::Ladder { .. } | Self::Comb { .. } => &[],
        }
    }
}

/// The dampings of a fourth-order Butterworth filter's two sections.
const BUTTERWORTH: [f32; 2] = [1.847_759, 0.765_366_85];

#[inline(always)]
fn section<F: Float>(g: F, k: F, input: f32, band: F, low: f32) -> SvfSection<F> {
    SvfSection { g, k, input: g.splat(input), band, low: g.splat(low) }
}

/// Computes the coefficients of a filter type.
#[inline(always)]
pub(super) fn design<F: Float>(kind: FilterType, settings: Settings<F>) -> Design<F> {
    use Design::{Series, Single};
    let Settings { cutoff, q, gain, .. } = settings;
    let g = tan_pi(cutoff.min(q.splat(MAX_CUTOFF)));
    let k = q.recip();
    let zero = q.splat(0.0);
    let one = q.splat(1.0);
    // In the 24 dB types only one of the two sections resonates, so the gain at the cutoff is Q, as it is in
    // the 12 dB types.
    let flat = q.splat(BUTTERWORTH[0]);
    let resonant = k * (BUTTERWORTH[1] * FRAC_1_SQRT_2);
    match kind {
        FilterType::Off => Design::Through,
        // The 6 dB types use a double pole, with a zero that cancels one of the two.
        FilterType::Lowpass6 => Single(section(g, one + one, 0.0, one, 1.0)),
        FilterType::Highpass6 => Single(section(g, one + one, 1.0, -one, -1.0)),
        FilterType::Lowpass12 => Single(section(g, k, 0.0, zero, 1.0)),
        FilterType::Highpass12 => Single(section(g, k, 1.0, -k, -1.0)),
        FilterType::Lowpass24 => {
            Series([section(g, flat, 0.0, zero, 1.0), section(g, resonant, 0.0, zero, 1.0)])
        }
        FilterType::Highpass24 => {
            Series([section(g, flat, 1.0, -flat, -1.0), section(g, resonant, 1.0, -resonant, -1.0)])
        }
        FilterType::Bandpass12 => Single(section(g, k, 0.0, k, 0.0)),
        FilterType::Bandpass24 => Series([section(g, k, 0.0, k, 0.0); 2]),
        FilterType::Resonator => Single(section(g, k * 0.1, 0.0, k * 0.1, 0.0)),
        FilterType::Notch => Single(section(g, k, 1.0, -k, 0.0)),
        FilterType::Allpass => Single(section(g, k, 1.0, k * -2.0, 0.0)),
        FilterType::Peak => {
            let a = db_to_gain(gain * 0.5);
            Single(section(g, k / a, 1.0, k / a * (a * a - 1.0), 0.0))
        }
        FilterType::LowShelf => {
            let a = db_to_gain(gain * 0.5);
            Single(SvfSection { g: g / a.sqrt(), k, input: one, band: k * (a - 1.0), low: a * a - 1.0 })
        }
        FilterType::HighShelf => {
            let a = db_to_gain(gain * 0.5);
            Single(SvfSection { g: g * a.sqrt(), k, input: a * a, band: k * (one - a) * a, low: one - a * a })
        }
        FilterType::Vowel => {
            Design::Parallel([formant(settings, 0), formant(settings, 1), formant(settings, 2)])
        }
        FilterType::Ladder => {
            // The ladder self-oscillates from a feedback of 4, which this mapping reaches at a Q of 10.5.
            let feedback = (k * 0.5).one_minus().max(zero) * 4.2 + (q - 10.5).max(zero) * (1.0 / 60.0);
            Design::Ladder { g, feedback }
        }
        FilterType::Comb | FilterType::CombNegative => {
            let sign = if kind == FilterType::Comb { 1.0 } else { -1.0 };
            Design::Comb { delay: cutoff.recip(), feedback: q / (q + FRAC_1_SQRT_2) * sign }
        }
    }
}

/// The first three formants of A, E, I, O and U in a low voice, each as a frequency in kilohertz and a linear
/// gain.
const FORMANTS: [[(f32, f32); 5]; 3] = [
    [(0.73, 1.0), (0.48, 1.0), (0.27, 1.0), (0.48, 1.0), (0.3, 1.0)],
    [(1.09, 0.7), (1.9, 0.6), (2.29, 0.5), (0.82, 0.6), (0.72, 0.3)],
    [(2.44, 0.3), (2.5, 0.45), (3.01, 0.45), (2.45, 0.15), (2.24, 0.1)],
];

/// The band-pass section for one formant, interpolated between the two nearest vowels.
#[inline(always)]
fn formant<F: Float>(settings: Settings<F>, index: usize) -> SvfSection<F> {
    let Settings { cutoff, q, vowel, .. } = settings;
    let mut ratio = q.splat(0.0);
    let mut gain = q.splat(0.0);
    for (vowel_index, (kilohertz, level)) in FORMANTS[index].into_iter().enumerate() {
        let weight = (vowel * 4.0 - vowel_index as f32).abs().one_minus().max(q.splat(0.0));
        ratio += weight * kilohertz;
        gain += weight * level;
    }
    // Higher formants have a higher Q, as they do in a real vocal tract.
    let k = q.splat(1.0 / (7.0 + 3.0 * index as f32)) / q.sqrt();
    // Alternating the signs fills the valleys between the peaks. With equal signs they would cancel into
    // notches.
    let sign = if index == 1 { -2.0 } else { 2.0 };
    section(tan_pi((cutoff * ratio).min(q.splat(MAX_CUTOFF))), k, 0.0, k * gain * sign, 0.0)
}
