//! Arithmetic that reads the same for SIMD vectors and for single numbers.

use core::ops::{Add, AddAssign, BitAnd, BitOr, BitXor, Div, Mul, MulAssign, Neg, Shl, Shr, Sub};

/// State smaller than this (-240 dB) has decayed, and is flushed to zero before it can become denormal.
pub(super) const FLUSH_THRESHOLD: f32 = 1e-12;

/// A signal this large (+100 dB) means that a unit has become unstable.
pub(super) const BLOWUP_THRESHOLD: f32 = 1e5;

/// A SIMD vector of floats, or a single `f32`. Every operation works lane by lane.
///
/// # On a plain `f32`
///
/// `f32` has inherent methods called `min`, `max`, `clamp` and `round`, and a method call picks those over
/// this trait's. They treat NaN and halves differently, and cost several instructions or a library call where
/// these cost one or two. So scalar code that wants this trait's version names it, as in `Float::min(a, b)`.
/// So does `Float::sqrt(x)`, because `f32::sqrt` does not exist without `std`.
pub trait Float:
    Copy
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Add<f32, Output = Self>
    + Sub<f32, Output = Self>
    + Mul<f32, Output = Self>
    + Neg<Output = Self>
    + AddAssign
    + MulAssign
{
    /// Integers of the same width.
    type Bits: Bits<Float = Self>;
    /// The result of a comparison.
    type Mask: Copy + BitAnd<Output = Self::Mask> + BitOr<Output = Self::Mask>;

    /// Puts `value` in every lane of a vector of this type. `self` only supplies the instruction set.
    fn splat(self, value: f32) -> Self;
    /// Writes the lanes to the start of a slice.
    fn store(self, values: &mut [f32]);
    /// Compares `self < other`.
    fn less_than(self, other: Self) -> Self::Mask;
    /// Picks `yes` in the lanes where `mask` is true, and `no` in the others.
    fn select(mask: Self::Mask, yes: Self, no: Self) -> Self;
    /// Whether the mask is true in any lane.
    fn any(mask: Self::Mask) -> bool;
    /// The minimum. The result for a NaN depends on the instruction set.
    fn min(self, other: Self) -> Self;
    /// The maximum. The result for a NaN depends on the instruction set.
    fn max(self, other: Self) -> Self;
    /// The absolute value.
    fn abs(self) -> Self;
    /// The square root.
    fn sqrt(self) -> Self;
    /// Truncates toward zero to a signed integer. The magnitude must be below 2^31.
    fn truncate_to_int(self) -> Self::Bits;
    /// Reinterprets the bits as integers.
    fn to_bits(self) -> Self::Bits;

    /// Clamps to the range from `low` to `high`. In scalar code a NaN gives `low`.
    #[inline(always)]
    fn clamp(self, low: f32, high: f32) -> Self {
        self.max(self.splat(low)).min(self.splat(high))
    }

    /// Clamps to the range from `-limit` to `limit`.
    #[inline(always)]
    fn clamp_abs(self, limit: f32) -> Self {
        self.clamp(-limit, limit)
    }

    /// Negates the lanes in which `other` is negative.
    #[inline(always)]
    fn times_sign_of(self, other: Self) -> Self {
        Self::select(other.less_than(self.splat(0.0)), -self, self)
    }

    /// Returns `1 - self`. Generic code cannot put a plain number on the left of an operator, so for any
    /// other constant write `x.splat(k) - x`.
    #[inline(always)]
    fn one_minus(self) -> Self {
        self.splat(1.0) - self
    }

    /// Returns `1 / self`, by exact division.
    #[inline(always)]
    fn recip(self) -> Self {
        self.splat(1.0) / self
    }

    /// Linear interpolation: gives `self` when `amount` is 0, and `other` when it is 1.
    #[inline(always)]
    fn lerp(self, other: Self, amount: Self) -> Self {
        self + (other - self) * amount
    }

    /// Replaces NaN, infinity and anything louder than a stable unit can make with zero.
    #[inline(always)]
    fn sanitize(self) -> Self {
        Self::select(self.abs().less_than(self.splat(BLOWUP_THRESHOLD)), self, self.splat(0.0))
    }

    /// Like [`sanitize`](Self::sanitize), and also flushes very small values to zero. Filters apply it to
    /// their state once a control block, so that they recover from a blow-up and never decay into denormals.
    #[inline(always)]
    fn sanitize_and_flush(self) -> Self {
        Self::select(self.splat(FLUSH_THRESHOLD).less_than(self.abs()), self.sanitize(), self.splat(0.0))
    }

    /// Rounds to the nearest whole number, with halves going to the even one. The magnitude must be below
    /// 2^22.
    #[inline(always)]
    fn round(self) -> Self {
        (self + ROUNDER) - ROUNDER
    }
}

/// A SIMD vector of 32-bit integers, or a single `u32`. Arithmetic wraps, which suits phase accumulators.
pub trait Bits:
    Copy
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + BitXor<Output = Self>
    + Shl<u32, Output = Self>
    + Shr<u32, Output = Self>
{
    /// Floats of the same width.
    type Float: Float<Bits = Self>;

    /// Puts `value` in every lane of a vector of this type.
    fn splat(self, value: u32) -> Self;
    /// Writes the lanes to the start of a slice.
    fn store(self, values: &mut [u32]);
    /// The sum.
    fn wrapping_add(self, other: Self) -> Self;
    /// The difference.
    fn wrapping_sub(self, other: Self) -> Self;
    /// The product.
    fn wrapping_mul(self, other: Self) -> Self;
    /// Shifts each lane left by its own count, which must be below 32.
    fn shifted_left(self, counts: Self) -> Self;
    /// Shifts each lane right by its own count, which must be below 32.
    fn shifted_right(self, counts: Self) -> Self;
    /// Reads the lanes as signed integers and converts them to floats.
    fn signed_to_float(self) -> Self::Float;
    /// Reinterprets the bits as floats.
    fn bits_as_float(self) -> Self::Float;

    /// Converts an integer phase to a fraction of a cycle, from 0 up to but not including 1.
    #[inline(always)]
    fn to_fraction(self) -> Self::Float {
        (self >> 8).signed_to_float() * (1.0 / 16_777_216.0)
    }
}

/// 1.5 × 2^23. Adding it to a small float pushes the fraction out of the mantissa, which leaves the nearest
/// integer in the low bits.
pub(super) const ROUNDER: f32 = 12_582_912.0;
