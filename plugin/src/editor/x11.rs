//! Cures for the faults of baseview 0.4 on X11.

use std::cell::Cell;
use std::error::Error;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::Duration;

use baseview::WindowContext;
use keyboard_types::{KeyState, KeyboardEvent};
use raw_window_handle::{HasDisplayHandle, HasWindowHandle, RawDisplayHandle, RawWindowHandle};
use x11rb::connection::Connection;
use x11rb::protocol::present::{self, ConnectionExt as _};
use x11rb::protocol::xproto::{self, ConnectionExt as _, KeyPressEvent};
use x11rb::xcb_ffi::XCBConnection;

/// baseview paints when the server answers a Present request, but subscribes to the answers only once
/// its window is mapped. If the host is slow to show the window, the first answer is lost, and the
/// window stays blank for ever. Subscribing as soon as the window exists closes the gap.
pub fn subscribe_to_present(window: &WindowContext) -> Result<(), Box<dyn Error>> {
    with_server(window, |server, window| {
        let subscription = server.generate_id()?;
        Ok(server.present_select_input(subscription, window, present::EventMask::COMPLETE_NOTIFY)?.check()?)
    })
}

/// baseview drops the keys that a window declines, so after one click in the editor the space bar would
/// no longer start the host's transport. This sends them on to the host's window.
#[derive(Default)]
pub struct KeyRelay {
    /// The keys whose presses were sent, and whose releases are owed.
    down: Vec<u8>,
}

/// The names of the main block of keys, in the order of their codes.
const KEYS: &str = "Escape Digit1 Digit2 Digit3 Digit4 Digit5 Digit6 Digit7 Digit8 Digit9 Digit0 Minus Equal \
    Backspace Tab KeyQ KeyW KeyE KeyR KeyT KeyY KeyU KeyI KeyO KeyP BracketLeft BracketRight Enter ControlLeft \
    KeyA KeyS KeyD KeyF KeyG KeyH KeyJ KeyK KeyL Semicolon Quote Backquote ShiftLeft Backslash \
    KeyZ KeyX KeyC KeyV KeyB KeyN KeyM Comma Period Slash ShiftRight NumpadMultiply AltLeft Space CapsLock \
    F1 F2 F3 F4 F5 F6 F7 F8 F9 F10";
const FIRST_KEY: u8 = 9;

impl KeyRelay {
    pub fn pass_on(
        &mut self,
        window: &WindowContext,
        key: &KeyboardEvent,
        is_declined: bool,
    ) -> Result<(), Box<dyn Error>> {
        let (name, is_press) = (key.code.to_string(), key.state == KeyState::Down);
        let Some((detail, _)) = (FIRST_KEY..).zip(KEYS.split(' ')).find(|(_, own)| *own == name) else {
            return Ok(());
        };
        if is_press == self.down.contains(&detail) || is_press && !is_declined {
            return Ok(());
        }
        with_server(window, |server, window| {
            // A host may send keys on to its plugin as well. Then only this ends the rally.
            if is_press
                && server.query_keymap()?.reply()?.keys[usize::from(detail / 8)] >> (detail % 8) & 1 == 0
            {
                return Ok(());
            }
            self.down.retain(|&other| other != detail);
            self.down.extend(is_press.then_some(detail));
            let (tree, state) =
                (server.query_tree(window)?.reply()?, server.query_pointer(window)?.reply()?.mask);
            let (response_type, mask) = match is_press {
                true => (xproto::KEY_PRESS_EVENT, xproto::EventMask::KEY_PRESS),
                false => (xproto::KEY_RELEASE_EVENT, xproto::EventMask::KEY_RELEASE),
            };
            let (root, event) = (tree.root, tree.parent);
            let key = KeyPressEvent {
                response_type,
                detail,
                root,
                event,
                state,
                same_screen: true,
                ..Default::default()
            };
            Ok(server.send_event(true, event, mask, key)?.check()?)
        })
    }
}

/// Does some work with the window's own connection, and its id.
fn with_server(
    window: &WindowContext,
    work: impl FnOnce(&XCBConnection, u32) -> Result<(), Box<dyn Error>>,
) -> Result<(), Box<dyn Error>> {
    let handle = window.platform_handle();
    let (Ok(RawDisplayHandle::Xcb(display)), Ok(RawWindowHandle::Xcb(window))) =
        (handle.display_handle().map(Into::into), handle.window_handle().map(Into::into))
    else {
        return Err("not an XCB window".into());
    };
    let raw = display.connection.ok_or("no XCB connection")?;
    // SAFETY: `handle` keeps the connection open for longer than this wrapper, which does not own it.
    #[expect(unsafe_code)]
    let server = unsafe { XCBConnection::from_raw_xcb_connection(raw.as_ptr(), false) }?;
    work(&server, window.window.get())
}

/// baseview does not always wait for a closed window's thread, which would then run on while the host
/// destroys the parent window or unloads the plugin. Dropping this waits for it.
pub struct ThreadEnd(Receiver<()>);

/// Hangs up when its thread ends.
pub struct Watcher(#[expect(dead_code, reason = "only ever dropped")] Sender<()>);

impl ThreadEnd {
    pub fn new() -> (Self, Watcher) {
        let (sender, receiver) = channel();
        (Self(receiver), Watcher(sender))
    }
}

impl Watcher {
    pub fn watch_this_thread(self) {
        thread_local!(static WATCHER: Cell<Option<Watcher>> = const { Cell::new(None) });
        WATCHER.set(Some(self));
    }
}

impl Drop for ThreadEnd {
    fn drop(&mut self) {
        // A thread that is stuck must not hang the host too.
        let _ = self.0.recv_timeout(Duration::from_secs(5));
    }
}
