//! The file chooser. It is drawn inside the window, because a system dialog can block a host or hide
//! behind it.

use std::path::{Path, PathBuf};

use egui::{Align, Button, DragValue, Id, Key, Layout, ScrollArea, TextEdit, Ui, vec2};

use crate::host::Host;
use crate::model::Model;
use crate::model::files::{FolderEntry, Import};
use crate::theme;
use crate::view::common::context::{DialogRequest, FrameContext};
use crate::widgets::buttons::icon_button;
use crate::widgets::entry::focus_and_select;
use crate::widgets::icons::{FOLDER, UP, WAVE, paint_icon};

const LIST_HEIGHT: f32 = 12.0 * theme::ROW;

pub struct FileDialog {
    import: Import,
    /// The folder that is listed, or `None` until the first frame.
    folder: Option<PathBuf>,
    entries: Vec<FolderEntry>,
    /// The text of the path field.
    typed_path: String,
    /// A wavetable's samples per frame, which overrides what the file says. Zero means no override.
    frame_size: usize,
    /// Why the last folder or file could not be opened.
    error: Option<String>,
}

/// The key in egui's memory of the folder that a file was last imported from. The next dialog starts there.
fn last_folder_id() -> Id {
    Id::unique("folder")
}

impl FileDialog {
    pub fn new(import: Import) -> Self {
        Self {
            import,
            folder: None,
            entries: Vec::new(),
            typed_path: String::new(),
            frame_size: 0,
            error: None,
        }
    }

    pub fn show<H: Host>(&mut self, ui: &mut Ui, cx: &mut FrameContext<H>) -> bool {
        let field_id = Id::unique("path");
        // egui first lays a new dialog out invisibly to measure it, and a field cannot take the focus then.
        if self.folder.is_none() && !ui.is_sizing_pass() {
            let start = ui.data(|data| data.get_temp(last_folder_id())).or_else(std::env::home_dir);
            // If the starting folder cannot be listed, the dialog stays on this empty path.
            self.folder = Some(PathBuf::new());
            self.enter(start.unwrap_or_default());
            focus_and_select(ui, field_id, &self.typed_path);
        }
        ui.set_width(520.0);
        ui.spacing_mut().item_spacing.y = 10.0;
        ui.heading(format!("Open a {}", self.import.noun()));

        // A file or folder is chosen by dropping it, typing its path, or clicking it.
        let mut chosen = cx.file.take_if(|file| file.is_dropped).map(|file| file.path);
        ui.horizontal(|ui| {
            if icon_button(ui, UP, "Parent folder").clicked() {
                chosen = self.folder.as_deref().and_then(Path::parent).map(PathBuf::from);
            }
            let field = TextEdit::singleline(&mut self.typed_path)
                .id(field_id)
                .margin(5)
                .desired_width(f32::INFINITY);
            let field = ui.add(field).accessible_name("Path");
            if field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter)) {
                // A pasted path may be in quotes. A relative one starts from the listed folder.
                let typed = self.typed_path.trim().trim_matches('"');
                chosen = Some(self.folder.clone().unwrap_or_default().join(typed));
            }
        });
        let list_frame = egui::Frame::new().fill(theme::INSET).corner_radius(theme::ROUNDING).inner_margin(4);
        if let Some(clicked) = list_frame.show(ui, |ui| self.list(ui)).inner {
            chosen = Some(clicked);
        }
        if let Some(error) = &self.error {
            ui.colored_label(theme::WARNING, error);
        }
        let is_cancelled = ui.horizontal(|ui| self.footer(ui)).inner;

        let mut is_imported = false;
        match chosen {
            Some(folder) if folder.is_dir() => self.enter(folder),
            Some(file) => is_imported = self.import_file(ui, cx.model, &file),
            None => {}
        }
        let is_done = is_imported || is_cancelled;
        // A step's file is asked for from the steps dialog, so go back to that.
        if is_done && let Import::Step(osc, _) = self.import {
            cx.open_dialog(DialogRequest::Steps(osc));
        }
        is_done
    }

    /// Returns true if the file was imported. Otherwise the error is shown in the dialog.
    fn import_file<H: Host>(&mut self, ui: &Ui, model: &mut Model<H>, file: &Path) -> bool {
        let frame_size = (self.frame_size > 0).then_some(self.frame_size);
        if let Err(error) = model.import(self.import, file, frame_size) {
            self.error = Some(error.to_string());
            return false;
        }
        if let Some(folder) = file.parent() {
            ui.data_mut(|data| data.insert_temp(last_folder_id(), folder.to_owned()));
        }
        true
    }

    /// A wavetable's frame size, and the Cancel button. Returns true if that was clicked.
    fn footer(&mut self, ui: &mut Ui) -> bool {
        if matches!(self.import, Import::Table(_) | Import::Step(..)) {
            ui.weak("Frame size");
            let format =
                |size: f64, _| if size == 0.0 { "As the file says".into() } else { format!("{size}") };
            let field =
                DragValue::new(&mut self.frame_size).custom_formatter(format).update_while_editing(false);
            ui.add(field).accessible_name("Samples to a frame");
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| ui.button("Cancel").clicked()).inner
    }

    /// Lists a folder, or shows why it cannot be listed.
    fn enter(&mut self, folder: PathBuf) {
        match self.import.list(&folder) {
            Ok(entries) => {
                self.typed_path = folder.display().to_string();
                self.entries = entries;
                self.folder = Some(folder);
                self.error = None;
            }
            Err(error) => self.error = Some(error),
        }
    }

    /// Shows the folder's entries, and returns the one that was clicked.
    fn list(&self, ui: &mut Ui) -> Option<PathBuf> {
        let mut chosen = None;
        ui.spacing_mut().item_spacing.y = 0.0;
        ui.spacing_mut().button_padding.x = 28.0;
        let area = ScrollArea::vertical()
            .id_salt(&self.folder)
            .max_height(LIST_HEIGHT)
            .min_scrolled_height(LIST_HEIGHT);
        area.auto_shrink(false).show_rows(ui, theme::ROW, self.entries.len(), |ui, visible| {
            for FolderEntry { path, is_folder } in &self.entries[visible] {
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
