//! Music as timed events: read from a MIDI file or a line of note names, and played through an engine.
//!
//! ```
//! let score = wavedock_score::Score::from_notes("C4 E4 G4 C4+E4+G4:2")?;
//! assert_eq!((score.notes(), score.seconds()), (6, 2.5));
//! # Ok::<(), wavedock_score::Error>(())
//! ```

mod error;
mod midi_file;
mod notes;
mod player;
mod score;

pub use error::Error;
pub use player::{Instrument, Player};
pub use score::{Action, Event, Score};
