//! A safe wrapper for the parts of libxkbcommon that turn key codes into text. It is loaded at run time.
#![expect(unsafe_code)]

use std::cell::OnceCell;
use std::ffi::{CStr, CString};
use std::ptr::{NonNull, null_mut};

use keyboard_types::{Key, NamedKey};
use x11rb::xcb_ffi::XCBConnection;
use xkbcommon_dl::x11::{XkbCommonX11, xkb_x11_setup_xkb_extension_flags, xkbcommon_x11_option};
use xkbcommon_dl::{
    XkbCommon, XkbCommonCompose, keysyms, xkb_compose_compile_flags, xkb_compose_feed_result,
    xkb_compose_state, xkb_compose_state_flags, xkb_compose_status, xkb_context, xkb_context_flags,
    xkb_keymap_compile_flags, xkb_state, xkbcommon_compose_option, xkbcommon_option,
};

use super::super::{DEAD_KEY, key_for_text};

/// Owns one reference to an object of the library.
struct Owned<T> {
    pointer: NonNull<T>,
    unref: unsafe extern "C" fn(*mut T),
}

impl<T> Owned<T> {
    /// # Safety
    /// `pointer` must be null or a new reference, which `unref` releases.
    unsafe fn new(pointer: *mut T, unref: unsafe extern "C" fn(*mut T)) -> Option<Self> {
        Some(Self { pointer: NonNull::new(pointer)?, unref })
    }

    fn get(&self) -> *mut T {
        self.pointer.as_ptr()
    }
}

impl<T> Drop for Owned<T> {
    fn drop(&mut self) {
        // SAFETY: this releases the reference that `new` was given, once.
        unsafe { (self.unref)(self.get()) }
    }
}

pub struct Xkb {
    library: &'static XkbCommon,
    x11: &'static XkbCommonX11,
    compose_library: &'static XkbCommonCompose,
    context: Owned<xkb_context>,
    /// Holds the keymap.
    state: Option<Owned<xkb_state>>,
    /// The progress through a dead key's sequence. The table of sequences is loaded when text is first typed.
    compose: OnceCell<Option<Owned<xkb_compose_state>>>,
}

impl Xkb {
    /// Also enables the XKB extension on the connection, so that its key events carry the layout group.
    pub fn new(server: &XCBConnection) -> Option<Self> {
        let library = xkbcommon_option()?;
        let x11 = xkbcommon_x11_option()?;
        let compose_library = xkbcommon_compose_option()?;
        let connection = server.get_raw_xcb_connection();
        let flags = xkb_x11_setup_xkb_extension_flags::XKB_X11_SETUP_XKB_EXTENSION_NO_FLAGS;
        // SAFETY: the connection is open, and the library accepts null for the four results.
        let is_enabled = unsafe {
            (x11.xkb_x11_setup_xkb_extension)(
                connection,
                1,
                0,
                flags,
                null_mut(),
                null_mut(),
                null_mut(),
                null_mut(),
            )
        };
        if is_enabled == 0 {
            return None;
        }
        // SAFETY: the call returns a new reference, or null.
        let context = unsafe {
            let context = (library.xkb_context_new)(xkb_context_flags::XKB_CONTEXT_NO_FLAGS);
            Owned::new(context, *library.xkb_context_unref)?
        };
        Some(Self { library, x11, compose_library, context, state: None, compose: OnceCell::new() })
    }

    /// Reads the layout that the server has now.
    pub fn read_keymap(&mut self, server: &XCBConnection) {
        let connection = server.get_raw_xcb_connection();
        let flags = xkb_keymap_compile_flags::XKB_KEYMAP_COMPILE_NO_FLAGS;
        // SAFETY: the connection and the context are alive. Each call returns a new reference or null, and
        // the state takes its own reference to the keymap.
        self.state = unsafe {
            let device = (self.x11.xkb_x11_get_core_keyboard_device_id)(connection);
            let keymap =
                (self.x11.xkb_x11_keymap_new_from_device)(self.context.get(), connection, device, flags);
            Owned::new(keymap, *self.library.xkb_keymap_unref).and_then(|keymap| {
                Owned::new((self.library.xkb_state_new)(keymap.get()), *self.library.xkb_state_unref)
            })
        };
    }

    /// The symbol of a key. `event_state` is that field of its event, with the modifiers in the low eight
    /// bits and the layout group in bits 13 and 14.
    pub fn keysym(&mut self, keycode: u8, event_state: u16) -> Option<u32> {
        let state = self.state.as_ref()?.get();
        let modifiers = u32::from(event_state & 0xff);
        let group = u32::from((event_state >> 13) & 3);
        // SAFETY: the state is alive, and the library checks the ranges of the numbers.
        unsafe {
            (self.library.xkb_state_update_mask)(state, modifiers, 0, 0, 0, 0, group);
            Some((self.library.xkb_state_key_get_one_sym)(state, keycode.into()))
        }
    }

    /// What a symbol means on its own, outside any dead key's sequence.
    pub fn key_for(&self, keysym: u32) -> Key {
        // SAFETY: the function takes any number, and returns 0 for one that is not a character.
        let character = char::from_u32(unsafe { (self.library.xkb_keysym_to_utf32)(keysym) });
        key_for_text(&String::from_iter(character)).unwrap_or(Key::Named(named_key(keysym)))
    }

    /// Feeds a key press to the table of dead key and Compose sequences. Returns `None` if the key is not
    /// part of a sequence, which also abandons one that was begun.
    pub fn compose(&mut self, keysym: u32) -> Option<Key> {
        let library = self.compose_library;
        let state = self.compose.get_or_init(|| self.load_compose_table()).as_ref()?.get();
        let mut text = [0u8; 64];
        // SAFETY: the state is alive, and the library writes no more than the length that it is given.
        unsafe {
            if (library.xkb_compose_state_feed)(state, keysym)
                == xkb_compose_feed_result::XKB_COMPOSE_FEED_IGNORED
            {
                return None;
            }
            match (library.xkb_compose_state_get_status)(state) {
                xkb_compose_status::XKB_COMPOSE_COMPOSING => return Some(DEAD_KEY),
                xkb_compose_status::XKB_COMPOSE_COMPOSED => {}
                _ => return None,
            }
            (library.xkb_compose_state_get_utf8)(state, text.as_mut_ptr().cast(), text.len());
        }
        key_for_text(CStr::from_bytes_until_nul(&text).ok()?.to_str().ok()?)
    }

    pub fn cancel_composing(&mut self) {
        if let Some(Some(state)) = self.compose.get() {
            // SAFETY: the state is alive.
            unsafe { (self.compose_library.xkb_compose_state_reset)(state.get()) }
        }
    }

    /// Loads the table of the user's locale. If X11 does not know that locale, it loads the one that most
    /// locales share.
    fn load_compose_table(&self) -> Option<Owned<xkb_compose_state>> {
        let library = self.compose_library;
        let load = |locale: &CStr| {
            let flags = xkb_compose_compile_flags::XKB_COMPOSE_COMPILE_NO_FLAGS;
            // SAFETY: the context is alive. Each call returns a new reference or null, and the state takes
            // its own reference to the table.
            unsafe {
                let table =
                    (library.xkb_compose_table_new_from_locale)(self.context.get(), locale.as_ptr(), flags);
                let table = Owned::new(table, *library.xkb_compose_table_unref)?;
                let flags = xkb_compose_state_flags::XKB_COMPOSE_STATE_NO_FLAGS;
                Owned::new(
                    (library.xkb_compose_state_new)(table.get(), flags),
                    *library.xkb_compose_state_unref,
                )
            }
        };
        user_locale().and_then(|locale| load(&locale)).or_else(|| load(c"en_US.UTF-8"))
    }
}

/// The locale for characters, from the variables that POSIX reads, in its order.
fn user_locale() -> Option<CString> {
    let mut values = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().filter_map(|name| std::env::var(name).ok());
    CString::new(values.find(|value| !value.is_empty())?).ok()
}

/// The keys that the editor uses and that type nothing. A layout may put them anywhere.
fn named_key(keysym: u32) -> NamedKey {
    match keysym {
        keysyms::Return | keysyms::KP_Enter => NamedKey::Enter,
        keysyms::Tab | keysyms::ISO_Left_Tab => NamedKey::Tab,
        keysyms::Escape => NamedKey::Escape,
        keysyms::BackSpace => NamedKey::Backspace,
        keysyms::Delete | keysyms::KP_Delete => NamedKey::Delete,
        keysyms::Left | keysyms::KP_Left => NamedKey::ArrowLeft,
        keysyms::Right | keysyms::KP_Right => NamedKey::ArrowRight,
        keysyms::Up | keysyms::KP_Up => NamedKey::ArrowUp,
        keysyms::Down | keysyms::KP_Down => NamedKey::ArrowDown,
        keysyms::Home | keysyms::KP_Home => NamedKey::Home,
        keysyms::End | keysyms::KP_End => NamedKey::End,
        keysyms::Page_Up | keysyms::KP_Page_Up => NamedKey::PageUp,
        keysyms::Page_Down | keysyms::KP_Page_Down => NamedKey::PageDown,
        _ => NamedKey::Unidentified,
    }
}
