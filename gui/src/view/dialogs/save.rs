//! The dialog that saves the sound among the user's presets.

use egui::{Align, Button, Id, Key, Layout, TextEdit, Ui};
use wavedock_presets::Info;

use crate::model::{Model, SaveError};
use crate::widgets::entry::focus_and_select;
use crate::{Host, theme};

pub struct SaveDialog {
    info: Info,
    /// Between commas.
    tags: String,
    /// Why the last try, under this name, did not save.
    error: Option<SaveError>,
    focused: bool,
}

impl SaveDialog {
    pub fn new(info: &Info) -> Self {
        Self { info: info.clone(), tags: info.tags.join(", "), error: None, focused: false }
    }

    /// True once it is finished with.
    pub fn show<H: Host>(&mut self, ui: &mut Ui, model: &mut Model<H>) -> bool {
        ui.set_width(340.0);
        ui.spacing_mut().item_spacing.y = 10.0;
        ui.heading("Save to your presets");
        let id = Id::unique("preset name");
        if !ui.is_sizing_pass() && !std::mem::replace(&mut self.focused, true) {
            focus_and_select(ui, id, &self.info.name);
        }
        let field =
            TextEdit::singleline(&mut self.info.name).id(id).hint_text("Name").desired_width(f32::INFINITY);
        let field = ui.add(field.margin(6)).accessible_name("Preset name");
        if field.changed() {
            self.error = None;
        }
        let Info { category, author, description, .. } = &mut self.info;
        for (text, name) in [
            (category, "Category"),
            (author, "Author"),
            (description, "Description"),
            (&mut self.tags, "Tags"),
        ] {
            let field = TextEdit::singleline(text).hint_text(name).desired_width(f32::INFINITY);
            ui.add(field.margin(6)).accessible_name(format!("Preset {}", name.to_lowercase()));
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
        let named = !self.info.name.trim().is_empty();
        let buttons = ui.with_layout(Layout::right_to_left(Align::Min), |ui| {
            let confirm = Button::new(if replace { "Replace" } else { "Save preset" }).selected(true);
            if (ui.add_enabled(named, confirm).clicked() || entered) && named {
                let mut info = self.info.clone();
                info.name = info.name.trim().to_owned();
                info.tags = self
                    .tags
                    .split(',')
                    .map(str::trim)
                    .filter(|tag| !tag.is_empty())
                    .map(str::to_owned)
                    .collect();
                self.error = model.save_preset(info, replace).err();
                return self.error.is_none();
            }
            ui.button("Cancel").clicked()
        });
        buttons.inner
    }
}
