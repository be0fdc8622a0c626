//! Memory that the audio thread may let go of, and another thread frees.

use basedrop::{Collector, Shared};

/// basedrop's collector, which leaks unless it is emptied and taken apart. It is `None` only then.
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

    pub fn collect(&mut self) {
        self.0.iter_mut().for_each(Collector::collect);
    }
}

impl Drop for Garbage {
    fn drop(&mut self) {
        self.collect();
        let _ = self.0.take().map(Collector::try_cleanup);
    }
}
