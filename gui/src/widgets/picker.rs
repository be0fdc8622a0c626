//! A drop-down list, with a search field when it is long.

use egui::accesskit::Role;
use egui::{
    Align2, Button, Key, Popup, PopupCloseBehavior, Response, ScrollArea, Sense, TextEdit, Ui, WidgetInfo,
    vec2,
};

use super::buttons::{DOWN, paint_icon, text_size};
use super::{fitted_text, show_focus};
use crate::theme;

const SEARCH_FROM: usize = 20;

pub struct Picker<'a> {
    /// The full name, for screen readers.
    pub name: &'a str,
    /// What stands before the choice, inside the button. It may be empty.
    pub caption: &'a str,
    pub text: &'a str,
    /// Without a width it fits its text.
    pub width: Option<f32>,
}

impl Picker<'_> {
    /// Gives the item that was picked. `items` is called only while the list is open.
    pub fn show<T>(&self, ui: &mut Ui, items: impl FnOnce() -> Vec<(T, String)>) -> (Response, Option<T>) {
        let response = self.button(ui);
        let picked = self.under(&response, items);
        (response, picked)
    }

    /// The list alone, opened by another control.
    pub fn under<T>(&self, button: &Response, items: impl FnOnce() -> Vec<(T, String)>) -> Option<T> {
        let popup = Popup::menu(button).close_behavior(PopupCloseBehavior::CloseOnClickOutside);
        popup.show(|ui| self.list(ui, button, items()))?.inner
    }

    fn button(&self, ui: &mut Ui) -> Response {
        let indent = 8.0
            + if self.caption.is_empty() { 0.0 } else { text_size(ui, self.caption, theme::SMALL).x + 6.0 };
        let width =
            self.width.unwrap_or_else(|| indent + text_size(ui, self.text, theme::BODY).x.min(160.0) + 24.0);
        let (rect, response) = ui.allocate_exact_size(vec2(width, theme::ROW), Sense::click());
        response.widget_info(|| WidgetInfo {
            current_text_value: Some(self.text.to_owned()),
            ..WidgetInfo::labeled(Role::ComboBox, true, self.name)
        });
        let fill = if response.hovered() { theme::HOVER } else { theme::CONTROL };
        ui.painter().rect_filled(rect, theme::ROUNDING, fill);
        let (words, arrow) = rect.split_left_right_at_x(rect.right() - theme::ROW);
        let from = |left| words.with_min_x(words.left() + left);
        fitted_text(ui, from(8.0), Align2::LEFT_CENTER, self.caption, theme::SMALL, theme::MUTED);
        fitted_text(ui, from(indent), Align2::LEFT_CENTER, self.text, theme::BODY, theme::TEXT);
        paint_icon(ui, arrow, DOWN, theme::MUTED);
        show_focus(ui, &response);
        response
    }

    fn list<T>(&self, ui: &mut Ui, button: &Response, mut items: Vec<(T, String)>) -> Option<T> {
        ui.spacing_mut().item_spacing.y = 0.0;
        ui.set_min_width(button.rect.width().max(120.0));
        let (mut picked, rows) = (None, items.len().min(SEARCH_FROM));
        if items.len() > SEARCH_FROM {
            let id = button.id.with("search");
            let kept = ui.data(|data| data.get_temp::<String>(id)).filter(|_| !button.clicked());
            let mut search = kept.unwrap_or_default();
            ui.set_width(button.rect.width().max(240.0));
            let field = ui.add(
                TextEdit::singleline(&mut search).hint_text("Search").margin(4).desired_width(f32::INFINITY),
            );
            let field = field.accessible_name("Search");
            ui.add_space(4.0);
            let words = search.to_lowercase();
            items.retain(|(_, text)| {
                let text = text.to_lowercase();
                words.split_whitespace().all(|word| text.contains(word))
            });
            items.sort_by_cached_key(|(_, text)| !text.to_lowercase().contains(&words));
            if field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter)) && !items.is_empty() {
                picked = Some(0);
            } else if ui.memory(|memory| memory.focused().is_none()) {
                field.request_focus();
            }
            ui.data_mut(|data| data.insert_temp(id, search));
        }
        let height = rows as f32 * theme::ROW;
        let area = ScrollArea::vertical().max_height(height).min_scrolled_height(height);
        area.show_rows(ui, theme::ROW, items.len(), |ui, visible| {
            for index in visible {
                let text = items[index].1.as_str();
                if ui
                    .add(
                        Button::selectable(text == self.text, text)
                            .wrap_mode(egui::TextWrapMode::Extend)
                            .min_size(vec2(0.0, theme::ROW)),
                    )
                    .clicked()
                {
                    picked = Some(index);
                }
            }
        });
        let item = items.swap_remove(picked?).0;
        ui.close();
        Some(item)
    }
}
