//! The arithmetic of a dock.

use crate::knobs::Values;
use crate::lanes::math::{curve, exp2};
use crate::lanes::{Float, Isa};
use crate::param::{Bounds, ModKey, ModMode};

/// A source through a mod's curve, which is odd about zero, and then its ranges.
#[inline(always)]
pub(super) fn mapped<I: Isa>(isa: I, values: &Values<'_, ModKey, I::Width>, source: I::F) -> I::F {
    let bent = curve(source.magnitude().within(0.0, 1.0), values.all(isa, ModKey::Curve));
    let bent = bent.signed_like(source);
    let low = values.all(isa, ModKey::InMin);
    let span = values.all(isa, ModKey::InMax) - low;
    // An empty input range is a threshold.
    let span = Float::select(span.magnitude().below(isa.splat(1e-6)), isa.splat(1e-6), span);
    let place = ((bent - low) / span).within(0.0, 1.0);
    values.all(isa, ModKey::OutMin).toward(values.all(isa, ModKey::OutMax), place)
}

/// A dock's value, as its mods are added one by one.
pub(super) struct Dock<F> {
    bounds: &'static Bounds,
    base: F,
    added: F,
    scaled: F,
    /// The sum of what the averaged mods would each change alone, and how many they are.
    changes: F,
    averaged: f32,
}

impl<F: Float> Dock<F> {
    #[inline(always)]
    pub fn new(bounds: &'static Bounds, base: F) -> Self {
        let zero = base.like(0.0);
        Self { bounds, base, added: zero, scaled: base.like(1.0), changes: zero, averaged: 0.0 }
    }

    /// Adds a mod whose `presence` is from 0 to 1.
    #[inline(always)]
    pub fn take(&mut self, mode: ModMode, averaged: bool, presence: f32, depth: F, source: F) {
        let depth = depth * presence;
        let (added, scaled) = (depth * source, depth.taken_from(1.0) + depth * source);
        match (mode, averaged) {
            (ModMode::Add, false) => self.added += added,
            (ModMode::Scale, false) => self.scaled *= scaled,
            (ModMode::Add, true) => self.changes += self.moved(added) - self.base,
            (ModMode::Scale, true) => self.changes += self.base * scaled - self.base,
        }
        self.averaged += if averaged { presence } else { 0.0 };
    }

    #[inline(always)]
    fn moved(&self, by: F) -> F {
        match self.bounds.measure.octaves_per_depth() {
            Some(octaves) => self.base * exp2((by * octaves).limited(40.0)),
            None => self.base + by,
        }
    }

    #[inline(always)]
    pub fn value(&self) -> F {
        let value = self.moved(self.added) * self.scaled;
        let value = if self.averaged > 0.0 {
            value + self.changes * (1.0 / self.averaged.greater(1.0))
        } else {
            value
        };
        // Written so that a NaN, from infinitely many doublings of nothing, gives the minimum.
        let least = value.like(self.bounds.min);
        F::select(least.below(value), value, least).lesser(value.like(self.bounds.max))
    }
}
