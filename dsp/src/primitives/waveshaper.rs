//! The waveshaping curves, which the voice's shapers and the drive effect share.

use crate::param::ShaperType;
use crate::simd::Float;
use crate::simd::math::{corner_correction, exp2, sine, smooth_round, tanh, triangle};

/// Applies a transfer curve. `steps` is the number of quantisation steps between 0 and 1, which only the bit
/// crusher uses.
#[inline(always)]
pub(crate) fn waveshape<F: Float>(kind: ShaperType, x: F, steps: F) -> F {
    match kind {
        ShaperType::Off => x,
        ShaperType::Tanh => tanh(x),
        ShaperType::Sine => sine(x * (1.0 / core::f32::consts::TAU)),
        ShaperType::Clip => x.clamp(-1.0, 1.0),
        ShaperType::Fold => triangle(x * 0.25) * 4.0,
        ShaperType::Crush => (x.clamp(-1.0, 1.0) * steps).round() / steps,
    }
}

impl ShaperType {
    /// The curve's output for the input `x`, for drawing. `bits` is the bit crusher's resolution.
    pub fn at(self, x: f32, bits: f32) -> f32 {
        waveshape(self, x, exp2(bits - 1.0))
    }
}

/// Like [`waveshape`], with corners and steps rounded over `radius` to reduce aliasing. The radius should be
/// the distance that the input moves in a few samples.
#[inline(always)]
pub fn waveshape_antialiased<F: Float>(kind: ShaperType, x: F, steps: F, radius: F) -> F {
    let sharp = waveshape(kind, x, steps);
    let corner = radius.clamp(1e-6, 1.0);
    match kind {
        ShaperType::Clip => sharp - (corner_correction(x.abs() - 1.0, corner) * 0.5).times_sign_of(x),
        ShaperType::Fold => sharp - corner_correction(sharp.abs() - 1.0, corner).times_sign_of(sharp),
        ShaperType::Crush => smooth_round(x.clamp(-1.0, 1.0) * steps, radius * steps) / steps,
        ShaperType::Off | ShaperType::Tanh | ShaperType::Sine => sharp,
    }
}
