//! The dialog that saves the sound among the user's presets.

use egui::{Align, Align2, Id, Key, Layout, Response, TextEdit, Ui, vec2};
use wavedock_presets::{IfExists, Info};

use crate::model::{Model, SaveError};
use crate::widgets::entry::focus_and_select;
use crate::widgets::fitted_text;
use crate::{Host, theme};

pub struct SaveDialog {
    info: Info,
    /// Between commas.
    tags: String,
    /// Why the last try, under this name, did not save.
    error: Option<SaveError>,
    /// Whether MPE and the tuning reference go into the preset. It is first asked of the model when shown.
    with_player_settings: Option<bool>,
    focused: bool,
}

impl SaveDialog {
    pub fn new(info: &Info) -> Self {
        Self {
            info: info.clone(),
            tags: info.tags.join(", "),
            error: None,
            with_player_settings: None,
            focused: false,
        }
    }

    /// True once it is finished with.
    pub fn show<H: Host>(&mut self, ui: &mut Ui, model: &mut Model<H>) -> bool {
        ui.set_width(400.0);
        ui.spacing_mut().item_spacing.y = 10.0;
        ui.heading("Save to your presets");
        let id = Id::unique("preset name");
        if !ui.is_sizing_pass() && !std::mem::replace(&mut self.focused, true) {
            focus_and_select(ui, id, &self.info.name);
        }
        let Info { name, category, author, description, .. } = &mut self.info;
        let name = labelled(ui, "Name", TextEdit::singleline(name).id(id));
        if name.changed() {
            self.error = None;
        }
        let lines = [
            name,
            labelled(ui, "Category", TextEdit::singleline(category).hint_text("Such as Bass, Lead or Pad")),
            labelled(ui, "Tags", TextEdit::singleline(&mut self.tags).hint_text("With commas between them")),
            labelled(ui, "Author", TextEdit::singleline(author)),
        ];
        let is_left = lines.iter().any(Response::lost_focus);
        labelled(ui, "Description", TextEdit::multiline(description).desired_rows(3));
        let with_player_settings =
            self.with_player_settings.get_or_insert_with(|| model.saves_player_settings());
        if model.preset().sets_player_settings() {
            ui.checkbox(with_player_settings, "Also set MPE and the tuning reference when it is loaded");
        }
        let with_player_settings = *with_player_settings;
        let replace = matches!(self.error, Some(SaveError::Exists));
        match &self.error {
            Some(SaveError::Exists) => {
                _ = ui.colored_label(theme::WARNING, "You already have a preset of that name.")
            }
            Some(SaveError::Failed(cause)) => _ = ui.colored_label(theme::WARNING, cause),
            None => {}
        }

        // Enter never replaces, so that pressing it twice loses nothing.
        let entered = is_left && ui.input(|input| input.key_pressed(Key::Enter)) && !replace;
        let named = !self.info.name.trim().is_empty();
        let buttons = ui.with_layout(Layout::right_to_left(Align::Min), |ui| {
            let confirm = theme::main_button(if replace { "Replace" } else { "Save preset" });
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
                let if_exists = if replace { IfExists::Replace } else { IfExists::Refuse };
                self.error = model.save_preset(info, if_exists, with_player_settings).err();
                return self.error.is_none();
            }
            ui.button("Cancel").clicked()
        });
        buttons.inner
    }
}

fn labelled(ui: &mut Ui, name: &str, field: TextEdit) -> Response {
    let row = ui.horizontal_top(|ui| {
        let (_, place) = ui.allocate_space(vec2(76.0, 27.0));
        fitted_text(ui, place, Align2::LEFT_CENTER, name, theme::BODY, theme::MUTED);
        ui.add(field.margin(6).desired_width(f32::INFINITY))
    });
    row.inner.accessible_name(format!("Preset {}", name.to_lowercase()))
}
