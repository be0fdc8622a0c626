//! Lets any thread ask the editor for a new frame, without waiting or calling the system.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// A flag that an open window polls on a timer.
#[derive(Default)]
pub struct Repaint(AtomicBool);

impl Repaint {
    pub fn request(&self) {
        self.0.store(true, Relaxed);
    }

    /// Whether a frame has been requested since the last call.
    pub fn take(&self) -> bool {
        self.0.swap(false, Relaxed)
    }
}
