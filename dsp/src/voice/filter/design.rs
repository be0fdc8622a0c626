//! What each filter type is made of. A new type that state-variable sections can build is one arm
//! of [`design`] and one name in the parameter table.

use core::f32::consts::FRAC_1_SQRT_2;

use crate::lanes::Float;
use crate::lanes::math::{gain_of, tan_pi};
use crate::param::FilterType;

/// The highest cutoff, in cycles a tick.
pub(super) const HIGHEST: f32 = 0.49;

/// A filter's knobs.
#[derive(Clone, Copy)]
pub(super) struct Settings<F> {
    /// In cycles a tick.
    pub cutoff: F,
    pub q: F,
    pub gain: F,
    pub vowel: F,
}

/// A state-variable section: `input + (band × s + low) / (s² + k × s + 1)`, with `s` scaled by `g`.
#[derive(Clone, Copy)]
pub(super) struct Section<F> {
    pub g: F,
    pub k: F,
    pub input: F,
    pub band: F,
    pub low: F,
}

pub(super) enum Design<F> {
    Through,
    Single(Section<F>),
    Series([Section<F>; 2]),
    Parallel([Section<F>; 3]),
    Ladder {
        g: F,
        feedback: F,
    },
    /// With a delay in ticks.
    Comb {
        delay: F,
        feedback: F,
    },
}

impl<F> Design<F> {
    #[inline(always)]
    pub fn sections(&self) -> &[Section<F>] {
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
fn section<F: Float>(g: F, k: F, input: f32, band: F, low: f32) -> Section<F> {
    Section { g, k, input: g.like(input), band, low: g.like(low) }
}

#[inline(always)]
pub(super) fn design<F: Float>(kind: FilterType, settings: Settings<F>) -> Design<F> {
    use Design::{Series, Single};
    let Settings { cutoff, q, gain, .. } = settings;
    let (g, k) = (tan_pi(cutoff.lesser(q.like(HIGHEST))), q.dividing(1.0));
    let (zero, one) = (q.like(0.0), q.like(1.0));
    // Only one section of the pair resonates, so the gain at the cutoff is Q at either slope.
    let (flat, resonant) = (q.like(BUTTERWORTH[0]), k * (BUTTERWORTH[1] * FRAC_1_SQRT_2));
    match kind {
        FilterType::Off => Design::Through,
        // A double pole, with a zero that cancels one of the two.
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
            let a = gain_of(gain * 0.5);
            Single(section(g, k / a, 1.0, k / a * (a * a - 1.0), 0.0))
        }
        FilterType::LowShelf => {
            let a = gain_of(gain * 0.5);
            Single(Section { g: g / a.root(), k, input: one, band: k * (a - 1.0), low: a * a - 1.0 })
        }
        FilterType::HighShelf => {
            let a = gain_of(gain * 0.5);
            Single(Section { g: g * a.root(), k, input: a * a, band: k * (one - a) * a, low: one - a * a })
        }
        FilterType::Vowel => {
            Design::Parallel([formant(settings, 0), formant(settings, 1), formant(settings, 2)])
        }
        FilterType::Ladder => {
            // The loop oscillates from a feedback of 4, which this reaches at a Q of 10.5.
            let feedback =
                (k * 0.5).taken_from(1.0).greater(zero) * 4.2 + (q - 10.5).greater(zero) * (1.0 / 60.0);
            Design::Ladder { g, feedback }
        }
        FilterType::Comb | FilterType::CombNegative => {
            let sign = if kind == FilterType::Comb { 1.0 } else { -1.0 };
            Design::Comb { delay: cutoff.dividing(1.0), feedback: q / (q + FRAC_1_SQRT_2) * sign }
        }
    }
}

/// The first three formants of A, E, I, O and U in a low voice, in kilohertz, and their gains.
const FORMANTS: [[(f32, f32); 5]; 3] = [
    [(0.73, 1.0), (0.48, 1.0), (0.27, 1.0), (0.48, 1.0), (0.3, 1.0)],
    [(1.09, 0.7), (1.9, 0.6), (2.29, 0.5), (0.82, 0.6), (0.72, 0.3)],
    [(2.44, 0.3), (2.5, 0.45), (3.01, 0.45), (2.45, 0.15), (2.24, 0.1)],
];

#[inline(always)]
fn formant<F: Float>(settings: Settings<F>, index: usize) -> Section<F> {
    let Settings { cutoff, q, vowel, .. } = settings;
    let (mut ratio, mut gain) = (q.like(0.0), q.like(0.0));
    for (place, (kilohertz, level)) in FORMANTS[index].into_iter().enumerate() {
        let nearness = (vowel * 4.0 - place as f32).magnitude().taken_from(1.0).greater(q.like(0.0));
        ratio += nearness * kilohertz;
        gain += nearness * level;
    }
    // Higher formants are narrower for their frequency, as in a throat.
    let k = q.root().dividing(1.0 / (7.0 + 3.0 * index as f32));
    // Alternate signs fill the valleys between the peaks instead of notching them.
    let sign = if index == 1 { -2.0 } else { 2.0 };
    section(tan_pi((cutoff * ratio).lesser(q.like(HIGHEST))), k, 0.0, k * gain * sign, 0.0)
}
