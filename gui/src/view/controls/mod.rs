//! Controls that are connected to the model.
//!
//! `handles` has drag-and-drop modulation, `slots` shows the mods under a knob, and `param` uses both to make
//! the control for any parameter. `file_drop` opens files that are dropped on the window.

pub mod file_drop;
pub mod handles;
pub mod param;
pub mod slots;
