//! Capacities as types. A profile picks one for each array in the engine, which fixes both its length and
//! whether it lives inline or on the heap.

use core::mem::MaybeUninit;
use core::ops::{Deref, DerefMut};

use super::Sealed;

/// A length that is known at compile time, together with an array type of that length.
#[doc(hidden)]
pub trait Count: 'static + Sealed {
    /// The length.
    const N: usize;
    /// An array of `N` elements.
    type Array<T>: DerefMut<Target = [T]>;
    /// Builds the array, making each element from its index.
    fn array<T>(make: impl FnMut(usize) -> T) -> Self::Array<T>;
    /// Builds the array directly in `place`, with at most one element on the stack at a time.
    fn array_in<T>(
        place: &mut MaybeUninit<Self::Array<T>>,
        make: impl FnMut(usize) -> T,
    ) -> &mut Self::Array<T> {
        place.write(Self::array(make))
    }
}

impl<const N: usize> Sealed for Fixed<N> {}

#[cfg(feature = "std")]
impl<const N: usize> Sealed for Boxed<N> {}

/// An array of `T` whose length and storage are given by the [`Count`] `C`.
pub(crate) type Array<C, T> = <C as Count>::Array<T>;

/// A length of `N`, with the elements stored inline.
#[doc(hidden)]
pub struct Fixed<const N: usize>;

/// The array type of [`Fixed`].
#[derive(Clone, Copy)]
#[doc(hidden)]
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

    #[allow(unsafe_code, reason = "see `in_place`")]
    fn array_in<T>(
        place: &mut MaybeUninit<InPlace<T, N>>,
        make: impl FnMut(usize) -> T,
    ) -> &mut InPlace<T, N> {
        // SAFETY: the array is the only field, and is filled before the whole is used.
        unsafe {
            crate::storage::array(crate::storage::place_of(&raw mut (*place.as_mut_ptr()).0), make);
            place.assume_init_mut()
        }
    }
}

/// A length of `N`, with the elements on the heap, so that a big engine never passes through the stack.
#[cfg(feature = "std")]
#[doc(hidden)]
pub struct Boxed<const N: usize>;

#[cfg(feature = "std")]
impl<const N: usize> Count for Boxed<N> {
    const N: usize = N;
    type Array<T> = std::boxed::Box<[T]>;

    fn array<T>(make: impl FnMut(usize) -> T) -> Self::Array<T> {
        (0..N).map(make).collect()
    }
}
