//! The on-screen piano keyboard.

use egui::accesskit::Role;
use egui::{Align2, Color32, CornerRadius, Key, Rect, Response, Sense, Ui, WidgetInfo, pos2, vec2};

use super::keys::arrows;
use crate::theme;

/// A piano's 88 keys, of which 52 are white.
const KEYS: std::ops::RangeInclusive<u8> = 21..=108;
const WHITE_KEYS: f32 = 52.0;
const IVORY: Color32 = Color32::from_rgb(0xcf, 0xd5, 0xdd);

fn is_black(key: u8) -> bool {
    matches!(key % 12, 1 | 3 | 6 | 8 | 10)
}

/// Every key and its place, in the order of painting: the black ones last.
fn keys(board: Rect) -> Vec<(u8, Rect)> {
    let width = board.width() / WHITE_KEYS;
    let mut edge = board.left();
    let place = |key| {
        if is_black(key) {
            return (
                key,
                Rect::from_min_size(
                    pos2(edge - 0.3 * width, board.top()),
                    vec2(0.6 * width, 0.6 * board.height()),
                ),
            );
        }
        edge += width;
        (key, Rect::from_x_y_ranges(edge - width..=edge, board.y_range()))
    };
    let mut keys: Vec<_> = KEYS.map(place).collect();
    keys.sort_by_key(|(key, _)| is_black(*key));
    keys
}

/// Fills the space that is left, lighting the keys whose bits are set in `down`. Gives the key that
/// the pointer or Enter holds, and its velocity, which grows towards the player.
pub fn keyboard(ui: &mut Ui, down: u128) -> (Response, Option<(u8, u8)>) {
    let (board, response) = ui.allocate_exact_size(ui.available_size(), Sense::click_and_drag());
    response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Keyboard"));
    let keys = keys(board);
    // A tap can begin and end within one frame, and must still sound.
    let pressed = ui.input(|input| input.pointer.primary_down() || input.pointer.primary_pressed());
    let held = response.interact_pointer_pos().filter(|_| pressed).and_then(|pointer| {
        let (key, rect) = keys.iter().rfind(|(_, rect)| rect.contains(pointer))?;
        Some((*key, egui::remap_clamp(pointer.y, rect.y_range(), 40.0..=127.0) as u8))
    });
    let chosen = response.has_focus().then(|| chosen_key(ui, &response));
    let struck = ui.input(|input| input.key_down(Key::Enter) || input.key_pressed(Key::Enter));
    let held = held.or(chosen.filter(|_| struck).map(|key| (key, 100)));
    for (key, rect) in keys {
        let lit = down >> key & 1 == 1 || held.is_some_and(|(held, _)| held == key);
        let fill = match (lit, is_black(key)) {
            (true, _) => theme::ACCENT,
            (false, true) => theme::GROUND,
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
            let (place, name) = (rect.center_bottom() - vec2(0.5, 3.0), key_name(key));
            ui.painter().text(place, Align2::CENTER_BOTTOM, name, theme::TINY, theme::HOVER);
        }
    }
    (response, held)
}

/// The key that the arrows have led to: across by semitones, and up and down by octaves.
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
