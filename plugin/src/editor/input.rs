//! The window's events, as egui wants them.

use std::path::PathBuf;

use baseview::dpi::PhysicalPosition;
use baseview::{DropData, DropEffect, EventStatus, MouseButton, MouseEvent, ScrollDelta};
use egui::{Event, HoveredFile, Key, Modifiers, MouseWheelUnit, PointerButton, Pos2, RawInput, pos2, vec2};
use keyboard_types::{KeyState, KeyboardEvent};

/// Which keys the editor has a use for. The host keeps the rest, such as those of its transport.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Keys {
    #[default]
    Undo,
    /// A control has the focus, so also those that move it and work the control.
    Controls,
    /// Text is being typed.
    All,
}

/// What has happened since the last frame.
#[derive(Default)]
pub struct Input {
    pub raw: RawInput,
    pub dropped: Vec<PathBuf>,
    pub wants_paste: bool,
    pub keys: Keys,
    pointer: Pos2,
    modifiers: Modifiers,
}

fn files(data: DropData) -> Vec<PathBuf> {
    if let DropData::Files(paths) = data { paths } else { Vec::new() }
}

impl Input {
    pub fn mouse(&mut self, event: MouseEvent, pixels_per_point: f64) -> EventStatus {
        match event {
            MouseEvent::CursorMoved { position, modifiers } => {
                self.hold(modifiers);
                self.point_at(position, pixels_per_point);
            }
            MouseEvent::ButtonPressed { button, modifiers } => self.button(button, true, modifiers),
            MouseEvent::ButtonReleased { button, modifiers } => self.button(button, false, modifiers),
            MouseEvent::WheelScrolled { delta, modifiers } => {
                let (unit, delta) = match delta {
                    ScrollDelta::Lines { x, y } => (MouseWheelUnit::Line, vec2(x, y)),
                    ScrollDelta::Pixels { x, y } => (MouseWheelUnit::Point, vec2(x, y)),
                };
                let (phase, source) = (egui::TouchPhase::Move, egui::MouseWheelSource::Unknown);
                let modifiers = self.hold(modifiers);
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

    pub fn key(&mut self, event: &KeyboardEvent) -> EventStatus {
        let (modifiers, pressed) = (self.hold(event.modifiers), event.state == KeyState::Down);
        let physical_key = Key::from_name(event.code.to_string().trim_start_matches("Key"));
        // A layout without Latin letters has its shortcuts where a US keyboard has them.
        let key = Key::from_name(&event.key.to_string()).or(physical_key);
        // The space bar starts the host's transport, and must not also click what has the focus.
        let (key, repeat) = (key.filter(|&key| key != Key::Space), event.repeat);
        self.raw.events.extend(key.map(|key| Event::Key { key, physical_key, pressed, repeat, modifiers }));
        // Windows reports AltGr as Ctrl and Alt.
        let is_shortcut = modifiers.command && !modifiers.alt;
        match (key.filter(|_| is_shortcut), &event.key) {
            _ if !pressed => {}
            (Some(Key::X), _) => self.raw.events.push(Event::Cut),
            (Some(Key::C), _) => self.raw.events.push(Event::Copy),
            (Some(Key::V), _) => self.wants_paste = self.keys == Keys::All,
            (None, keyboard_types::Key::Character(text)) => self.raw.events.push(Event::Text(text.clone())),
            _ => {}
        }
        let is_needed = match key {
            _ if self.keys == Keys::All => true,
            Some(Key::Z | Key::Y) => is_shortcut,
            Some(Key::Tab | Key::Enter | Key::Escape | Key::Delete | Key::Backspace | Key::F10)
            | Some(Key::ArrowUp | Key::ArrowDown | Key::ArrowLeft | Key::ArrowRight) => {
                self.keys == Keys::Controls
            }
            _ => false,
        };
        if is_needed { EventStatus::Captured } else { EventStatus::Ignored }
    }

    pub fn focus(&mut self, is_focused: bool) {
        // A modifier that is let go in another window is never heard of again.
        self.hold(keyboard_types::Modifiers::empty());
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
        let modifiers = self.hold(modifiers);
        self.raw.events.push(Event::PointerButton { pos: self.pointer, button, pressed, modifiers });
    }

    fn hold(&mut self, held: keyboard_types::Modifiers) -> Modifiers {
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
        let taken = [Keys::Undo, Keys::Controls, Keys::All].map(|keys| {
            let mut input = Input { keys, ..Input::default() };
            presses.each_ref().map(|press| input.key(press) == EventStatus::Captured)
        });
        assert_eq!(taken, [[false, false, false, true], [false, false, true, true], [true; 4]]);
    }

    #[test]
    fn redo_is_heard_with_shift_and_in_any_alphabet_and_types_nothing() {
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
