//! Choosing a file. It is drawn in the window, because a system dialog may block a host or hide behind it.

use std::path::PathBuf;

use egui::{Align, Button, DragValue, Id, Key, Layout, ScrollArea, TextEdit, Ui, vec2};

use super::Dialog;
use crate::model::files::Import;
use crate::view::controls::Controls;
use crate::widgets::buttons::{FOLDER, UP, WAVE, icon_button, paint_icon};
use crate::widgets::entry::focus_and_select;
use crate::{Host, theme};

const HEIGHT: f32 = 12.0 * theme::ROW;

pub struct FileDialog {
    import: Import,
    /// None until the first frame.
    folder: Option<PathBuf>,
    entries: Vec<(PathBuf, bool)>,
    typed: String,
    /// Samples to a frame of a table, whatever its file says. Zero leaves it to the file.
    frame_size: usize,
    error: Option<String>,
}

impl FileDialog {
    pub fn new(import: Import) -> Self {
        Self { import, folder: None, entries: Vec::new(), typed: String::new(), frame_size: 0, error: None }
    }

    /// True once it is finished with.
    pub fn show<H: Host>(&mut self, ui: &mut Ui, controls: &mut Controls<H>) -> bool {
        let (field, last_folder) = (Id::unique("path"), Id::unique("folder"));
        if self.folder.is_none() && !ui.is_sizing_pass() {
            let start = ui.data(|data| data.get_temp(last_folder)).or_else(std::env::home_dir);
            self.enter(start.unwrap_or_default());
            self.folder.get_or_insert_default();
            focus_and_select(ui, field, &self.typed);
        }
        ui.set_width(520.0);
        ui.spacing_mut().item_spacing.y = 10.0;
        ui.heading(format!("Open a {}", self.import.noun()));
        let mut chosen = controls.file.take_if(|file| file.is_dropped).map(|file| file.path);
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
        let well = egui::Frame::new().fill(theme::WELL).corner_radius(theme::ROUNDING).inner_margin(4);
        chosen = well.show(ui, |ui| self.list(ui)).inner.or(chosen);
        self.error.iter().for_each(|error| _ = ui.colored_label(theme::WARNING, error));

        let mut is_done = ui.horizontal(|ui| self.last_line(ui)).inner;
        match chosen {
            Some(folder) if folder.is_dir() => self.enter(folder),
            Some(file) => {
                let frame_size = Some(self.frame_size).filter(|&size| size > 0);
                self.error = controls
                    .model
                    .import(self.import, &file, frame_size)
                    .err()
                    .map(|error| error.to_string());
                if let Some(folder) = file.parent().filter(|_| self.error.is_none()) {
                    ui.data_mut(|data| data.insert_temp(last_folder, folder.to_owned()));
                    is_done = true;
                }
            }
            None => {}
        }
        if let (true, Import::Step(osc, _)) = (is_done, self.import) {
            controls.opened = Some(Dialog::Steps(osc));
        }
        is_done
    }

    /// True if Cancel was clicked.
    fn last_line(&mut self, ui: &mut Ui) -> bool {
        if matches!(self.import, Import::Table(_) | Import::Step(..)) {
            ui.weak("Frame size");
            let words =
                |size: f64, _| if size == 0.0 { "As the file says".into() } else { format!("{size}") };
            let field =
                DragValue::new(&mut self.frame_size).custom_formatter(words).update_while_editing(false);
            ui.add(field).accessible_name("Samples to a frame");
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| ui.button("Cancel").clicked()).inner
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
                let (icon, color) = if *is_folder { (FOLDER, theme::MUTED) } else { (WAVE, theme::ACCENT) };
                paint_icon(ui, response.rect.with_max_x(response.rect.left() + 26.0), icon, color);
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
