//! The lowest layer of the view: what all the others share.

pub mod cache;
pub mod colors;
pub mod context;
pub mod layout;
pub mod waveform;
