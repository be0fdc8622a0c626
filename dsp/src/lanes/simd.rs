//! Eight lanes, on whichever instruction set the processor has.

use core::ops::{Deref, DerefMut};
use std::vec::Vec;

use fearless_simd::{
    Bytes, Level, Select, Simd, SimdBase, SimdCombine, SimdFloat, SimdInt, SimdMask, SimdSplit, f32x4, f32x8,
    i32x8, mask32x8, u32x8,
};

use super::{Bits, Dispatch, Float, Isa, Task, Width};

/// Vectors of eight lanes.
#[derive(Clone, Copy, Default)]
pub struct EightLanes;

/// Eight values that never straddle a cache line.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
pub struct Aligned<T>([T; 8]);

impl<T> Deref for Aligned<T> {
    type Target = [T];

    forward! { deref(&self) -> &[T] = &self.0; }
}

impl<T> DerefMut for Aligned<T> {
    forward! { deref_mut(&mut self) -> &mut [T] = &mut self.0; }
}

impl Width for EightLanes {
    const LANES: usize = 8;
    type Array<T: Copy + Default> = Aligned<T>;
}

/// An instruction set that this processor has. All of them give the same samples.
#[derive(Clone, Copy, Debug)]
pub struct InstructionSet(pub(crate) Level);

impl InstructionSet {
    /// The fastest one.
    pub fn best() -> Self {
        Self::default()
    }

    /// All of them, from the slowest to the fastest.
    pub fn available() -> Vec<Self> {
        let best = Level::new();
        #[cfg(target_arch = "x86_64")]
        let levels = [
            best.as_sse2().map(Level::Sse2),
            best.as_avx2().map(Level::Avx2),
            best.as_avx512().map(Level::Avx512),
        ];
        #[cfg(not(target_arch = "x86_64"))]
        let levels = [Some(best)];
        levels.into_iter().flatten().map(Self).collect()
    }

    /// Its usual name.
    pub fn name(self) -> &'static str {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            Level::Sse2(_) => "SSE2",
            #[cfg(target_arch = "x86_64")]
            Level::Avx2(_) => "AVX2",
            #[cfg(target_arch = "x86_64")]
            Level::Avx512(_) => "AVX-512",
            _ if cfg!(target_arch = "aarch64") => "NEON",
            _ => "portable",
        }
    }
}

/// The fastest one.
impl Default for InstructionSet {
    fn default() -> Self {
        Self::available().pop().unwrap_or(Self(Level::baseline()))
    }
}

impl Dispatch for InstructionSet {
    type Width = EightLanes;

    /// SSE4.2 is left out: it would be a fourth copy of every kernel, for little gain.
    #[cfg(target_arch = "x86_64")]
    fn run(self, task: impl Task<EightLanes>) {
        if let Level::Avx512(simd) = self.0 {
            task.run(Vectors(simd));
        } else if let Level::Avx2(simd) = self.0 {
            task.run(Vectors(simd));
        } else if let Some(simd) = self.0.as_sse2() {
            task.run(Vectors(simd));
        }
    }

    #[cfg(not(target_arch = "x86_64"))]
    fn run(self, task: impl Task<EightLanes>) {
        fearless_simd::dispatch!(self.0, simd => task.run(Vectors(simd)));
    }
}

#[derive(Clone, Copy)]
struct Vectors<S>(S);

impl<S: Simd> Isa for Vectors<S> {
    type Width = EightLanes;
    type F = f32x8<S>;
    type U = u32x8<S>;

    #[inline(never)]
    fn enter<R>(self, kernel: impl FnOnce() -> R) -> R {
        self.0.vectorize(kernel)
    }

    forward! {
        splat(self, value: f32) -> Self::F = f32x8::splat(self.0, value);
        splat_bits(self, value: u32) -> Self::U = u32x8::splat(self.0, value);
        load(self, values: &[f32]) -> Self::F = f32x8::from_slice(self.0, &values[..8]);
        load_bits(self, values: &[u32]) -> Self::U = u32x8::from_slice(self.0, &values[..8]);
    }

    /// One load for each lane and a transpose, which beats the hardware's own gathers.
    #[inline(always)]
    fn gather4_at(self, values: &[f32], indices: &Aligned<u32>) -> [Self::F; 4] {
        let Some(last) = values.len().checked_sub(4) else { return [self.splat(0.0); 4] };
        let four = inlined!(|lane: usize| f32x4::from_slice(
            self.0,
            &values[(indices[lane] as usize).min(last)..][..4]
        ));
        transpose_halves([
            four(0).combine(four(4)),
            four(1).combine(four(5)),
            four(2).combine(four(6)),
            four(3).combine(four(7)),
        ])
    }

    #[inline(always)]
    fn transpose(self, row: impl Fn(usize) -> Self::F, mut put: impl FnMut(usize, Self::F)) {
        let (mut low, mut high) = ([self.splat(0.0); 4], [self.splat(0.0); 4]);
        for index in 0..4 {
            let (top, bottom) = (row(index).split(), row(index + 4).split());
            (low[index], high[index]) = (top.0.combine(bottom.0), top.1.combine(bottom.1));
        }
        let (low, high) = (transpose_halves(low), transpose_halves(high));
        for index in 0..4 {
            put(index, low[index]);
            put(index + 4, high[index]);
        }
    }
}

/// Transposes the 4 × 4 square in each half of four vectors.
#[inline(always)]
fn transpose_halves<S: Simd>([a, b, c, d]: [f32x8<S>; 4]) -> [f32x8<S>; 4] {
    let ((ac_low, ac_high), (bd_low, bd_high)) = (zip_halves(a, c), zip_halves(b, d));
    let ((first, second), (third, fourth)) = (zip_halves(ac_low, bd_low), zip_halves(ac_high, bd_high));
    [first, second, third, fourth]
}

/// Interleaves each half of two vectors on its own, which x86 does in one instruction.
#[inline(always)]
fn zip_halves<S: Simd>(a: f32x8<S>, b: f32x8<S>) -> (f32x8<S>, f32x8<S>) {
    #[cfg(target_arch = "x86_64")]
    if let Some(avx2) = a.simd.level().as_avx2() {
        let [low, high] = unpack(avx2, *a, *b);
        return (f32x8::load_array(a.simd, low), f32x8::load_array(a.simd, high));
    }
    let ((a_low, a_high), (b_low, b_high)) = (a.split(), b.split());
    (
        a_low.zip_low(b_low).combine(a_high.zip_low(b_high)),
        a_low.zip_high(b_low).combine(a_high.zip_high(b_high)),
    )
}

#[cfg(target_arch = "x86_64")]
fearless_simd::kernel!(
    #[inline(always)]
    fn unpack(avx2: Avx2, a: [f32; 8], b: [f32; 8]) -> [[f32; 8]; 2] {
        use core::arch::x86_64::{_mm256_unpackhi_ps, _mm256_unpacklo_ps};
        use fearless_simd::SimdFrom;
        let (a, b) = (f32x8::load_array(avx2, a).into(), f32x8::load_array(avx2, b).into());
        [*f32x8::simd_from(avx2, _mm256_unpacklo_ps(a, b)), *f32x8::simd_from(avx2, _mm256_unpackhi_ps(a, b))]
    }
);

impl<S: Simd> Float for f32x8<S> {
    type Bits = u32x8<S>;
    type Mask = mask32x8<S>;

    forward! {
        like(self, value: f32) -> Self = Self::splat(self.simd, value);
        store(self, values: &mut [f32]) -> () = self.store_slice(&mut values[..8]);
        below(self, other: Self) -> mask32x8<S> = self.simd_lt(other);
        select(mask: mask32x8<S>, yes: Self, no: Self) -> Self = mask.select(yes, no);
        any(mask: mask32x8<S>) -> bool = mask.any_true();
        lesser(self, other: Self) -> Self = self.min(other);
        greater(self, other: Self) -> Self = self.max(other);
        magnitude(self) -> Self = self.abs();
        root(self) -> Self = self.sqrt();
        to_signed(self) -> u32x8<S> = self.to_int::<i32x8<S>>().bitcast();
        bits(self) -> u32x8<S> = self.bitcast();
    }
}

impl<S: Simd> Bits for u32x8<S> {
    type Float = f32x8<S>;

    forward! {
        like(self, value: u32) -> Self = Self::splat(self.simd, value);
        store(self, values: &mut [u32]) -> () = self.store_slice(&mut values[..8]);
        plus(self, other: Self) -> Self = self + other;
        minus(self, other: Self) -> Self = self - other;
        times(self, other: Self) -> Self = self * other;
        shifted_left(self, counts: Self) -> Self = self << counts;
        shifted_right(self, counts: Self) -> Self = self >> counts;
        signed_to_float(self) -> f32x8<S> = self.cast_signed().to_float();
        float_bits(self) -> f32x8<S> = self.bitcast();
    }
}
