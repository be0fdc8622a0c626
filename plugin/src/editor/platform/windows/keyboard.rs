//! Types accented letters, and forwards the keys that the editor declines to the host.
//!
//! baseview takes every key message for its window out of the thread's queue with a hook, and discards
//! those that the window declines. The host's message loop therefore never sees them, and never calls
//! `TranslateMessage`, which is what applies dead keys and Caps Lock. A hook of our own runs just before
//! baseview's, and notes the message so that both can be done here.

use std::cell::Cell;
use std::ptr::null_mut;

use baseview::WindowContext;
use keyboard_types::{Key, KeyboardEvent, NamedKey};
use windows_sys::Win32::Foundation::{HWND, LPARAM, LRESULT, WPARAM};
use windows_sys::Win32::System::Threading::GetCurrentThreadId;
use windows_sys::Win32::UI::Input::KeyboardAndMouse::{
    GetKeyboardState, ToUnicode, VK_CONTROL, VK_F4, VK_MENU, VK_SHIFT,
};
use windows_sys::Win32::UI::WindowsAndMessaging::{
    CallNextHookEx, GetParent, HC_ACTION, HHOOK, MSG, PM_REMOVE, PostMessageW, SetWindowsHookExW,
    UnhookWindowsHookEx, WH_GETMESSAGE, WM_KEYDOWN, WM_KEYUP, WM_SYSKEYDOWN, WM_SYSKEYUP,
};

use super::super::forwarded_keys::ForwardedKeys;
use super::super::{DEAD_KEY, key_for_text};

/// An unused bit of a key message's `lParam`, which marks the messages that we forward. If the host sends
/// one back it is not forwarded again, or the two would pass it to and fro for ever.
const FORWARDED: LPARAM = 1 << 26;

thread_local! {
    /// The message that is passing through the hooks at this moment.
    static CURRENT: Cell<Option<MSG>> = const { Cell::new(None) };
}

unsafe extern "system" fn note_message(code: i32, wparam: WPARAM, lparam: LPARAM) -> LRESULT {
    let mut message = None;
    if code == HC_ACTION as i32 && wparam & PM_REMOVE as usize != 0 {
        // SAFETY: for `HC_ACTION`, this kind of hook is given a pointer to the message.
        message = Some(unsafe { *(lparam as *const MSG) });
    }
    let outer = CURRENT.replace(message);
    // SAFETY: these are the arguments that Windows gave. baseview's hook calls the window's handler from here.
    let result = unsafe { CallNextHookEx(null_mut(), code, wparam, lparam) };
    CURRENT.set(outer);
    result
}

pub struct Keyboard {
    window: HWND,
    hook: HHOOK,
    forwarded: ForwardedKeys,
}

impl Keyboard {
    /// baseview has installed its hook by now, and Windows calls the newest hook first.
    pub fn new(window: &WindowContext) -> Option<Self> {
        let window = super::hwnd(window)?;
        // SAFETY: the hook is for this thread only, and `drop` removes it before the plugin can be unloaded.
        let hook =
            unsafe { SetWindowsHookExW(WH_GETMESSAGE, Some(note_message), null_mut(), GetCurrentThreadId()) };
        if hook.is_null() {
            return None;
        }
        Some(Self { window, hook, forwarded: ForwardedKeys::default() })
    }

    /// The key message that baseview is handling. There is none if the host called the window directly.
    fn current_message(&self) -> Option<MSG> {
        CURRENT.get().filter(|message| {
            message.hwnd == self.window
                && matches!(message.message, WM_KEYDOWN | WM_KEYUP | WM_SYSKEYDOWN | WM_SYSKEYUP)
        })
    }

    /// baseview already names shortcuts by the layout, so only typed text needs correcting. Other keys must
    /// not be translated here, because a dead key would then change what the host types next.
    pub fn apply_layout(&mut self, event: &mut KeyboardEvent, is_typing: bool) {
        let Some(message) = self.current_message() else { return };
        let is_shortcut = event.modifiers.ctrl() && !event.modifiers.alt();
        if !is_typing || is_shortcut || message.message != WM_KEYDOWN {
            return;
        }
        let scan_code = (message.lParam >> 16) as u32 & 0xff;
        let mut held = [0; 256];
        let mut text = [0; 16];
        // SAFETY: the buffers have the lengths that the functions expect. Windows remembers a dead key
        // from one call of `ToUnicode` to the next.
        let length = unsafe {
            GetKeyboardState(held.as_mut_ptr());
            ToUnicode(
                message.wParam as u32,
                scan_code,
                held.as_ptr(),
                text.as_mut_ptr(),
                text.len() as i32,
                0,
            )
        };
        let is_character_key =
            matches!(event.key, Key::Character(_) | Key::Named(NamedKey::Dead | NamedKey::Unidentified));
        if !is_character_key {
            // Backspace, say, has cancelled any dead key, and keeps its meaning.
            return;
        }
        event.key = match usize::try_from(length) {
            Err(_) => DEAD_KEY,
            Ok(length) => key_for_text(&String::from_utf16_lossy(&text[..length.min(text.len())]))
                .unwrap_or(Key::Named(NamedKey::Unidentified)),
        };
    }

    /// Posts the message to the host's window. It then passes through the host's message loop, with its
    /// shortcuts, as if that window had the focus.
    pub fn forward_to_host(&mut self, is_declined: bool) {
        let Some(message) = self.current_message() else { return };
        let key = message.wParam as u16;
        // Hosts read the modifiers from the keyboard's state, and Alt alone would open their menu.
        let is_modifier = matches!(key, VK_SHIFT | VK_CONTROL | VK_MENU);
        // baseview passes Alt+F4 to the system, which closes the host's window.
        let is_close = key == VK_F4 && message.message == WM_SYSKEYDOWN;
        if is_modifier || is_close || message.lParam & FORWARDED != 0 {
            return;
        }
        let is_press = matches!(message.message, WM_KEYDOWN | WM_SYSKEYDOWN);
        if self.forwarded.should_forward(message.wParam, is_press, is_declined) {
            // SAFETY: a key message holds no pointers, and posting to a window that has gone only fails.
            unsafe {
                PostMessageW(
                    GetParent(self.window),
                    message.message,
                    message.wParam,
                    message.lParam | FORWARDED,
                );
            }
        }
    }
}

impl Drop for Keyboard {
    fn drop(&mut self) {
        // SAFETY: `new` installed this hook, and nothing else removes it.
        unsafe { UnhookWindowsHookEx(self.hook) };
    }
}
