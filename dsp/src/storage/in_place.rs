//! In-place construction: builds a big value directly where it will live.
//!
//! If an instrument were returned by value, it would be copied through a microcontroller's stack twice and
//! need three times its own size in RAM.

#![allow(unsafe_code, reason = "Rust has no safe way yet to initialise a struct field by field")]

use core::mem::MaybeUninit;

/// A function that initialises a place. It returns a reference to that same place as proof that it has.
pub(crate) trait Fill<T>: FnOnce(&mut MaybeUninit<T>) -> &mut T {}

impl<T, F: FnOnce(&mut MaybeUninit<T>) -> &mut T> Fill<T> for F {}

/// Initialises `place` by calling `with`, and checks that the returned reference points to `place`.
#[inline(always)]
pub(crate) fn fill<T>(place: &mut MaybeUninit<T>, with: impl Fill<T>) {
    let address = place.as_ptr();
    assert!(core::ptr::eq(address, with(place)));
}

/// Runs an in-place constructor on the stack and returns the value, for callers with room to spare.
pub(crate) fn by_value<T>(with: impl Fill<T>) -> T {
    let mut place = MaybeUninit::uninit();
    fill(&mut place, with);
    // SAFETY: `fill` has seen a `&mut T` to the place.
    unsafe { place.assume_init() }
}

/// Initialises an array one element at a time, making each from its index.
pub(crate) fn array<T, const N: usize>(
    place: &mut MaybeUninit<[T; N]>,
    mut make: impl FnMut(usize) -> T,
) -> &mut [T; N] {
    // SAFETY: an array's elements lie in a row from its own address, and every one is written.
    unsafe {
        (0..N).for_each(|index| place.as_mut_ptr().cast::<T>().add(index).write(make(index)));
        place.assume_init_mut()
    }
}

/// Views a pointer to a field as an uninitialised place.
///
/// # Safety
/// `field` must be valid for writes, and nothing else may refer to it for `'a`.
#[inline(always)]
pub(crate) unsafe fn place_of<'a, T>(field: *mut T) -> &'a mut MaybeUninit<T> {
    // SAFETY: a `MaybeUninit<T>` has the layout of a `T`, and needs no valid one.
    unsafe { &mut *field.cast() }
}

/// Initialises a `&mut MaybeUninit<Self>` field by field. Fields before the `;` are given values, and those
/// after it are given a [`Fill`] that builds them in place. Leaving out a field is a compile error.
macro_rules! in_place {
    ($place:ident { $($field:ident: $value:expr,)* ; $($big:ident: $fill:expr,)* }) => {{
        let _every_field = |Self { $($field: _,)* $($big: _,)* }: &Self| ();
        let whole = $place.as_mut_ptr();
        #[allow(unsafe_code)]
        // SAFETY: each is a different field of the place, which is borrowed mutably.
        let ($($field,)* $($big,)*) = unsafe {
            ($($crate::storage::place_of(&raw mut (*whole).$field),)* $($crate::storage::place_of(&raw mut (*whole).$big),)*)
        };
        $($crate::storage::fill($field, #[inline(never)] |place| place.write($value));)*
        $($crate::storage::fill($big, $fill);)*
        #[allow(unsafe_code)]
        // SAFETY: every field has been filled.
        let filled = unsafe { $place.assume_init_mut() };
        filled
    }};
}
pub(crate) use in_place;
