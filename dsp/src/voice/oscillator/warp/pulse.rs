//! The pulse warp: squeezes the first half of the cycle and stretches the second, as pulse-width modulation
//! does.

use super::{CORNER_RADIUS, Reads, Spectrum, WarpShape, beyond_headroom};
use crate::simd::math::{corner_correction, cycles_to_phase};
use crate::simd::{Bits, Float};

pub(super) struct Pulse;

impl WarpShape for Pulse {
    /// The fraction of the period that the first half takes, from 0.5 down to 0.05.
    #[inline(always)]
    fn strength<F: Float>(amount: F) -> F {
        amount.splat(0.5) - amount * 0.45
    }

    #[inline(always)]
    fn bandwidth_factor<F: Float>(width: F, headroom: f32) -> F {
        beyond_headroom(width.splat(0.5) / width, headroom)
    }

    #[inline(always)]
    fn bandwidth<F: Float>(width: F, wave: Spectrum<F>) -> F {
        (wave.top * 0.5 / width).max(wave.discontinuity(40.0))
    }

    /// The phase follows two straight lines. The corners where they meet are rounded, to reduce aliasing.
    #[inline(always)]
    fn warp_phase<F: Float>(phase: F::Bits, width: F, fade_cycles: F) -> Reads<F> {
        let x = phase.to_fraction();
        let radius = fade_cycles * CORNER_RADIUS;
        let fast = x.splat(0.5) / width;
        let slow = x.splat(0.5) / width.one_minus();
        let lines = (x * fast).min((x - 1.0) * slow + 1.0);
        let corners = corner_correction(x - x.round(), radius)
            - corner_correction(x - width - (x - width).round(), radius);
        Reads::single(cycles_to_phase(lines + corners * (fast - slow) * 0.5), x)
    }
}
