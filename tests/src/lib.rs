//! A small CLAP host for Wavedock, which the tests, the benchmark and the installer's demo share.

mod callbacks;
mod demo;
mod host;
mod message;
mod processor;

pub use callbacks::Requests;
pub use demo::{DEMO_PRESET, demo_song};
pub use host::Host;
pub use message::{Message, clap_id, messages};
pub use processor::{Edit, Take};
