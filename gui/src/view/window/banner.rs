//! The banner under the header, which shows an error or a notice.

use egui::{Frame, Label, Margin, Panel, RichText, Ui};

use crate::host::Host;
use crate::model::Model;
use crate::theme;
use crate::widgets::buttons::icon_button;
use crate::widgets::icons::CROSS;

/// Shows the model's problem, or else its notice. A message stays until it is dismissed, though a problem is
/// also cleared by a later load or save that succeeds.
pub fn show<H: Host>(ui: &mut Ui, model: &mut Model<H>) {
    let (message, color) = if model.problem.is_some() {
        (&mut model.problem, theme::WARNING)
    } else {
        (&mut model.notice, theme::ACCENT)
    };
    let Some(text) = message.clone() else { return };
    let frame =
        Frame::new().fill(theme::BAR.lerp_to_gamma(color, 0.25)).inner_margin(Margin::symmetric(12, 6));
    Panel::top("problem").resizable(false).show_separator_line(false).frame(frame).show(ui, |ui| {
        ui.horizontal(|ui| {
            if icon_button(ui, CROSS, "Dismiss").clicked() {
                *message = None;
            }
            ui.add(Label::new(RichText::new(text).color(theme::TEXT)).wrap());
        });
    });
}
