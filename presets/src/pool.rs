//! Interns large values, so that oscillators and plugin instances with equal audio share one copy.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

/// An interning pool. It holds only weak references, so a value is freed when its last user drops it.
pub(crate) struct Pool<T>(Mutex<Vec<Weak<T>>>);

impl<T: PartialEq> Pool<T> {
    pub const fn new() -> Self {
        Self(Mutex::new(Vec::new()))
    }

    /// Returns the pooled value that equals `value`, or else adds `value` to the pool.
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

/// Locks a cache, and ignores poisoning. No update leaves a cache half changed, so it is still valid after a
/// panic.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
