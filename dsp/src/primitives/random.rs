//! Seeded random numbers. Each is the hash of a counter, so it does not depend on the SIMD width or the
//! host's buffer size.

use crate::simd::Bits;

/// Hashes a counter with MurmurHash3's 32-bit finaliser. An offset is added first, so that zero does not map
/// to zero.
#[inline(always)]
pub(crate) fn hash<U: Bits>(counter: U) -> U {
    let x = counter.wrapping_add(counter.splat(0x9E37_79B9));
    let x = (x ^ (x >> 16)).wrapping_mul(x.splat(0x85EB_CA6B));
    let x = (x ^ (x >> 13)).wrapping_mul(x.splat(0xC2B2_AE35));
    x ^ (x >> 16)
}

/// Converts random bits to a float from -1 to 1.
#[inline(always)]
pub(crate) fn bipolar<U: Bits>(bits: U) -> U::Float {
    bits.signed_to_float() * (1.0 / 2_147_483_648.0)
}

/// Derives an independent seed from a note's seed, for each value of `purpose`.
#[inline]
pub(crate) fn derive(seed: u32, purpose: usize) -> u32 {
    hash(seed ^ hash(purpose as u32))
}
