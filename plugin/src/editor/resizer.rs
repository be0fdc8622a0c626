//! Keeps an open window's size, its zoom, the screen and the host's frame in agreement.

use std::cell::Cell;
use std::sync::atomic::Ordering;

use baseview::{WindowContext, WindowSize};
use nice_plug::editor::dpi::NativeSize;

use super::handle::MainThread;
use super::layout::Layout;
use super::platform;
use super::window::{Sizes, Window};

/// The project stores the layout that the user chose, and the window shows that layout fitted to the
/// screen. So opening a project on a small screen does not change what it looks like on a large one.
pub struct Resizer {
    window: WindowContext,
    shared: Window,
    /// None in the app, which has no host.
    host: Option<MainThread>,
    /// The stored layout as it was last seen. The host changes it by restoring a state.
    stored: Cell<Layout>,
    fitted: Cell<Layout>,
    must_resize: Cell<bool>,
    has_been_shown: Cell<bool>,
}

impl Resizer {
    pub fn new(window: WindowContext, shared: Window, host: Option<MainThread>) -> Self {
        let stored = Layout::load(&shared.patch);
        let resizer = Self {
            window,
            shared,
            host,
            stored: stored.into(),
            fitted: stored.into(),
            must_resize: false.into(),
            has_been_shown: false.into(),
        };
        resizer.fit_to_screen();
        if resizer.host.is_none() {
            // The app's window can take its size before it is shown.
            resizer.update();
        }
        resizer
    }

    pub fn zoom(&self) -> f32 {
        self.fitted.get().zoom
    }

    /// Applies the zoom that the user picked, or the largest one that fits the screen.
    pub fn choose_zoom(&self, zoom: f32) {
        self.store(Layout { zoom, ..self.stored.get() });
        self.fit_to_screen();
        self.store(Layout { zoom: self.zoom(), ..self.stored.get() });
    }

    /// Called for every frame. Only by the first has the host put the window on its final screen.
    pub fn on_draw(&self) {
        if !self.has_been_shown.replace(true) {
            self.fit_to_screen();
        }
    }

    pub fn on_resized(&self, size: WindowSize) {
        // Windows reports a minimised window as having no size.
        if size.physical.width == 0 || size.physical.height == 0 {
            return;
        }
        if size.scale_factor != self.shared.scale() {
            return self.fit_to_screen();
        }
        let previous = self.shared.sizes().window.replace(size.logical);
        let was_planned =
            previous.map(|planned| planned.to_physical(size.scale_factor)) == Some(size.physical);
        if !was_planned {
            let layout = Layout::of_window(size.logical, self.zoom());
            self.fitted.set(layout);
            self.store(layout);
        }
    }

    /// Carries out the resizing that has been planned. It is called from the window's timer, because a
    /// host cannot be asked to resize its frame from within the call that opens the editor.
    pub fn update(&self) {
        let stored = Layout::load(&self.shared.patch);
        if self.stored.replace(stored) != stored {
            self.fit_to_screen();
        }
        if !self.must_resize.take() {
            return;
        }
        let Some(size) = self.shared.sizes().window else { return };
        if self.host.is_none() {
            let min = self.shared.sizes().min;
            platform::set_min_size(&self.window, min);
        }
        // baseview tells the host of this. If either refuses, the editor scrolls in the size that it has.
        let _ = self.window.resize(size);
        self.window.request_redraw();
        self.correct_prediction(NativeSize::from_size(size.into(), self.shared.scale()));
    }

    /// A host makes its frame before the window exists, from a size that may turn out to be wrong.
    /// baseview's own correction is lost in a VST3 on Windows, where it comes within `attached`, and it
    /// makes none on X11.
    fn correct_prediction(&self, actual: NativeSize<u32>) {
        let predicted = self.shared.sizes().predicted.take();
        if let Some(host) = &self.host
            && predicted.is_some_and(|predicted| predicted != actual)
        {
            self.shared.sizes().must_tell_host = true;
            host.request_callback();
        }
    }

    fn store(&self, layout: Layout) {
        self.stored.set(layout);
        layout.store(&self.shared.patch);
    }

    /// Plans the window's size for the next `update`. A host that asks for the size gets it at once.
    fn fit_to_screen(&self) {
        let scale = self.window.scale_factor();
        let work_area = platform::work_area(Some(&self.window)).map(|area| area.to_logical(scale));
        let fitted = self.stored.get().fit(work_area);
        self.fitted.set(fitted);
        self.must_resize.set(true);
        self.shared.scale.store(scale, Ordering::Relaxed);
        let mut sizes = self.shared.sizes();
        sizes.window = Some(fitted.window_size());
        sizes.min = fitted.min_window_size(work_area);
    }
}

impl Drop for Resizer {
    fn drop(&mut self) {
        *self.shared.sizes() = Sizes::default();
    }
}
