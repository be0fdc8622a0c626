//! Builds a big value where it will stay. Returned by value, an instrument would pass through a
//! microcontroller's stack twice over, and need three times its own size in RAM.

#![allow(unsafe_code, reason = "Rust has no safe way yet to initialise a struct field by field")]

use core::mem::MaybeUninit;

/// A way to fill a place. It returns that same place, as the proof that it has.
pub(crate) trait Fill<T>: FnOnce(&mut MaybeUninit<T>) -> &mut T {}

impl<T, F: FnOnce(&mut MaybeUninit<T>) -> &mut T> Fill<T> for F {}

/// Fills a place, and makes sure that it was.
#[inline(always)]
pub(crate) fn fill<T>(place: &mut MaybeUninit<T>, with: impl Fill<T>) {
    let address = place.as_ptr();
    assert!(core::ptr::eq(address, with(place)));
}

/// Builds in a temporary place, and moves the value out.
pub(crate) fn by_value<T>(with: impl Fill<T>) -> T {
    let mut place = MaybeUninit::uninit();
    fill(&mut place, with);
    // SAFETY: `fill` has seen a `&mut T` to the place.
    unsafe { place.assume_init() }
}

/// Fills an array one element at a time.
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

/// # Safety
/// `field` must be valid for writes, and nothing else may refer to it for `'a`.
#[inline(always)]
pub(crate) unsafe fn place_of<'a, T>(field: *mut T) -> &'a mut MaybeUninit<T> {
    // SAFETY: a `MaybeUninit<T>` has the layout of a `T`, and needs no valid one.
    unsafe { &mut *field.cast() }
}

/// Fills a `&mut MaybeUninit<Self>`: first the fields with values, then after a `;` those that a
/// [`Fill`] builds in place. It does not compile with a field left out.
macro_rules! in_place {
    ($place:ident { $($field:ident: $value:expr,)* ; $($big:ident: $fill:expr,)* }) => {{
        let _every_field = |Self { $($field: _,)* $($big: _,)* }: &Self| ();
        let whole = $place.as_mut_ptr();
        #[allow(unsafe_code)]
        // SAFETY: each is a different field of the place, which is borrowed mutably.
        let ($($field,)* $($big,)*) = unsafe {
            ($($crate::in_place::place_of(&raw mut (*whole).$field),)* $($crate::in_place::place_of(&raw mut (*whole).$big),)*)
        };
        $($crate::in_place::fill($field, #[inline(never)] |place| place.write($value));)*
        $($crate::in_place::fill($big, $fill);)*
        #[allow(unsafe_code)]
        // SAFETY: every field has been filled.
        let filled = unsafe { $place.assume_init_mut() };
        filled
    }};
}
pub(crate) use in_place;
