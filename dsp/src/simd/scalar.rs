//! The scalar implementation of the SIMD traits. Microcontrollers run everything on it, and the desktop uses
//! it for per-voice arithmetic.

use super::float::{BLOWUP_THRESHOLD, FLUSH_THRESHOLD};
use super::{Bits, Dispatch, Float, Isa, SimdTask, Vectors, Width};
use crate::storage::{Fixed, InPlace};

/// The width of scalar code: one lane.
#[derive(Clone, Copy, Default)]
pub struct OneLane;

impl Width for OneLane {
    const LANES: usize = 1;
    type IfSimd = Fixed<0>;
    type Array<T: Copy + Default> = InPlace<T, 1>;
}

/// Plain floating-point instructions. If `CUBIC` is false, wavetables are read with linear interpolation.
#[derive(Clone, Copy, Debug, Default)]
pub struct Scalar<const CUBIC: bool = true>;

impl<const CUBIC: bool> Dispatch for Scalar<CUBIC> {
    const CUBIC: bool = CUBIC;
    type Width = OneLane;

    fn run(self, task: impl SimdTask<OneLane>) {
        task.run(self);
    }
}

impl<const CUBIC: bool> Isa for Scalar<CUBIC> {
    type Widest = Self;

    #[inline(never)]
    fn enter<R>(self, kernel: impl FnOnce() -> R) -> R {
        kernel()
    }

    forward! {
        widest(self) -> Self = self;
        join_low_halves(self, low: f32, _high: f32) -> f32 = low;
        repeat_halves(vector: f32) -> [f32; 2] = [vector; 2];
        transpose(self, row: impl Fn(usize) -> f32, mut put: impl FnMut(usize, f32)) -> () = put(0, row(0));
    }
}

impl<const CUBIC: bool> Vectors for Scalar<CUBIC> {
    const CUBIC: bool = CUBIC;

    type Width = OneLane;
    type F = f32;
    type U = u32;

    #[inline(always)]
    fn splat(self, value: f32) -> f32 {
        value
    }

    #[inline(always)]
    fn splat_bits(self, value: u32) -> u32 {
        value
    }

    #[inline(always)]
    fn load(self, values: &[f32]) -> f32 {
        values[0]
    }

    #[inline(always)]
    fn load_bits(self, values: &[u32]) -> u32 {
        values[0]
    }

    #[inline(always)]
    #[allow(
        unsafe_code,
        reason = "the compiler does not see that the index is clamped, and adds two bounds checks"
    )]
    fn gather4_at(self, values: &[f32], index: &[u32]) -> [f32; 4] {
        let Some(last) = values.len().checked_sub(4) else { return [0.0; 4] };
        // SAFETY: the four start no later than `values.len() - 4`.
        unsafe { values.as_ptr().add((index[0] as usize).min(last)).cast::<[f32; 4]>().read() }
    }
}

impl Float for f32 {
    type Bits = u32;
    type Mask = bool;

    forward! {
        splat(self, value: f32) -> f32 = value;
        store(self, values: &mut [f32]) -> () = values[0] = self;
        less_than(self, other: f32) -> bool = self < other;
        select(mask: bool, yes: f32, no: f32) -> f32 = if mask { yes } else { no };
        any(mask: bool) -> bool = mask;
        min(self, other: f32) -> f32 = if self < other { self } else { other };
        max(self, other: f32) -> f32 = if self > other { self } else { other };
        // One comparison instead of two, because a Cortex-M4 has no floating-point min or max instruction.
        clamp_abs(self, limit: f32) -> f32 = if self.abs() <= limit { self } else { core::hint::cold_path(); limit.copysign(self) };
        // One unsigned comparison of the magnitude's bits checks both thresholds.
        sanitize_and_flush(self) -> f32 = if (self.abs().to_bits().wrapping_sub(FLUSH_THRESHOLD.to_bits() + 1)) < BLOWUP_THRESHOLD.to_bits() - FLUSH_THRESHOLD.to_bits() - 1 { self } else { 0.0 };
        abs(self) -> f32 = self.abs();
        sqrt(self) -> f32 = libm::sqrtf(self);
        truncate_to_int(self) -> u32 = self as i32 as u32;
        to_bits(self) -> u32 = self.to_bits();
    }
}

impl Bits for u32 {
    type Float = f32;

    forward! {
        splat(self, value: u32) -> u32 = value;
        store(self, values: &mut [u32]) -> () = values[0] = self;
        wrapping_add(self, other: u32) -> u32 = self.wrapping_add(other);
        wrapping_sub(self, other: u32) -> u32 = self.wrapping_sub(other);
        wrapping_mul(self, other: u32) -> u32 = self.wrapping_mul(other);
        shifted_left(self, count: u32) -> u32 = self.wrapping_shl(count);
        shifted_right(self, count: u32) -> u32 = self.wrapping_shr(count);
        signed_to_float(self) -> f32 = self as i32 as f32;
        bits_as_float(self) -> f32 = f32::from_bits(self);
    }
}
