//! The preset browser: categories, the presets that match, and the one that is playing.

use egui::accesskit::Role;
use egui::{
    Align2, Button, Key, Modifiers, Rect, RichText, ScrollArea, Sense, TextEdit, Ui, WidgetInfo, vec2,
};
use wavedock_dsp::param::Kind;
use wavedock_presets::{Entry, Preset, Query};

use super::card::{card, title};
use super::controls::Controls;
use super::dialogs::Dialog;
use super::layout::{columns, inside, region};
use crate::model::Model;
use crate::model::files::Import;
use crate::widgets::buttons::{STAR, paint_icon};
use crate::widgets::{entry, fitted_text, show_focus};
use crate::{Host, theme};

const LINE: f32 = 26.0;

#[derive(Default)]
pub struct Browser {
    pub is_open: bool,
    query: Query,
    /// The list must scroll to the preset that is playing.
    follows: bool,
    /// The preset whose Delete has been clicked once.
    doomed: Option<Entry>,
}

impl Browser {
    pub fn toggle<H: Host>(&mut self, model: &mut Model<H>) {
        (self.is_open, self.follows, self.doomed) = (!self.is_open, true, None);
        if self.is_open {
            model.refresh_library();
        }
    }

    /// With `has_keys`, the arrows audition presets and Escape closes it.
    pub fn show<H: Host>(&mut self, ui: &mut Ui, controls: &mut Controls<H>, has_keys: bool) {
        let area = ui.max_rect();
        let [categories, rest] = columns(area, area.left() + 164.0);
        let [list, details] = columns(rest, rest.right() - 264.0);
        let current = controls.model.current_entry().cloned();
        card(&mut region(ui, "categories", categories), |ui| self.categories(ui, controls.model));
        card(&mut region(ui, "list", list), |ui| self.list(ui, controls.model, current.as_ref(), has_keys));
        card(&mut region(ui, "details", details), |ui| self.details(ui, controls, current.as_ref()));
    }

    fn categories<H: Host>(&mut self, ui: &mut Ui, model: &Model<H>) {
        ui.take_available_height();
        ui.horizontal(|ui| title(ui, "Presets", Kind::Master));
        let named = model.library().categories().into_iter().map(|name| (name, Some(name), false));
        let choices = [("All", None, false), ("Favourites", None, true)].into_iter().chain(named);
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 2.0;
            for (name, category, favourites) in choices {
                let is_chosen =
                    (self.query.category.as_deref(), self.query.favourites) == (category, favourites);
                let button = Button::selectable(is_chosen, name).right_text("").truncate();
                if ui.add(button.min_size(vec2(ui.available_width(), 24.0))).accessible_name(name).clicked() {
                    (self.query.category, self.query.favourites) = (category.map(str::to_owned), favourites);
                }
            }
        });
    }

    fn list<H: Host>(&mut self, ui: &mut Ui, model: &mut Model<H>, current: Option<&Entry>, has_keys: bool) {
        ui.take_available_height();
        let pressed = |key| has_keys && ui.input_mut(|input| input.consume_key(Modifiers::NONE, key));
        let step = isize::from(pressed(Key::ArrowDown)) - isize::from(pressed(Key::ArrowUp));
        self.is_open &= !pressed(Key::Escape);
        let field =
            TextEdit::singleline(&mut self.query.text).hint_text("Search names, tags and descriptions");
        let field = ui.add(field.margin(6).desired_width(f32::INFINITY)).accessible_name("Search presets");
        // A host keeps the arrows unless something has the focus. In the app the letters go on playing.
        if has_keys
            && self.is_open
            && model.host.app().is_none()
            && ui.memory(|memory| memory.focused().is_none())
        {
            field.request_focus();
        }
        let mut entries: Vec<Entry> = model.library().search(&self.query).into_iter().cloned().collect();
        let words = self.query.text.trim().to_lowercase();
        entries.sort_by_cached_key(|entry| !entry.info().name.to_lowercase().contains(&words));
        let mut place = entries.iter().position(|entry| Some(entry) == current);
        if step != 0 && !entries.is_empty() {
            let next = place.map_or(0, |place| place.saturating_add_signed(step).min(entries.len() - 1));
            if place.replace(next) != Some(next) {
                model.open_preset(&entries[next]);
            }
            self.follows = true;
        }
        if entries.is_empty() {
            ui.weak("No preset matches.");
        }
        ui.spacing_mut().item_spacing.y = 0.0;
        ScrollArea::vertical().auto_shrink(false).show_rows(ui, LINE, entries.len(), |ui, visible| {
            if let Some(place) = place.filter(|_| std::mem::take(&mut self.follows)) {
                let top = ui.cursor().min + vec2(0.0, LINE * (place as f32 - visible.start as f32));
                // The list fades at its ends, and the neighbours are worth seeing.
                ui.scroll_to_rect(
                    Rect::from_min_size(top, vec2(1.0, LINE)).expand2(vec2(0.0, 5.0 * LINE)),
                    None,
                );
            }
            for index in visible {
                self.is_open &= !row(ui, model, &entries[index], place == Some(index));
            }
        });
    }

    fn details<H: Host>(&mut self, ui: &mut Ui, controls: &mut Controls<H>, current: Option<&Entry>) {
        let (model, area) = (&mut *controls.model, ui.max_rect());
        let info = model.preset().info.clone();
        ui.take_available_height();
        let (_, heading) = ui.allocate_space(vec2(area.width(), 28.0));
        let renaming = entry::Entry(ui.scope_id().with("rename"));
        if !renaming.is_open(ui) {
            fitted_text(ui, heading, Align2::LEFT_CENTER, &info.name, theme::LARGE, theme::TEXT);
        } else if let Some((typed, entry)) = renaming.show(ui, heading, "a new name").zip(current) {
            model.rename_preset(entry, typed.text.trim());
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
        let line = |up: f32| area.with_min_y(area.bottom() - up).with_max_y(area.bottom() - up + theme::ROW);
        if let Some(entry) = current.filter(|entry| entry.path().is_some()) {
            let ui = &mut inside(ui, line(58.0));
            if ui.button("Rename").clicked() {
                renaming.open(ui, &info.name);
            }
            if self.doomed.as_ref() != Some(entry) {
                self.doomed = ui.button("Delete").clicked().then(|| entry.clone());
            } else if ui.button(RichText::new("Move it to the trash").color(theme::WARNING)).clicked() {
                model.delete_preset(entry);
            }
        }
        let ui = &mut inside(ui, line(28.0));
        if ui.button("Init").accessible_name("Start from Init").clicked() {
            model.load(Preset::default());
        }
        if ui.button("Open a file").clicked() {
            controls.opened = Some(Dialog::files(Import::Preset));
        }
        self.is_open &= !ui.button("Close").clicked();
    }
}

/// True if it was double-clicked, which chooses it for good.
fn row<H: Host>(ui: &mut Ui, model: &mut Model<H>, entry: &Entry, is_playing: bool) -> bool {
    let ((id, line), info) = (ui.allocate_space(vec2(ui.available_width(), LINE)), entry.info());
    let (star, rest) = line.split_left_right_at_x(line.left() + LINE);
    let [mark, response] =
        [(star, "star"), (rest, "name")].map(|(rect, part)| ui.interact(rect, id.with(part), Sense::click()));
    response.widget_info(|| WidgetInfo::selected(Role::Button, true, is_playing, &info.name));
    mark.widget_info(|| {
        WidgetInfo::selected(Role::Switch, true, entry.is_favourite(), format!("Favourite {}", info.name))
    });
    if is_playing || response.hovered() {
        ui.painter().rect_filled(
            line,
            theme::ROUNDING,
            if is_playing { theme::ACCENT.gamma_multiply(0.18) } else { theme::CONTROL },
        );
    }
    let ink = if entry.is_favourite() {
        theme::ENVELOPE
    } else if mark.hovered() {
        theme::TEXT
    } else {
        theme::FAINT.gamma_multiply(0.6)
    };
    paint_icon(ui, star, STAR, ink);
    let (name, rest) = rest.split_left_right_at_fraction(0.34);
    let (category, tags) = rest.split_left_right_at_fraction(0.3);
    let owner = entry.path().map(|_| "yours");
    let words: Vec<_> = owner.into_iter().chain(info.tags.iter().map(String::as_str)).collect();
    fitted_text(
        ui,
        name,
        Align2::LEFT_CENTER,
        &info.name,
        theme::BODY,
        if is_playing { theme::ACCENT } else { theme::TEXT },
    );
    fitted_text(ui, category, Align2::LEFT_CENTER, &info.category, theme::SMALL, theme::MUTED);
    fitted_text(
        ui,
        tags.with_max_x(tags.right() - 8.0),
        Align2::LEFT_CENTER,
        &words.join(", "),
        theme::SMALL,
        theme::MUTED,
    );
    [&mark, &response].into_iter().for_each(|response| show_focus(ui, response));
    if mark.clicked() {
        model.toggle_favourite(entry);
    }
    if response.clicked() {
        model.open_preset(entry);
    }
    response.double_clicked()
}
