//! The preset browser: the categories, the presets that match, and the details of the one that is playing.

use egui::accesskit::Role;
use egui::{
    Align2, Button, Key, Modifiers, Rect, RichText, ScrollArea, Sense, TextEdit, Ui, WidgetInfo, vec2,
};
use wavedock_dsp::param::Kind;
use wavedock_presets::{Entry, Preset, Query};

use crate::host::Host;
use crate::model::Model;
use crate::model::files::Import;
use crate::theme;
use crate::view::cards::frame::{card, title};
use crate::view::common::context::{DialogRequest, FrameContext};
use crate::view::common::layout::{region, row_in, split_at_x};
use crate::widgets::entry;
use crate::widgets::focus::show_focus;
use crate::widgets::icons::{STAR, paint_icon};
use crate::widgets::text::fitted_text;

const ROW_HEIGHT: f32 = 26.0;

#[derive(Default)]
pub struct Browser {
    pub is_open: bool,
    query: Query,
    /// Set when the list should scroll to the preset that is playing, and cleared once it has.
    scrolls_to_current: bool,
    /// The preset whose Delete button has been clicked, and which awaits confirmation.
    pending_delete: Option<Entry>,
}

impl Browser {
    /// Opens or closes the browser. Opening it rescans the library.
    pub fn toggle<H: Host>(&mut self, model: &mut Model<H>) {
        self.is_open = !self.is_open;
        self.scrolls_to_current = true;
        self.pending_delete = None;
        if self.is_open {
            model.refresh_library();
        }
    }

    /// Shows the browser. If `has_keyboard`, the arrow keys audition presets and Escape closes it.
    pub fn show<H: Host>(&mut self, ui: &mut Ui, cx: &mut FrameContext<H>, has_keyboard: bool) {
        let area = ui.max_rect();
        let [categories, rest] = split_at_x(area, area.left() + 164.0);
        let [list, details] = split_at_x(rest, rest.right() - 264.0);
        let current = cx.model.current_entry().cloned();
        card(&mut region(ui, "categories", categories), |ui| self.categories(ui, cx.model));
        card(&mut region(ui, "list", list), |ui| self.list(ui, cx.model, current.as_ref(), has_keyboard));
        card(&mut region(ui, "details", details), |ui| self.details(ui, cx, current.as_ref()));
    }

    fn categories<H: Host>(&mut self, ui: &mut Ui, model: &Model<H>) {
        ui.take_available_height();
        ui.horizontal(|ui| title(ui, "Presets", Kind::Master));
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 2.0;
            self.filter_button(ui, "All", None, false);
            self.filter_button(ui, "Favourites", None, true);
            for category in model.library().categories() {
                self.filter_button(ui, category, Some(category), false);
            }
        });
    }

    /// A button that narrows the list to a category, or to the favourites.
    fn filter_button(&mut self, ui: &mut Ui, name: &str, category: Option<&str>, favourites: bool) {
        let is_selected = self.query.category.as_deref() == category && self.query.favourites == favourites;
        let button = Button::selectable(is_selected, name).right_text("").truncate();
        if ui.add(button.min_size(vec2(ui.available_width(), 24.0))).accessible_name(name).clicked() {
            self.query.category = category.map(str::to_owned);
            self.query.favourites = favourites;
        }
    }

    /// The search field, and the presets that match it.
    fn list<H: Host>(
        &mut self,
        ui: &mut Ui,
        model: &mut Model<H>,
        current: Option<&Entry>,
        has_keyboard: bool,
    ) {
        ui.take_available_height();
        // These keys are consumed before the search field can see them.
        let pressed = |key| has_keyboard && ui.input_mut(|input| input.consume_key(Modifiers::NONE, key));
        let step = isize::from(pressed(Key::ArrowDown)) - isize::from(pressed(Key::ArrowUp));
        if pressed(Key::Escape) {
            self.is_open = false;
        }
        let field =
            TextEdit::singleline(&mut self.query.text).hint_text("Search names, tags and descriptions");
        let field = ui.add(field.margin(6).desired_width(f32::INFINITY)).accessible_name("Search presets");
        // A host passes the arrow keys on only while something has the focus, so in a plugin the field takes
        // it. In the app it does not, so that the letter keys go on playing notes.
        let is_plugin = model.host.app().is_none();
        if has_keyboard && self.is_open && is_plugin && ui.memory(|memory| memory.focused().is_none()) {
            field.request_focus();
        }

        let mut entries: Vec<Entry> = model.library().search(&self.query).into_iter().cloned().collect();
        // Presets that match by name come before those that match by tag or description.
        let phrase = self.query.text.trim().to_lowercase();
        entries.sort_by_cached_key(|entry| !entry.info().name.to_lowercase().contains(&phrase));
        let mut playing = entries.iter().position(|entry| Some(entry) == current);
        if step != 0 && !entries.is_empty() {
            let next = playing.map_or(0, |index| index.saturating_add_signed(step).min(entries.len() - 1));
            if playing != Some(next) {
                model.open_preset(&entries[next]);
                playing = Some(next);
            }
            self.scrolls_to_current = true;
        }
        if entries.is_empty() {
            ui.weak("No preset matches.");
        }

        ui.spacing_mut().item_spacing.y = 0.0;
        ScrollArea::vertical().auto_shrink(false).show_rows(ui, ROW_HEIGHT, entries.len(), |ui, visible| {
            if self.scrolls_to_current
                && let Some(index) = playing
            {
                self.scrolls_to_current = false;
                let top = ui.cursor().min + vec2(0.0, ROW_HEIGHT * (index as f32 - visible.start as f32));
                // Bring five rows on each side into view too, which keeps the row clear of the list's
                // faded ends.
                let row = Rect::from_min_size(top, vec2(1.0, ROW_HEIGHT));
                ui.scroll_to_rect(row.expand2(vec2(0.0, 5.0 * ROW_HEIGHT)), None);
            }
            for index in visible {
                let is_double_clicked = preset_row(ui, model, &entries[index], playing == Some(index));
                if is_double_clicked {
                    self.is_open = false;
                }
            }
        });
    }

    /// The playing sound's name and description, and the buttons that act on it.
    fn details<H: Host>(&mut self, ui: &mut Ui, cx: &mut FrameContext<H>, current: Option<&Entry>) {
        let area = ui.max_rect();
        let info = cx.model.preset().info.clone();
        ui.take_available_height();
        let (_, heading) = ui.allocate_space(vec2(area.width(), 28.0));
        let renaming = entry::Entry(ui.scope_id().with("rename"));
        if !renaming.is_open(ui) {
            fitted_text(ui, heading, Align2::LEFT_CENTER, &info.name, theme::LARGE, theme::TEXT);
        } else if let Some(typed) = renaming.show(ui, heading, "a new name")
            && let Some(entry) = current
        {
            cx.model.rename_preset(entry, typed.text.trim());
        }
        ScrollArea::vertical().max_height(area.height() - 110.0).show(ui, |ui| {
            let lines = [
                (info.category, theme::ACCENT),
                (info.author, theme::MUTED),
                (info.description, theme::TEXT),
                (info.tags.join(", "), theme::MUTED),
            ];
            for (text, color) in lines.into_iter().filter(|(text, _)| !text.is_empty()) {
                ui.label(RichText::new(text).color(color));
            }
        });

        let button_row = |from_bottom: f32| {
            area.with_min_y(area.bottom() - from_bottom).with_max_y(area.bottom() - from_bottom + theme::ROW)
        };
        // Only the user's presets have a path. The factory's cannot be renamed or deleted.
        if let Some(entry) = current
            && entry.path().is_some()
        {
            let ui = &mut row_in(ui, button_row(58.0));
            if ui.button("Rename").clicked() {
                renaming.open(ui, &info.name);
            }
            if self.pending_delete.as_ref() != Some(entry) {
                self.pending_delete = None;
                if ui.button("Delete").clicked() {
                    self.pending_delete = Some(entry.clone());
                }
            } else if ui.button(RichText::new("Move it to the trash").color(theme::WARNING)).clicked() {
                cx.model.delete_preset(entry);
            }
        }
        let ui = &mut row_in(ui, button_row(28.0));
        if ui.button("Init").accessible_name("Start from Init").clicked() {
            cx.model.load(Preset::default());
        }
        if ui.button("Open a file").clicked() {
            cx.open_dialog(DialogRequest::OpenFile(Import::Preset));
        }
        if ui.button("Close").clicked() {
            self.is_open = false;
        }
    }
}

/// Shows a preset's row: its favourite star, name, category and tags. Returns true if it was double-clicked.
fn preset_row<H: Host>(ui: &mut Ui, model: &mut Model<H>, entry: &Entry, is_playing: bool) -> bool {
    let info = entry.info();
    let (id, rect) = ui.allocate_space(vec2(ui.available_width(), ROW_HEIGHT));
    let (star_rect, text_rect) = rect.split_left_right_at_x(rect.left() + ROW_HEIGHT);
    let star = ui.interact(star_rect, id.with("star"), Sense::click());
    let row = ui.interact(text_rect, id.with("name"), Sense::click());
    row.widget_info(|| WidgetInfo::selected(Role::Button, true, is_playing, &info.name));
    star.widget_info(|| {
        WidgetInfo::selected(Role::Switch, true, entry.is_favourite(), format!("Favourite {}", info.name))
    });

    if is_playing || row.hovered() {
        let fill = if is_playing { theme::ACCENT.gamma_multiply(0.18) } else { theme::CONTROL };
        ui.painter().rect_filled(rect, theme::ROUNDING, fill);
    }
    let star_color = if entry.is_favourite() {
        theme::ENVELOPE
    } else if star.hovered() {
        theme::TEXT
    } else {
        theme::FAINT.gamma_multiply(0.6)
    };
    paint_icon(ui, star_rect, STAR, star_color);

    let (name_rect, rest) = text_rect.split_left_right_at_fraction(0.34);
    let (category_rect, tags_rect) = rest.split_left_right_at_fraction(0.3);
    let tags_rect = tags_rect.with_max_x(tags_rect.right() - 8.0);
    let mut tags: Vec<_> = info.tags.iter().map(String::as_str).collect();
    if entry.path().is_some() {
        tags.insert(0, "yours");
    }
    let name_color = if is_playing { theme::ACCENT } else { theme::TEXT };
    fitted_text(ui, name_rect, Align2::LEFT_CENTER, &info.name, theme::BODY, name_color);
    fitted_text(ui, category_rect, Align2::LEFT_CENTER, &info.category, theme::SMALL, theme::MUTED);
    fitted_text(ui, tags_rect, Align2::LEFT_CENTER, &tags.join(", "), theme::SMALL, theme::MUTED);
    show_focus(ui, &star);
    show_focus(ui, &row);

    if star.clicked() {
        model.toggle_favourite(entry);
    }
    if row.clicked() {
        model.open_preset(entry);
    }
    row.double_clicked()
}
