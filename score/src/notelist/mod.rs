//! Notelist, a language for scores: text to tokens, tokens to statements, and statements to notes.

mod lexer;
mod limits;
mod parse;
mod run;
mod sources;
mod syntax;

use std::path::{Path, PathBuf};

use wavedock_dsp::Param;

use crate::Error;
use crate::mixer::Move;
use sources::Sources;

/// All that running a score gave.
#[derive(Debug, Default)]
pub(crate) struct Notelist {
    /// In the order that they were written.
    pub notes: Vec<Note>,
    /// What [`Route::instrument`] counts in. The first is the empty name, of voices without an `instr`.
    pub instruments: Vec<String>,
    pub moves: Vec<(Fader, Move)>,
    /// What `write` wrote.
    pub messages: Vec<String>,
    pub warnings: Vec<String>,
    /// The score's own, then those that it includes.
    pub files: Vec<PathBuf>,
}

/// Where a voice's notes go.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Route {
    pub instrument: usize,
    pub channel: Option<i64>,
}

#[derive(Debug)]
pub(crate) struct Note {
    pub route: Route,
    /// How it starts, and then each step of a `tie`.
    pub tones: Box<[Tone]>,
    pub end: f64,
    /// Quarter notes a minute, when it was written.
    pub tempo: f64,
}

#[derive(Debug)]
pub(crate) struct Tone {
    pub seconds: f64,
    /// A MIDI key, though it may lie beyond 0 to 127.
    pub key: i32,
    /// The note's own volume, with 1 for 100.
    pub touch: f32,
    /// That times the voice's volume.
    pub gain: f32,
    pub values: Box<[(Param, f32)]>,
}

/// What a `mixer` statement moves. An effect is known by its name or its number.
#[derive(Debug)]
pub(crate) enum Fader {
    Level(Route),
    Pan(Route),
    Send(Route, String),
    EffectLevel(String),
    EffectPan(String),
}

impl Notelist {
    pub fn open(path: &Path, seed: u64) -> Result<Self, Error> {
        let mut sources = Sources::open(path)?;
        let outcome = parse::program(&mut sources).and_then(|program| run::run(&program, &sources, seed));
        outcome.map_err(|fault| sources.explain(&fault))
    }

    pub fn seconds(&self) -> f64 {
        self.notes.iter().fold(0.0, |end, note| note.end.max(end))
    }
}
