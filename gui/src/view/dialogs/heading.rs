//! The first line that the table and steps dialogs share.

use egui::{Align, Layout, Ui};

use crate::theme;

/// Shows a title, any `tools`, and a Done button on the right. Returns true if Done was clicked.
pub fn heading(ui: &mut Ui, text: &str, tools: impl FnOnce(&mut Ui)) -> bool {
    let line = ui.horizontal(|ui| {
        ui.heading(text);
        ui.add_space(8.0);
        tools(ui);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| ui.add(theme::main_button("Done")))
    });
    line.inner.inner.clicked()
}
