//! The functions of a CLAP host that nice-plug gives a plugin no way to call.

use std::ffi::CStr;

use clap_sys::ext::gui::CLAP_EXT_GUI;
use clap_sys::ext::params::{CLAP_EXT_PARAMS, CLAP_PARAM_RESCAN_VALUES, clap_host_params};
use clap_sys::ext::state::{CLAP_EXT_STATE, clap_host_state};
use clap_sys::ext::tail::{CLAP_EXT_TAIL, clap_host_tail};
use clap_sys::host::clap_host;

use crate::shared::host::Request;

type Callback = Option<unsafe extern "C" fn(*const clap_host)>;

#[derive(Clone, Copy)]
pub struct Callbacks {
    host: *const clap_host,
    request_process: Callback,
    mark_dirty: Callback,
    tail_changed: Callback,
    rescan: Option<unsafe extern "C" fn(*const clap_host, u32)>,
    /// Whether the host has its side of the GUI extension.
    pub has_windows: bool,
}

// SAFETY: the pointer is only handed back to the host, on the thread that each function asks for.
unsafe impl Send for Callbacks {}
// SAFETY: as above.
unsafe impl Sync for Callbacks {}

impl Callbacks {
    /// # Safety
    ///
    /// The plugin is in `init` or later, and the result is not used once it is destroyed.
    pub unsafe fn of(host: *const clap_host) -> Self {
        // SAFETY: the host is alive, and an extension's name fixes its type.
        unsafe {
            let extension =
                |id: &CStr| (*host).get_extension.map_or(std::ptr::null(), |get| get(host, id.as_ptr()));
            let state = extension(CLAP_EXT_STATE).cast::<clap_host_state>().as_ref();
            let tail = extension(CLAP_EXT_TAIL).cast::<clap_host_tail>().as_ref();
            let params = extension(CLAP_EXT_PARAMS).cast::<clap_host_params>().as_ref();
            Self {
                host,
                request_process: (*host).request_process,
                mark_dirty: state.and_then(|state| state.mark_dirty),
                tail_changed: tail.and_then(|tail| tail.changed),
                rescan: params.and_then(|params| params.rescan),
                has_windows: !extension(CLAP_EXT_GUI).is_null(),
            }
        }
    }

    /// Call this only on the main thread.
    pub fn answer(&self, request: Request) {
        match request {
            Request::MarkModified => self.call(self.mark_dirty),
            Request::Wake => self.call(self.request_process),
            Request::RescanValues if let Some(rescan) = self.rescan => {
                // SAFETY: the promise made to `of`.
                unsafe { rescan(self.host, CLAP_PARAM_RESCAN_VALUES) }
            }
            _ => {}
        }
    }

    /// Says that the tail length has changed. Call this only on the audio thread.
    pub fn announce_tail(&self) {
        self.call(self.tail_changed);
    }

    fn call(&self, callback: Callback) {
        if let Some(callback) = callback {
            // SAFETY: the promise made to `of`.
            unsafe { callback(self.host) }
        }
    }
}
