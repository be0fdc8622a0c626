//! The dialog that saves the sound among the user's presets.

use egui::{Align, Align2, Id, Key, Layout, Response, TextEdit, Ui, vec2};
use wavedock_presets::{IfExists, Info};

use crate::host::Host;
use crate::model::{Model, SaveError};
use crate::theme;
use crate::widgets::buttons::switch;
use crate::widgets::entry::focus_and_select;
use crate::widgets::text::fitted_text;

/// The width of the labels to the left of the fields.
const LABEL_WIDTH: f32 = 76.0;

pub struct SaveDialog {
    /// The name and details being edited, except for the tags.
    info: Info,
    /// The tags as typed, separated by commas.
    tags: String,
    /// Why the last attempt to save failed. It is cleared when the name changes.
    error: Option<SaveError>,
    /// Whether MPE and the tuning reference go into the preset. It is `None` until the first frame, and then
    /// starts as the sound's saved version has it.
    with_player_settings: Option<bool>,
    /// Whether the name field has been given its initial focus.
    has_focused_name: bool,
}

impl SaveDialog {
    pub fn new(info: &Info) -> Self {
        Self {
            info: info.clone(),
            tags: info.tags.join(", "),
            error: None,
            with_player_settings: None,
            has_focused_name: false,
        }
    }

    pub fn show<H: Host>(&mut self, ui: &mut Ui, model: &mut Model<H>) -> bool {
        ui.set_width(400.0);
        ui.spacing_mut().item_spacing.y = 10.0;
        ui.heading("Save to your presets");
        let is_entered = self.fields(ui);
        let with_player_settings = self.player_settings_option(ui, model);
        if let Some(error) = &self.error {
            let message = match error {
                SaveError::Exists => "You already have a preset of that name.",
                SaveError::Failed(cause) => cause,
            };
            ui.colored_label(theme::WARNING, message);
        }

        let replaces = matches!(self.error, Some(SaveError::Exists));
        let has_name = !self.info.name.trim().is_empty();
        // Enter never confirms a replacement, so that pressing it twice cannot overwrite a preset.
        let saves_by_key = is_entered && has_name && !replaces;
        let buttons = ui.with_layout(Layout::right_to_left(Align::Min), |ui| {
            let confirm = theme::main_button(if replaces { "Replace" } else { "Save preset" });
            if ui.add_enabled(has_name, confirm).clicked() || saves_by_key {
                let if_exists = if replaces { IfExists::Replace } else { IfExists::Refuse };
                self.error = model.save_preset(self.edited_info(), if_exists, with_player_settings).err();
                return self.error.is_none();
            }
            ui.button("Cancel").clicked()
        });
        buttons.inner
    }

    /// Shows the text fields. Returns true if Enter was pressed in any but the description.
    fn fields(&mut self, ui: &mut Ui) -> bool {
        let id = Id::unique("preset name");
        // egui first lays a new dialog out invisibly to measure it, and a field cannot take the focus then.
        if !self.has_focused_name && !ui.is_sizing_pass() {
            self.has_focused_name = true;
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
        labelled(ui, "Description", TextEdit::multiline(description).desired_rows(3));
        lines.iter().any(Response::lost_focus) && ui.input(|input| input.key_pressed(Key::Enter))
    }

    /// Offers to include the player's settings, if any differ from their defaults. Returns the choice.
    fn player_settings_option<H: Host>(&mut self, ui: &mut Ui, model: &mut Model<H>) -> bool {
        let is_included = self.with_player_settings.get_or_insert_with(|| model.saves_player_settings());
        if model.preset().sets_player_settings() {
            let text = "Also set MPE and the tuning reference when it is loaded";
            if switch(ui, text, text, *is_included, theme::ACCENT).clicked() {
                *is_included = !*is_included;
            }
        }
        *is_included
    }

    /// The details to save, with the name trimmed and the tags split up.
    fn edited_info(&self) -> Info {
        let mut info = self.info.clone();
        info.name = info.name.trim().to_owned();
        let tags = self.tags.split(',').map(str::trim).filter(|tag| !tag.is_empty());
        info.tags = tags.map(str::to_owned).collect();
        info
    }
}

/// Shows a text field, with a label to its left.
fn labelled(ui: &mut Ui, name: &str, field: TextEdit) -> Response {
    let row = ui.horizontal_top(|ui| {
        let (_, label) = ui.allocate_space(vec2(LABEL_WIDTH, 27.0));
        fitted_text(ui, label, Align2::LEFT_CENTER, name, theme::BODY, theme::MUTED);
        ui.add(field.margin(6).desired_width(f32::INFINITY))
    });
    row.inner.accessible_name(format!("Preset {}", name.to_lowercase()))
}
