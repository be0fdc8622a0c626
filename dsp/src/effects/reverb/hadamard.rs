//! The fast Walsh-Hadamard transform: an orthogonal mix that sends every channel to every other at the same
//! level.

use crate::simd::Float;

/// Multiplies by the Hadamard matrix of order `N`, a power of two. It is not normalised, so the power grows
/// by a factor of `N`.
#[inline(always)]
pub fn hadamard<F: Float, const N: usize>(values: &mut [F; N]) {
    for stage in 0..N.ilog2() {
        let apart = 1 << stage;
        for pair in 0..N / 2 {
            let first = pair / apart * 2 * apart + pair % apart;
            let one = values[first];
            let other = values[first + apart];
            values[first] = one + other;
            values[first + apart] = one - other;
        }
    }
}
