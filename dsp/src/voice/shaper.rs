//! Waveshapers.

use crate::lanes::Float;
use crate::lanes::math::{sine, tanh, zigzag};
use crate::param::ShaperType;

/// A shaper's curve. `steps` is how many levels the crusher keeps between 0 and 1.
#[inline(always)]
pub(crate) fn transfer<F: Float>(kind: ShaperType, x: F, steps: F) -> F {
    match kind {
        ShaperType::Off => x,
        ShaperType::Tanh => tanh(x),
        ShaperType::Sine => sine(x * (1.0 / core::f32::consts::TAU)),
        ShaperType::Clip => x.within(-1.0, 1.0),
        ShaperType::Fold => zigzag(x * 0.25) * 4.0,
        ShaperType::Crush => (x.within(-1.0, 1.0) * steps).nearest() / steps,
    }
}
