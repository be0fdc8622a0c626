//! What baseview 0.4.2 leaves out or gets wrong on each system. Check these again when it is upgraded.
//!
//! Every system provides the same items:
//!
//! - `check_support` says whether a window may be opened at all, and `explain_failure` tells the user what
//!   to do about one that could not be opened.
//! - `work_area` gives the size of the window's screen without its task bars. With no window, it gives that
//!   of the screen where one is likely to open.
//! - `set_min_size` limits how small the user can make the app's window.
//! - `Keyboard` is given every key event twice. `apply_layout` corrects what the key types, and
//!   `forward_to_host` then sends it on to the host if the editor declined it.

#[cfg(any(test, target_os = "macos"))]
mod cocoa_units;
#[cfg(not(target_os = "macos"))]
mod forwarded_keys;

#[cfg(target_os = "macos")]
mod macos;
#[cfg(windows)]
mod windows;
#[cfg(target_os = "linux")]
mod x11;

use keyboard_types::{Key, NamedKey};
#[cfg(target_os = "macos")]
pub use macos::*;
#[cfg(windows)]
pub use windows::*;
#[cfg(target_os = "linux")]
pub use x11::*;

/// A key that types nothing itself, and changes what the next key types.
const DEAD_KEY: Key = Key::Named(NamedKey::Dead);

/// The key that types some text. Returns `None` if the text is empty or only control characters, as it is
/// for Enter or Backspace.
fn key_for_text(text: &str) -> Option<Key> {
    let printable: String = text.chars().filter(|character| !character.is_control()).collect();
    if printable.is_empty() { None } else { Some(Key::Character(printable)) }
}
