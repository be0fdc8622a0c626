//! The sync warp: hard sync of a faster wave to the note's own frequency.

use super::{Reads, Spectrum, WarpShape, reset_fade};
use crate::simd::math::{cycles_to_phase, exp2};
use crate::simd::{Bits, Float};

pub(super) struct HardSync;

impl WarpShape for HardSync {
    /// The number of cycles that play in the time of one, from 1 to 16.
    #[inline(always)]
    fn strength<F: Float>(amount: F) -> F {
        exp2(amount * 4.0)
    }

    #[inline(always)]
    fn bandwidth_factor<F: Float>(cycles: F, _headroom: f32) -> F {
        cycles
    }

    #[inline(always)]
    fn bandwidth<F: Float>(cycles: F, wave: Spectrum<F>) -> F {
        (wave.top * cycles).max(wave.discontinuity(150.0))
    }

    /// Just after the reset, it crossfades from where the previous cycle would have continued.
    #[inline(always)]
    fn warp_phase<F: Float>(phase: F::Bits, cycles: F, fade_cycles: F) -> Reads<F> {
        let x = phase.to_fraction();
        Reads {
            phases: [cycles_to_phase(x * cycles), cycles_to_phase((x + 1.0) * cycles)],
            second_weight: reset_fade(x / fade_cycles),
        }
    }
}
