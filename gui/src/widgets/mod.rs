//! Reusable controls, which draw themselves and report input but know nothing of parameters or presets.
//!
//! A file uses only those listed before it:
//!
//! 1. Drawing and input helpers: `text`, `icons`, `focus`, `keys`, `entry`, `drag`.
//! 2. Controls: `buttons`, `picker`, `knob`, `keyboard`, `meter`, `plot`.

pub mod buttons;
pub mod drag;
pub mod entry;
pub mod focus;
pub mod icons;
pub mod keyboard;
pub mod keys;
pub mod knob;
pub mod meter;
pub mod picker;
pub mod plot;
pub mod text;
