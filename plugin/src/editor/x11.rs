//! Cures for two faults of baseview 0.4 on X11.

use std::cell::Cell;
use std::error::Error;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::Duration;

use baseview::WindowContext;
use raw_window_handle::{HasDisplayHandle, HasWindowHandle, RawDisplayHandle, RawWindowHandle};
use x11rb::connection::Connection;
use x11rb::protocol::present::{ConnectionExt, EventMask};
use x11rb::xcb_ffi::XCBConnection;

/// baseview paints when the server answers a Present request, but subscribes to the answers only once
/// its window is mapped. If the host is slow to show the window, the first answer is lost, and the
/// window stays blank for ever. Subscribing as soon as the window exists closes the gap.
pub fn subscribe_to_present(window: &WindowContext) -> Result<(), Box<dyn Error>> {
    let handle = window.platform_handle();
    let (Ok(RawDisplayHandle::Xcb(display)), Ok(RawWindowHandle::Xcb(window))) =
        (handle.display_handle().map(Into::into), handle.window_handle().map(Into::into))
    else {
        return Err("not an XCB window".into());
    };
    let raw = display.connection.ok_or("no XCB connection")?;
    // SAFETY: `handle` keeps the connection open for longer than this wrapper, which does not own it.
    #[expect(unsafe_code)]
    let connection = unsafe { XCBConnection::from_raw_xcb_connection(raw.as_ptr(), false) }?;
    let subscription = connection.generate_id()?;
    Ok(connection
        .present_select_input(subscription, window.window.get(), EventMask::COMPLETE_NOTIFY)?
        .check()?)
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
