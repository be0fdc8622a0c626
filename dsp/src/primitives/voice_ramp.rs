//! Linear ramps for voices, which interpolate control-rate values up to the audio rate.

use super::{CONTROL_BLOCK, ControlPass, SampleRange, VoiceBlock, indices, splat_index};
use crate::simd::{Float, Isa, Lanes, Vectors, Width};

/// A value for each voice of a group, which moves linearly across each control block.
///
/// It equals `from` at the block's first sample, and reaches `to` at the first sample of the next block. The
/// effects' [`Ramp`](super::Ramp) runs one sample earlier.
#[derive(Clone, Copy, Default)]
pub(crate) struct VoiceRamp<W: Width> {
    pub from: Lanes<W>,
    pub to: Lanes<W>,
}

impl<W: Width> VoiceRamp<W> {
    /// Sets the value at the end of this block. A regular pass ramps there from the previous target, and a
    /// snap pass jumps there.
    #[inline(always)]
    pub fn set_target<I: Isa<Width = W>>(&mut self, isa: I, pass: &ControlPass<W>, value: I::F) {
        pass.write(isa, &mut self.from, if pass.is_regular { isa.load(&self.to) } else { value });
        pass.write(isa, &mut self.to, value);
    }

    /// How far each lane moves in this block.
    #[inline(always)]
    pub fn delta<I: Isa<Width = W>>(&self, isa: I) -> I::F {
        isa.load(&self.to) - isa.load(&self.from)
    }

    /// Whether every lane is constant in this block.
    #[inline(always)]
    pub fn is_flat(&self) -> bool {
        self.from
            .iter()
            .zip(self.to.iter())
            .fold(true, |flat, (from, to)| flat & (from.to_bits() == to.to_bits()))
    }

    /// Whether every lane is constant at `value`.
    #[inline(always)]
    pub fn is_flat_at(&self, value: f32) -> bool {
        self.to.iter().fold(self.is_flat(), |rests, to| rests & (to.to_bits() == value.to_bits()))
    }

    /// Whether any lane is non-zero at either end of this block.
    #[inline(always)]
    pub fn is_nonzero<I: Isa<Width = W>>(&self, isa: I) -> bool {
        I::F::any(isa.splat(0.0).less_than(isa.load(&self.from).abs() + isa.load(&self.to).abs()))
    }

    /// Crossfades `block` toward `other`, with this ramp as the amount.
    #[inline(always)]
    pub fn blend<I: Isa<Width = W>>(
        &self,
        isa: I,
        samples: &SampleRange,
        other: &VoiceBlock<W>,
        block: &mut VoiceBlock<W>,
    ) {
        let amount = self.line(isa);
        for n in indices(samples) {
            isa.load(&block[n])
                .lerp(isa.load(&other[n]), amount.at(splat_index(isa, n)))
                .store(&mut block[n]);
        }
    }

    /// Multiplies `block` by this ramp.
    #[inline(always)]
    pub fn scale<I: Isa<Width = W>>(&self, isa: I, samples: &SampleRange, block: &mut VoiceBlock<W>) {
        let gain = self.line(isa);
        if self.is_flat() {
            for n in indices(samples) {
                (isa.load(&block[n]) * gain.start).store(&mut block[n]);
            }
        } else {
            for n in indices(samples) {
                (isa.load(&block[n]) * gain.at(splat_index(isa, n))).store(&mut block[n]);
            }
        }
    }

    /// Loads the ramps of all voices, one in each lane.
    #[inline(always)]
    pub fn line<I: Isa<Width = W>>(&self, isa: I) -> Line<I::F> {
        Line::between(isa.load(&self.from), isa.load(&self.to))
    }

    /// Loads one voice's ramp into every lane, for kernels that are vectorised over time.
    #[inline(always)]
    pub fn line_of<V: Vectors>(&self, vectors: V, lane: usize) -> Line<V::F> {
        Line::between(vectors.splat(self.from[lane]), vectors.splat(self.to[lane]))
    }
}

/// A ramp in the form that a sample loop uses: a start value and a slope per sample.
#[derive(Clone, Copy)]
pub(crate) struct Line<F> {
    start: F,
    slope: F,
}

impl<F: Float> Line<F> {
    /// The line that goes from `from` to `to` in one control block.
    #[inline(always)]
    pub fn between(from: F, to: F) -> Self {
        Self { start: from, slope: (to - from) * (1.0 / CONTROL_BLOCK as f32) }
    }

    /// Like [`at`](Self::at), but skips the arithmetic if `FLAT`. It is for loops that are compiled in a
    /// second version for constant values.
    #[inline(always)]
    pub fn at_unless_flat<const FLAT: bool>(self, n: F) -> F {
        if FLAT { self.start } else { self.at(n) }
    }

    /// The value at sample index `n`, which may differ from lane to lane.
    #[inline(always)]
    pub fn at(self, n: F) -> F {
        self.start + self.slope * n
    }
}
