//! A whole piece: its scores, and what a song file says of their sounds and their mix.

mod file;
mod node;

use std::collections::BTreeSet;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use wavedock_presets::{Library, Preset};

use crate::mixer::Strip;
use crate::notelist::Notelist;
use crate::{Error, Score};

/// A piece of music, from a MIDI file, a Notelist score, or a song file that brings several together.
#[derive(Debug, Default)]
pub struct Song {
    pub(crate) midi: Vec<Score>,
    pub(crate) notelists: Vec<Notelist>,
    /// Absent unless there is a song file.
    pub(crate) plan: Option<Plan>,
    files: Vec<PathBuf>,
    warnings: Vec<String>,
}

/// What a song file says, besides its scores.
#[derive(Debug)]
pub(crate) struct Plan {
    pub parts: Vec<Role>,
    pub effects: Vec<Effect>,
    pub master: Preset,
    /// The master's, as a linear gain.
    pub level: f32,
    pub lead_in: f64,
    pub tail: Option<f64>,
}

impl Default for Plan {
    fn default() -> Self {
        Self {
            parts: Vec::new(),
            effects: Vec::new(),
            master: Preset::default(),
            level: 1.0,
            lead_in: 0.0,
            tail: None,
        }
    }
}

/// A part, as the song file has it.
#[derive(Debug, Default)]
pub(crate) struct Role {
    pub name: String,
    pub preset: Option<Preset>,
    pub settings: Vec<(String, String)>,
    /// From 1 to 16.
    pub midi_channel: Option<u8>,
    pub strip: Strip,
    /// Whether the file gives a pan, which then beats a MIDI file's.
    pub is_panned: bool,
    pub is_muted: bool,
}

/// A rack that parts send to. Only the effects of its preset count.
#[derive(Clone, Debug)]
pub(crate) struct Effect {
    pub name: String,
    pub rack: Preset,
    pub strip: Strip,
}

fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// A pipe is not looked into, as that would use up its start.
fn starts_as_midi(path: &Path) -> bool {
    let mut start = [0; 12];
    path.is_file()
        && File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok()
        && Score::is_midi(&start)
}

impl Song {
    /// Reads a song file (`.toml`), a Notelist score (`.nl`, `.notelist`, `.txt`), or else a MIDI file.
    ///
    /// A song file's presets are looked for in `library`. `seed` starts Notelist's random numbers,
    /// in place of the song file's seed or 0.
    pub fn open(path: impl AsRef<Path>, library: &Library, seed: Option<u64>) -> Result<Self, Error> {
        let (path, mut song) = (path.as_ref(), Self::default());
        if extension(path) == "toml" {
            song.files.push(path.to_owned());
            song.plan = Some(file::read(&mut song, path, library, seed)?);
        } else {
            song.add_score(path, seed.unwrap_or(0))?;
        }
        Ok(song)
    }

    /// Whether a file is a piece of music, going by its extension. A TOML file must list `scores`.
    pub fn is_song(path: &Path) -> bool {
        match &*extension(path) {
            "toml" => file::lists_scores(path),
            other => ["mid", "midi", "kar", "rmi", "smf", "nl", "notelist"].contains(&other),
        }
    }

    fn add_score(&mut self, path: &Path, seed: u64) -> Result<(), Error> {
        if ["nl", "notelist", "txt"].contains(&&*extension(path)) && !starts_as_midi(path) {
            let mut notelist = Notelist::open(path, seed)?;
            self.files.append(&mut notelist.files);
            self.warnings.append(&mut notelist.warnings);
            self.notelists.push(notelist);
        } else {
            let score = Score::open(path)?;
            self.files.push(path.to_owned());
            self.warnings
                .extend(score.warnings().iter().map(|warning| format!("{}: {warning}", path.display())));
            self.midi.push(score);
        }
        Ok(())
    }

    /// How many notes start. A doubled note counts twice, and a tie once.
    pub fn note_count(&self) -> usize {
        self.midi
            .iter()
            .map(Score::note_count)
            .chain(self.notelists.iter().map(|score| score.notes.len()))
            .sum()
    }

    /// When the last note ends, counted from the end of any lead-in.
    pub fn seconds(&self) -> f64 {
        self.midi
            .iter()
            .map(Score::seconds)
            .chain(self.notelists.iter().map(Notelist::seconds))
            .fold(0.0, f64::max)
    }

    /// The MIDI channels that have notes, from 1 to 16.
    pub fn midi_channels(&self) -> Vec<u8> {
        BTreeSet::from_iter(self.midi.iter().flat_map(Score::channels)).into_iter().collect()
    }

    /// Every file that it was read from.
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }

    /// Faults that did not stop it from being read. Each names its file.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// What the scores' `write` statements wrote.
    pub fn messages(&self) -> impl Iterator<Item = &str> {
        self.notelists.iter().flat_map(|score| &score.messages).map(String::as_str)
    }
}

impl From<Score> for Song {
    fn from(score: Score) -> Self {
        Self { warnings: score.warnings().to_vec(), midi: vec![score], ..Self::default() }
    }
}
