//! Capacities, fixed at compile time.

use core::ops::{Deref, DerefMut};

/// A number of things, and the array that holds them.
pub trait Count: 'static {
    /// The number.
    const N: usize;
    /// `N` of `T`.
    type Array<T>: DerefMut<Target = [T]>;
    /// Makes each element from its index.
    fn array<T>(make: impl FnMut(usize) -> T) -> Self::Array<T>;
}

pub(crate) type Array<C, T> = <C as Count>::Array<T>;

/// `N` things, held in place.
pub struct Fixed<const N: usize>;

/// The array of [`Fixed`].
#[derive(Clone, Copy)]
pub struct InPlace<T, const N: usize>([T; N]);

impl<T: Copy + Default, const N: usize> Default for InPlace<T, N> {
    fn default() -> Self {
        Self([T::default(); N])
    }
}

impl<T, const N: usize> Deref for InPlace<T, N> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T, const N: usize> DerefMut for InPlace<T, N> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.0
    }
}

impl<const N: usize> Count for Fixed<N> {
    const N: usize = N;
    type Array<T> = InPlace<T, N>;

    fn array<T>(make: impl FnMut(usize) -> T) -> InPlace<T, N> {
        InPlace(core::array::from_fn(make))
    }
}

/// How much of everything an engine has room for.
#[allow(missing_docs)]
pub trait Profile: 'static {
    type Oscillators: Count;
    type Filters: Count;
    type Shapers: Count;
    type Envelopes: Count;
    type Lfos: Count;
    type Macros: Count;
    type Mods: Count;
    type Pipes: Count;
    type Channels: Count;
    /// 1 for the whole effects rack, or 0 for none of it.
    type Effects: Count;
    type One: Count;
}
