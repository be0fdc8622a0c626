//! SIMD vectors of eight and sixteen lanes, built on `fearless_simd`.

use core::ops::{Deref, DerefMut};

use fearless_simd::{
    Bytes, Select, Simd, SimdBase, SimdCombine, SimdFloat, SimdInt, SimdMask, SimdSplit, f32x4, f32x8, i32x8,
    mask32x8, u32x8,
};

use super::{Bits, Float, Isa, Vectors, Width};
use crate::storage::Fixed;

/// An array aligned to 32 bytes, so that an eight-lane load never straddles a cache line.
#[derive(Clone, Copy)]
#[repr(align(32))]
pub struct Aligned<T, const N: usize>([T; N]);

impl<T: Copy + Default, const N: usize> Default for Aligned<T, N> {
    forward! { default() -> Self = Self([T::default(); N]); }
}

impl<T, const N: usize> Deref for Aligned<T, N> {
    type Target = [T];

    forward! { deref(&self) -> &[T] = &self.0; }
}

impl<T, const N: usize> DerefMut for Aligned<T, N> {
    forward! { deref_mut(&mut self) -> &mut [T] = &mut self.0; }
}

/// Vectors of `N` lanes.
#[derive(Clone, Copy, Default)]
pub struct ManyLanes<const N: usize>;

impl<const N: usize> Width for ManyLanes<N> {
    const LANES: usize = N;
    type IfSimd = Fixed<1>;
    type Array<T: Copy + Default> = Aligned<T, N>;
}

/// Implements the SIMD traits for one width. `$join` builds a full vector out of four-lane loads, and `$zip`
/// interleaves two vectors within each group of four lanes.
macro_rules! vectors {
    ($maker:ident, $lanes:literal, $floats:ident, $bits:ident, $signed:ident, $mask:ident, $zip:ident, |$four:ident| $join:expr) => {
        #[derive(Clone, Copy)]
        pub struct $maker<S>(pub S);

        impl<S: Simd> Vectors for $maker<S> {
            type Width = ManyLanes<$lanes>;
            type F = $floats<S>;
            type U = $bits<S>;

            forward! {
                splat(self, value: f32) -> Self::F = SimdBase::splat(self.0, value);
                splat_bits(self, value: u32) -> Self::U = SimdBase::splat(self.0, value);
                load(self, values: &[f32]) -> Self::F = $floats::from_slice(self.0, &values[..$lanes]);
                load_bits(self, values: &[u32]) -> Self::U = $bits::from_slice(self.0, &values[..$lanes]);
            }

            /// One load for each lane and a transpose, which beats the hardware's own gathers.
            #[inline(always)]
            #[allow(
                unsafe_code,
                reason = "one check of all the lanes, not one of each, saves a third of the time"
            )]
            /// Does one four-value load for each lane and then transposes, which is faster than the
            /// hardware's gather instructions.
            fn gather4_at(self, values: &[f32], indices: &[u32]) -> [Self::F; 4] {
                let Some(last) = values.len().checked_sub(4) else { return [self.splat(0.0); 4] };
                let last = self.splat_bits(last as u32);
                let mut indices = &indices[..$lanes];
                let clamped;
                if last.simd_lt(self.load_bits(indices)).any_true() {
                    core::hint::cold_path();
                    clamped = *self.load_bits(indices).min(last);
                    indices = &clamped;
                }
                let row = inlined!(|row: usize| {
                    let $four = inlined!(|quarter: usize| {
                        let index = indices[row + 4 * quarter] as usize;
                        // SAFETY: no index is above `values.len() - 4`.
                        f32x4::from_slice(self.0, unsafe { values.get_unchecked(index..index + 4) })
                    });
                    $join
                });
                transpose_fours([row(0), row(1), row(2), row(3)], inlined!(|a, b| $zip(a, b)))
            }
        }

        impl<S: Simd> Float for $floats<S> {
            type Bits = $bits<S>;
            type Mask = $mask<S>;

            forward! {
                splat(self, value: f32) -> Self = SimdBase::splat(self.simd, value);
                store(self, values: &mut [f32]) -> () = self.store_slice(&mut values[..$lanes]);
                less_than(self, other: Self) -> $mask<S> = self.simd_lt(other);
                select(mask: $mask<S>, yes: Self, no: Self) -> Self = mask.select(yes, no);
                any(mask: $mask<S>) -> bool = mask.any_true();
                min(self, other: Self) -> Self = SimdBase::min(self, other);
                max(self, other: Self) -> Self = SimdBase::max(self, other);
                abs(self) -> Self = SimdBase::abs(self);
                sqrt(self) -> Self = SimdFloat::sqrt(self);
                truncate_to_int(self) -> $bits<S> = self.to_int::<$signed<S>>().bitcast();
                to_bits(self) -> $bits<S> = self.bitcast();
            }
        }

        impl<S: Simd> Bits for $bits<S> {
            type Float = $floats<S>;

            forward! {
                splat(self, value: u32) -> Self = SimdBase::splat(self.simd, value);
                store(self, values: &mut [u32]) -> () = self.store_slice(&mut values[..$lanes]);
                wrapping_add(self, other: Self) -> Self = self + other;
                wrapping_sub(self, other: Self) -> Self = self - other;
                wrapping_mul(self, other: Self) -> Self = self * other;
                shifted_left(self, counts: Self) -> Self = self << counts;
                shifted_right(self, counts: Self) -> Self = self >> counts;
                signed_to_float(self) -> $floats<S> = self.cast_signed().to_float();
                bits_as_float(self) -> $floats<S> = self.bitcast();
            }
        }
    };
}

vectors!(EightLanes, 8, f32x8, u32x8, i32x8, mask32x8, zip_halves, |four| four(0).combine(four(1)));

/// An instruction set, as its eight-lane vectors and its widest vectors.
#[derive(Clone, Copy)]
pub(super) struct SimdIsa<S, V>(pub EightLanes<S>, pub V);

impl<S: Simd, V: Copy> Vectors for SimdIsa<S, V> {
    type Width = ManyLanes<8>;
    type F = f32x8<S>;
    type U = u32x8<S>;

    forward! {
        splat(self, value: f32) -> Self::F = self.0.splat(value);
        splat_bits(self, value: u32) -> Self::U = self.0.splat_bits(value);
        load(self, values: &[f32]) -> Self::F = self.0.load(values);
        load_bits(self, values: &[u32]) -> Self::U = self.0.load_bits(values);
        gather4_at(self, values: &[f32], indices: &[u32]) -> [Self::F; 4] = self.0.gather4_at(values, indices);
    }
}

impl<S: Simd, V: Vectors> Isa for SimdIsa<S, V> {
    type Widest = V;

    #[inline(never)]
    fn enter<R>(self, kernel: impl FnOnce() -> R) -> R {
        self.0.0.vectorize(kernel)
    }

    forward! { widest(self) -> V = self.1; }

    #[inline(always)]
    fn join_low_halves(self, low: Self::F, high: Self::F) -> Self::F {
        low.split().0.combine(high.split().0)
    }

    #[inline(always)]
    fn repeat_halves(vector: Self::F) -> [Self::F; 2] {
        let (lower, upper) = vector.split();
        [lower.combine(lower), upper.combine(upper)]
    }

    #[inline(always)]
    fn transpose(self, row: impl Fn(usize) -> Self::F, mut put: impl FnMut(usize, Self::F)) {
        let mut low = [self.splat(0.0); 4];
        let mut high = [self.splat(0.0); 4];
        for index in 0..4 {
            let top = row(index).split();
            let bottom = row(index + 4).split();
            low[index] = top.0.combine(bottom.0);
            high[index] = top.1.combine(bottom.1);
        }
        let zip = inlined!(|a, b| zip_halves(a, b));
        let low = transpose_fours(low, zip);
        let high = transpose_fours(high, zip);
        for index in 0..4 {
            put(index, low[index]);
            put(index + 4, high[index]);
        }
    }
}

/// Transposes each 4 × 4 block of four vectors. `zip` must interleave two vectors within each group of four
/// lanes.
#[inline(always)]
fn transpose_fours<F>([a, b, c, d]: [F; 4], zip: impl Fn(F, F) -> [F; 2]) -> [F; 4] {
    let [ac_low, ac_high] = zip(a, c);
    let [bd_low, bd_high] = zip(b, d);
    let [first, second] = zip(ac_low, bd_low);
    let [third, fourth] = zip(ac_high, bd_high);
    [first, second, third, fourth]
}

/// Interleaves two vectors within each four-lane half, as x86's `unpacklo` and `unpackhi` do.
#[inline(always)]
fn zip_halves<S: Simd>(a: f32x8<S>, b: f32x8<S>) -> [f32x8<S>; 2] {
    #[cfg(target_arch = "x86_64")]
    if let Some(avx2) = a.simd.level().as_avx2() {
        let [low, high] = x86::unpack_halves(avx2, *a, *b);
        return [f32x8::load_array(a.simd, low), f32x8::load_array(a.simd, high)];
    }
    let (a_low, a_high) = a.split();
    let (b_low, b_high) = b.split();
    [
        a_low.zip_low(b_low).combine(a_high.zip_low(b_high)),
        a_low.zip_high(b_low).combine(a_high.zip_high(b_high)),
    ]
}

/// Sixteen lanes for AVX-512, and the shuffles that x86 does in one instruction.
#[cfg(target_arch = "x86_64")]
pub(super) mod x86 {
    use core::arch::x86_64::{
        _mm256_unpackhi_ps, _mm256_unpacklo_ps, _mm512_unpackhi_ps, _mm512_unpacklo_ps,
    };

    use fearless_simd::{SimdFrom, f32x16, i32x16, kernel, mask32x16, u32x16};

    use super::*;

    vectors!(SixteenLanes, 16, f32x16, u32x16, i32x16, mask32x16, zip_quarters, |four| {
        four(0).combine(four(1)).combine(four(2).combine(four(3)))
    });

    /// Like [`zip_halves`], for the four quarters of a sixteen-lane vector.
    #[inline(always)]
    fn zip_quarters<S: Simd>(a: f32x16<S>, b: f32x16<S>) -> [f32x16<S>; 2] {
        if let Some(avx512) = a.simd.level().as_avx512() {
            let [low, high] = unpack_quarters(avx512, *a, *b);
            return [f32x16::load_array(a.simd, low), f32x16::load_array(a.simd, high)];
        }
        let first = zip_halves(a.split().0, b.split().0);
        let second = zip_halves(a.split().1, b.split().1);
        [first[0].combine(second[0]), first[1].combine(second[1])]
    }

    kernel!(
        #[inline(always)]
        pub fn unpack_halves(avx2: Avx2, a: [f32; 8], b: [f32; 8]) -> [[f32; 8]; 2] {
            let a = f32x8::load_array(avx2, a).into();
            let b = f32x8::load_array(avx2, b).into();
            [
                *f32x8::simd_from(avx2, _mm256_unpacklo_ps(a, b)),
                *f32x8::simd_from(avx2, _mm256_unpackhi_ps(a, b)),
            ]
        }
    );

    kernel!(
        #[inline(always)]
        fn unpack_quarters(avx: Avx512, a: [f32; 16], b: [f32; 16]) -> [[f32; 16]; 2] {
            let a = f32x16::load_array(avx, a).into();
            let b = f32x16::load_array(avx, b).into();
            [
                *f32x16::simd_from(avx, _mm512_unpacklo_ps(a, b)),
                *f32x16::simd_from(avx, _mm512_unpackhi_ps(a, b)),
            ]
        }
    );
}
