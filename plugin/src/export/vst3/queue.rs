//! Sorts any number of items in a fixed amount of memory, since the audio thread may not allocate.

/// Yields the items of a source in the order of their keys, which must all differ.
///
/// If they do not all fit, it keeps the earliest, and reads the source again when those have been taken.
pub struct SortedQueue<K, T> {
    /// Sorted with the earliest last, so that it is cheap to take.
    items: Vec<(K, T)>,
    /// What the next reading of the source must do.
    refill: Refill<K>,
}

#[derive(Clone, Copy)]
enum Refill<K> {
    FromStart,
    /// The items from this key on were left out of the last reading.
    From(K),
    Finished,
}

impl<K: Copy + Ord, T> SortedQueue<K, T> {
    /// `capacity` is at least 2.
    pub fn new(capacity: usize) -> Self {
        Self { items: Vec::with_capacity(capacity), refill: Refill::Finished }
    }

    /// Prepares for a new source.
    pub fn restart(&mut self) {
        self.items.clear();
        self.refill = Refill::FromStart;
    }

    /// The next item. `read` passes every item of the source to its argument, the same ones each time.
    pub fn pop(&mut self, read: impl FnOnce(&mut dyn FnMut(K, T))) -> Option<(K, T)> {
        if self.items.is_empty() {
            match self.refill {
                Refill::FromStart => self.fill(None, read),
                Refill::From(first) => self.fill(Some(first), read),
                Refill::Finished => {}
            }
        }
        self.items.pop()
    }

    fn fill(&mut self, first: Option<K>, read: impl FnOnce(&mut dyn FnMut(K, T))) {
        let items = &mut self.items;
        let mut first_left_out = None;
        read(&mut |key, item| {
            if first.is_some_and(|first| key < first) {
                return;
            }
            if items.len() == items.capacity() {
                // The later half makes way, and waits for the next reading.
                let half = items.len() / 2;
                let (_, middle, _) = items.select_nth_unstable_by_key(half, |&(key, _)| key);
                first_left_out = Some(middle.0);
                items.truncate(half);
            }
            if first_left_out.is_none_or(|left_out| key < left_out) {
                items.push((key, item));
            }
        });
        items.sort_unstable_by_key(|&(key, _)| std::cmp::Reverse(key));
        self.refill = first_left_out.map_or(Refill::Finished, Refill::From);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_item_comes_once_and_in_order_however_few_fit() {
        for capacity in [2, 3, 16, 101, 500] {
            // Multiples of 37 modulo the prime 101 visit every number below it, out of order.
            let source =
                |add: &mut dyn FnMut(usize, ())| (0..101).for_each(|index| add(index * 37 % 101, ()));
            let mut queue = SortedQueue::new(capacity);
            queue.restart();
            assert!(std::iter::from_fn(|| queue.pop(source)).map(|(key, ())| key).eq(0..101), "{capacity}");
            assert_eq!(queue.items.capacity(), capacity);
        }
    }
}
