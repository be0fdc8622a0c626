//! What fills the middle of the window: one of the five pages, or the preset browser.
//!
//! A page that has any state of its own, such as which tab is selected, is a struct. The others are
//! functions.

pub mod browser;
pub mod docks;
pub mod effects;
pub mod global;
pub mod pipes;
pub mod sound;
