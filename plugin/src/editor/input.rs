//! Converts baseview's mouse and keyboard events to egui's.

use std::path::PathBuf;

use baseview::dpi::PhysicalPosition;
use baseview::{DropData, DropEffect, EventStatus, MouseButton, MouseEvent, ScrollDelta};
use egui::{Event, HoveredFile, Key, Modifiers, MouseWheelUnit, PointerButton, Pos2, RawInput, pos2, vec2};
use keyboard_types::{KeyState, KeyboardEvent};

/// Which keys the editor claims. The host gets the rest, such as those of its transport.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum ClaimedKeys {
    /// Only the shortcuts for undo and redo.
    #[default]
    Undo,
    /// A control has the focus, so also the keys that move the focus and operate the control.
    Controls,
    /// A text field has the focus.
    All,
}

/// The input that has arrived since the last frame.
#[derive(Default)]
pub struct Input {
    pub raw: RawInput,
    pub dropped: Vec<PathBuf>,
    pub wants_paste: bool,
    pub claimed: ClaimedKeys,
    pointer: Pos2,
    modifiers: Modifiers,
}

fn files(data: DropData) -> Vec<PathBuf> {
    if let DropData::Files(paths) = data { paths } else { Vec::new() }
}

/// Whether a key types a character of another script, such as Cyrillic, Greek or Hebrew.
fn is_non_latin(key: &keyboard_types::Key) -> bool {
    /// Unicode's Latin letters and their accents come before the Greek block, which starts here.
    const FIRST_NON_LATIN: char = '\u{370}';
    matches!(key, keyboard_types::Key::Character(text) if text.chars().any(|c| c >= FIRST_NON_LATIN))
}

impl Input {
    pub fn mouse(&mut self, event: MouseEvent, pixels_per_point: f64) -> EventStatus {
        match event {
            MouseEvent::CursorMoved { position, modifiers } => {
                self.update_modifiers(modifiers);
                self.point_at(position, pixels_per_point);
            }
            MouseEvent::ButtonPressed { button, modifiers } => self.button(button, true, modifiers),
            MouseEvent::ButtonReleased { button, modifiers } => self.button(button, false, modifiers),
            MouseEvent::WheelScrolled { delta, modifiers } => {
                let (unit, delta) = match delta {
                    ScrollDelta::Lines { x, y } => (MouseWheelUnit::Line, vec2(x, y)),
                    ScrollDelta::Pixels { x, y } => (MouseWheelUnit::Point, vec2(x, y)),
                };
                let phase = egui::TouchPhase::Move;
                let source = egui::MouseWheelSource::Unknown;
                let modifiers = self.update_modifiers(modifiers);
                self.raw.events.push(Event::MouseWheel { unit, delta, modifiers, phase, source });
            }
            MouseEvent::CursorLeft | MouseEvent::DragLeft => {
                self.raw.hovered_files.clear();
                self.raw.events.push(Event::PointerGone);
            }
            MouseEvent::DragEntered { position, data, .. } | MouseEvent::DragMoved { position, data, .. } => {
                self.point_at(position, pixels_per_point);
                let hovered = |path| HoveredFile { path: Some(path), ..HoveredFile::default() };
                self.raw.hovered_files = files(data).into_iter().map(hovered).collect();
                if !self.raw.hovered_files.is_empty() {
                    return EventStatus::AcceptDrop(DropEffect::Copy);
                }
            }
            MouseEvent::DragDropped { position, data, .. } => {
                self.point_at(position, pixels_per_point);
                self.raw.hovered_files.clear();
                self.dropped = files(data);
                return EventStatus::AcceptDrop(DropEffect::Copy);
            }
            _ => {}
        }
        EventStatus::Captured
    }

    /// Returns `Ignored` for a key that the host should get.
    pub fn key(&mut self, event: &KeyboardEvent) -> EventStatus {
        let modifiers = self.update_modifiers(event.modifiers);
        let pressed = event.state == KeyState::Down;
        // On Windows, Ctrl and Alt together stand for AltGr, which types a character.
        let is_shortcut = modifiers.command && !modifiers.alt;
        let physical_key = Key::from_name(&event.code.to_string());
        let mut key = Key::from_name(&event.key.to_string());
        // egui drops a key that it has no name for, so such a key is named by its position on a US keyboard.
        // That must not make a shortcut of a key such as Ö, on a layout that has its own Z elsewhere.
        if key.is_none() && (!is_shortcut || !pressed || is_non_latin(&event.key)) {
            key = physical_key;
        }

        // The space bar starts the host's transport, so it must not also click the focused control.
        if let Some(key) = key
            && key != Key::Space
        {
            self.raw.events.push(Event::Key { key, physical_key, pressed, repeat: event.repeat, modifiers });
        }
        if pressed && is_shortcut {
            match key {
                Some(Key::X) => self.raw.events.push(Event::Cut),
                Some(Key::C) => self.raw.events.push(Event::Copy),
                Some(Key::V) => self.wants_paste = self.claimed == ClaimedKeys::All,
                _ => {}
            }
        } else if pressed && let keyboard_types::Key::Character(text) = &event.key {
            self.raw.events.push(Event::Text(text.clone()));
        }

        let is_claimed = match key {
            _ if self.claimed == ClaimedKeys::All => true,
            Some(Key::Z | Key::Y) => is_shortcut,
            Some(Key::Tab | Key::Enter | Key::Escape | Key::Delete | Key::Backspace | Key::F10)
            | Some(Key::ArrowUp | Key::ArrowDown | Key::ArrowLeft | Key::ArrowRight) => {
                self.claimed == ClaimedKeys::Controls
            }
            _ => false,
        };
        if is_claimed { EventStatus::Captured } else { EventStatus::Ignored }
    }

    pub fn focus(&mut self, is_focused: bool) {
        // If a modifier is released while another window has the focus, no event says so.
        self.update_modifiers(keyboard_types::Modifiers::empty());
        self.raw.focused = is_focused;
        self.raw.events.push(Event::WindowFocused(is_focused));
    }

    fn point_at(&mut self, position: PhysicalPosition<f64>, pixels_per_point: f64) {
        let position = position.to_logical(pixels_per_point);
        self.pointer = pos2(position.x, position.y);
        self.raw.events.push(Event::PointerMoved(self.pointer));
    }

    fn button(&mut self, button: MouseButton, pressed: bool, modifiers: keyboard_types::Modifiers) {
        let button = match button {
            MouseButton::Left => PointerButton::Primary,
            MouseButton::Right => PointerButton::Secondary,
            _ => return,
        };
        let modifiers = self.update_modifiers(modifiers);
        self.raw.events.push(Event::PointerButton { pos: self.pointer, button, pressed, modifiers });
    }

    fn update_modifiers(&mut self, held: keyboard_types::Modifiers) -> Modifiers {
        let mac_cmd = cfg!(target_os = "macos") && held.meta();
        let command = if cfg!(target_os = "macos") { mac_cmd } else { held.ctrl() };
        let modifiers =
            Modifiers { alt: held.alt(), ctrl: held.ctrl(), shift: held.shift(), mac_cmd, command };
        if std::mem::replace(&mut self.modifiers, modifiers) != modifiers {
            self.raw.events.push(Event::ModifiersChanged(modifiers));
        }
        modifiers
    }
}

#[cfg(test)]
mod tests {
    use keyboard_types::{Code, Modifiers as Held, NamedKey};

    use super::*;

    const COMMAND: Held = if cfg!(target_os = "macos") { Held::META } else { Held::CONTROL };

    fn press(text: &str, code: Code, modifiers: Held) -> KeyboardEvent {
        let key = text.parse().unwrap_or(keyboard_types::Key::Named(NamedKey::Unidentified));
        KeyboardEvent { state: KeyState::Down, key, code, modifiers, ..KeyboardEvent::default() }
    }

    #[test]
    fn the_host_keeps_the_keys_that_the_editor_has_no_use_for() {
        let presses = [
            press(" ", Code::Space, Held::empty()),
            press("s", Code::KeyS, COMMAND),
            press("ArrowUp", Code::ArrowUp, Held::empty()),
            press("z", Code::KeyZ, COMMAND),
        ];
        let taken = [ClaimedKeys::Undo, ClaimedKeys::Controls, ClaimedKeys::All].map(|claimed| {
            let mut input = Input { claimed, ..Input::default() };
            presses.each_ref().map(|press| input.key(press) == EventStatus::Captured)
        });
        assert_eq!(taken, [[false, false, false, true], [false, false, true, true], [true; 4]]);
    }

    /// The logical and the physical key that egui is given for a press.
    fn keys_for(press: &KeyboardEvent) -> Option<(Key, Option<Key>)> {
        let mut input = Input::default();
        input.key(press);
        input.raw.events.iter().find_map(|event| match event {
            Event::Key { key, physical_key, .. } => Some((*key, *physical_key)),
            _ => None,
        })
    }

    #[test]
    fn a_shortcut_follows_the_letter_on_a_latin_layout() {
        // The German Z, the French Z, and the key that is where a US keyboard has Z on the BÉPO layout.
        assert_eq!(keys_for(&press("z", Code::KeyY, COMMAND)), Some((Key::Z, Some(Key::Y))));
        assert_eq!(keys_for(&press("z", Code::KeyW, COMMAND)), Some((Key::Z, Some(Key::W))));
        assert_eq!(keys_for(&press("à", Code::KeyZ, COMMAND)), None);
    }

    #[test]
    fn the_piano_gets_the_position_of_a_key_whatever_it_types() {
        for text in ["m", "ö", "ж", "Dead"] {
            let (_, position) = keys_for(&press(text, Code::Semicolon, Held::empty())).unwrap();
            assert_eq!(position, Some(Key::Semicolon));
        }
    }

    #[test]
    fn redo_works_with_shift_and_in_any_alphabet_and_types_nothing() {
        for letter in ["Z", "Я"] {
            let mut input = Input::default();
            input.key(&press(letter, Code::KeyZ, COMMAND | Held::SHIFT));
            let [_, Event::Key { key: Key::Z, modifiers, .. }] = input.raw.events[..] else {
                panic!("{letter}")
            };
            assert!(modifiers.command && modifiers.shift);
        }
    }
}
