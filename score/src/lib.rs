//! Reads MIDI files, Notelist scores and song files as timed events, and plays and mixes them.
//!
//! A [`Player`] plays a [`Score`] through one engine. For a piece with many sounds, [`Song::arrange`] assigns
//! the presets and returns an [`Arrangement`], which a [`Mixer`] renders on all cores.
//!
//! ```
//! use wavedock_presets::Library;
//! use wavedock_score::{Casting, Error, Mixer, Score, Song, Timing};
//!
//! let score = Score::from_notes("C4 E4 G4 C4+E4+G4:2")?;
//! assert_eq!((score.note_count(), score.seconds()), (6, 2.5));
//! let arrangement = Song::from(score).arrange(&Library::factory(), &Casting::default())?;
//! let mut mixer = Mixer::new::<Error>(&arrangement, Timing::at(8_000), |preset| {
//!     Ok(Box::new(preset.engine(8_000.0)))
//! })?;
//! let mut left = Vec::new();
//! while mixer.advance() {
//!     left.extend_from_slice(mixer.mix()[0]);
//! }
//! assert!(left.len() > 20_000);
//! # Ok::<(), Error>(())
//! ```

mod arrange;
mod error;
mod midi_file;
mod mixer;
mod notelist;
mod notes;
mod player;
mod score;
mod song;

pub use arrange::{Arrangement, Casting};
pub use error::Error;
pub use mixer::{Mixer, Timing};
pub use player::{Player, Synth};
pub use score::{Action, Event, Score};
pub use song::Song;
