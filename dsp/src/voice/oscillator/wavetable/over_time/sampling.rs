//! The instants at which a kernel samples the oscillator, and the phase of each unison copy at those instants.

use super::MAX_UNISON;
use crate::simd::{Bits, Float, Vectors, Width};
use crate::storage::Count;
use crate::voice::oscillator::wavetable::Wavetable;

/// Maps the indices of a row to times in the control block. Times are in samples at the voice rate.
#[derive(Clone, Copy)]
pub(super) struct Sampling {
    /// The time between two samples of the row: 1, 2 or 4.
    pub stride: usize,
    /// How far ahead of the block the phase runs, to make up for an upsampler's delay. Parameters do not run
    /// ahead, since their future is not known.
    pub lead: i32,
    /// Whether the pitch and the parameters stay as they are at the start of the block. With a negative
    /// `lead`, that gives the wave as it would have been before the block.
    pub is_frozen: bool,
}

/// The times of one vector of samples.
#[derive(Clone, Copy)]
pub(super) struct Times<V: Vectors> {
    /// The time at which to evaluate the parameters' ramps.
    pub ramp: V::F,
    elapsed: V::U,
    /// `elapsed × (elapsed - 1) / 2`, which a slope in the phase increment is multiplied by.
    triangular: V::U,
}

impl Sampling {
    pub const FULL_RATE: Self = Self { stride: 1, lead: 0, is_frozen: false };

    /// The times of the vector that starts at index `at` of the row.
    #[inline(always)]
    pub fn times<V: Vectors>(self, vectors: V, at: usize) -> Times<V> {
        let elapsed = vectors.count_from(at) * self.stride as i32 as f32;
        let ramp = if self.is_frozen { vectors.splat(0.0) } else { elapsed };
        Times {
            ramp,
            elapsed: elapsed.truncate_to_int(),
            triangular: (ramp * (ramp - 1.0) * 0.5).truncate_to_int(),
        }
    }
}

/// The phase of one copy of one voice during the block, as a quadratic in time.
#[derive(Clone, Copy, Default)]
pub(super) struct PhaseCurve {
    start: u32,
    increment: u32,
    slope: u32,
}

impl PhaseCurve {
    #[inline(always)]
    pub fn at<V: Vectors>(&self, vectors: V, times: &Times<V>) -> V::U {
        (times.elapsed.wrapping_mul(vectors.splat_bits(self.increment)))
            .wrapping_add(times.triangular.wrapping_mul(vectors.splat_bits(self.slope)))
            .wrapping_add(vectors.splat_bits(self.start))
    }
}

impl<W: Width, U: Count> Wavetable<W, U> {
    /// Fills in the phase curve of each of a voice's copies.
    ///
    /// Running ahead adds `lead` times the current frequency to the phase. The frequency is continuous from
    /// block to block, so the result is too, whatever the pitch does next.
    #[inline(always)]
    pub(super) fn phase_curves(
        &self,
        lane: usize,
        sampling: Sampling,
        curves: &mut [PhaseCurve; MAX_UNISON],
    ) {
        let lane = lane % W::LANES;
        let lead = sampling.lead as u32;
        for (curve, copy) in curves.iter_mut().zip(&self.copies[..self.count]) {
            *curve = PhaseCurve {
                start: copy.phase[lane],
                increment: copy.increment[lane],
                slope: copy.slope[lane],
            };
            if lead != 0 {
                // A turn of the phase knob is in the increment too, but it changes abruptly between blocks.
                let frequency = curve.increment.wrapping_sub(self.phase_knob_increment[lane]);
                curve.start = curve.start.wrapping_add(frequency.wrapping_mul(lead));
                if !sampling.is_frozen {
                    curve.increment = curve.increment.wrapping_add(curve.slope.wrapping_mul(lead));
                }
            }
        }
    }
}
