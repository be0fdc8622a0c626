//! Edits of short lists that avoid `memmove`, which would take 1.5 KiB of a microcontroller's flash.

use arrayvec::ArrayVec;

/// Keeps only the items for which `wanted` is true, in their original order.
pub(crate) fn retain<T: Copy, const N: usize>(list: &mut ArrayVec<T, N>, wanted: impl Fn(&T) -> bool) {
    let mut kept = 0;
    for index in 0..list.len() {
        list[kept] = list[index];
        kept += usize::from(wanted(&list[index]));
    }
    list.truncate(kept);
}

/// Inserts `item` into a list that is sorted by `key`, after any items with an equal key. The list must not
/// be full.
pub(crate) fn insert_sorted<T, const N: usize>(
    list: &mut ArrayVec<T, N>,
    mut item: T,
    key: impl Fn(&T) -> u8,
) {
    let own = key(&item);
    for later in list.iter_mut().filter(|other| key(other) > own) {
        core::mem::swap(later, &mut item);
    }
    list.push(item);
}
