//! Ends nice-plug's worker thread, which can abort a Linux host.
//!
//! nice-plug sends that thread whatever is meant for the main thread and has no other way there, such as a note
//! for the editor when a host sets a value from another thread. The worker quits if the instance has gone
//! meanwhile, and panics if the editor is opening. Either way, removing the last instance then fails to stop
//! it, which aborts. Wavedock has no other work for it.

use std::sync::{Arc, Once};

use nice_plug::wrapper::vst3::Wrapper;

use crate::export::wrap_with;
use crate::shared::host::Request;
use crate::wrapped::Wavedock;

/// All instances share the thread, so one instance that is never removed keeps any from trying to stop it.
pub fn end() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| {
        let patch = Arc::default();
        let keeper = wrap_with(&patch, &Arc::default(), Wrapper::<Wavedock>::new);
        if let Some(post) = patch.host.post.get() {
            post(Request::EndWorker);
        }
        std::mem::forget(keeper);
    });
}
