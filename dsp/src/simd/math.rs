//! Fast approximations of elementary functions, for SIMD vectors and scalars alike. None of them branches or
//! reads a table.

use core::f32::consts::{LN_2, LOG2_10, TAU};

use super::float::ROUNDER;
use super::{Bits, Float};

/// 2^32: one full cycle of a 32-bit phase accumulator.
pub(crate) const CYCLE: f32 = 4_294_967_296.0;

/// Evaluates a polynomial by Horner's method. The constant term comes first.
#[inline(always)]
fn polynomial<F: Float, const N: usize>(x: F, coefficients: [f32; N]) -> F {
    let mut sum = x.splat(coefficients[N - 1]);
    for index in (0..N - 1).rev() {
        sum = sum * x + coefficients[index];
    }
    sum
}

/// `2^x`, with a relative error below 2 × 10^-7, and exact at whole numbers. `x` is clamped to ±126.
///
/// The nearest integer goes straight into the float's exponent, and a polynomial covers the rest.
#[inline(always)]
pub(crate) fn exp2<F: Float>(x: F) -> F {
    let x = x.clamp_abs(126.0);
    let shifted = x + ROUNDER;
    let fraction = x - (shifted - ROUNDER);
    let scale = (shifted.to_bits() << 23).wrapping_add(x.splat(1.0).to_bits()).bits_as_float();
    polynomial(
        fraction,
        [1.0, LN_2, 0.240_226_48, 0.055_503_324, 0.009_618_437, 0.001_339_887_4, 0.000_153_533_62],
    ) * scale
}

/// `e^x - 1` for `x` within ±10, with a small relative error even near zero.
///
/// It evaluates a Taylor series at `x / 16`, then doubles the argument four times with
/// `e^2x - 1 = y (y + 2)`.
#[inline(always)]
pub(crate) fn exp_m1<F: Float>(x: F) -> F {
    let x = x * (1.0 / 16.0);
    let mut y = x * polynomial(x, [1.0, 0.5, 1.0 / 6.0, 1.0 / 24.0, 1.0 / 120.0, 1.0 / 720.0, 1.0 / 5040.0]);
    for _ in 0..4 {
        y *= y + 2.0;
    }
    y
}

/// Converts decibels to a linear gain.
#[inline(always)]
pub(crate) fn db_to_gain<F: Float>(decibels: F) -> F {
    exp2(decibels * (LOG2_10 / 20.0))
}

/// Converts a fractional MIDI note number to a frequency in hertz.
#[inline(always)]
pub(crate) fn pitch_to_hertz<F: Float>(pitch: F) -> F {
    exp2((pitch - 69.0) * (1.0 / 12.0)) * 440.0
}

/// A triangle wave with a period of 1 and a peak of 0.25. Like a sine, it rises through zero at 0.
#[inline(always)]
pub(crate) fn triangle<F: Float>(cycles: F) -> F {
    let x = cycles - cycles.round();
    x.min(x.splat(0.5) - x).max(x.splat(-0.5) - x)
}

/// `sin(2π × cycles)`, with an error below 3 × 10^-7.
#[inline(always)]
pub(crate) fn sine<F: Float>(cycles: F) -> F {
    let x = triangle(cycles) * TAU;
    x * polynomial(x * x, [1.0, -0.166_666_57, 0.008_333_025, -0.000_198_074_2, 2.601_903e-6])
}

/// `gain × sin(2π × cycles)`.
///
/// It is the polynomial of [`sine`], evaluated by Estrin's scheme. That has less latency than Horner's, which
/// counts where one sine waits for another.
#[inline(always)]
pub(crate) fn scaled_sine<F: Float>(cycles: F, gain: F) -> F {
    const TAU_2: f32 = TAU * TAU;
    const C1: f32 = TAU;
    const C3: f32 = -0.166_666_57 * TAU * TAU_2;
    const C5: f32 = 0.008_333_025 * TAU * TAU_2 * TAU_2;
    const C7: f32 = -0.000_198_074_2 * TAU * TAU_2 * TAU_2 * TAU_2;
    const C9: f32 = 2.601_903e-6 * TAU * TAU_2 * TAU_2 * TAU_2 * TAU_2;
    let x = triangle(cycles);
    let x2 = x * x;
    let x4 = x2 * x2;
    ((x2 * C3 + C1) + x4 * ((x2 * C7 + C5) + x4 * C9)) * (x * gain)
}

/// `tan(π × x)` for `x` from 0 to just under 0.5. This prewarps a cutoff, in cycles per sample, for the
/// bilinear transform.
#[inline(always)]
pub(crate) fn tan_pi<F: Float>(x: F) -> F {
    // A Padé approximant gives the tangent of half the angle, and the double-angle formula the result.
    let half = x * (TAU / 4.0);
    let square = half * half;
    let numerator = half * polynomial(square, [945.0, -105.0, 1.0]);
    let denominator = polynomial(square, [945.0, -420.0, 15.0]);
    numerator * denominator * 2.0 / ((denominator - numerator) * (denominator + numerator))
}

/// The hyperbolic tangent, as a Padé approximant. The input is clamped where the approximant reaches 1, which
/// is also where its error peaks, at 10^-4.
#[inline(always)]
pub(crate) fn tanh<F: Float>(x: F) -> F {
    let x = x.clamp_abs(4.971_786);
    let square = x * x;
    let numerator = ((square + 378.0) * square + 17_325.0) * square + 135_135.0;
    x * numerator / polynomial(square, [135_135.0, 62_370.0, 3_150.0, 28.0])
}

/// A cheaper tanh for microcontrollers: `x (27 + x²) / (27 + 9x²)`. It is within 3% of the true curve, and
/// levels off smoothly at ±1.
#[inline(always)]
pub(crate) fn fast_tanh<F: Float>(x: F) -> F {
    let x = x.clamp_abs(3.0);
    x * (x.splat(8.0 / 3.0) / (x * x + 3.0) + 1.0 / 9.0)
}

/// Converts cycles to a 32-bit integer phase. Whole cycles are dropped.
#[inline(always)]
pub(crate) fn cycles_to_phase<F: Float>(cycles: F) -> F::Bits {
    ((cycles - cycles.round()) * (CYCLE / 2.0)).truncate_to_int() << 1
}

/// The smoothstep curve `3x² - 2x³`, with `x` clamped to 0..1. Its slope is zero at both ends, so a fade that
/// follows it does not click.
#[inline(always)]
pub(crate) fn smoothstep<F: Float>(x: F) -> F {
    let x = x.clamp(0.0, 1.0);
    x * x * (x.splat(3.0) - x * 2.0)
}

/// The term that rounds off the corner of `|x|` when added to it, like a polyBLAMP residual.
///
/// `distance` is measured from the corner, and the term is zero beyond `radius`. If the signal takes a few
/// samples to cross that radius, the corner causes almost no aliasing.
#[inline(always)]
pub(crate) fn corner_correction<F: Float>(distance: F, radius: F) -> F {
    let near = (distance.abs() / radius).one_minus().max(radius.splat(0.0));
    near * near * near * radius * (1.0 / 3.0)
}

/// Rounds to the nearest whole number, but smooths each step over `radius` on either side (at most 0.5). This
/// is an anti-aliased quantiser.
#[inline(always)]
pub(crate) fn smooth_round<F: Float>(x: F, radius: F) -> F {
    let rest = x - x.round();
    let distance_to_step = x.splat(0.5) - rest.abs();
    let near = (distance_to_step / radius.clamp(1e-6, 0.5)).one_minus().max(x.splat(0.0));
    x.round() + (near * near * 0.5).times_sign_of(rest)
}

/// The exponent that a curve amount of -1 stands for.
const MAX_CURVE_EXPONENT: f32 = 8.0;

/// The exponent `k` of the curve `(e^(kx) - 1) / (e^k - 1)` for an amount from -1 to 1. It is kept away from
/// zero, where the formula is 0/0.
#[inline(always)]
pub(crate) fn curve_exponent<F: Float>(amount: F) -> F {
    let exponent = amount.clamp(-1.0, 1.0) * -MAX_CURVE_EXPONENT;
    F::select(exponent.abs().less_than(amount.splat(1e-6)), amount.splat(1e-6), exponent)
}

/// See [`curve`](crate::curve).
#[inline(always)]
pub(crate) fn curve<F: Float>(x: F, amount: F) -> F {
    let exponent = curve_exponent(amount);
    exp_m1(x * exponent) / exp_m1(exponent)
}

#[cfg(test)]
mod tests {
    use core::f64::consts::PI;

    use super::*;

    /// The largest error over a range. It is relative to the true value, or to `floor` where that is larger.
    fn worst(range: (f32, f32), floor: f64, ours: fn(f32) -> f32, truth: fn(f64) -> f64) -> f64 {
        let points = (0..=20_000).map(|step| range.0 + (range.1 - range.0) * step as f32 / 20_000.0);
        let error = |x: f32| (f64::from(ours(x)) - truth(x.into())).abs() / truth(x.into()).abs().max(floor);
        points.map(error).fold(0.0, f64::max)
    }

    #[test]
    fn the_approximations_keep_their_error_budgets() {
        assert!(worst((-30.0, 30.0), 0.0, exp2, f64::exp2) < 2e-7);
        assert!(worst((-8.0, 8.0), 1e-30, exp_m1, f64::exp_m1) < 4e-6);
        assert!(worst((-3.0, 3.0), 1.0, sine, |x| (2.0 * PI * x).sin()) < 3e-7);
        assert!(worst((1e-5, 0.49), 0.0, tan_pi, |x| (PI * x).tan()) < 2e-5);
        assert!(worst((-2.0, 2.0), 1e-30, tanh, f64::tanh) < 1e-6);
        assert!(worst((-20.0, 20.0), 1e-30, tanh, f64::tanh) < 1e-4);
        assert!(worst((-20.0, 20.0), 1e-30, fast_tanh, f64::tanh) < 0.03);
    }

    #[test]
    fn a_curve_keeps_its_ends_and_is_straight_at_zero() {
        for amount in [-1.0, -0.3, 0.0, 1e-9, 0.7, 1.0] {
            assert_eq!([curve(0.0, amount), curve(1.0, amount)], [0.0, 1.0]);
        }
        assert!((curve(0.3, 0.0) - 0.3_f32).abs() < 1e-6);
        assert!((curve(0.5, 0.5) - (-2.0_f32).exp_m1() / (-4.0_f32).exp_m1()).abs() < 1e-6);
    }
}
