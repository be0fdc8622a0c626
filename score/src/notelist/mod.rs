//! Notelist, a text language for scores. A lexer, a parser and an interpreter turn its source into notes.

mod lexer;
mod limits;
mod parse;
mod run;
mod sources;
mod syntax;

use std::path::{Path, PathBuf};

use wavedock_dsp::Param;

use crate::Error;
use crate::mixer::FaderMove;
use sources::Sources;

/// The result of running a score.
#[derive(Debug, Default)]
pub(crate) struct Notelist {
    /// In the order that they were written.
    pub notes: Vec<Note>,
    /// The names that [`Route::instrument`] indexes. The first is empty, and is used by voices without an
    /// `instr`.
    pub instruments: Vec<String>,
    /// The automation from `mixer` statements.
    pub moves: Vec<(Fader, FaderMove)>,
    /// The output of `write` statements.
    pub messages: Vec<String>,
    pub warnings: Vec<String>,
    /// The score's own file, then the files that it includes.
    pub files: Vec<PathBuf>,
}

/// The instrument and the mixer channel that play a voice's notes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Route {
    pub instrument: usize,
    pub channel: Option<i64>,
}

#[derive(Debug)]
pub(crate) struct Note {
    pub route: Route,
    /// The note's pitch and volume at its start, followed by each change that a `tie` makes.
    pub tones: Box<[Tone]>,
    /// The time of the note-off, in seconds.
    pub end: f64,
    /// The tempo when the note's statement ran, in quarter notes a minute.
    pub tempo: f64,
}

/// The pitch, volume and mapped values of a note, from the time `seconds` on.
#[derive(Debug)]
pub(crate) struct Tone {
    pub seconds: f64,
    /// A MIDI key, though it may lie beyond 0 to 127.
    pub key: i32,
    /// The note's own volume divided by 100, which becomes its velocity.
    pub velocity: f32,
    /// The linear gain: the note's volume times the voice's.
    pub gain: f32,
    /// The parameter values that a `map` gives this note.
    pub values: Box<[(Param, f32)]>,
}

/// The control that a `mixer` statement moves. An effect is given by its name or its number, as text.
#[derive(Debug)]
pub(crate) enum Fader {
    Level(Route),
    Pan(Route),
    Send(Route, String),
    EffectLevel(String),
    EffectPan(String),
}

impl Notelist {
    /// Reads, parses and runs a score. `seed` seeds its random numbers.
    pub fn open(path: &Path, seed: u64) -> Result<Self, Error> {
        let mut sources = Sources::open(path)?;
        let outcome = parse::program(&mut sources).and_then(|program| run::run(&program, &sources, seed));
        outcome.map_err(|fault| sources.explain(&fault))
    }

    /// When the last note ends, in seconds.
    pub fn seconds(&self) -> f64 {
        self.notes.iter().fold(0.0, |end, note| note.end.max(end))
    }
}
