//! Choosing a file. It is drawn in the window, because a system dialog may block a host or hide behind it.

use std::path::PathBuf;

use egui::{Align, Button, Id, Key, Layout, ScrollArea, TextEdit, Ui, vec2};

use crate::model::Model;
use crate::model::files::Import;
use crate::widgets::buttons::{FOLDER, UP, icon_button, paint_icon};
use crate::widgets::entry::focus_and_select;
use crate::{Host, theme};

const HEIGHT: f32 = 12.0 * theme::ROW;

pub struct FileDialog {
    import: Import,
    /// None until the first frame.
    folder: Option<PathBuf>,
    entries: Vec<(PathBuf, bool)>,
    typed: String,
    error: Option<String>,
}

impl FileDialog {
    pub fn new(import: Import) -> Self {
        Self { import, folder: None, entries: Vec::new(), typed: String::new(), error: None }
    }

    /// True once it is finished with.
    pub fn show<H: Host>(&mut self, ui: &mut Ui, model: &mut Model<H>) -> bool {
        let (field, last_folder) = (Id::unique("path"), Id::unique("folder"));
        if self.folder.is_none() && !ui.is_sizing_pass() {
            let start = ui.data(|data| data.get_temp(last_folder)).or_else(std::env::home_dir);
            self.enter(self.folder.clone().or(start).unwrap_or_default());
            self.folder.get_or_insert_default();
            focus_and_select(ui, field, &self.typed);
        }
        ui.set_width(520.0);
        ui.heading(format!("Open a {}", self.import.noun()));
        let mut chosen = None;
        ui.horizontal(|ui| {
            if icon_button(ui, UP, "Parent folder").clicked() {
                chosen = self.folder.as_deref().and_then(|folder| folder.parent()).map(PathBuf::from);
            }
            let path = TextEdit::singleline(&mut self.typed).id(field).margin(5).desired_width(f32::INFINITY);
            if ui.add(path).accessible_name("Path").lost_focus()
                && ui.input(|input| input.key_pressed(Key::Enter))
            {
                chosen =
                    Some(self.folder.clone().unwrap_or_default().join(self.typed.trim().trim_matches('"')));
            }
        });
        chosen = ui.scope(|ui| self.list(ui)).inner.or(chosen);
        self.error.iter().for_each(|error| _ = ui.colored_label(theme::WARNING, error));

        match chosen {
            Some(folder) if folder.is_dir() => self.enter(folder),
            Some(file) => {
                self.error = model.import(self.import, &file).err().map(|error| error.to_string());
                if let Some(folder) = file.parent().filter(|_| self.error.is_none()) {
                    ui.data_mut(|data| data.insert_temp(last_folder, folder.to_owned()));
                    return true;
                }
            }
            None => {}
        }
        ui.with_layout(Layout::right_to_left(Align::Min), |ui| ui.button("Cancel").clicked()).inner
    }

    fn enter(&mut self, folder: PathBuf) {
        match self.import.list(&folder) {
            Ok(entries) => {
                self.typed = folder.display().to_string();
                (self.entries, self.folder, self.error) = (entries, Some(folder), None);
            }
            Err(error) => self.error = Some(error),
        }
    }

    fn list(&self, ui: &mut Ui) -> Option<PathBuf> {
        let mut chosen = None;
        ui.spacing_mut().item_spacing.y = 0.0;
        ui.spacing_mut().button_padding.x = 28.0;
        let area =
            ScrollArea::vertical().id_salt(&self.folder).max_height(HEIGHT).min_scrolled_height(HEIGHT);
        area.auto_shrink(false).show_rows(ui, theme::ROW, self.entries.len(), |ui, visible| {
            for (path, is_folder) in &self.entries[visible] {
                let name = path.file_name().unwrap_or_default().to_string_lossy();
                let button = Button::selectable(false, name.as_ref()).right_text("").truncate();
                let response = ui.add(button.min_size(vec2(ui.available_width(), theme::ROW)));
                if *is_folder {
                    paint_icon(
                        ui,
                        response.rect.with_max_x(response.rect.left() + 26.0),
                        FOLDER,
                        theme::MUTED,
                    );
                }
                if response.accessible_name(name).clicked() {
                    chosen = Some(path.clone());
                }
            }
            if self.entries.is_empty() {
                ui.weak(format!("There is no {} here.", self.import.noun()));
            }
        });
        chosen
    }
}
