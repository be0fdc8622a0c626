//! How any thread asks for a frame, without waiting or calling the system.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// A flag that an open window looks at on a timer.
#[derive(Default)]
pub struct Repaint(AtomicBool);

impl Repaint {
    pub fn request(&self) {
        self.0.store(true, Relaxed);
    }

    pub(super) fn take(&self) -> bool {
        self.0.swap(false, Relaxed)
    }
}
