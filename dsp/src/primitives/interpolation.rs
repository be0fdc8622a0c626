//! Four-point cubic interpolators. Each returns the value a fraction of the way from the second point to the
//! third.

use crate::simd::Float;

/// Cubic Lagrange interpolation, which has the flattest response at low frequencies. The effects' delay lines
/// use it.
#[inline(always)]
pub fn lagrange<F: Float>([before, here, next, after]: [F; 4], x: F) -> F {
    let square = (before + next) * 0.5 - here;
    let cube = (after - before) * (1.0 / 6.0) + (here - next) * 0.5;
    let linear = next - here - square - cube;
    ((cube * x + square) * x + linear) * x + here
}

/// Catmull-Rom (cubic Hermite) interpolation. Its gain never exceeds 1, so it is safe in the comb filter's
/// feedback loop.
#[inline(always)]
pub fn catmull_rom<F: Float>([a, b, c, d]: [F; 4], t: F) -> F {
    let cubic = (b - c) * 3.0 + (d - a);
    b + t * 0.5 * (c - a + t * ((a + c - b - b - cubic) + t * cubic))
}

/// Six times the cubic B-spline, which suppresses images best of the three. It does not pass through its
/// points, so wavetables store pre-emphasised coefficients that also include the factor of 1/6.
#[inline(always)]
pub fn b_spline_times_6<F: Float>([a, b, c, d]: [F; 4], t: F) -> F {
    let fall = a - b;
    let next_fall = b - c;
    let bend = fall - next_fall;
    let cubic = (d - a) + next_fall * 3.0;
    // Two short dependency chains finish sooner than Horner's single long one, and this latency limits the
    // oscillator's speed.
    ((b * 6.0 + bend) + (c - a) * (t * 3.0)) + (bend * 3.0 + cubic * t) * (t * t)
}
