//! The on-screen piano keyboard.

use egui::accesskit::Role;
use egui::{Align2, Color32, CornerRadius, Key, Rect, Response, Sense, Ui, WidgetInfo, pos2, vec2};

use super::keys::arrows;
use crate::theme;

/// The MIDI numbers of a piano's 88 keys, of which 52 are white.
const KEYS: std::ops::RangeInclusive<u8> = 21..=108;
const WHITE_KEYS: f32 = 52.0;
const IVORY: Color32 = Color32::from_rgb(0xcf, 0xd5, 0xdd);

fn is_black(key: u8) -> bool {
    matches!(key % 12, 1 | 3 | 6 | 8 | 10)
}

/// Every key and its rectangle, in painting order: the black keys come last, on top.
fn key_rects(board: Rect) -> Vec<(u8, Rect)> {
    let width = board.width() / WHITE_KEYS;
    let black_size = vec2(0.6 * width, 0.6 * board.height());
    let mut rects = Vec::new();
    // The right edge of the last white key, on which a black key is centred.
    let mut edge = board.left();
    for key in KEYS {
        if is_black(key) {
            rects.push((key, Rect::from_min_size(pos2(edge - 0.3 * width, board.top()), black_size)));
        } else {
            edge += width;
            rects.push((key, Rect::from_x_y_ranges(edge - width..=edge, board.y_range())));
        }
    }
    rects.sort_by_key(|(key, _)| is_black(*key));
    rects
}

/// The key that the pointer presses, and its MIDI velocity, which rises toward the front of the key.
fn key_under_pointer(ui: &Ui, response: &Response, keys: &[(u8, Rect)]) -> Option<(u8, u8)> {
    // A tap can begin and end within one frame, and must still sound.
    if !ui.input(|input| input.pointer.primary_down() || input.pointer.primary_pressed()) {
        return None;
    }
    let pointer = response.interact_pointer_pos()?;
    let (key, rect) = keys.iter().rfind(|(_, rect)| rect.contains(pointer))?;
    Some((*key, egui::remap_clamp(pointer.y, rect.y_range(), 40.0..=127.0) as u8))
}

/// Draws the keyboard in all the remaining space, lighting the keys whose bits are set in `down`.
///
/// Returns the MIDI key and velocity that the user holds with the pointer or with Enter.
pub fn keyboard(ui: &mut Ui, down: u128) -> (Response, Option<(u8, u8)>) {
    let (board, response) = ui.allocate_exact_size(ui.available_size(), Sense::click_and_drag());
    response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Keyboard"));
    let keys = key_rects(board);
    let mut held = key_under_pointer(ui, &response, &keys);
    let chosen = response.has_focus().then(|| chosen_key(ui, &response));
    let is_enter_down = ui.input(|input| input.key_down(Key::Enter) || input.key_pressed(Key::Enter));
    if held.is_none() && is_enter_down {
        held = chosen.map(|key| (key, 100));
    }
    for (key, rect) in keys {
        let lit = (down >> key) & 1 == 1 || held.is_some_and(|(held, _)| held == key);
        let fill = match (lit, is_black(key)) {
            (true, _) => theme::ACCENT,
            (false, true) => theme::BACKGROUND,
            (false, false) => IVORY,
        };
        ui.painter().rect_filled(
            rect.with_max_x(rect.right() - 1.0),
            CornerRadius { sw: 3, se: 3, nw: 0, ne: 0 },
            fill,
        );
        if chosen == Some(key) {
            ui.painter().circle_filled(rect.center_bottom() - vec2(0.5, 7.0), 3.5, theme::PLAYER);
        } else if key % 12 == 0 {
            let anchor = rect.center_bottom() - vec2(0.5, 3.0);
            ui.painter().text(anchor, Align2::CENTER_BOTTOM, key_name(key), theme::TINY, theme::HOVER);
        }
    }
    (response, held)
}

/// The key that is selected with the arrow keys. Left and right move by semitones, up and down by octaves.
fn chosen_key(ui: &Ui, response: &Response) -> u8 {
    let arrows = arrows(ui, response);
    ui.data_mut(|data| {
        let key = data.get_temp_mut_or(response.id.with("key"), 60u8);
        *key =
            key.saturating_add_signed((arrows.x + 12.0 * arrows.y) as i8).clamp(*KEYS.start(), *KEYS.end());
        *key
    })
}

/// The name of a MIDI key, such as `C4` for 60.
pub fn key_name(key: u8) -> String {
    const NAMES: [&str; 12] = ["C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"];
    format!("{}{}", NAMES[usize::from(key % 12)], i16::from(key / 12) - 1)
}
