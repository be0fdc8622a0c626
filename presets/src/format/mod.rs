//! The preset file format. A file and a list of `id=value` settings go through the same reader.
//!
//! A key that is not a parameter is a row of [`keys::KEYS`], which says how to read and write it.

mod keys;
mod media;
mod node;
mod read;
mod shapes;
mod sources;
mod syntax;
mod write;

pub(crate) use read::{read, read_info, set};
pub(crate) use sources::Files;
pub(crate) use syntax::check_size;
pub use syntax::mended_toml;
pub(crate) use write::write;

/// The version of the preset format that this build writes, and the newest that it reads.
pub const FORMAT: u32 = 1;

/// The extension of a preset file, without the dot.
pub const EXTENSION: &str = "wavedock";
