//! The arithmetic of a dock, which combines the mods on one parameter into its modulated value.

use crate::param::{Bounds, ModKey, ModMode, Values};
use crate::simd::math::{curve, exp2};
use crate::simd::{Float, Isa};

/// Applies a mod's mapping to its source: first the curve, which is mirrored for negative values, and then
/// the input and output ranges.
#[inline(always)]
pub(super) fn map_source<I: Isa>(isa: I, values: &Values<'_, ModKey, I::Width>, source: I::F) -> I::F {
    let curved = curve(source.abs().clamp(0.0, 1.0), values.vector(isa, ModKey::Curve));
    let curved = curved.times_sign_of(source);
    let low = values.vector(isa, ModKey::InMin);
    let span = values.vector(isa, ModKey::InMax) - low;
    // An input range of zero width acts as a threshold. The tiny span avoids a division by zero.
    let span = Float::select(span.abs().less_than(isa.splat(1e-6)), isa.splat(1e-6), span);
    let position = ((curved - low) / span).clamp(0.0, 1.0);
    values.vector(isa, ModKey::OutMin).lerp(values.vector(isa, ModKey::OutMax), position)
}

/// The accumulator for one parameter's mods.
pub(super) struct Dock<F> {
    bounds: &'static Bounds,
    /// The value before modulation.
    base: F,
    /// The sum of the additive mods, in units of depth.
    sum: F,
    /// The product of the scaling mods.
    product: F,
    /// For an averaging dock, the sum of the changes that each mod would make on its own.
    changes: F,
    /// The number of mods in `changes`. It is fractional while one fades in or out.
    averaged_count: f32,
}

impl<F: Float> Dock<F> {
    #[inline(always)]
    pub fn new(bounds: &'static Bounds, base: F) -> Self {
        let zero = base.splat(0.0);
        Self { bounds, base, sum: zero, product: base.splat(1.0), changes: zero, averaged_count: 0.0 }
    }

    /// Adds one mod. `presence`, from 0 to 1, fades it in and out.
    #[inline(always)]
    pub fn add_mod(&mut self, mode: ModMode, averaged: bool, presence: f32, depth: F, source: F) {
        let depth = depth * presence;
        let added = depth * source;
        let scaled = depth.one_minus() + depth * source;
        match (mode, averaged) {
            (ModMode::Add, false) => self.sum += added,
            (ModMode::Scale, false) => self.product *= scaled,
            (ModMode::Add, true) => self.changes += self.offset_base(added) - self.base,
            (ModMode::Scale, true) => self.changes += self.base * scaled - self.base,
        }
        self.averaged_count += if averaged { presence } else { 0.0 };
    }

    /// The base value moved by `by` units of depth. Frequencies and times move exponentially, and everything
    /// else linearly.
    #[inline(always)]
    fn offset_base(&self, by: F) -> F {
        match self.bounds.measure.octaves_per_depth() {
            Some(octaves) => self.base * exp2((by * octaves).clamp_abs(40.0)),
            None => self.base + by,
        }
    }

    /// The modulated value, clamped to the parameter's range.
    #[inline(always)]
    pub fn value(&self) -> F {
        let value = self.offset_base(self.sum) * self.product;
        let value = if self.averaged_count > 0.0 {
            value + self.changes * (1.0 / Float::max(self.averaged_count, 1.0))
        } else {
            value
        };
        // A select is used instead of `max`, so that a NaN gives the minimum on every instruction set.
        let minimum = value.splat(self.bounds.min);
        F::select(minimum.less_than(value), value, minimum).min(value.splat(self.bounds.max))
    }
}
