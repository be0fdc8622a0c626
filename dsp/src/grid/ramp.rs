//! How values get from one step to the next.

use super::{Block, Pass, STEP, Ticks, each, time_of};
use crate::lanes::{Float, Isa, Lanes, Vectors, Width};

/// A value for each voice that moves in a straight line across each step.
#[derive(Clone, Copy, Default)]
pub(crate) struct Ramp<W: Width> {
    pub from: Lanes<W>,
    pub to: Lanes<W>,
}

impl<W: Width> Ramp<W> {
    /// Sets where the ramp ends this step.
    #[inline(always)]
    pub fn aim<I: Isa<Width = W>>(&mut self, isa: I, pass: &Pass<W>, value: I::F) {
        pass.write(isa, &mut self.from, if pass.advance { isa.load(&self.to) } else { value });
        pass.write(isa, &mut self.to, value);
    }

    /// How far each lane moves this step.
    #[inline(always)]
    pub fn rise<I: Isa<Width = W>>(&self, isa: I) -> I::F {
        isa.load(&self.to) - isa.load(&self.from)
    }

    /// Whether every lane stands still this step.
    #[inline(always)]
    pub fn is_flat(&self) -> bool {
        self.from
            .iter()
            .zip(self.to.iter())
            .fold(true, |flat, (from, to)| flat & (from.to_bits() == to.to_bits()))
    }

    /// Whether every lane stands at `value`.
    #[inline(always)]
    pub fn rests_at(&self, value: f32) -> bool {
        self.to.iter().fold(self.is_flat(), |rests, to| rests & (to.to_bits() == value.to_bits()))
    }

    /// Whether any lane is away from zero this step.
    #[inline(always)]
    pub fn is_used<I: Isa<Width = W>>(&self, isa: I) -> bool {
        I::F::any(isa.splat(0.0).below(isa.load(&self.from).magnitude() + isa.load(&self.to).magnitude()))
    }

    /// Moves `block` this share of the way to `other`.
    #[inline(always)]
    pub fn blend<I: Isa<Width = W>>(&self, isa: I, ticks: &Ticks, other: &Block<W>, block: &mut Block<W>) {
        let share = self.line(isa);
        for tick in each(ticks) {
            isa.load(&block[tick])
                .toward(isa.load(&other[tick]), share.at(time_of(isa, tick)))
                .store(&mut block[tick]);
        }
    }

    /// Multiplies `block` by it.
    #[inline(always)]
    pub fn scale<I: Isa<Width = W>>(&self, isa: I, ticks: &Ticks, block: &mut Block<W>) {
        let gain = self.line(isa);
        if self.is_flat() {
            for tick in each(ticks) {
                (isa.load(&block[tick]) * gain.start).store(&mut block[tick]);
            }
        } else {
            for tick in each(ticks) {
                (isa.load(&block[tick]) * gain.at(time_of(isa, tick))).store(&mut block[tick]);
            }
        }
    }

    /// The ramps of all voices.
    #[inline(always)]
    pub fn line<I: Isa<Width = W>>(&self, isa: I) -> Line<I::F> {
        Line::between(isa.load(&self.from), isa.load(&self.to))
    }

    /// The ramp of one voice, in every lane.
    #[inline(always)]
    pub fn line_of<V: Vectors>(&self, vectors: V, lane: usize) -> Line<V::F> {
        Line::between(vectors.splat(self.from[lane]), vectors.splat(self.to[lane]))
    }
}

/// A ramp, loaded.
#[derive(Clone, Copy)]
pub(crate) struct Line<F> {
    start: F,
    slope: F,
}

impl<F: Float> Line<F> {
    #[inline(always)]
    pub fn between(from: F, to: F) -> Self {
        Self { start: from, slope: (to - from) * (1.0 / STEP as f32) }
    }

    /// [`at`](Self::at), in a loop that has a second copy for when its ramps are `FLAT`.
    #[inline(always)]
    pub fn unless<const FLAT: bool>(self, tick: F) -> F {
        if FLAT { self.start } else { self.at(tick) }
    }

    /// The value at a tick, or at a tick for each lane.
    #[inline(always)]
    pub fn at(self, tick: F) -> F {
        self.start + self.slope * tick
    }
}
