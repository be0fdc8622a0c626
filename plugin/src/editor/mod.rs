//! The editor's window: egui, painted with OpenGL in a window of baseview's.
//!
//! nice-plug's own egui adapter is not used. It hears of no dropped file, and a panic anywhere in it
//! ends up on the host's thread.

mod bridge;
mod canvas;
mod guard;
mod handle;
mod handler;
mod input;
#[cfg(target_os = "linux")]
mod x11;
mod zoom;

use std::error::Error;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use atomic_float::AtomicF64;
use baseview::WindowSettings;
use baseview::gl::GlConfig;
use nice_plug::context::gui::GuiContext;
use nice_plug::editor::dpi::{LogicalSize, NativeSize, Size};
use nice_plug::editor::{HostMethods, SpawnedEditor};
use nice_plug::prelude::{Editor, ParentWindowHandle, ResizeHint};

use crate::link::Link;
use crate::patch::Patch;
use handle::{Handle, Opened};
use handler::Handler;

/// Makes a new editor for each opening, so that a closed one holds no memory.
#[derive(Clone)]
pub struct Window {
    patch: Arc<Patch>,
    link: Arc<Link>,
    /// Pixels to the point before the zoom, on the screen where the window last was.
    scale: Arc<AtomicF64>,
}

impl Window {
    pub(crate) fn new(patch: Arc<Patch>, link: Arc<Link>) -> Self {
        zoom::last().into_iter().for_each(|zoom| patch.editor_zoom.store(zoom));
        Self { patch, link, scale: Arc::new(1.0.into()) }
    }

    fn zoomed_size(&self) -> Size {
        let zoom = self.patch.editor_zoom.load();
        LogicalSize::<f32>::from(self.patch.editor_size.load().map(|points| f32::from(points) * zoom)).into()
    }
}

fn resize_hint() -> ResizeHint {
    ResizeHint::resizable().with_min_logical_size(Patch::least_window().into())
}

impl Editor for Window {
    type Handle = Handle;

    fn spawn(
        &self,
        parent: Option<ParentWindowHandle>,
        wait_for_parent: bool,
        fallback_scale: Option<f64>,
        context: GuiContext,
        host: Option<HostMethods>,
    ) -> Result<SpawnedEditor<Handle>, Box<dyn Error>> {
        let settings = WindowSettings::new()
            .with_title("Wavedock")
            .with_size(self.zoomed_size())
            .with_min_size::<Size>(Some(LogicalSize::<f32>::from(Patch::least_window()).into()))
            .with_resizable(true)
            .with_parent(parent.as_ref())
            .with_wait_for_parent(wait_for_parent)
            .with_fallback_scale_factor(self.patch.host_scale.load().map(f64::from).or(fallback_scale))
            .with_gl_config(GlConfig::default());
        let shared = self.clone();
        #[cfg(target_os = "linux")]
        let (thread, watcher) = x11::ThreadEnd::new();
        let handler = move |window| {
            #[cfg(target_os = "linux")]
            watcher.watch_this_thread();
            Handler::new(window, shared, context)
        };
        let window = baseview::Window::create_with_host(settings, handler, host.map(handle::host))?;
        let window = Opened {
            window,
            #[cfg(target_os = "linux")]
            _thread: thread,
        };
        Ok(SpawnedEditor { handle: Handle(self.link.clone()), window })
    }

    fn size(&self) -> NativeSize<u32> {
        let host_scale = self.patch.host_scale.load().map(f64::from);
        NativeSize::from_size(self.zoomed_size(), host_scale.unwrap_or(self.scale.load(Ordering::Relaxed)))
    }

    fn resize_hint(&self) -> ResizeHint {
        resize_hint()
    }
}
