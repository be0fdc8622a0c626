//! The list of zoom factors.

use egui::{Response, Ui};

use crate::size::ZOOM;
use crate::widgets::picker::Picker;

/// Shows the list, which opens from `button`. With `None`, it draws a button of its own.
pub fn picker(ui: &mut Ui, button: Option<&Response>) {
    let percent = |zoom: f32| format!("{:.0}%", 100.0 * zoom);
    let zooms = [0.75, 0.9, 1.0, 1.1, 1.25, 1.5, 1.75, 2.0].into_iter().filter(|zoom| ZOOM.contains(zoom));
    let picker =
        Picker { name: "Zoom", caption: "", text: &percent(ui.ctx().zoom_factor()), width: Some(66.0) };
    let items = || zooms.map(|zoom| (zoom, percent(zoom))).collect();
    let picked = match button {
        Some(button) => picker.show_under(button, items),
        None => picker.show(ui, items).1,
    };
    if let Some(zoom) = picked {
        ui.ctx().set_zoom_factor(zoom);
    }
}
