//! The fold warp: a sine wavefolder.

use super::{Spectrum, ValueShaping, WarpShape, beyond_headroom};
use crate::simd::Float;
use crate::simd::math::sine;

pub(super) struct Fold;

/// The cycles of the sine that a value of 1 passes through.
#[inline(always)]
fn gain<F: Float>(strength: F) -> F {
    strength * 1.75 + 0.25
}

impl WarpShape for Fold {
    const VALUE_SHAPING: ValueShaping = ValueShaping::Memoryless;

    #[inline(always)]
    fn bandwidth_factor<F: Float>(strength: F, headroom: f32) -> F {
        beyond_headroom(strength * 7.0 + 1.0, headroom)
    }

    /// The wave modulates the phase of a sine, with an index of up to 2π times the gain. It is allowed a
    /// peak of 1.2 for its overshoot, and 14 more orders of sidebands.
    #[inline(always)]
    fn bandwidth<F: Float>(strength: F, wave: Spectrum<F>) -> F {
        wave.top * (gain(strength) * (1.2 * core::f32::consts::TAU) + 14.0)
    }

    /// The folder fades in over the first eighth of the knob, so that an amount of zero changes nothing.
    #[inline(always)]
    fn warp_value<F: Float>(value: F, _previous: F, strength: F) -> F {
        let folded = sine(value * gain(strength));
        value.lerp(folded, (strength * 8.0).min(value.splat(1.0)))
    }
}
