//! A drop-down list, with a search field when it is long.

use egui::accesskit::Role;
use egui::{
    Align2, Button, Key, Popup, PopupCloseBehavior, Response, ScrollArea, Sense, TextEdit, Ui, WidgetInfo,
    vec2,
};

use super::focus::show_focus;
use super::icons::{DOWN, paint_icon};
use super::text::{fitted_text, text_size};
use crate::theme;

/// The most rows that are visible at once. A longer list scrolls, and gets a search field.
const MAX_ROWS: usize = 20;

/// A drop-down list, described anew for each frame.
pub struct Picker<'a> {
    /// The full name, for screen readers.
    pub name: &'a str,
    /// A label inside the button, before the current choice. It may be empty.
    pub caption: &'a str,
    /// The current choice.
    pub text: &'a str,
    /// The button's width, or `None` to fit its text.
    pub width: Option<f32>,
}

impl Picker<'_> {
    /// Draws the button, and the list if it is open. Returns the item that was picked in this frame.
    ///
    /// `items` returns each item with its name, and is called only while the list is open.
    pub fn show<T>(&self, ui: &mut Ui, items: impl FnOnce() -> Vec<(T, String)>) -> (Response, Option<T>) {
        let response = self.button(ui);
        let picked = self.show_under(&response, items);
        (response, picked)
    }

    /// Like `show`, but the list opens from a button that the caller has drawn.
    pub fn show_under<T>(&self, button: &Response, items: impl FnOnce() -> Vec<(T, String)>) -> Option<T> {
        let popup = Popup::menu(button).close_behavior(PopupCloseBehavior::CloseOnClickOutside);
        popup.show(|ui| self.list(ui, button, items()))?.inner
    }

    fn button(&self, ui: &mut Ui) -> Response {
        let caption_width =
            if self.caption.is_empty() { 0.0 } else { text_size(ui, self.caption, theme::SMALL).x + 6.0 };
        let indent = 8.0 + caption_width;
        let width =
            self.width.unwrap_or_else(|| indent + text_size(ui, self.text, theme::BODY).x.min(160.0) + 24.0);
        let (rect, response) = ui.allocate_exact_size(vec2(width, theme::ROW), Sense::click());
        response.widget_info(|| WidgetInfo {
            current_text_value: Some(self.text.to_owned()),
            ..WidgetInfo::labeled(Role::ComboBox, true, self.name)
        });
        let fill = if response.hovered() { theme::HOVER } else { theme::CONTROL };
        ui.painter().rect_filled(rect, theme::ROUNDING, fill);
        let (label, arrow) = rect.split_left_right_at_x(rect.right() - theme::ROW);
        let indented = |indent| label.with_min_x(label.left() + indent);
        fitted_text(ui, indented(8.0), Align2::LEFT_CENTER, self.caption, theme::SMALL, theme::MUTED);
        fitted_text(ui, indented(indent), Align2::LEFT_CENTER, self.text, theme::BODY, theme::TEXT);
        paint_icon(ui, arrow, DOWN, theme::MUTED);
        show_focus(ui, &response);
        response
    }

    fn list<T>(&self, ui: &mut Ui, button: &Response, mut items: Vec<(T, String)>) -> Option<T> {
        ui.spacing_mut().item_spacing.y = 0.0;
        ui.set_min_width(button.rect.width().max(120.0));
        // The height is fixed before searching, so that the popup does not resize as the user types.
        let height = items.len().min(MAX_ROWS) as f32 * theme::ROW;
        let mut picked = None;
        if items.len() > MAX_ROWS {
            let picks_first = search_field(ui, button, &mut items);
            if picks_first {
                picked = Some(0);
            }
        }
        let area = ScrollArea::vertical().max_height(height).min_scrolled_height(height);
        area.show_rows(ui, theme::ROW, items.len(), |ui, visible| {
            for index in visible {
                let text = items[index].1.as_str();
                let row = Button::selectable(text == self.text, text)
                    .wrap_mode(egui::TextWrapMode::Extend)
                    .min_size(vec2(0.0, theme::ROW));
                if ui.add(row).clicked() {
                    picked = Some(index);
                }
            }
        });
        let (item, _) = items.swap_remove(picked?);
        ui.close();
        Some(item)
    }
}

/// Draws a search field, and keeps only the items whose names contain all of its words.
/// Returns true if the user pressed Enter to pick the first match.
fn search_field<T>(ui: &mut Ui, button: &Response, items: &mut Vec<(T, String)>) -> bool {
    let id = button.id.with("search");
    // The search is cleared each time that the list is opened.
    let mut search: String =
        if button.clicked() { String::new() } else { ui.data(|data| data.get_temp(id)).unwrap_or_default() };
    ui.set_width(button.rect.width().max(240.0));
    let field = TextEdit::singleline(&mut search).hint_text("Search").margin(4).desired_width(f32::INFINITY);
    let field = ui.add(field).accessible_name("Search");
    ui.add_space(4.0);

    let phrase = search.to_lowercase();
    items.retain(|(_, text)| {
        let text = text.to_lowercase();
        phrase.split_whitespace().all(|word| text.contains(word))
    });
    // Items that contain the exact phrase come first.
    items.sort_by_cached_key(|(_, text)| !text.to_lowercase().contains(&phrase));

    let picks_first =
        field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter)) && !items.is_empty();
    if !picks_first && ui.memory(|memory| memory.focused().is_none()) {
        field.request_focus();
    }
    ui.data_mut(|data| data.insert_temp(id, search));
    picks_first
}
