//! The state that the host's threads, the audio thread and the editor share.
//!
//! `patch` is the sound, and `link` carries live signals between the audio thread and the editor. Each is built
//! from the smaller parts here, which know nothing of either. `state` saves and restores a patch for the host.

mod garbage;
pub mod host;
mod learn;
pub mod link;
mod marks;
pub mod patch;
mod repaint;
mod scope;
pub mod state;
pub mod tape;
pub mod values;
