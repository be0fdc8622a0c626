//! Typing over a value or a name, in place.

use egui::text::{CCursor, CCursorRange};
use egui::text_edit::TextEditState;
use egui::{Align2, Id, Key, Rect, TextEdit, Ui};

use crate::theme;

/// A text field that exists, and holds the keyboard, only between `open` and Enter or Escape.
#[derive(Clone, Copy)]
pub struct Entry(pub Id);

/// A change that was confirmed.
pub struct Typed {
    pub text: String,
    /// What the field showed when it was opened.
    pub original: String,
}

#[derive(Clone)]
struct Typing {
    original: String,
    text: String,
    focused: bool,
}

impl Entry {
    /// Starts typing, with `text` selected.
    pub fn open(self, ui: &Ui, text: &str) {
        let typing = Typing { original: text.to_owned(), text: text.to_owned(), focused: false };
        ui.data_mut(|data| data.insert_temp(self.0, typing));
        ui.request_repaint();
    }

    pub fn is_open(self, ui: &Ui) -> bool {
        ui.data(|data| data.get_temp::<Typing>(self.0).is_some())
    }

    /// Draws the field if it is open, and gives the text once a change is confirmed.
    pub fn show(self, ui: &mut Ui, rect: Rect, name: &str) -> Option<Typed> {
        let mut typing = ui.data(|data| data.get_temp::<Typing>(self.0))?;
        let fresh = !std::mem::replace(&mut typing.focused, true);
        if fresh {
            focus_and_select(ui, self.0, &typing.text);
        }
        let field = TextEdit::singleline(&mut typing.text).id(self.0).font(theme::SMALL);
        let field = field.align(Align2::CENTER_CENTER).margin(egui::Margin::symmetric(2, 0));
        let response = ui.place(rect, field).accessible_name(format!("Type {name}"));
        if !fresh && !response.has_focus() {
            ui.data_mut(|data| data.remove::<Typing>(self.0));
            // What is shown is rounded, so taking it back unchanged would move the value.
            let confirmed =
                !ui.input(|input| input.key_pressed(Key::Escape)) && typing.text != typing.original;
            return confirmed.then_some(Typed { text: typing.text, original: typing.original });
        }
        ui.data_mut(|data| data.insert_temp(self.0, typing));
        None
    }
}

/// Gives a text field that is about to be drawn the keyboard, so that typing replaces its `text`.
pub fn focus_and_select(ui: &Ui, field: Id, text: &str) {
    ui.memory_mut(|memory| memory.request_focus(field));
    let mut state = TextEditState::default();
    state.cursor.set_char_range(Some(CCursorRange::two(CCursor::new(0), CCursor::new(text.chars().count()))));
    state.store(ui.ctx(), field);
}
