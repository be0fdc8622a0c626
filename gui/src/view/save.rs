//! The dialog that saves the sound among the user's presets.

use egui::{Align, Button, Id, Key, Layout, Modal, TextEdit, Ui};

use crate::model::{Model, SaveError};
use crate::widgets::entry::focus_and_select;
use crate::{Host, theme};

pub struct SaveDialog {
    name: String,
    /// Why the last try, under this name, did not save.
    error: Option<SaveError>,
    focused: bool,
}

impl SaveDialog {
    pub fn new(name: &str) -> Self {
        Self { name: name.to_owned(), error: None, focused: false }
    }

    /// True once it is finished with.
    pub fn show<H: Host>(&mut self, ui: &Ui, model: &mut Model<H>) -> bool {
        let dialog = Modal::new(Id::unique("save")).frame(theme::card().inner_margin(16));
        let shown = dialog.show(ui.ctx(), |ui| self.contents(ui, model));
        shown.inner || shown.should_close()
    }

    fn contents<H: Host>(&mut self, ui: &mut Ui, model: &mut Model<H>) -> bool {
        ui.set_width(340.0);
        ui.spacing_mut().item_spacing.y = 10.0;
        ui.heading("Save to your presets");
        let id = Id::unique("preset name");
        if !ui.is_sizing_pass() && !std::mem::replace(&mut self.focused, true) {
            focus_and_select(ui, id, &self.name);
        }
        let field =
            TextEdit::singleline(&mut self.name).id(id).hint_text("Name").desired_width(f32::INFINITY);
        let field = ui.add(field.margin(6)).accessible_name("Preset name");
        if field.changed() {
            self.error = None;
        }
        let replace = matches!(self.error, Some(SaveError::Exists));
        match &self.error {
            Some(SaveError::Exists) => {
                _ = ui.colored_label(theme::WARNING, "You already have a preset of that name.")
            }
            Some(SaveError::Failed(cause)) => _ = ui.colored_label(theme::WARNING, cause),
            None => {}
        }

        // Enter never replaces, so that pressing it twice loses nothing.
        let entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter)) && !replace;
        let named = !self.name.trim().is_empty();
        let buttons = ui.with_layout(Layout::right_to_left(Align::Min), |ui| {
            let confirm = Button::new(if replace { "Replace" } else { "Save preset" }).selected(true);
            if (ui.add_enabled(named, confirm).clicked() || entered) && named {
                self.error = model.save_preset(self.name.trim(), replace).err();
                return self.error.is_none();
            }
            ui.button("Cancel").clicked()
        });
        buttons.inner
    }
}
