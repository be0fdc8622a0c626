//! The editor's state, and every edit that it can make. Nothing here uses egui.
//!
//! [`Model`] is defined in `state`, and the files after it each add the methods for one subject. A file
//! uses only those listed before it, whether by import or by method call:
//!
//! 1. Plain functions and types: `names`, `params`, `relevance`, `docked_mod`, `analyser`.
//! 2. `state`: the fields of [`Model`], and reading them.
//! 3. `history`, then `edits`: undo, and the basic edits that all others are made of.
//! 4. The parts of a sound: `units`, `assets`, `frames`, `docks`, `pipes`, `arrangement`, `sequence`,
//!    `shapes`, `choices`.
//! 5. The world outside the sound: `library`, `files`, `playing`.
//! 6. `lifecycle`: opening, refreshing and closing.

pub mod analyser;
pub mod arrangement;
pub mod assets;
mod choices;
pub mod docked_mod;
mod docks;
mod edits;
pub mod files;
pub mod frames;
mod history;
mod library;
mod lifecycle;
pub mod names;
pub mod params;
pub mod pipes;
mod playing;
mod relevance;
pub mod sequence;
pub mod shapes;
mod state;
pub mod units;

pub use library::SaveError;
pub use state::Model;
