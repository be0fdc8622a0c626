//! An empty card, and its title.

use egui::{RichText, Ui, Vec2, vec2};
use wavedock_dsp::param::Kind;

use crate::theme;
use crate::view::common::colors::kind_color;

/// The space between the items in a card.
pub const SPACING: Vec2 = vec2(6.0, 5.0);

/// Shows `contents` in a card that fills the available width.
pub fn card<R>(ui: &mut Ui, contents: impl FnOnce(&mut Ui) -> R) -> R {
    let filled = |ui: &mut Ui| {
        ui.take_available_width();
        ui.spacing_mut().item_spacing = SPACING;
        contents(ui)
    };
    theme::card().show(ui, filled).inner
}

/// Shows a card's title, in the colour of a kind of unit.
pub fn title(ui: &mut Ui, text: &str, kind: Kind) {
    ui.label(RichText::new(text).font(theme::TITLE).color(kind_color(kind)));
    ui.add_space(2.0);
}
