//! Modal dialogs. One at most is open, above the page.
//!
//! Each dialog's `show` returns true when it should close.

mod enlarged;
mod files;
mod heading;
mod save;
mod steps;
mod table;

use egui::{Color32, Id, Modal, Ui};
use wavedock_dsp::param::Unit;

use crate::host::Host;
use crate::model::Model;
use crate::theme;
use crate::view::common::context::{DialogRequest, FrameContext};

/// An open dialog and its state.
pub enum Dialog {
    Save(save::SaveDialog),
    Files(files::FileDialog),
    Table(table::TableEditor),
    /// The steps of an oscillator's sequence or of an LFO.
    Steps(Unit),
    /// An envelope or an LFO, at a large size.
    Enlarged(Unit),
}

impl Dialog {
    pub fn open<H: Host>(request: DialogRequest, model: &Model<H>) -> Self {
        match request {
            DialogRequest::Save => Self::Save(save::SaveDialog::new(&model.preset().info)),
            DialogRequest::OpenFile(import) => Self::Files(files::FileDialog::new(import)),
            DialogRequest::Table(osc) => Self::Table(table::TableEditor::new(osc)),
            DialogRequest::Steps(unit) => Self::Steps(unit),
            DialogRequest::Enlarged(unit) => Self::Enlarged(unit),
        }
    }

    /// Shows the dialog. Returns true when it has finished, or was dismissed by Escape or a click outside it.
    pub fn show<H: Host>(&mut self, ui: &Ui, cx: &mut FrameContext<H>) -> bool {
        let id = Id::unique("dialog").with(std::mem::discriminant(self));
        let frame = theme::card().inner_margin(16).stroke((1.0, theme::HOVER));
        let modal = Modal::new(id).frame(frame).backdrop_color(Color32::from_black_alpha(150));
        let shown = modal.show(ui.ctx(), |ui| match self {
            Self::Save(dialog) => dialog.show(ui, cx.model),
            Self::Files(dialog) => dialog.show(ui, cx),
            Self::Table(editor) => editor.show(ui, cx),
            Self::Steps(unit) => steps::show(ui, cx, *unit),
            Self::Enlarged(unit) => enlarged::show(ui, cx, *unit),
        });
        shown.inner || shown.should_close()
    }
}
