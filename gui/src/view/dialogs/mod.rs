//! What opens above the page.

mod files;
mod save;
mod steps;
mod table;

use egui::{Align, Id, Layout, Modal, Rect, Ui, vec2};
use wavedock_dsp::param::Unit;

use super::card::{Picture, title};
use super::controls::Controls;
use crate::model::Model;
use crate::model::files::Import;
use crate::model::names::unit_name;
use crate::{Host, theme};

pub enum Dialog {
    Save(save::SaveDialog),
    Files(files::FileDialog),
    Table(table::TableEditor),
    /// The steps of an oscillator's sequence or of an LFO.
    Steps(Unit),
    /// An envelope or an LFO.
    Large(Unit),
}

impl Dialog {
    pub fn files(import: Import) -> Self {
        Self::Files(files::FileDialog::new(import))
    }

    pub fn save<H: Host>(model: &Model<H>) -> Self {
        Self::Save(save::SaveDialog::new(&model.preset().info))
    }

    pub fn table(osc: Unit) -> Self {
        Self::Table(table::TableEditor::new(osc))
    }

    /// True once it is finished with.
    pub fn show<H: Host>(&mut self, ui: &Ui, controls: &mut Controls<H>) -> bool {
        let id = Id::unique("dialog").with(std::mem::discriminant(self));
        let frame = theme::card().inner_margin(16).stroke((1.0, theme::HOVER));
        let shown = Modal::new(id).frame(frame).backdrop_color(egui::Color32::from_black_alpha(150)).show(
            ui.ctx(),
            |ui| match self {
                Self::Save(dialog) => dialog.show(ui, controls.model),
                Self::Files(dialog) => dialog.show(ui, controls),
                Self::Table(editor) => editor.show(ui, controls),
                Self::Large(unit) => large(ui, controls, *unit),
                Self::Steps(unit) => steps::show(ui, controls, *unit),
            },
        );
        shown.inner || shown.should_close()
    }
}

fn large<H: Host>(ui: &mut Ui, controls: &mut Controls<H>, unit: Unit) -> bool {
    ui.set_width(900.0);
    let (corner, picture) = (ui.cursor().min, Picture::Above { until: ui.cursor().top() + 500.0 });
    controls.unit(ui, unit, picture, |_, ui| title(ui, &unit_name(unit), unit.kind()));
    let place = Rect::from_min_size(corner + vec2(900.0 - 52.0, 0.0), vec2(52.0, theme::ROW));
    ui.place(place, theme::main_button("Done")).clicked()
}

/// A dialog's first line. True if its Done button was clicked.
fn heading(ui: &mut Ui, text: &str, tools: impl FnOnce(&mut Ui)) -> bool {
    let line = ui.horizontal(|ui| {
        ui.heading(text);
        ui.add_space(8.0);
        tools(ui);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| ui.add(theme::main_button("Done")))
    });
    line.inner.inner.clicked()
}
