//! The fold warp: a sine wavefolder.

use super::{WarpShape, beyond_headroom};
use crate::simd::Float;
use crate::simd::math::sine;

pub(super) struct Fold;

impl WarpShape for Fold {
    #[inline(always)]
    fn bandwidth_factor<F: Float>(strength: F, headroom: f32) -> F {
        beyond_headroom(strength * 7.0 + 1.0, headroom)
    }

    /// The folder fades in over the first eighth of the knob, so that an amount of zero changes nothing.
    #[inline(always)]
    fn warp_value<F: Float>(value: F, _previous: F, strength: F) -> F {
        let folded = sine(value * (strength * 1.75 + 0.25));
        value.lerp(folded, (strength * 8.0).min(value.splat(1.0)))
    }
}
