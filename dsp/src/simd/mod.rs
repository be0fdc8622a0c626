//! A portable SIMD layer. Each DSP kernel is written once against these traits, and runs on SSE2, AVX2,
//! AVX-512, NEON or plain scalar instructions.
//!
//! A kernel takes an [`Isa`] (instruction set architecture) and is marked `#[inline(always)]`, so that it is
//! compiled with that instruction set inside the nearest [`Isa::enter`]. Closures inside a kernel need the
//! same mark, which `inlined!` gives them.
//!
//! All vector instruction sets give the same bits, for two reasons: nothing uses fused multiply-add, and the
//! vector width varies only in kernels whose lanes are consecutive samples, where it cannot change the order
//! of a sum.

/// Implements methods whose bodies are single expressions, and marks them `#[inline(always)]`.
macro_rules! forward {
    ($($name:ident($($argument:tt)*) -> $output:ty = $body:expr;)+) => {
        $(#[inline(always)] fn $name($($argument)*) -> $output { $body })+
    };
}

/// Marks a closure `#[inline(always)]`. Stable Rust allows that attribute only on a closure that is a
/// function's argument, so the closure is passed through an identity function.
macro_rules! inlined {
    (|| $body:expr) => {
        $crate::simd::once(
            #[inline(always)]
            || $body,
        )
    };
    ($closure:expr) => {
        $crate::simd::identity(
            #[inline(always)]
            $closure,
        )
    };
}
pub(crate) use inlined;

mod float;
#[cfg(feature = "std")]
mod instruction_set;
pub(crate) mod math;
mod scalar;
#[cfg(feature = "std")]
mod vector;

use crate::storage::Count;

pub use float::{Bits, Float};
pub use scalar::{OneLane, Scalar};
#[cfg(feature = "std")]
pub use {instruction_set::InstructionSet, vector::ManyLanes};

/// The number of lanes in a SIMD vector, and how such a vector is stored in memory.
pub trait Width: 'static + Copy + Default {
    /// The number of lanes: a power of two that divides the control block's length.
    const LANES: usize;
    /// A count of 1 if there is more than one lane, or else 0. It sizes buffers that only SIMD code needs.
    type IfSimd: Count;
    /// An array with one value for each lane.
    type Array<T: Copy + Default>: Copy + Default + core::ops::DerefMut<Target = [T]>;
}

/// Returns its argument. See `inlined!`.
#[inline(always)]
pub(crate) fn identity<T>(value: T) -> T {
    value
}

/// Returns its argument, forcing the closure to be `FnOnce` only. An `Fn` or `FnMut` closure would be called
/// through a shim that is not inlined, so it would be compiled without the instruction set and run at a tenth
/// of the speed.
#[inline(always)]
pub(crate) fn once<R, K: FnOnce() -> R>(kernel: K) -> K {
    kernel
}

/// A piece of work that is generic over the instruction set. It is a trait because a closure cannot be
/// generic.
pub trait SimdTask<W> {
    /// Does the work.
    fn run<I: Isa<Width = W>>(self, isa: I);
}

/// Chooses an instruction set and runs a [`SimdTask`] with it.
pub trait Dispatch: Copy + Default {
    /// See [`Vectors::CUBIC`].
    const CUBIC: bool = true;
    /// The width of its vectors.
    type Width: Width;
    /// Runs `task` with those vectors.
    fn run(self, task: impl SimdTask<Self::Width>);
}

/// Iterates over the indices of the set bits of `mask`, lowest first.
#[inline(always)]
pub(crate) fn set_bits(mask: impl Into<u64>) -> impl Iterator<Item = usize> {
    let mut mask = mask.into();
    core::iter::from_fn(move || {
        let lane = (mask != 0).then(|| mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        lane
    })
}

/// Iterates over the lanes whose bits are set in `mask`, lowest first. Unlike with [`set_bits`], the compiler
/// can see that each index is in range, and drops the bounds checks.
#[inline(always)]
pub(crate) fn lanes_in<W: Width>(mask: u32) -> impl Iterator<Item = usize> {
    let mut mask = mask & ((1 << W::LANES) - 1);
    core::iter::from_fn(move || {
        let lane = (mask != 0).then(|| mask.trailing_zeros() as usize % W::LANES);
        mask &= mask.wrapping_sub(1);
        lane
    })
}

/// A SIMD vector as it is stored in memory: one value for each lane.
pub type Lanes<W, T = f32> = <W as Width>::Array<T>;

/// A token that proves that an instruction set is available. Its own vectors have one lane for each voice of
/// a group.
pub trait Isa: Vectors {
    /// Its widest vectors, for kernels that are vectorised over time.
    type Widest: Vectors;

    /// Runs `kernel` in a separate function that is compiled with this instruction set enabled.
    fn enter<R>(self, kernel: impl FnOnce() -> R) -> R;
    /// Returns the factory of its widest vectors.
    fn widest(self) -> Self::Widest;
    /// The lower half of `low`'s lanes, followed by the lower half of `high`'s. With one lane it is `low`.
    fn join_low_halves(self, low: Self::F, high: Self::F) -> Self::F;
    /// The lower half of a vector in both halves, and likewise its upper half.
    fn repeat_halves(vector: Self::F) -> [Self::F; 2];
    /// Transposes a square matrix: lane `j` of input row `i` becomes lane `i` of output row `j`. `row`
    /// supplies the input rows, and `put` receives the output rows.
    fn transpose(self, row: impl Fn(usize) -> Self::F, put: impl FnMut(usize, Self::F));
}

/// A factory of SIMD vectors of one width.
pub trait Vectors: Copy {
    /// Whether wavetables are read with cubic B-spline interpolation rather than linear. When false, the
    /// shaper also uses a cheaper tanh.
    const CUBIC: bool = true;

    /// Its width.
    type Width: Width;
    /// A vector of floats.
    type F: Float<Bits = Self::U>;
    /// A vector of wrapping integers.
    type U: Bits<Float = Self::F>;

    /// Puts one value in every lane.
    fn splat(self, value: f32) -> Self::F;
    /// Puts one integer in every lane.
    fn splat_bits(self, value: u32) -> Self::U;
    /// Loads a vector from the start of a slice.
    fn load(self, values: &[f32]) -> Self::F;
    /// Loads a vector of integers from the start of a slice.
    fn load_bits(self, values: &[u32]) -> Self::U;
    /// Gathers the four consecutive values that start at each lane's index, as a four-point interpolator
    /// needs.
    ///
    /// An index that is too large reads the last four values, and a slice shorter than four gives zeros. It
    /// is fastest when an earlier loop stored the indices, because the loads then have nothing to wait for.
    fn gather4_at(self, values: &[f32], indices: &[u32]) -> [Self::F; 4];

    /// Like [`gather4_at`](Self::gather4_at), with the indices in a vector.
    #[inline(always)]
    fn gather4(self, values: &[f32], indices: Self::U) -> [Self::F; 4] {
        let mut stored = Lanes::<Self::Width, u32>::default();
        indices.store(&mut stored);
        self.gather4_at(values, &stored)
    }

    /// Returns `first`, `first + 1`, `first + 2` and so on, in consecutive lanes.
    #[inline(always)]
    fn count_from(self, first: usize) -> Self::F {
        const COUNTS: [f32; 16] = [0., 1., 2., 3., 4., 5., 6., 7., 8., 9., 10., 11., 12., 13., 14., 15.];
        self.load(&COUNTS) + first as i32 as f32
    }
}
