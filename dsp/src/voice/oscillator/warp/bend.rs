//! The bend warp: smooth phase distortion that speeds through the ends of the cycle and slows down in its
//! middle.

use core::f32::consts::TAU;

use super::{Reads, Spectrum, WarpShape, beyond_headroom};
use crate::simd::math::{cycles_to_phase, scaled_sine};
use crate::simd::{Bits, Float};

pub(super) struct Bend;

impl WarpShape for Bend {
    /// Each of the two bends has a slope of up to `1 + strength`.
    #[inline(always)]
    fn bandwidth_factor<F: Float>(strength: F, headroom: f32) -> F {
        beyond_headroom((strength + 1.0) * (strength + 1.0), headroom)
    }

    /// This is phase modulation. As in Carson's rule, the spectrum ends a little beyond the highest instantaneous
    /// frequency, by a number of harmonics that grows slowly with the modulation index.
    #[inline(always)]
    fn bandwidth<F: Float>(strength: F, wave: Spectrum<F>) -> F {
        let index = wave.top / wave.fundamental * strength * 2.0;
        wave.top * (strength + 1.0) * (strength + 1.0) + wave.fundamental * index.sqrt().sqrt() * 16.0
    }

    /// Adds a sine of the phase to the phase, twice over.
    #[inline(always)]
    fn warp_phase<F: Float>(phase: F::Bits, strength: F, _fade_cycles: F) -> Reads<F> {
        let x = phase.to_fraction();
        let depth = strength * (1.0 / TAU);
        let once = x + scaled_sine(x, depth);
        Reads::single(cycles_to_phase(once + scaled_sine(once, depth)), x)
    }
}
