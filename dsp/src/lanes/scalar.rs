//! One lane: the microcontroller's vectors, and everyone's per-voice arithmetic.

use super::{Bits, Dispatch, FAINT, Float, Isa, Task, Vectors, WILD, Width};
use crate::profile::{Fixed, InPlace};

/// Vectors of a single lane.
#[derive(Clone, Copy, Default)]
pub struct OneLane;

impl Width for OneLane {
    const LANES: usize = 1;
    type Several = Fixed<0>;
    type Array<T: Copy + Default> = InPlace<T, 1>;
}

/// Plain floating-point instructions. Without `CUBIC`, tables are read with straight lines.
#[derive(Clone, Copy, Debug, Default)]
pub struct Scalar<const CUBIC: bool = true>;

impl<const CUBIC: bool> Dispatch for Scalar<CUBIC> {
    const CUBIC: bool = CUBIC;
    type Width = OneLane;

    fn run(self, task: impl Task<OneLane>) {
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
        reason = "the compiler loses sight of the limit, and checks twice more for each read"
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
        like(self, value: f32) -> f32 = value;
        store(self, values: &mut [f32]) -> () = values[0] = self;
        below(self, other: f32) -> bool = self < other;
        select(mask: bool, yes: f32, no: f32) -> f32 = if mask { yes } else { no };
        any(mask: bool) -> bool = mask;
        lesser(self, other: f32) -> f32 = if self < other { self } else { other };
        greater(self, other: f32) -> f32 = if self > other { self } else { other };
        // One comparison, not two: a microcontroller has no instruction for the lesser of two floats.
        limited(self, most: f32) -> f32 = if self.abs() <= most { self } else { core::hint::cold_path(); most.copysign(self) };
        // Likewise, on the bits of the magnitude.
        settled(self) -> f32 = if (self.abs().to_bits().wrapping_sub(FAINT.to_bits() + 1)) < WILD.to_bits() - FAINT.to_bits() - 1 { self } else { 0.0 };
        magnitude(self) -> f32 = self.abs();
        root(self) -> f32 = libm::sqrtf(self);
        to_signed(self) -> u32 = self as i32 as u32;
        bits(self) -> u32 = self.to_bits();
    }
}

impl Bits for u32 {
    type Float = f32;

    forward! {
        like(self, value: u32) -> u32 = value;
        store(self, values: &mut [u32]) -> () = values[0] = self;
        plus(self, other: u32) -> u32 = self.wrapping_add(other);
        minus(self, other: u32) -> u32 = self.wrapping_sub(other);
        times(self, other: u32) -> u32 = self.wrapping_mul(other);
        shifted_left(self, count: u32) -> u32 = self.wrapping_shl(count);
        shifted_right(self, count: u32) -> u32 = self.wrapping_shr(count);
        signed_to_float(self) -> f32 = self as i32 as f32;
        float_bits(self) -> f32 = f32::from_bits(self);
    }
}
