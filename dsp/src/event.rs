//! What a player or a host tells the engine.

use crate::param::Param;

/// The identity of a note.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Note {
    /// The MIDI channel, from 0 to 15.
    pub channel: u8,
    /// The MIDI key, from 0 to 127.
    pub key: u8,
    /// The host's id for it, if it gave one.
    pub id: Option<i32>,
}

impl Note {
    /// A note without an id.
    pub const fn new(channel: u8, key: u8) -> Self {
        Self { channel, key, id: None }
    }
}

/// The notes that an event is for. A field left empty matches any note.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Notes {
    /// Only on this channel.
    pub channel: Option<u8>,
    /// Only this key.
    pub key: Option<u8>,
    /// Only the note with this id, or else notes that were given none.
    pub id: Option<i32>,
}

impl Notes {
    /// Whether `note` is among them.
    pub fn contains(self, note: Note) -> bool {
        let by_place = self.channel.is_some() || self.key.is_some();
        self.channel.is_none_or(|channel| channel == note.channel)
            && self.key.is_none_or(|key| key == note.key)
            && self.id.is_none_or(|id| note.id.map_or(by_place, |own| own == id))
    }
}

impl From<Note> for Notes {
    fn from(note: Note) -> Self {
        Self { channel: Some(note.channel), key: Some(note.key), id: note.id }
    }
}

/// A dimension of one note's playing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Expression {
    /// A linear gain from 0 to 4.
    Volume,
    /// From -1, left, to 1.
    Pan,
    /// In semitones, from -120 to 120.
    Tuning,
    /// From 0 to 1; read through the `wheel` source.
    Vibrato,
    /// From 0 to 1; the `expression` source.
    Expression,
    /// From 0 to 1; the `slide` source.
    Brightness,
    /// From 0 to 1; the `key_pressure` source.
    Pressure,
}

/// A place in a song, in beats, as a fixed-point number so that it stays exact for hours.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Beats(pub i64);

impl Beats {
    /// The number that stands for one beat.
    pub const ONE: i64 = 1 << 32;

    /// From a count of quarter notes.
    pub fn from_f64(beats: f64) -> Self {
        Self((beats * Self::ONE as f64) as i64)
    }
}

/// Something that happens between two samples. Values out of range are clamped, and an event
/// with a NaN, or with a channel or key that MIDI lacks, is ignored.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant describes its fields")]
pub enum Event {
    /// A key goes down, with a velocity from 0 to 1.
    NoteOn { note: Note, velocity: f32 },
    /// Keys come up, with a velocity from 0 to 1.
    NoteOff { notes: Notes, velocity: f32 },
    /// Notes fade out at once, whatever holds them.
    Choke { notes: Notes },
    /// One dimension of sounding notes changes.
    Expression { notes: Notes, kind: Expression, value: f32 },
    /// Moves a knob for these notes alone, by a fraction of its travel from -1 to 1.
    NoteOffset { notes: Notes, param: Param, offset: f32 },
    /// A MIDI controller, with a value from 0 to 1. Pedals, RPNs and channel modes come this way.
    Control { channel: u8, number: u8, value: f32 },
    /// The pitch wheel, from -1 to 1.
    Bend { channel: u8, value: f32 },
    /// Channel pressure, from 0 to 1.
    Pressure { channel: u8, value: f32 },
    /// A program change. The engine ignores it: choosing presets is up to its owner.
    Program { channel: u8, number: u8 },
    /// The whole instrument's coarse tuning, in semitones.
    CoarseTuning(f32),
    /// The whole instrument's fine tuning, in semitones.
    FineTuning(f32),
    /// Every note ends and every controller returns to rest, as after a General MIDI reset.
    SystemReset,
    /// The tempo, in beats a minute.
    Tempo(f32),
    /// The song's position. Between these the engine counts beats itself.
    Position(Beats),
}
