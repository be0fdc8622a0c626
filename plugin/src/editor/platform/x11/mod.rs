//! Linux, with X11 or XWayland.

mod keyboard;
mod screen;
mod thread_end;
mod xkb;

use std::error::Error;

use baseview::WindowContext;
use baseview::dpi::LogicalSize;
use raw_window_handle::{HasDisplayHandle, HasWindowHandle, RawDisplayHandle, RawWindowHandle};
use x11rb::connection::Connection;
use x11rb::properties::WmSizeHints;
use x11rb::protocol::present::{self, ConnectionExt as _};
use x11rb::xcb_ffi::XCBConnection;

pub use keyboard::Keyboard;
pub use screen::work_area;
pub use thread_end::ThreadEnd;

type Fallible<T> = Result<T, Box<dyn Error>>;

/// baseview itself reports whatever is missing.
pub fn check_support() -> Result<(), String> {
    Ok(())
}

pub fn explain_failure(cause: &str) -> String {
    // baseview's error is only text, so a missing display is told apart by trying to connect to it.
    let advice = match x11rb::connect(None) {
        Err(_) => {
            "It needs an X11 display, and DISPLAY names none that answers. Start it from a desktop \
                   session, and on Wayland install XWayland (the package xwayland on Debian and Ubuntu)."
        }
        Ok(_) => {
            "It needs OpenGL 3.2 and the X11 libraries. On Debian and Ubuntu, install the packages \
                  libgl1 libegl1 libgl1-mesa-dri libx11-xcb1 libxkbcommon-x11-0."
        }
    };
    format!("Wavedock could not open its window ({cause}). {advice}")
}

/// baseview paints when the server answers a Present request, but subscribes to the answers only once
/// its window is mapped. If the host is slow to show the window, the first answer is lost, and the
/// window stays blank for ever. Subscribing as soon as the window exists closes the gap.
pub fn subscribe_to_present(window: &WindowContext) -> Fallible<()> {
    with_server(window, |server, window| {
        let subscription = server.generate_id()?;
        Ok(server.present_select_input(subscription, window, present::EventMask::COMPLETE_NOTIFY)?.check()?)
    })
}

/// This is a hint to the window manager. If it is not obeyed, the editor scrolls.
pub fn set_min_size(window: &WindowContext, size: LogicalSize<f64>) {
    let min_size = Some(size.to_physical::<i32>(window.scale_factor()).into());
    let hints = WmSizeHints { min_size, ..WmSizeHints::default() };
    let _ = with_server(window, |server, window| Ok(hints.set_normal_hints(server, window)?.check()?));
}

/// Calls `work` with baseview's connection to the server, and the window's id.
fn with_server<T>(
    window: &WindowContext,
    work: impl FnOnce(&XCBConnection, u32) -> Fallible<T>,
) -> Fallible<T> {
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
