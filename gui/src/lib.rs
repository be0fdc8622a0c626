//! The Wavedock editor: controls generated from the parameter table, and pictures of what they do.
//!
//! The editor reaches the sound only through the [`Host`] trait, so it can be tested without a DAW.
//! Each module uses only those listed before it:
//!
//! | module | holds |
//! |---|---|
//! | `session`, `host` | the interface to the plugin |
//! | `size`, `fonts`, `theme` | the window's size, fonts, colours and spacing |
//! | `model` | the editor's state and every edit that it can make, with no egui types |
//! | `widgets` | knobs, buttons and plots that know nothing of parameters or presets |
//! | `view` | the window, which lays out widgets and connects them to the model |
//!
//! Only what the plugin needs is public. The crate is not published, and promises no stable API.

mod fonts;
mod host;
mod model;
mod session;
mod size;
mod theme;
mod view;
mod widgets;

use wavedock_presets::Library;

pub use host::{Activity, App, Controller, Device, Host};
pub use model::names::{full_name, unit_name};
pub use session::Session;
pub use size::{MIN_SIZE, SIZE, ZOOM};
pub use theme::install as install_theme;

use model::Model;
use view::{PictureCache, Window};

/// One open editor. Dropping it ends any gesture and releases any note that it holds.
pub struct Editor<H: Host> {
    model: Model<H>,
    window: Window,
    cache: PictureCache,
}

impl<H: Host> Editor<H> {
    /// Opens an editor on the host's sound. Presets are browsed and saved in `library`.
    pub fn new(host: H, library: Library) -> Self {
        Self { model: Model::new(host, library), window: Window::default(), cache: PictureCache::default() }
    }

    /// Draws one frame, filling `ui`. If that is smaller than [`MIN_SIZE`], the editor scrolls.
    pub fn show(&mut self, ui: &mut egui::Ui) {
        self.model.refresh();
        let available = ui.available_size();
        let min_size = egui::Vec2::from(MIN_SIZE.map(f32::from));
        let fits = (min_size - available).max_elem() < 1.0;
        if fits {
            self.window.show(ui, &mut self.model, &mut self.cache);
        } else {
            egui::ScrollArea::both().show(ui, |ui| {
                let (_, rect) = ui.allocate_space(available.max(min_size));
                let mut ui = ui.new_child(egui::UiBuilder::new().max_rect(rect));
                self.window.show(&mut ui, &mut self.model, &mut self.cache);
            });
        }
    }

    /// Reports a file that was dropped on the window. The next frame opens it at the pointer's position.
    pub fn drop_file(&mut self, path: std::path::PathBuf) {
        self.window.dropped_file = Some(path);
    }

    /// The host that was passed to [`new`](Self::new).
    pub fn host_mut(&mut self) -> &mut H {
        &mut self.model.host
    }
}
