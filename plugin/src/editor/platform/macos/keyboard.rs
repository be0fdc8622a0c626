//! Types accented letters.
//!
//! baseview reads each key event on its own, without the text input system, so a dead key has no effect on
//! the next key. `UCKeyTranslate` applies the user's layout with its dead keys.

use std::ffi::c_void;

use baseview::WindowContext;
use keyboard_types::{Key, KeyState, KeyboardEvent, NamedKey};
use objc2::MainThreadMarker;
use objc2_app_kit::{NSApplication, NSEventType};

use super::super::cocoa_units::carbon_modifiers;
use super::super::{DEAD_KEY, key_for_text};

/// `kUCKeyActionDown`.
const KEY_ACTION_DOWN: u16 = 0;

#[link(name = "Carbon", kind = "framework")]
unsafe extern "C" {
    static kTISPropertyUnicodeKeyLayoutData: *const c_void;
    fn TISCopyCurrentKeyboardLayoutInputSource() -> *const c_void;
    fn TISGetInputSourceProperty(source: *const c_void, key: *const c_void) -> *const c_void;
    fn LMGetKbdType() -> u8;
    fn UCKeyTranslate(
        layout: *const u8,
        key_code: u16,
        action: u16,
        modifiers: u32,
        keyboard_type: u32,
        options: u32,
        dead_key_state: *mut u32,
        max_length: usize,
        length: *mut usize,
        text: *mut u16,
    ) -> i32;
}

#[link(name = "CoreFoundation", kind = "framework")]
unsafe extern "C" {
    fn CFDataGetBytePtr(data: *const c_void) -> *const u8;
    fn CFRelease(object: *const c_void);
}

pub struct Keyboard {
    main_thread: MainThreadMarker,
    /// Where `UCKeyTranslate` remembers a dead key. Zero if there is none.
    dead_key_state: u32,
}

impl Keyboard {
    pub fn new(_: &WindowContext) -> Option<Self> {
        Some(Self { main_thread: MainThreadMarker::new()?, dead_key_state: 0 })
    }

    /// baseview already names shortcuts by the layout, so only typed text needs correcting.
    pub fn apply_layout(&mut self, event: &mut KeyboardEvent, is_typing: bool) {
        let is_modifier =
            matches!(event.key, Key::Named(NamedKey::Shift | NamedKey::Alt | NamedKey::CapsLock));
        if event.state != KeyState::Down || is_modifier {
            return;
        }
        let is_character_key = matches!(event.key, Key::Character(_) | Key::Named(NamedKey::Unidentified));
        if !is_typing || !is_character_key || event.modifiers.meta() || event.modifiers.ctrl() {
            self.dead_key_state = 0;
            return;
        }
        // baseview's event lacks the key's code, so that is read from the event that AppKit is delivering.
        let Some(native) = NSApplication::sharedApplication(self.main_thread).currentEvent() else { return };
        if native.r#type() == NSEventType::KeyDown
            && let Some(text) = self.translate(native.keyCode(), carbon_modifiers(event.modifiers))
        {
            event.key = key_for_text(&text).unwrap_or(DEAD_KEY);
        }
    }

    /// The text that a key types, which is empty for a dead key. `None` if the layout cannot be read.
    fn translate(&mut self, key_code: u16, modifiers: u32) -> Option<String> {
        let mut text = [0; 16];
        let mut length = 0;
        // SAFETY: this is the main thread, as the input source functions require. The source owns the
        // layout's data, and is released after its last use. The buffer has the length that is given.
        let is_translated = unsafe {
            let source = TISCopyCurrentKeyboardLayoutInputSource();
            if source.is_null() {
                return None;
            }
            let layout = TISGetInputSourceProperty(source, kTISPropertyUnicodeKeyLayoutData);
            let is_translated = !layout.is_null()
                && UCKeyTranslate(
                    CFDataGetBytePtr(layout),
                    key_code,
                    KEY_ACTION_DOWN,
                    modifiers,
                    LMGetKbdType().into(),
                    0,
                    &mut self.dead_key_state,
                    text.len(),
                    &mut length,
                    text.as_mut_ptr(),
                ) == 0;
            CFRelease(source);
            is_translated
        };
        if !is_translated {
            return None;
        }
        Some(String::from_utf16_lossy(text.get(..length)?))
    }

    /// There is nothing to do: baseview passes a declined key up the responder chain, to the host.
    pub fn forward_to_host(&mut self, _is_declined: bool) {}
}
