//! Second-order responses that keep their analogue shape up to half the sample rate.
//!
//! The bilinear transform squeezes a high band, by more at a lower sample rate. Here the poles are
//! mapped exactly instead, and the zeros are chosen to match the analogue magnitude at three
//! frequencies, after Vicanek's matched filters.

use core::f32::consts::{PI, TAU};

use crate::lanes::Float;
use crate::lanes::math::{exp_minus_one, gain_of, sine, tan_pi, tanh};

/// The highest corner, as a share of the sample rate.
const HIGHEST: f32 = 0.47;
/// A match any nearer to the one at half the sample rate bulges the curve below it.
const HIGHEST_MATCH: f32 = 0.35;
/// A high cut is matched lower still, so that its pass band never rises above unity.
const HIGHEST_CUT_MATCH: f32 = 0.1;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Shape {
    #[default]
    Peak,
    LowShelf,
    HighShelf,
    LowCut,
    HighCut,
}

/// A filter as its knobs describe it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Band {
    pub shape: Shape,
    pub hertz: f32,
    pub decibels: f32,
    pub q: f32,
}

impl Band {
    pub fn is_cut(self) -> bool {
        matches!(self.shape, Shape::LowCut | Shape::HighCut)
    }

    pub fn is_flat(self) -> bool {
        !self.is_cut() && self.decibels == 0.0
    }

    /// The digital filter, whose frequencies are `tan(π × hertz / sample_rate)`.
    pub fn section(self, sample_rate: f32) -> Section {
        let (corner, damping) = ((self.hertz / sample_rate).min(HIGHEST), 1.0 / self.q);
        // Peaks and shelves are designed as the boost, whose poles are the sharper or the lower
        // pair, and turned over where need be.
        let root = gain_of(0.5 * self.decibels.abs());
        let cut = Section { corner, damping, high: 0.0, band: 0.0, low: 0.0 };
        let peak = Section { damping: damping / root, high: 1.0, band: damping * root, low: 1.0, ..cut };
        let shelf = Section { corner: corner / root.root(), damping, low: root * root, ..peak };
        let shelf = || shelf.matched(corner * root.root());
        match (self.shape, self.decibels < 0.0) {
            (Shape::Peak, false) => peak.matched(corner),
            (Shape::Peak, true) => peak.matched(corner).inverse(),
            (Shape::LowShelf, false) => shelf(),
            (Shape::LowShelf, true) => shelf().inverse(),
            (Shape::HighShelf, false) => shelf().inverse().scaled(root * root),
            (Shape::HighShelf, true) => shelf().scaled(1.0 / (root * root)),
            (Shape::HighCut, _) => Section { low: 1.0, ..cut }.matched(corner.min(HIGHEST_CUT_MATCH)),
            (Shape::LowCut, _) => {
                let digital = Section { high: 1.0, ..cut.with_digital_poles() };
                digital.scaled(self.q / digital.power(tan_pi(corner)).root())
            }
        }
    }
}

/// `(high × s² + band × s + low) / (s² + damping × s + 1)`, where `s` is `j` at the corner.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Section {
    pub corner: f32,
    pub damping: f32,
    pub high: f32,
    pub band: f32,
    pub low: f32,
}

impl Section {
    /// The squared magnitude at a frequency.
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

    fn inverse(self) -> Self {
        let shift = (self.low / self.high).root();
        Self {
            corner: self.corner * shift,
            damping: self.band * shift / self.low,
            high: 1.0 / self.high,
            band: self.damping * shift / self.low,
            low: 1.0 / self.low,
        }
    }

    /// Maps each analogue pole `p` to `e^p`.
    fn with_digital_poles(self) -> Self {
        let (half, angle) = (0.5 * self.damping, PI * self.corner);
        let (product, sum) = if half < 1.0 {
            let grown = exp_minus_one(angle * half);
            let sinh = 0.5 * (grown + grown / (grown + 1.0));
            let turn = angle * (1.0 - half * half).root() / TAU;
            let scale = 1.0 / (square(sinh) + square(sine(turn + 0.25)));
            ((square(sinh) + square(sine(turn))) * scale, 2.0 * sinh * (1.0 + square(sinh)).root() * scale)
        } else {
            let apart = half + (half * half - 1.0).root();
            let (fast, slow) = (tanh(angle * apart), tanh(angle / apart));
            (fast * slow, fast + slow)
        };
        Self { corner: product.root(), damping: sum / product.root(), ..self }
    }

    /// The digital section that agrees with this one at zero, `frequency` and half the sample rate.
    fn matched(self, frequency: f32) -> Self {
        let frequency = frequency.min(HIGHEST_MATCH);
        let digital = Self { high: self.power(0.5).root(), ..self.with_digital_poles() };
        let x = tan_pi(frequency) / digital.corner;
        let rest =
            self.power(frequency) * digital.denominator(x) - square(digital.low - digital.high * x * x);
        // Zeros that lost their damping would make an inverse that rings for ever.
        Self { band: (rest.max(0.0).root() / x).max(0.5 * self.band), ..digital }
    }
}

fn square(value: f32) -> f32 {
    value * value
}
