//! Pan laws.

use core::f32::consts::FRAC_1_SQRT_2;

use crate::param::PanLaw;
use crate::simd::Float;
use crate::simd::math::sine;

impl PanLaw {
    /// The gain of each channel for a sound that is panned to the centre.
    pub(crate) fn centre_gain(self) -> f32 {
        match self {
            Self::Sine | Self::Sqrt => FRAC_1_SQRT_2,
            Self::Linear | Self::SineScaled | Self::SqrtScaled => 0.5,
        }
    }

    /// The left and right gains for a `pan` from -1 to 1, relative to the [centre gain](Self::centre_gain).
    /// That gain is applied once, at the voice's output, so that the pan law does not change how hard a
    /// shaper is driven.
    #[inline(always)]
    pub(crate) fn gains<F: Float>(self, pan: F) -> [F; 2] {
        let left = pan.one_minus();
        let right = pan + 1.0;
        match self {
            Self::Linear => [left, right],
            Self::Sine | Self::SineScaled => {
                // Dividing by the same approximation gives exactly 1 at the centre, so a patch has the same
                // samples in mono as in stereo.
                let scale = pan.splat(sine(0.125));
                [sine(left * 0.125) / scale, sine(right * 0.125) / scale]
            }
            Self::Sqrt | Self::SqrtScaled => [left.sqrt(), right.sqrt()],
        }
    }
}
