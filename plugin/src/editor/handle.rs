//! The calls between the host and an open window, in both directions.

use std::cell::RefCell;
use std::io;
use std::rc::Rc;
use std::sync::{Arc, Mutex, PoisonError};

use baseview::host::{Host, HostCallbacks, HostMainThreadCaller};
use baseview::{HandlerError, WindowSize};
use nice_plug::editor::dpi::{NativeSize, Size};
use nice_plug::editor::{self, EditorHandle, HostMethods, ParentWindowHandle};

use super::platform;
use super::window::Window;

/// An open window. Dropping it closes it.
pub struct Opened {
    pub(super) window: baseview::Window,
    pub(super) host: Option<HostCalls>,
    /// Dropping this waits for the window's thread to end, so it is declared after the window.
    #[cfg(target_os = "linux")]
    pub(super) _thread: platform::ThreadEnd,
}

/// The window, or why it could not be opened. Only the app keeps a failure in this way.
type Attempt = Result<Opened, String>;

/// Calls the window, and turns any failure into an error that nice-plug can log.
fn call(
    attempt: &Attempt,
    work: impl FnOnce(&baseview::Window) -> Result<(), baseview::Error>,
) -> io::Result<()> {
    let opened = attempt.as_ref().map_err(|message| io::Error::other(message.as_str()))?;
    work(&opened.window).map_err(|error| io::Error::other(error.to_string()))
}

/// Receives the host's calls to the window.
pub struct Handle(pub(super) Window);

impl EditorHandle for Handle {
    type Window = Attempt;
    type Error = io::Error;

    fn run_until_closed(attempt: Attempt) -> io::Result<()> {
        let result = attempt.and_then(|opened| {
            opened.window.run_until_closed().map_err(|error| format!("Wavedock's window failed: {error}"))
        });
        #[cfg(feature = "standalone")]
        if let Err(message) = &result {
            crate::app::report_window_failure(message);
            return Ok(());
        }
        result.map_err(io::Error::other)
    }

    fn set_parent(&self, parent: ParentWindowHandle, attempt: &Attempt) -> io::Result<()> {
        // On Windows, this is when a CLAP's window and its OpenGL context are created. If that fails, baseview
        // tells the host at once, and a host that destroyed the editor within this call would abort in
        // nice-plug. Holding the callbacks keeps them silent, and the host learns from the error instead.
        let host = attempt.as_ref().ok().and_then(|opened| opened.host.as_ref());
        let _silenced = host.map(|host| host.callbacks.0.try_borrow_mut());
        call(attempt, |window| window.set_parent(&parent))
            .map_err(|error| io::Error::other(platform::explain_failure(&error.to_string())))
    }

    fn show(&self, attempt: &Attempt) -> io::Result<()> {
        call(attempt, baseview::Window::show)?;
        self.0.link.repaint.request();
        Ok(())
    }

    fn hide(&self, attempt: &Attempt) -> io::Result<()> {
        call(attempt, baseview::Window::hide)
    }

    fn set_size(&self, size: NativeSize<u32>, attempt: &Attempt) -> io::Result<()> {
        call(attempt, |window| window.resize(size))
    }

    fn adjust_size(&self, wanted: NativeSize<u32>, _: &Attempt) -> Option<NativeSize<u32>> {
        let min = NativeSize::<u32>::from_size(self.0.sizes().min.into(), self.0.scale());
        Some(NativeSize::new(wanted.width.max(min.width), wanted.height.max(min.height)))
    }

    fn set_fallback_scale_factor(&self, scale: f64, attempt: &Attempt) -> io::Result<()> {
        call(attempt, |window| window.suggest_fallback_scale_factor(scale))
    }

    fn host_main_thread_callback(&self, attempt: &Attempt) {
        let Ok(opened) = attempt else { return };
        opened.window.host_main_thread_callback();
        let must_tell_host = std::mem::take(&mut self.0.sizes().must_tell_host);
        let size = self.0.sizes().window;
        if must_tell_host
            && let Some(size) = size
            && let Some(host) = &opened.host
        {
            // Nothing more can be done for a host that refuses.
            let _ = host.callbacks.resize(size.into(), self.0.scale());
        }
    }

    fn state_changed(&self) {
        self.0.link.repaint.request();
    }

    fn param_value_changed(&self, _: &str, _: f32) {
        self.0.link.repaint.request();
    }

    fn param_modulation_changed(&self, _: &str, _: f32) {
        self.0.link.repaint.request();
    }
}

/// nice-plug's ways of calling the host, shared between baseview and our own code.
pub(super) struct HostCalls {
    callbacks: Callbacks,
    main_thread: MainThread,
}

impl HostCalls {
    pub fn new(methods: HostMethods) -> Self {
        Self {
            callbacks: Callbacks(Rc::new(RefCell::new(methods.callbacks))),
            main_thread: MainThread(Arc::new(Mutex::new(methods.main_thread_caller))),
        }
    }

    pub fn main_thread(&self) -> MainThread {
        self.main_thread.clone()
    }

    pub fn for_baseview(&self) -> Host {
        Host::new().with_callbacks(self.callbacks.clone()).with_main_thread(self.main_thread())
    }
}

/// A host may call back into the window from within one of these calls. A second call is then skipped.
#[derive(Clone)]
struct Callbacks(Rc<RefCell<Box<dyn editor::HostCallbacks>>>);

impl Callbacks {
    fn resize(&self, size: Size, scale: f64) -> Result<(), HandlerError> {
        let Ok(mut host) = self.0.try_borrow_mut() else { return Ok(()) };
        host.request_resize(size, scale).map_err(HandlerError::from_boxed)
    }
}

impl HostCallbacks for Callbacks {
    fn request_resize(&mut self, size: WindowSize) -> Result<(), HandlerError> {
        self.resize(size.physical.into(), size.scale_factor)
    }

    fn destroyed(&mut self) {
        if let Ok(mut host) = self.0.try_borrow_mut() {
            host.destroyed();
        }
    }
}

/// Asks the host to call `Handle::host_main_thread_callback`.
#[derive(Clone)]
pub struct MainThread(Arc<Mutex<Box<dyn editor::HostMainThreadCaller>>>);

impl MainThread {
    pub fn request_callback(&self) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).call_main_thread();
    }
}

impl HostMainThreadCaller for MainThread {
    fn call_main_thread(&mut self) {
        self.request_callback();
    }
}
