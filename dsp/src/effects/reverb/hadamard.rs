//! The lossless mix that sends every channel to every other at the same level.

use crate::lanes::Float;

/// Multiplies by the Hadamard matrix of order `N`, a power of two. That scales the power by `N`.
#[inline(always)]
pub fn hadamard<F: Float, const N: usize>(values: &mut [F; N]) {
    for stage in 0..N.ilog2() {
        let apart = 1 << stage;
        for pair in 0..N / 2 {
            let first = pair / apart * 2 * apart + pair % apart;
            let (one, other) = (values[first], values[first + apart]);
            (values[first], values[first + apart]) = (one + other, one - other);
        }
    }
}
