//! The vectors that every kernel is written against, once.
//!
//! A kernel takes an [`Isa`] and is marked `#[inline(always)]`, so that it is compiled inside the
//! nearest [`Isa::enter`] with that instruction set. Closures inside one need the same mark. There
//! is no fused multiply-add, and only lanes that are ticks vary in number, so all instruction sets
//! give the same bits.

/// Implements methods that are one expression each, always inlined.
macro_rules! forward {
    ($($name:ident($($argument:tt)*) -> $output:ty = $body:expr;)+) => {
        $(#[inline(always)] fn $name($($argument)*) -> $output { $body })+
    };
}

/// Marks a closure `#[inline(always)]`, which stable Rust only allows on an argument.
macro_rules! inlined {
    (|| $body:expr) => {
        $crate::lanes::once(
            #[inline(always)]
            || $body,
        )
    };
    ($closure:expr) => {
        $crate::lanes::identity(
            #[inline(always)]
            $closure,
        )
    };
}
pub(crate) use inlined;

#[cfg(feature = "std")]
mod instruction_set;
pub(crate) mod math;
mod scalar;
#[cfg(feature = "std")]
mod simd;

use core::ops::{Add, AddAssign, BitAnd, BitOr, BitXor, Div, Mul, MulAssign, Neg, Shl, Shr, Sub};

pub use scalar::{OneLane, Scalar};
#[cfg(feature = "std")]
pub use {instruction_set::InstructionSet, simd::ManyLanes};

/// How many lanes a vector has, and how one is stored.
pub trait Width: 'static + Copy + Default {
    /// The number of lanes: a power of two that divides the control step.
    const LANES: usize;
    /// 1 if that is more than one, or else 0.
    type Several: crate::profile::Count;
    /// A value for each lane.
    type Array<T: Copy + Default>: Copy + Default + core::ops::DerefMut<Target = [T]>;
}

#[inline(always)]
pub(crate) fn identity<T>(value: T) -> T {
    value
}

/// Keeps a kernel `FnOnce`. Any other closure is entered through a shim that is not inlined, and
/// so is compiled without the instruction set, at a tenth of the speed.
#[inline(always)]
pub(crate) fn once<R, K: FnOnce() -> R>(kernel: K) -> K {
    kernel
}

/// Work that is generic over the instruction set, which a closure cannot be.
pub trait Task<W> {
    /// Does the work.
    fn run<I: Isa<Width = W>>(self, isa: I);
}

/// Picks the instruction set for a [`Task`].
pub trait Dispatch: Copy + Default {
    /// See [`Vectors::CUBIC`].
    const CUBIC: bool = true;
    /// The width of its vectors.
    type Width: Width;
    /// Runs `task` with those vectors.
    fn run(self, task: impl Task<Self::Width>);
}

/// The places of the bits that are set, from the lowest.
#[inline(always)]
pub(crate) fn set_bits(mask: impl Into<u64>) -> impl Iterator<Item = usize> {
    let mut mask = mask.into();
    core::iter::from_fn(move || {
        let lane = (mask != 0).then(|| mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        lane
    })
}

/// The lanes whose bits are set, from the lowest.
#[inline(always)]
pub(crate) fn lanes_in<W: Width>(mask: u32) -> impl Iterator<Item = usize> {
    let mut mask = mask & ((1 << W::LANES) - 1);
    core::iter::from_fn(move || {
        let lane = (mask != 0).then(|| mask.trailing_zeros() as usize % W::LANES);
        mask &= mask.wrapping_sub(1);
        lane
    })
}

/// The magnitudes between which a signal counts as alive and well.
const FAINT: f32 = 1e-12;
const WILD: f32 = 1e5;

/// A stored vector.
pub type Lanes<W, T = f32> = <W as Width>::Array<T>;

/// Proof that an instruction set is available. Its own vectors have a lane for each voice of a group.
pub trait Isa: Vectors {
    /// Its widest vectors, for kernels that put time in the lanes.
    type Widest: Vectors;

    /// Runs `kernel` as a function of its own, compiled for this instruction set.
    fn enter<R>(self, kernel: impl FnOnce() -> R) -> R;
    /// The maker of its widest vectors.
    fn widest(self) -> Self::Widest;
    /// Turns a square of vectors on its side: lane `j` of row `i` becomes lane `i` of row `j`.
    fn transpose(self, row: impl Fn(usize) -> Self::F, put: impl FnMut(usize, Self::F));
}

/// The maker of vectors of one width.
pub trait Vectors: Copy {
    /// Whether tables are read with a cubic spline, rather than a straight line. Without it
    /// the shaper's tanh is a little rougher too.
    const CUBIC: bool = true;

    /// Its width.
    type Width: Width;
    /// A vector of floats.
    type F: Float<Bits = Self::U>;
    /// A vector of wrapping integers.
    type U: Bits<Float = Self::F>;

    /// One value in every lane.
    fn splat(self, value: f32) -> Self::F;
    /// One integer in every lane.
    fn splat_bits(self, value: u32) -> Self::U;
    /// Loads the start of a slice.
    fn load(self, values: &[f32]) -> Self::F;
    /// Loads the start of a slice of integers.
    fn load_bits(self, values: &[u32]) -> Self::U;
    /// For each lane, the four values from its index on. An index too great reads the last four,
    /// and a slice shorter than four gives zeros. It is fastest on indices stored by an earlier loop.
    fn gather4_at(self, values: &[f32], indices: &[u32]) -> [Self::F; 4];

    /// [`gather4_at`](Self::gather4_at), for indices that have just been worked out.
    #[inline(always)]
    fn gather4(self, values: &[f32], indices: Self::U) -> [Self::F; 4] {
        let mut stored = Lanes::<Self::Width, u32>::default();
        indices.store(&mut stored);
        self.gather4_at(values, &stored)
    }

    /// 0, 1, 2 and so on, from `first`.
    #[inline(always)]
    fn count_from(self, first: usize) -> Self::F {
        const COUNTS: [f32; 16] = [0., 1., 2., 3., 4., 5., 6., 7., 8., 9., 10., 11., 12., 13., 14., 15.];
        self.load(&COUNTS) + first as i32 as f32
    }
}

/// A vector of floats, or one float.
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

    /// `value` in every lane of a vector like this one.
    fn like(self, value: f32) -> Self;
    /// Writes the lanes to the start of a slice.
    fn store(self, values: &mut [f32]);
    /// Lane by lane, `self < other`.
    fn below(self, other: Self) -> Self::Mask;
    /// Lane by lane, `if mask { yes } else { no }`.
    fn select(mask: Self::Mask, yes: Self, no: Self) -> Self;
    /// Whether the mask holds in any lane.
    fn any(mask: Self::Mask) -> bool;
    /// The lesser. What a NaN gives depends on the instruction set.
    fn lesser(self, other: Self) -> Self;
    /// The greater. What a NaN gives depends on the instruction set.
    fn greater(self, other: Self) -> Self;
    /// The magnitude.
    fn magnitude(self) -> Self;
    /// The square root.
    fn root(self) -> Self;
    /// Truncated to a signed integer, for magnitudes below 2^31.
    fn to_signed(self) -> Self::Bits;
    /// The same bits, as integers.
    fn bits(self) -> Self::Bits;

    /// Limited to a range. In one lane a NaN gives `low`.
    #[inline(always)]
    fn within(self, low: f32, high: f32) -> Self {
        self.greater(self.like(low)).lesser(self.like(high))
    }

    /// Limited to a magnitude.
    #[inline(always)]
    fn limited(self, most: f32) -> Self {
        self.within(-most, most)
    }

    /// Negated where `other` is negative.
    #[inline(always)]
    fn signed_like(self, other: Self) -> Self {
        Self::select(other.below(self.like(0.0)), -self, self)
    }

    /// `value - self`.
    #[inline(always)]
    fn taken_from(self, value: f32) -> Self {
        self.like(value) - self
    }

    /// `value / self`.
    #[inline(always)]
    fn dividing(self, value: f32) -> Self {
        self.like(value) / self
    }

    /// From `self` at 0 to `other` at 1.
    #[inline(always)]
    fn toward(self, other: Self, amount: Self) -> Self {
        self + (other - self) * amount
    }

    /// Zero where the magnitude is NaN or beyond anything that a working unit makes.
    #[inline(always)]
    fn sane(self) -> Self {
        Self::select(self.magnitude().below(self.like(WILD)), self, self.like(0.0))
    }

    /// [`sane`](Self::sane), and zero too where it has died away: for state, once a step, so that
    /// a unit recovers alone and silence holds no denormals.
    #[inline(always)]
    fn settled(self) -> Self {
        Self::select(self.like(FAINT).below(self.magnitude()), self.sane(), self.like(0.0))
    }

    /// The nearest whole number, for magnitudes below 2^22.
    #[inline(always)]
    fn nearest(self) -> Self {
        (self + math::ROUNDER) - math::ROUNDER
    }
}

/// A vector of 32-bit integers, or one. Arithmetic wraps.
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

    /// `value` in every lane of a vector like this one.
    fn like(self, value: u32) -> Self;
    /// Writes the lanes to the start of a slice.
    fn store(self, values: &mut [u32]);
    /// The sum.
    fn plus(self, other: Self) -> Self;
    /// The difference.
    fn minus(self, other: Self) -> Self;
    /// The product.
    fn times(self, other: Self) -> Self;
    /// Each lane shifted left by its own count, below 32.
    fn shifted_left(self, counts: Self) -> Self;
    /// Each lane shifted right by its own count, below 32.
    fn shifted_right(self, counts: Self) -> Self;
    /// Read as signed integers, and converted.
    fn signed_to_float(self) -> Self::Float;
    /// The same bits, as floats.
    fn float_bits(self) -> Self::Float;

    /// A phase as a fraction of its cycle, from 0 up to 1.
    #[inline(always)]
    fn to_fraction(self) -> Self::Float {
        (self >> 8).signed_to_float() * (1.0 / 16_777_216.0)
    }
}
