//! Ends nice-plug's worker thread, which can abort a Linux host.
//!
//! While the editor is closed, each automated value sends that thread a note for the editor. The thread
//! quits if the instance has gone meanwhile, and panics if the editor is opening. Either way, removing
//! the last instance then fails to stop it, which aborts. Wavedock has no other work for it.

use std::sync::Once;

use nice_plug::wrapper::vst3::Wrapper;

use crate::Wavedock;
use crate::export::with_patch;
use crate::host::Request;

/// All instances share the thread, so one that is never removed keeps any from trying to stop it.
pub fn end() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| {
        let (keeper, patch) = with_patch(Wrapper::<Wavedock>::new);
        if let Some(executor) = patch.host.executor.get() {
            executor.execute_background(Request::EndWorker);
        }
        std::mem::forget(keeper);
    });
}
