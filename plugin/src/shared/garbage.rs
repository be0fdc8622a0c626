//! Deferred freeing: the audio thread may drop a shared value, and another thread frees its memory later.

use basedrop::{Collector, Shared};

/// basedrop's collector, which leaks unless it is emptied and consumed. It is `None` only while that is done.
pub struct Garbage(Option<Collector>);

impl Default for Garbage {
    fn default() -> Self {
        Self(Some(Collector::new()))
    }
}

impl Garbage {
    pub fn share<T: Send + 'static>(&self, value: T) -> Shared<T> {
        Shared::new(&self.0.as_ref().expect("present until dropped").handle(), value)
    }

    /// Frees the values that have been dropped.
    pub fn collect(&mut self) {
        if let Some(collector) = &mut self.0 {
            collector.collect();
        }
    }
}

impl Drop for Garbage {
    fn drop(&mut self) {
        self.collect();
        let _ = self.0.take().map(Collector::try_cleanup);
    }
}
