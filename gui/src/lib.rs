//! The Wavedock editor: controls made from the parameter table, and pictures of what they do.
//!
//! It reaches the sound only through [`Host`], so it is tested without a DAW. `model` holds what
//! the editor knows and does, and has no egui types; `view` lays it out, from `widgets`.
//!
//! What is public is only what the plugin needs. The crate is not published, and promises no stable API.

mod fonts;
mod host;
mod model;
mod session;
mod theme;
mod view;
mod widgets;

use wavedock_presets::Library;

pub use host::{Activity, App, Controller, Device, Host};
pub use model::names::{full_name, unit_name};
pub use session::Session;
pub use theme::install as install_theme;

use model::Model;
use view::{Pictures, View};

/// The window's width and height in points, until the user changes them.
pub const SIZE: [u16; 2] = [1200, 780];
/// The smallest size at which everything fits. A smaller window scrolls.
pub const MIN_SIZE: [u16; 2] = [1140, 700];

/// How far the window can be zoomed out and in. The zoom is that of the egui context.
pub const ZOOM: std::ops::RangeInclusive<f32> = 0.75..=2.0;

/// One open editor. Dropping it ends any gesture and releases any key that it holds.
pub struct Editor<H: Host> {
    model: Model<H>,
    view: View,
    pictures: Pictures,
}

impl<H: Host> Editor<H> {
    /// It browses and saves in `library`.
    pub fn new(host: H, library: Library) -> Self {
        Self { model: Model::new(host, library), view: View::default(), pictures: Pictures::default() }
    }

    /// Draws one frame, in all of `ui`.
    pub fn show(&mut self, ui: &mut egui::Ui) {
        self.model.refresh();
        let (room, least) = (ui.available_size(), egui::Vec2::from(MIN_SIZE.map(f32::from)));
        if (least - room).max_elem() < 1.0 {
            return self.view.show(ui, &mut self.model, &mut self.pictures);
        }
        egui::ScrollArea::both().show(ui, |ui| {
            let (_, whole) = ui.allocate_space(room.max(least));
            let mut ui = ui.new_child(egui::UiBuilder::new().max_rect(whole));
            self.view.show(&mut ui, &mut self.model, &mut self.pictures);
        });
    }

    /// Takes a file that was dropped where the pointer is, in the next frame.
    pub fn drop_file(&mut self, path: std::path::PathBuf) {
        self.view.dropped = Some(path);
    }

    /// The host that it was given.
    pub fn host_mut(&mut self) -> &mut H {
        &mut self.model.host
    }
}
