//! The cure for a window that stays blank on X11.
//!
//! baseview 0.4 paints when the server answers a Present request, but subscribes to the answers only
//! once its window is mapped. If the host is slow to show the window, the first answer is lost, and
//! baseview waits for it for ever. Subscribing as soon as the window exists closes the gap.

use std::error::Error;

use nice_plug_egui::baseview::WindowContext;
use raw_window_handle::{HasDisplayHandle, HasWindowHandle, RawDisplayHandle, RawWindowHandle};
use x11rb::connection::Connection;
use x11rb::protocol::present::{ConnectionExt, EventMask};
use x11rb::xcb_ffi::XCBConnection;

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
