//! The window: it lays out widgets, and connects them to the model.
//!
//! egui is an immediate-mode library, so the whole window is described again in every frame, mostly by plain
//! functions that take a `Ui` and the frame's context, `cx`. They are arranged in layers. Each layer uses
//! only those listed before it, and within a layer no files depend on each other in a cycle.
//!
//! | layer | holds |
//! |---|---|
//! | `common` | the per-frame context, the picture cache, colours and layout helpers |
//! | `controls` | the control for a parameter, modulation handles, and mod slots |
//! | `pictures` | the picture of each kind of unit, the spectrum and the oscilloscope |
//! | `cards` | a unit's card, made of its controls and its picture |
//! | `pages`, `dialogs` | what fills the middle of the window, and what opens above it |
//! | `window` | the header, sidebar and footer, and the order in which a frame is drawn |
//!
//! A lower layer reaches a higher one only by leaving data in the context, such as a request for a dialog.

mod cards;
mod common;
mod controls;
mod dialogs;
mod pages;
mod pictures;
mod window;

pub use common::cache::PictureCache;
pub use window::Window;
