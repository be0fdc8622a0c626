//! Windows.
#![expect(unsafe_code)]

mod keyboard;

use baseview::WindowContext;
use baseview::dpi::{LogicalSize, PhysicalSize, Size};
use raw_window_handle::{HasWindowHandle, RawWindowHandle};
use windows_sys::Win32::Foundation::{HWND, LPARAM, LRESULT, POINT, RECT, WPARAM};
use windows_sys::Win32::Graphics::Gdi::{
    GetMonitorInfoW, MONITOR_DEFAULTTONEAREST, MONITORINFO, MonitorFromWindow,
};
use windows_sys::Win32::UI::Shell::{DefSubclassProc, SetWindowSubclass};
use windows_sys::Win32::UI::WindowsAndMessaging::{
    GetClientRect, GetForegroundWindow, GetWindowRect, MINMAXINFO, WM_GETMINMAXINFO,
};

pub use keyboard::Keyboard;

/// baseview itself reports whatever is missing.
pub fn check_support() -> Result<(), String> {
    Ok(())
}

pub fn explain_failure(cause: &str) -> String {
    format!(
        "Wavedock could not open its window ({cause}). It needs OpenGL 3.2: install the driver from your \
         graphics card's maker."
    )
}

/// An app that was started from its icon has a console of its own, which closes before it can be read.
#[cfg(feature = "standalone")]
pub fn show_error_unless_in_terminal(message: &str) {
    use windows_sys::Win32::System::Console::GetConsoleProcessList;
    use windows_sys::Win32::UI::WindowsAndMessaging::{MB_ICONERROR, MessageBoxW};

    let text: Vec<u16> = message.encode_utf16().chain([0]).collect();
    let mut processes = [0; 2];
    // SAFETY: the list has the length that is given, and both strings end with a zero.
    unsafe {
        if GetConsoleProcessList(processes.as_mut_ptr(), processes.len() as u32) == 1 {
            MessageBoxW(std::ptr::null_mut(), text.as_ptr(), windows_sys::w!("Wavedock"), MB_ICONERROR);
        }
    }
}

fn hwnd(window: &WindowContext) -> Option<HWND> {
    match window.window_handle().ok()?.as_raw() {
        RawWindowHandle::Win32(handle) => Some(handle.hwnd.get() as HWND),
        _ => None,
    }
}

fn size_of_rect(rect: RECT) -> PhysicalSize<i32> {
    PhysicalSize::new(rect.right - rect.left, rect.bottom - rect.top)
}

pub fn work_area(window: Option<&WindowContext>) -> Option<Size> {
    let mut info = MONITORINFO { cbSize: size_of::<MONITORINFO>() as u32, ..MONITORINFO::default() };
    // SAFETY: `info` states its own size, and a null window gives the primary monitor or a failure.
    let is_known = unsafe {
        let window = window.and_then(hwnd).unwrap_or_else(|| GetForegroundWindow());
        GetMonitorInfoW(MonitorFromWindow(window, MONITOR_DEFAULTTONEAREST), &mut info) != 0
    };
    is_known.then(|| size_of_rect(info.rcWork).into())
}

/// Windows asks for the minimum with a message, so the window is subclassed to answer it. Subclassing it
/// again only replaces the size, which is packed into the subclass's one word of data.
pub fn set_min_size(window: &WindowContext, size: LogicalSize<f64>) {
    let Some(handle) = hwnd(window) else { return };
    let size = size.to_physical::<u16>(window.scale_factor());
    let packed = (usize::from(size.width) << 16) | usize::from(size.height);
    // SAFETY: the window belongs to this thread. Only the app calls this, so the code is never unloaded.
    unsafe { SetWindowSubclass(handle, Some(answer_min_size), 0, packed) };
}

unsafe extern "system" fn answer_min_size(
    window: HWND,
    message: u32,
    wparam: WPARAM,
    lparam: LPARAM,
    _id: usize,
    packed: usize,
) -> LRESULT {
    // SAFETY: these are the arguments that Windows gave.
    let result = unsafe { DefSubclassProc(window, message, wparam, lparam) };
    if message == WM_GETMINMAXINFO {
        let mut outer = RECT::default();
        let mut inner = RECT::default();
        // SAFETY: the window is alive, and this message's `lparam` points to a `MINMAXINFO`.
        unsafe {
            GetWindowRect(window, &mut outer);
            GetClientRect(window, &mut inner);
            // The minimum includes the borders and the title bar.
            let x = (packed >> 16) as i32 + size_of_rect(outer).width - size_of_rect(inner).width;
            let y = (packed & 0xffff) as i32 + size_of_rect(outer).height - size_of_rect(inner).height;
            (*(lparam as *mut MINMAXINFO)).ptMinTrackSize = POINT { x, y };
        }
    }
    result
}
