//! Reads, writes and browses Wavedock presets, and imports their wavetables, samples and tunings.
//!
//! Everything here allocates and may read files, so none of it belongs on the audio thread.
//!
//! ```
//! use wavedock_dsp::{Key, param::FilterKey};
//! use wavedock_presets::{Preset, value};
//!
//! let mut preset = Preset::default();
//! preset.set("filter1.cutoff", "1.5 kHz")?;
//! let cutoff = FilterKey::Cutoff.of(0);
//! assert_eq!(preset.get(cutoff), 1500.0);
//! assert_eq!(value::format(cutoff, preset.get(cutoff)), "1.5 kHz");
//! assert_eq!(Preset::from_embedded(&preset.to_text())?, preset);
//! # Ok::<(), wavedock_presets::Error>(())
//! ```

pub mod audio;
mod error;
mod file;
mod file_name;
pub mod firmware;
mod format;
pub mod host;
mod library;
mod limits;
mod packed;
mod pool;
mod preset;
mod sample;
mod suggest;
mod table;
mod text;
mod tuning;
pub mod value;

pub use error::{Error, ErrorKind, Result};
#[doc(hidden)]
pub use file::{AtomicFile, write_file};
pub use format::{EXTENSION, FORMAT};
pub use library::{Entry, IfExists, Library, Query};
pub use preset::{Info, Preset};
pub use sample::Sample;
pub use table::{BuiltIn, Frames, Partials, Table};
pub use tuning::{Keymap, Scale, Tuning};

/// Helpers that Wavedock's other crates share. Like every hidden item, they may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::file::read as read_file;
    pub use crate::file_name::stem as safe_file_stem;
    pub use crate::format::mended_toml;
    pub use crate::suggest::unknown;
    pub use crate::text::read as read_text;
}
