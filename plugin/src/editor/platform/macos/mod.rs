//! macOS.
#![expect(unsafe_code)]

mod keyboard;

use baseview::dpi::{LogicalPosition, LogicalSize, Size};
use baseview::{MouseEvent, WindowContext};
use objc2::rc::Retained;
use objc2::{ClassType, MainThreadMarker, sel};
use objc2_app_kit::{NSScreen, NSView};
use objc2_foundation::NSSize;
use raw_window_handle::{HasWindowHandle, RawWindowHandle};

use super::cocoa_units::window_to_view;
pub use keyboard::Keyboard;

/// baseview times its frames with a method that macOS 14 added, and calls it without checking. On an older
/// system that raises an exception which would end the host, so the window is refused instead.
pub fn check_support() -> Result<(), String> {
    if NSView::class().responds_to(sel!(displayLinkWithTarget:selector:)) {
        Ok(())
    } else {
        Err("Wavedock's window needs macOS 14 or later.".to_owned())
    }
}

pub fn explain_failure(cause: &str) -> String {
    format!("Wavedock could not open its window ({cause}). It needs OpenGL 3.2.")
}

fn view(window: &WindowContext) -> Option<Retained<NSView>> {
    let RawWindowHandle::AppKit(handle) = window.window_handle().ok()?.as_raw() else { return None };
    // SAFETY: the handle points to a live `NSView`, and a `WindowContext` exists only on the main thread.
    unsafe { Retained::retain(handle.ns_view.as_ptr().cast()) }
}

pub fn work_area(window: Option<&WindowContext>) -> Option<Size> {
    let screen = match window.and_then(|window| view(window)?.window()?.screen()) {
        Some(screen) => screen,
        None => NSScreen::mainScreen(MainThreadMarker::new()?)?,
    };
    let size = screen.visibleFrame().size;
    Some(LogicalSize::new(size.width, size.height).into())
}

pub fn set_min_size(window: &WindowContext, size: LogicalSize<f64>) {
    if let Some(window) = view(window).and_then(|view| view.window()) {
        window.setContentMinSize(NSSize::new(size.width, size.height));
    }
}

/// baseview gives the position of a dragged file in the window's coordinates, unlike that of the mouse.
pub fn correct_drag_position(window: &WindowContext, mut event: MouseEvent) -> MouseEvent {
    if let MouseEvent::DragEntered { position, .. }
    | MouseEvent::DragMoved { position, .. }
    | MouseEvent::DragDropped { position, .. } = &mut event
        && let Some(view) = view(window)
    {
        let frame = view.convertRect_toView(view.bounds(), None);
        let top_left = LogicalPosition::new(frame.origin.x, frame.origin.y + frame.size.height);
        *position = window_to_view(*position, top_left, window.scale_factor());
    }
    event
}
