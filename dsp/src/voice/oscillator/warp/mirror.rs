//! The mirror warp: crossfades to the cycle played forwards and then backwards, at twice the speed.

use super::{CORNER_RADIUS, Reads, Spectrum, WarpShape, beyond_headroom};
use crate::simd::math::{corner_correction, cycles_to_phase};
use crate::simd::{Bits, Float};

pub(super) struct Mirror;

impl WarpShape for Mirror {
    #[inline(always)]
    fn bandwidth_factor<F: Float>(strength: F, headroom: f32) -> F {
        beyond_headroom(strength.splat(2.0), headroom)
    }

    #[inline(always)]
    fn bandwidth<F: Float>(_strength: F, wave: Spectrum<F>) -> F {
        (wave.top * 2.0).max(wave.discontinuity(40.0))
    }

    /// The mirrored phase is a triangle. Its two corners are rounded, to reduce aliasing.
    #[inline(always)]
    fn warp_phase<F: Float>(phase: F::Bits, strength: F, fade_cycles: F) -> Reads<F> {
        let x = phase.to_fraction();
        let radius = fade_cycles * CORNER_RADIUS;
        let corners = corner_correction(x - x.round(), radius) - corner_correction(x - 0.5, radius);
        let mirrored = corners - (x - 0.5).abs();
        Reads { phases: [phase, cycles_to_phase(mirrored * 2.0)], second_weight: strength }
    }
}
