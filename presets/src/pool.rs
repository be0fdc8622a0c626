//! One copy of equal things, however many oscillators and plugin instances hold them.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

/// Hands out shared values, and keeps none of them alive.
pub(crate) struct Pool<T>(Mutex<Vec<Weak<T>>>);

impl<T: PartialEq> Pool<T> {
    pub const fn new() -> Self {
        Self(Mutex::new(Vec::new()))
    }

    pub fn share(&self, value: T) -> Arc<T> {
        let mut known = lock(&self.0);
        known.retain(|weak| weak.strong_count() > 0);
        known.iter().filter_map(Weak::upgrade).find(|other| **other == value).unwrap_or_else(|| {
            let shared = Arc::new(value);
            known.push(Arc::downgrade(&shared));
            shared
        })
    }
}

/// A cache stays usable after a panic elsewhere, since no step leaves it half changed.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
