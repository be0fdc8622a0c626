//! The Output card, which fills a page's spare room with the spectrum.

use egui::{Align2, Ui, vec2};
use wavedock_dsp::param::Kind;

use super::frame::{card, title};
use crate::model::analyser::Analyser;
use crate::theme;
use crate::view::pictures::spectrum::spectrum;

/// With less room than this, the card is left out.
const MIN_HEIGHT: f32 = 96.0;

/// Shows the card from the cursor down to the screen position `bottom`. `remark` follows its title.
pub fn output_card(ui: &mut Ui, analyser: &Analyser, bottom: f32, remark: &str) {
    if bottom - ui.cursor().top() < MIN_HEIGHT {
        return;
    }
    card(ui, |ui| {
        ui.horizontal(|ui| {
            title(ui, "Output", Kind::Master);
            ui.weak(remark);
        });
        let height = bottom - ui.cursor().top() - theme::CARD_BOTTOM_MARGIN;
        let (_, rect) = ui.allocate_space(vec2(ui.available_width(), height));
        let plot = spectrum(ui, analyser, rect.with_max_y(bottom - 10.0));
        if analyser.is_silent() {
            plot.caption(Align2::CENTER_CENTER, "Play a note to see its spectrum.");
        }
    });
}
