//! Reads keys in the user's layout, and forwards those that the editor declines to the host.
//!
//! baseview names a key by its US position while Ctrl is held, has no dead keys, reads the layout only
//! once, and drops the keys that a window declines. Its events also lack what is needed to put that right:
//! the key code, AltGr and the layout group. So a second connection listens to the same window, and gets
//! the server's own copy of each key event.

use baseview::WindowContext;
use keyboard_types::{KeyState, KeyboardEvent};
use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    ChangeWindowAttributesAux, ConnectionExt as _, EventMask, KEY_PRESS_EVENT, KeyPressEvent,
};
use x11rb::wrapper::ConnectionExt as _;
use x11rb::xcb_ffi::XCBConnection;

use super::super::forwarded_keys::ForwardedKeys;
use super::xkb::Xkb;
use super::{Fallible, with_server};

/// The bit of an event's type that says that a program sent it, not the keyboard.
const SENT_BY_PROGRAM: u8 = 0x80;

pub struct Keyboard {
    server: XCBConnection,
    window: u32,
    /// None if libxkbcommon is not installed. Keys then type what they would on a US keyboard.
    xkb: Option<Xkb>,
    /// The server's copy of the event that is being handled.
    current: Option<KeyPressEvent>,
    forwarded: ForwardedKeys,
}

impl Keyboard {
    pub fn new(window: &WindowContext) -> Option<Self> {
        let window = with_server(window, |_, window| Ok(window)).ok()?;
        let (server, _) = XCBConnection::connect(None).ok()?;
        let xkb = Xkb::new(&server);
        let keys = ChangeWindowAttributesAux::new().event_mask(EventMask::KEY_PRESS | EventMask::KEY_RELEASE);
        server.change_window_attributes(window, &keys).ok()?.check().ok()?;
        Some(Self { server, window, xkb, current: None, forwarded: ForwardedKeys::default() })
    }

    pub fn apply_layout(&mut self, event: &mut KeyboardEvent, is_typing: bool) {
        let is_press = event.state == KeyState::Down;
        self.current = self.next_key_event(is_press).ok().flatten();
        let (Some(raw), Some(xkb)) = (&self.current, &mut self.xkb) else { return };
        if is_press {
            // Reading the keymap for every press is quick, and follows any change of layout.
            xkb.read_keymap(&self.server);
        }
        let Some(keysym) = xkb.keysym(raw.detail, raw.state.into()) else { return };
        let mut key = xkb.key_for(keysym);
        if !is_typing {
            xkb.cancel_composing();
        } else if is_press && let Some(composed) = xkb.compose(keysym) {
            key = composed;
        }
        event.key = key;
    }

    /// The server writes an event to both connections together, so after a round trip our copy has arrived.
    /// There is none if a host addressed the event to baseview's connection alone.
    fn next_key_event(&self, is_press: bool) -> Fallible<Option<KeyPressEvent>> {
        self.server.sync()?;
        while let Some(event) = self.server.poll_for_event()? {
            match event {
                Event::KeyPress(key) if is_press => return Ok(Some(key)),
                Event::KeyRelease(key) if !is_press => return Ok(Some(key)),
                // X.Org sends a window's second listener a false release before each press.
                _ => {}
            }
        }
        Ok(None)
    }

    pub fn forward_to_host(&mut self, is_declined: bool) {
        let Some(key) = self.current.take() else { return };
        // A key that the host sent to us must not go back, or the two would pass it to and fro for ever.
        if key.response_type & SENT_BY_PROGRAM != 0 {
            return;
        }
        let is_press = key.response_type == KEY_PRESS_EVENT;
        if self.forwarded.should_forward(key.detail.into(), is_press, is_declined) {
            // This fails only if the host's window has gone.
            let _ = self.send_to_parent(key, is_press);
        }
    }

    /// The server passes the event up from the parent to the first window that listens for keys.
    fn send_to_parent(&self, key: KeyPressEvent, is_press: bool) -> Fallible<()> {
        let parent = self.server.query_tree(self.window)?.reply()?.parent;
        let mask = if is_press { EventMask::KEY_PRESS } else { EventMask::KEY_RELEASE };
        Ok(self.server.send_event(true, parent, mask, KeyPressEvent { event: parent, ..key })?.check()?)
    }
}
