//! Waits for a closed window's thread to end.
//!
//! baseview does not always wait, so the thread could run on while the host destroys the parent window or
//! unloads the plugin.

use std::cell::Cell;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::Duration;

/// A thread that is stuck must not hang the host too.
const TIMEOUT: Duration = Duration::from_secs(5);

/// Dropping this waits until its `Watcher` has been dropped.
pub struct ThreadEnd(Receiver<()>);

/// Lives in the window thread's local storage, so it is dropped when that thread ends.
pub struct Watcher(#[expect(dead_code, reason = "only ever dropped")] Sender<()>);

impl ThreadEnd {
    pub fn new() -> (Self, Watcher) {
        let (sender, receiver) = channel();
        (Self(receiver), Watcher(sender))
    }
}

impl Watcher {
    pub fn watch_this_thread(self) {
        thread_local!(static WATCHER: Cell<Option<Watcher>> = const { Cell::new(None) });
        WATCHER.set(Some(self));
    }
}

impl Drop for ThreadEnd {
    fn drop(&mut self) {
        let _ = self.0.recv_timeout(TIMEOUT);
    }
}
