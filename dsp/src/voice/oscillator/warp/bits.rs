//! The bits warp: reduces the bit depth from 12 bits down to 1.

use super::{ValueShaping, WarpShape};
use crate::simd::Float;
use crate::simd::math::{exp2, smooth_round};

pub(super) struct BitCrush;

impl WarpShape for BitCrush {
    const IS_NEUTRAL_AT_ZERO: bool = false;
    const VALUE_SHAPING: ValueShaping = ValueShaping::WithPrevious;

    /// The number of quantisation steps between 0 and 1.
    #[inline(always)]
    fn strength<F: Float>(amount: F) -> F {
        exp2(amount.one_minus() * 11.0)
    }

    /// Each step is smoothed over the distance that the wave moves in three samples, to reduce aliasing.
    #[inline(always)]
    fn warp_value<F: Float>(value: F, previous: F, steps: F) -> F {
        let radius = (value - previous).abs() * steps * 3.0;
        smooth_round(value * steps, radius) / steps
    }
}
