//! The design of second-order filters that keep their analogue magnitude response up to Nyquist.
//!
//! The bilinear transform cramps a response near Nyquist, so an EQ would sound different at each sample rate.
//! Here the poles are mapped exactly, as in impulse invariance, and the zeros are chosen to match the
//! analogue magnitude at three frequencies. This follows Martin Vicanek's "Matched Second Order Digital
//! Filters".

use core::f32::consts::{PI, TAU};

use crate::simd::Float;
use crate::simd::math::{db_to_gain, exp_m1, sine, tan_pi, tanh};

/// The highest corner frequency, as a fraction of the sample rate.
const MAX_CORNER: f32 = 0.47;
/// The highest frequency for the middle matching point. Any closer to Nyquist, it would make the response
/// bulge below it.
const MAX_MATCH: f32 = 0.35;
/// The same limit for a high cut. It is lower, so that the pass band never rises above unity gain.
const MAX_HIGH_CUT_MATCH: f32 = 0.1;

/// The type of an EQ band.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum BandShape {
    #[default]
    Peak,
    LowShelf,
    HighShelf,
    LowCut,
    HighCut,
}

/// An EQ band, as its knobs describe it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Band {
    pub shape: BandShape,
    pub hertz: f32,
    pub decibels: f32,
    pub q: f32,
}

impl Band {
    pub fn is_cut(self) -> bool {
        matches!(self.shape, BandShape::LowCut | BandShape::HighCut)
    }

    /// Whether the band leaves the signal unchanged.
    pub fn is_flat(self) -> bool {
        !self.is_cut() && self.decibels == 0.0
    }

    /// Designs the digital filter. Its frequencies are prewarped: `tan(π × hertz / sample_rate)`.
    pub fn section(self, sample_rate: f32) -> MatchedSection {
        let corner = (self.hertz / sample_rate).min(MAX_CORNER);
        let damping = 1.0 / self.q;
        // Peaks and shelves are always designed as boosts, and inverted to get a cut. In a boost the poles
        // are the sharper or the lower pair, and poles are what the method maps exactly.
        let root = db_to_gain(0.5 * self.decibels.abs());
        let cut = MatchedSection { corner, damping, high: 0.0, band: 0.0, low: 0.0 };
        let peak =
            MatchedSection { damping: damping / root, high: 1.0, band: damping * root, low: 1.0, ..cut };
        let shelf = MatchedSection { corner: corner / Float::sqrt(root), damping, low: root * root, ..peak };
        let shelf = || shelf.matched(corner * Float::sqrt(root));
        match (self.shape, self.decibels < 0.0) {
            (BandShape::Peak, false) => peak.matched(corner),
            (BandShape::Peak, true) => peak.matched(corner).inverse(),
            (BandShape::LowShelf, false) => shelf(),
            (BandShape::LowShelf, true) => shelf().inverse(),
            (BandShape::HighShelf, false) => shelf().inverse().scaled(root * root),
            (BandShape::HighShelf, true) => shelf().scaled(1.0 / (root * root)),
            (BandShape::HighCut, _) => {
                MatchedSection { low: 1.0, ..cut }.matched(corner.min(MAX_HIGH_CUT_MATCH))
            }
            (BandShape::LowCut, _) => {
                let digital = MatchedSection { high: 1.0, ..cut.with_digital_poles() };
                digital.scaled(self.q / Float::sqrt(digital.power(tan_pi(corner))))
            }
        }
    }
}

/// The transfer function `(high × s² + band × s + low) / (s² + damping × s + 1)`, with `s` normalised to
/// `corner`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct MatchedSection {
    pub corner: f32,
    pub damping: f32,
    pub high: f32,
    pub band: f32,
    pub low: f32,
}

impl MatchedSection {
    /// The squared magnitude at a frequency, which is in the same unit as `corner`.
    pub fn power(self, frequency: f32) -> f32 {
        let x = frequency / self.corner;
        (square(self.low - self.high * x * x) + square(self.band * x)) / self.denominator(x)
    }

    fn denominator(self, x: f32) -> f32 {
        square(1.0 - x * x) + square(self.damping * x)
    }

    fn scaled(self, gain: f32) -> Self {
        Self { high: self.high * gain, band: self.band * gain, low: self.low * gain, ..self }
    }

    /// The filter with the reciprocal response, which has poles and zeros swapped.
    fn inverse(self) -> Self {
        let shift = Float::sqrt(self.low / self.high);
        Self {
            corner: self.corner * shift,
            damping: self.band * shift / self.low,
            high: 1.0 / self.high,
            band: self.damping * shift / self.low,
            low: 1.0 / self.low,
        }
    }

    /// Maps each analogue pole `p` to the digital pole `e^p`, and expresses the result as a prewarped corner
    /// and a damping.
    fn with_digital_poles(self) -> Self {
        let half = 0.5 * self.damping;
        let angle = PI * self.corner;
        // The poles are a complex pair below critical damping, and both real above it.
        let (product, sum) = if half < 1.0 {
            let grown = exp_m1(angle * half);
            let sinh = 0.5 * (grown + grown / (grown + 1.0));
            let turn = angle * Float::sqrt(1.0 - half * half) / TAU;
            let scale = 1.0 / (square(sinh) + square(sine(turn + 0.25)));
            (
                (square(sinh) + square(sine(turn))) * scale,
                2.0 * sinh * Float::sqrt(1.0 + square(sinh)) * scale,
            )
        } else {
            let apart = half + Float::sqrt(half * half - 1.0);
            let fast = tanh(angle * apart);
            let slow = tanh(angle / apart);
            (fast * slow, fast + slow)
        };
        Self { corner: Float::sqrt(product), damping: sum / Float::sqrt(product), ..self }
    }

    /// The digital section whose magnitude equals this analogue one's at DC, at `frequency` and at Nyquist.
    fn matched(self, frequency: f32) -> Self {
        let frequency = frequency.min(MAX_MATCH);
        let digital = Self { high: Float::sqrt(self.power(0.5)), ..self.with_digital_poles() };
        let x = tan_pi(frequency) / digital.corner;
        let rest =
            self.power(frequency) * digital.denominator(x) - square(digital.low - digital.high * x * x);
        // The zeros must keep some damping, or the inverse filter would ring for ever.
        Self { band: (Float::sqrt(rest.max(0.0)) / x).max(0.5 * self.band), ..digital }
    }
}

fn square(value: f32) -> f32 {
    value * value
}
