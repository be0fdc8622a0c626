//! The editor's window: egui, painted with OpenGL in a baseview window.
//!
//! nice-plug's own egui adapter is not used, because it does not report dropped files, and it passes
//! a panic on to the host's thread.

mod bridge;
mod canvas;
mod guard;
mod handle;
mod handler;
mod input;
mod layout;
mod platform;
mod resizer;
mod window;
mod zoom;

use std::error::Error;

use baseview::WindowSettings;
use baseview::gl::GlConfig;
use nice_plug::context::gui::GuiContext;
use nice_plug::editor::dpi::NativeSize;
use nice_plug::editor::{HostMethods, SpawnedEditor};
use nice_plug::prelude::{Editor, ParentWindowHandle, PluginApi, ResizeHint};

use crate::guard::contained;
use handle::{Handle, HostCalls, Opened};
use handler::Handler;
use layout::Layout;
#[cfg(all(windows, feature = "standalone"))]
pub use platform::show_error_unless_in_terminal;
pub use window::Window;

impl Window {
    fn open(
        &self,
        settings: WindowSettings,
        context: GuiContext,
        host: Option<HostMethods>,
    ) -> Result<Opened, String> {
        platform::check_support()?;
        let host = host.map(HostCalls::new);
        let main_thread = host.as_ref().map(HostCalls::main_thread);
        let shared = self.clone();
        #[cfg(target_os = "linux")]
        let (thread, watcher) = platform::ThreadEnd::new();
        let make_handler = move |window| {
            #[cfg(target_os = "linux")]
            watcher.watch_this_thread();
            Handler::new(window, shared, context, main_thread)
        };
        let for_baseview = host.as_ref().map(HostCalls::for_baseview);
        let create = || baseview::Window::create_with_host(settings, make_handler, for_baseview);
        let window = contained(create)?.map_err(|error| platform::explain_failure(&error.to_string()))?;
        Ok(Opened {
            window,
            host,
            #[cfg(target_os = "linux")]
            _thread: thread,
        })
    }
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
        // baseview is given no minimum size, because it could not be changed when the zoom changes.
        let settings = WindowSettings::new()
            .with_title("Wavedock")
            .with_size(Layout::load(&self.patch).fit(None).window_size())
            .with_resizable(true)
            .with_parent(parent.as_ref())
            .with_wait_for_parent(wait_for_parent)
            .with_fallback_scale_factor(self.patch.host_scale.load().map(f64::from).or(fallback_scale))
            .with_gl_config(GlConfig::default());
        let is_app = context.plugin_api() == PluginApi::Standalone;
        match self.open(settings, context, host) {
            Err(message) if !is_app => Err(message.into()),
            // If this call failed in the app, nice-plug would run on for ever without a window.
            // So the app's failure is reported later, by `Handle::run_until_closed`.
            window => Ok(SpawnedEditor { handle: Handle(self.clone()), window }),
        }
    }

    fn size(&self) -> NativeSize<u32> {
        if let Some(size) = self.sizes().window {
            return NativeSize::from_size(size.into(), self.scale());
        }
        let scale = self.patch.host_scale.load().map_or(self.scale(), f64::from);
        let work_area = platform::work_area(None).map(|area| area.to_logical(scale));
        let size = Layout::load(&self.patch).fit(work_area).window_size();
        let size = NativeSize::from_size(size.into(), scale);
        self.sizes().predicted = Some(size);
        size
    }

    /// Hosts learn the minimum size from `Handle::adjust_size`.
    fn resize_hint(&self) -> ResizeHint {
        ResizeHint::resizable()
    }
}
