//! Typing over a value or a name, in place.

use egui::text::{CCursor, CCursorRange};
use egui::text_edit::TextEditState;
use egui::{Align2, Id, Key, Rect, TextEdit, Ui};

use crate::theme;

/// A temporary text field. It appears when it is opened, and closes when it loses the keyboard focus.
///
/// Its state is kept in egui's memory under this id.
#[derive(Clone, Copy)]
pub struct Entry(pub Id);

/// Text that the user has changed and confirmed.
pub struct Typed {
    pub text: String,
    /// What the field showed when it was opened.
    pub original: String,
}

/// The state of an open field.
#[derive(Clone)]
struct Typing {
    original: String,
    text: String,
    /// False until the field's first frame, in which it takes the focus.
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

    /// Draws the field if it is open, and returns the text once a change is confirmed.
    pub fn show(self, ui: &mut Ui, rect: Rect, name: &str) -> Option<Typed> {
        let mut typing = ui.data(|data| data.get_temp::<Typing>(self.0))?;
        let is_first_frame = !typing.focused;
        if is_first_frame {
            typing.focused = true;
            focus_and_select(ui, self.0, &typing.text);
        }
        let field = TextEdit::singleline(&mut typing.text).id(self.0).font(theme::SMALL);
        let field = field.align(Align2::CENTER_CENTER).margin(egui::Margin::symmetric(2, 0));
        let response = ui.place(rect, field).accessible_name(format!("Type {name}"));
        if !is_first_frame && !response.has_focus() {
            ui.data_mut(|data| data.remove::<Typing>(self.0));
            // Unchanged text is ignored: it shows a rounded value, so parsing it would alter the real one.
            let confirmed =
                !ui.input(|input| input.key_pressed(Key::Escape)) && typing.text != typing.original;
            return confirmed.then_some(Typed { text: typing.text, original: typing.original });
        }
        ui.data_mut(|data| data.insert_temp(self.0, typing));
        None
    }
}

/// Focuses a text field that is about to be drawn, and selects all of its `text` so that typing replaces it.
pub fn focus_and_select(ui: &Ui, field: Id, text: &str) {
    ui.memory_mut(|memory| memory.request_focus(field));
    let mut state = TextEditState::default();
    state.cursor.set_char_range(Some(CCursorRange::two(CCursor::new(0), CCursor::new(text.chars().count()))));
    state.store(ui.ctx(), field);
}
