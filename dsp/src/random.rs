//! Seeded randomness, as a hash of a counter so that it suits any lane and any block size.

use crate::lanes::Bits;

/// Scrambles a counter: the 32-bit finaliser of MurmurHash3, offset so that zero is no fixed point.
#[inline(always)]
pub(crate) fn hash<U: Bits>(counter: U) -> U {
    let x = counter.plus(counter.like(0x9E37_79B9));
    let x = (x ^ (x >> 16)).times(x.like(0x85EB_CA6B));
    let x = (x ^ (x >> 13)).times(x.like(0xC2B2_AE35));
    x ^ (x >> 16)
}

/// Random bits as a float from -1 to 1.
#[inline(always)]
pub(crate) fn bipolar<U: Bits>(bits: U) -> U::Float {
    bits.signed_to_float() * (1.0 / 2_147_483_648.0)
}

/// An independent seed for each use of a note's seed.
#[inline]
pub(crate) fn derive(seed: u32, purpose: usize) -> u32 {
    hash(seed ^ hash(purpose as u32))
}
