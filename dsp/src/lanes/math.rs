//! Elementary functions for any number of lanes. None branches or reads a table.

use core::f32::consts::{LN_2, LOG2_10, TAU};

use super::{Bits, Float};

/// Adding this leaves a float's nearest integer in the low bits of its mantissa.
pub(super) const ROUNDER: f32 = 12_582_912.0;
/// One cycle of an integer phase.
pub(crate) const CYCLE: f32 = 4_294_967_296.0;

/// The polynomial with these coefficients, from the constant up.
#[inline(always)]
fn polynomial<F: Float, const N: usize>(x: F, coefficients: [f32; N]) -> F {
    let mut sum = x.like(coefficients[N - 1]);
    for index in (0..N - 1).rev() {
        sum = sum * x + coefficients[index];
    }
    sum
}

/// `2^x` within 2 parts in 10^7, exact at whole numbers. `x` is limited to ±126.
#[inline(always)]
pub(crate) fn exp2<F: Float>(x: F) -> F {
    let x = x.limited(126.0);
    let shifted = x + ROUNDER;
    let fraction = x - (shifted - ROUNDER);
    let scale = (shifted.bits() << 23).plus(x.like(1.0).bits()).float_bits();
    polynomial(
        fraction,
        [1.0, LN_2, 0.240_226_48, 0.055_503_324, 0.009_618_437, 0.001_339_887_4, 0.000_153_533_62],
    ) * scale
}

/// `e^x - 1`, with a small relative error even near zero, for `x` within ±10.
#[inline(always)]
pub(crate) fn exp_minus_one<F: Float>(x: F) -> F {
    let x = x * (1.0 / 16.0);
    let mut y = x * polynomial(x, [1.0, 0.5, 1.0 / 6.0, 1.0 / 24.0, 1.0 / 120.0, 1.0 / 720.0, 1.0 / 5040.0]);
    for _ in 0..4 {
        y *= y + 2.0;
    }
    y
}

/// The linear gain of a level in decibels.
#[inline(always)]
pub(crate) fn gain_of<F: Float>(decibels: F) -> F {
    exp2(decibels * (LOG2_10 / 20.0))
}

/// The frequency of a fractional MIDI note.
#[inline(always)]
pub(crate) fn hertz_of<F: Float>(pitch: F) -> F {
    exp2((pitch - 69.0) * (1.0 / 12.0)) * 440.0
}

/// A triangle wave of period 1 that starts like a sine, from -0.25 to 0.25.
#[inline(always)]
pub(crate) fn zigzag<F: Float>(cycles: F) -> F {
    let x = cycles - cycles.nearest();
    x.lesser(x.taken_from(0.5)).greater(x.taken_from(-0.5))
}

/// `sin(2π × cycles)` within 3 parts in 10^7.
#[inline(always)]
pub(crate) fn sine<F: Float>(cycles: F) -> F {
    let x = zigzag(cycles) * TAU;
    x * polynomial(x * x, [1.0, -0.166_666_57, 0.008_333_025, -0.000_198_074_2, 2.601_903e-6])
}

/// `tan(π × x)` for `x` from 0 to just under a half: a filter's prewarped cutoff.
#[inline(always)]
pub(crate) fn tan_pi<F: Float>(x: F) -> F {
    // A Padé approximant of the half angle, doubled.
    let half = x * (TAU / 4.0);
    let square = half * half;
    let (top, bottom) =
        (half * polynomial(square, [945.0, -105.0, 1.0]), polynomial(square, [945.0, -420.0, 15.0]));
    top * bottom * 2.0 / ((bottom - top) * (bottom + top))
}

/// The hyperbolic tangent: a Padé approximant, which reaches 1 where its error is greatest, at 10^-4.
#[inline(always)]
pub(crate) fn tanh<F: Float>(x: F) -> F {
    let x = x.limited(4.971_786);
    let square = x * x;
    let top = ((square + 378.0) * square + 17_325.0) * square + 135_135.0;
    x * top / polynomial(square, [135_135.0, 62_370.0, 3_150.0, 28.0])
}

/// `x (27 + x²) / (27 + 9x²)`, which is within 3% of it and meets 1 with no corner, for where
/// instructions are scarce.
#[inline(always)]
pub(crate) fn rough_tanh<F: Float>(x: F) -> F {
    let x = x.limited(3.0);
    x * ((x * x + 3.0).dividing(8.0 / 3.0) + 1.0 / 9.0)
}

/// A fraction of a cycle as an integer phase. Whole cycles are dropped.
#[inline(always)]
pub(crate) fn phase_of<F: Float>(cycles: F) -> F::Bits {
    ((cycles - cycles.nearest()) * (CYCLE / 2.0)).to_signed() << 1
}

/// A rise from 0 to 1 with no corner at either end.
#[inline(always)]
pub(crate) fn ease<F: Float>(x: F) -> F {
    let x = x.within(0.0, 1.0);
    x * x * (x * 2.0).taken_from(3.0)
}

/// What rounds off the corner of `|x|` when added to it, at a `distance` from the corner. Spread
/// over a `reach` of a few ticks' travel, a corner has next to nothing left to alias.
#[inline(always)]
pub(crate) fn rounding<F: Float>(distance: F, reach: F) -> F {
    let near = (distance.magnitude() / reach).taken_from(1.0).greater(reach.like(0.0));
    near * near * near * reach * (1.0 / 3.0)
}

/// The nearest whole number, with each stair eased over a `reach` of up to half a step each way.
#[inline(always)]
pub(crate) fn stairs<F: Float>(x: F, reach: F) -> F {
    let rest = x - x.nearest();
    let near =
        (rest.magnitude().taken_from(0.5) / reach.within(1e-6, 0.5)).taken_from(1.0).greater(x.like(0.0));
    x.nearest() + (near * near * 0.5).signed_like(rest)
}

/// The exponent that a curve knob at -1 stands for.
const STEEPEST: f32 = 8.0;

/// The exponent `k` of the curve `(e^(kx) - 1) / (e^k - 1)`, kept from zero, where that is 0/0.
#[inline(always)]
pub(crate) fn curve_exponent<F: Float>(amount: F) -> F {
    let exponent = amount.within(-1.0, 1.0) * -STEEPEST;
    F::select(exponent.magnitude().below(amount.like(1e-6)), amount.like(1e-6), exponent)
}

/// See [`curve`](crate::curve).
#[inline(always)]
pub(crate) fn curve<F: Float>(x: F, amount: F) -> F {
    let exponent = curve_exponent(amount);
    exp_minus_one(x * exponent) / exp_minus_one(exponent)
}

#[cfg(test)]
mod tests {
    use core::f64::consts::PI;

    use super::*;

    /// The worst error over a range, relative to the true value or to `floor` where that is more.
    fn worst(range: (f32, f32), floor: f64, ours: fn(f32) -> f32, truth: fn(f64) -> f64) -> f64 {
        let points = (0..=20_000).map(|step| range.0 + (range.1 - range.0) * step as f32 / 20_000.0);
        let error = |x: f32| (f64::from(ours(x)) - truth(x.into())).abs() / truth(x.into()).abs().max(floor);
        points.map(error).fold(0.0, f64::max)
    }

    #[test]
    fn the_approximations_keep_their_error_budgets() {
        assert!(worst((-30.0, 30.0), 0.0, exp2, f64::exp2) < 2e-7);
        assert!(worst((-8.0, 8.0), 1e-30, exp_minus_one, f64::exp_m1) < 4e-6);
        assert!(worst((-3.0, 3.0), 1.0, sine, |x| (2.0 * PI * x).sin()) < 3e-7);
        assert!(worst((1e-5, 0.49), 0.0, tan_pi, |x| (PI * x).tan()) < 2e-5);
        assert!(worst((-2.0, 2.0), 1e-30, tanh, f64::tanh) < 1e-6);
        assert!(worst((-20.0, 20.0), 1e-30, tanh, f64::tanh) < 1e-4);
        assert!(worst((-20.0, 20.0), 1e-30, rough_tanh, f64::tanh) < 0.03);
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
