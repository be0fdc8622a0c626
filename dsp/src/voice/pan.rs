//! Pan laws.

use core::f32::consts::FRAC_1_SQRT_2;

use crate::lanes::Float;
use crate::lanes::math::sine;
use crate::param::PanLaw;

impl PanLaw {
    /// The gain of each side for a sound in the middle.
    pub(crate) fn centre(self) -> f32 {
        match self {
            Self::Sine | Self::Sqrt => FRAC_1_SQRT_2,
            Self::Linear | Self::SineScaled | Self::SqrtScaled => 0.5,
        }
    }

    /// The left and right gains, relative to the [centre](Self::centre)'s. That is applied once, at
    /// the voice's output, so that the law does not change how hard a shaper is driven.
    #[inline(always)]
    pub(crate) fn gains<F: Float>(self, pan: F) -> [F; 2] {
        let (left, right) = (pan.taken_from(1.0), pan + 1.0);
        match self {
            Self::Linear => [left, right],
            Self::Sine | Self::SineScaled => {
                // Exactly 1 in the middle, so that a patch sounds the same in mono as in stereo.
                let scale = pan.like(sine(0.125));
                [sine(left * 0.125) / scale, sine(right * 0.125) / scale]
            }
            Self::Sqrt | Self::SqrtScaled => [left.root(), right.root()],
        }
    }
}
