//! What the host does to an open window, and what the window asks of the host.

use std::sync::Arc;

use baseview::host::{Host, HostCallbacks, HostMainThreadCaller};
use baseview::{Error, HandlerError, Window, WindowSize};
use nice_plug::editor::dpi::NativeSize;
use nice_plug::editor::{self, EditorHandle, HostMethods, ParentWindowHandle};

use crate::link::Link;

/// An open window. Dropping it closes it.
pub struct Opened {
    pub(super) window: Window,
    /// After the window, whose end it waits for.
    #[cfg(target_os = "linux")]
    pub(super) _thread: super::x11::ThreadEnd,
}

pub struct Handle(pub(super) Arc<Link>);

impl EditorHandle for Handle {
    type Window = Opened;
    type Error = Error;

    fn run_until_closed(opened: Opened) -> Result<(), Error> {
        opened.window.run_until_closed()
    }

    fn set_parent(&self, parent: ParentWindowHandle, opened: &Opened) -> Result<(), Error> {
        opened.window.set_parent(&parent)
    }

    fn show(&self, opened: &Opened) -> Result<(), Error> {
        opened.window.show().inspect(|()| self.0.repaint.request())
    }

    fn hide(&self, opened: &Opened) -> Result<(), Error> {
        opened.window.hide()
    }

    fn set_size(&self, size: NativeSize<u32>, opened: &Opened) -> Result<(), Error> {
        opened.window.resize(size)
    }

    fn adjust_size(&self, wanted: NativeSize<u32>, opened: &Opened) -> Option<NativeSize<u32>> {
        let WindowSize { logical, physical, scale_factor, .. } = opened.window.size();
        let present = NativeSize::from_logical_or_physical(logical, physical);
        Some(super::resize_hint().adjust_size(wanted, present, scale_factor))
    }

    fn set_fallback_scale_factor(&self, scale: f64, opened: &Opened) -> Result<(), Error> {
        opened.window.suggest_fallback_scale_factor(scale)
    }

    fn host_main_thread_callback(&self, opened: &Opened) {
        opened.window.host_main_thread_callback();
    }

    fn state_changed(&self) {
        self.0.repaint.request();
    }

    fn param_value_changed(&self, _: &str, _: f32) {
        self.0.repaint.request();
    }

    fn param_modulation_changed(&self, _: &str, _: f32) {
        self.0.repaint.request();
    }
}

/// One of nice-plug's ways to the host, as baseview wants it.
struct Relay<T: ?Sized>(Box<T>);

impl HostCallbacks for Relay<dyn editor::HostCallbacks> {
    fn request_resize(&mut self, size: WindowSize) -> Result<(), HandlerError> {
        self.0.request_resize(size.physical.into(), size.scale_factor).map_err(HandlerError::from_boxed)
    }

    fn destroyed(&mut self) {
        self.0.destroyed();
    }
}

impl HostMainThreadCaller for Relay<dyn editor::HostMainThreadCaller> {
    fn call_main_thread(&mut self) {
        self.0.call_main_thread();
    }
}

pub(super) fn host(methods: HostMethods) -> Host {
    Host::new().with_callbacks(Relay(methods.callbacks)).with_main_thread(Relay(methods.main_thread_caller))
}
