//! A whole piece of music: its scores, and the presets and mix that a song file gives them.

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
    /// `None` unless there is a song file.
    pub(crate) plan: Option<SongSettings>,
    files: Vec<PathBuf>,
    warnings: Vec<String>,
}

/// The settings of a song file, other than its list of scores.
#[derive(Debug)]
pub(crate) struct SongSettings {
    pub parts: Vec<PartSettings>,
    pub effects: Vec<Effect>,
    pub master: Preset,
    /// The master level, as a linear gain.
    pub level: f32,
    /// The silence before the music, in seconds.
    pub lead_in: f64,
    /// A fixed time from the last note's end to the song's end, in seconds.
    pub tail: Option<f64>,
}

impl Default for SongSettings {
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

/// The settings of one part in a song file.
#[derive(Debug, Default)]
pub(crate) struct PartSettings {
    pub name: String,
    pub preset: Option<Preset>,
    pub settings: Vec<(String, String)>,
    /// From 1 to 16.
    pub midi_channel: Option<u8>,
    pub strip: Strip,
    /// Whether the song file sets a pan, which then overrides a MIDI file's.
    pub is_panned: bool,
    pub is_muted: bool,
}

/// A send effect. Only the effects of the preset `rack` are used.
#[derive(Clone, Debug)]
pub(crate) struct Effect {
    pub name: String,
    pub rack: Preset,
    pub strip: Strip,
}

fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Whether a file begins with a MIDI header. A named pipe is not checked, because reading would consume its
/// start.
fn starts_as_midi(path: &Path) -> bool {
    let mut start = [0; 12];
    path.is_file()
        && File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok()
        && Score::is_midi(&start)
}

impl Song {
    /// Reads a song file (`.toml`), a Notelist score (`.nl`, `.notelist`, `.txt`), or else a MIDI file.
    ///
    /// A song file's presets are looked up in `library`. `seed` seeds Notelist's random numbers. Without it,
    /// the song file's seed is used, or else 0.
    pub fn open(path: impl AsRef<Path>, library: &Library, seed: Option<u64>) -> Result<Self, Error> {
        let path = path.as_ref();
        let mut song = Self::default();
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

    /// When the last note ends, in seconds after any lead-in.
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

    /// Problems that did not stop it from being read. Each names its file.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The output of the scores' `write` statements.
    pub fn messages(&self) -> impl Iterator<Item = &str> {
        self.notelists.iter().flat_map(|score| &score.messages).map(String::as_str)
    }
}

impl From<Score> for Song {
    fn from(score: Score) -> Self {
        Self { warnings: score.warnings().to_vec(), midi: vec![score], ..Self::default() }
    }
}
