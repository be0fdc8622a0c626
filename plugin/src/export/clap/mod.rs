//! The CLAP: nice-plug's, with some of its functions replaced.

mod callbacks;
mod entry;
mod events;
mod extensions;
mod process;

use std::ffi::{CStr, c_char, c_void};
use std::ptr;
use std::sync::atomic::AtomicU32;
use std::sync::{Arc, OnceLock};

use clap_sys::ext::gui::{CLAP_EXT_GUI, clap_plugin_gui};
use clap_sys::ext::params::{CLAP_EXT_PARAMS, clap_plugin_params};
use clap_sys::ext::render::CLAP_EXT_RENDER;
use clap_sys::ext::state::{CLAP_EXT_STATE, clap_plugin_state};
use clap_sys::ext::state_context::CLAP_EXT_STATE_CONTEXT;
use clap_sys::ext::tail::CLAP_EXT_TAIL;
use clap_sys::host::clap_host;
use clap_sys::plugin::clap_plugin;
use nice_plug::wrapper::clap::Wrapper;

use crate::guard::guarded;
use crate::shared::patch::Patch;
use crate::wrapped::Wavedock;
use callbacks::Callbacks;
use entry::is;

const COMPLETE: &str = "nice-plug has every function";

/// One CLAP instance. The `inner` fields hold nice-plug's functions, and the others hold what the host is given.
///
/// `outer` is the first field, so the host's pointer to it is also a pointer to this. nice-plug's functions
/// accept that pointer in place of their own, because they read only its `plugin_data`.
#[repr(C)]
struct Instance {
    outer: clap_plugin,
    inner: clap_plugin,
    inner_gui: clap_plugin_gui,
    inner_params: clap_plugin_params,
    inner_state: clap_plugin_state,
    gui: clap_plugin_gui,
    params: clap_plugin_params,
    wrapper: Arc<Wrapper<Wavedock>>,
    patch: Arc<Patch>,
    host: *const clap_host,
    /// A host may not be asked for its extensions before `init`.
    callbacks: OnceLock<Callbacks>,
    /// The tail length that the host was last told of.
    announced_tail: AtomicU32,
}

impl Instance {
    /// # Safety
    ///
    /// `host` outlives the instance.
    unsafe fn create(host: *const clap_host) -> *const clap_plugin {
        let patch = Arc::<Patch>::default();
        // SAFETY: the caller's promise.
        let wrapper = super::wrap_with(&patch, &Arc::default(), || unsafe { Wrapper::<Wavedock>::new(host) });
        let inner = *wrapper.clap_plugin.borrow();
        // SAFETY: nice-plug always has these extensions, and their names fix their types.
        let (inner_gui, inner_params, inner_state) = unsafe {
            let get = |id: &CStr| inner.get_extension.expect(COMPLETE)(&inner, id.as_ptr());
            (*get(CLAP_EXT_GUI).cast(), *get(CLAP_EXT_PARAMS).cast(), *get(CLAP_EXT_STATE).cast())
        };
        let outer = clap_plugin {
            init: Some(init),
            destroy: Some(destroy),
            process: Some(process::process),
            get_extension: Some(extension),
            ..inner
        };
        let instance = Self {
            outer,
            inner,
            inner_gui,
            inner_params,
            inner_state,
            gui: extensions::gui(inner_gui),
            params: extensions::params(inner_params),
            wrapper,
            patch,
            host,
            callbacks: OnceLock::new(),
            announced_tail: 0.into(),
        };
        Box::into_raw(Box::new(instance)).cast()
    }

    /// # Safety
    ///
    /// `plugin` came from `create`, and has not been destroyed.
    unsafe fn of<'a>(plugin: *const clap_plugin) -> &'a Self {
        // SAFETY: the caller's promise.
        unsafe { &*plugin.cast() }
    }
}

unsafe extern "C" fn init(plugin: *const clap_plugin) -> bool {
    // SAFETY: the host passes its instance, and this is `init`.
    unsafe {
        let this = Instance::of(plugin);
        let callbacks = *this.callbacks.get_or_init(|| Callbacks::of(this.host));
        let _ = this.patch.host.answer.set(Box::new(move |request| callbacks.answer(request)));
        this.inner.init.expect(COMPLETE)(plugin)
    }
}

unsafe extern "C" fn destroy(plugin: *const clap_plugin) {
    // SAFETY: the host gives up the box that `create` made.
    guarded(|| drop(unsafe { Box::from_raw(plugin.cast::<Instance>().cast_mut()) }));
}

unsafe extern "C" fn extension(plugin: *const clap_plugin, id: *const c_char) -> *const c_void {
    // SAFETY: the host passes its instance and a C string.
    unsafe {
        let this = Instance::of(plugin);
        if is(id, CLAP_EXT_PARAMS) {
            (&raw const this.params).cast()
        } else if is(id, CLAP_EXT_STATE) {
            (&raw const extensions::STATE).cast()
        } else if is(id, CLAP_EXT_STATE_CONTEXT) {
            (&raw const extensions::STATE_CONTEXT).cast()
        } else if is(id, CLAP_EXT_TAIL) {
            (&raw const extensions::TAIL).cast()
        } else if is(id, CLAP_EXT_GUI) {
            (&raw const this.gui).cast()
        } else if is(id, CLAP_EXT_RENDER) {
            // An offline render sounds the same as a real-time one, but nice-plug would ask for a restart.
            ptr::null()
        } else {
            this.inner.get_extension.expect(COMPLETE)(plugin, id)
        }
    }
}
