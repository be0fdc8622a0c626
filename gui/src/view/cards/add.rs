//! The buttons that add a unit, such as `+ Filter`.

use egui::{Ui, Vec2, vec2};
use wavedock_dsp::param::Kind;

use crate::host::Host;
use crate::model::Model;
use crate::theme;
use crate::widgets::buttons::outline_button;

/// A button that adds the next unit of a kind. It is hidden when they are all in use.
pub fn add_button<H: Host>(ui: &mut Ui, model: &mut Model<H>, kind: Kind, size: Vec2) {
    if let Some(unit) = model.unused_unit(kind)
        && outline_button(ui, size, &format!("+ {}", kind.title())).clicked()
    {
        model.add_unit(unit);
    }
}

/// A row of such buttons, which share the available width.
pub fn add_buttons<H: Host>(ui: &mut Ui, model: &mut Model<H>, kinds: &[Kind]) {
    let available: Vec<_> = kinds.iter().filter(|&&kind| model.unused_unit(kind).is_some()).collect();
    let width = ((ui.available_width() + theme::GAP) / available.len() as f32 - theme::GAP).floor();
    ui.horizontal(|ui| {
        for &kind in available {
            add_button(ui, model, kind, vec2(width, theme::ROW));
        }
    });
}
