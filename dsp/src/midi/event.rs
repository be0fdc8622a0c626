//! The events that a keyboard, a sequencer or a plugin host sends to the engine.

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

/// A filter that selects the notes that an event applies to. A field that is `None` matches any note.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Notes {
    /// Only on this channel.
    pub channel: Option<u8>,
    /// Only this key.
    pub key: Option<u8>,
    /// Only the note with this id. A note that has no id also matches, provided that a channel or a key is
    /// given too.
    pub id: Option<i32>,
}

impl Notes {
    /// Whether `note` matches.
    pub fn contains(self, note: Note) -> bool {
        let has_channel_or_key = self.channel.is_some() || self.key.is_some();
        self.channel.is_none_or(|channel| channel == note.channel)
            && self.key.is_none_or(|key| key == note.key)
            && self.id.is_none_or(|id| note.id.map_or(has_channel_or_key, |own| own == id))
    }
}

impl From<Note> for Notes {
    fn from(note: Note) -> Self {
        Self { channel: Some(note.channel), key: Some(note.key), id: note.id }
    }
}

/// A kind of per-note expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Expression {
    /// A linear gain from 0 to 4.
    Volume,
    /// From -1, left, to 1.
    Pan,
    /// In semitones, from -120 to 120.
    Tuning,
    /// From 0 to 1. Mods read it through the `wheel` source.
    Vibrato,
    /// From 0 to 1. Mods read it through the `expression` source.
    Expression,
    /// From 0 to 1. Mods read it through the `slide` source.
    Brightness,
    /// From 0 to 1. Mods read it through the `key_pressure` source.
    Pressure,
}

/// A song position in beats. It is in fixed point, with 32 fractional bits, so that it stays exact for hours.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Beats(pub i64);

impl Beats {
    /// The number that stands for one beat.
    pub const ONE: i64 = 1 << 32;

    /// Converts from a number of quarter notes.
    pub fn from_f64(beats: f64) -> Self {
        Self((beats * Self::ONE as f64) as i64)
    }
}

/// An event, which takes effect between two samples. Values out of range are clamped. An event that has a
/// NaN, or a channel or key outside MIDI's range, is ignored.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant describes its fields")]
pub enum Event {
    /// A key goes down, with a velocity from 0 to 1.
    NoteOn { note: Note, velocity: f32 },
    /// Keys come up, with a velocity from 0 to 1.
    NoteOff { notes: Notes, velocity: f32 },
    /// Notes fade out within a few milliseconds, even if a key or a pedal holds them.
    Choke { notes: Notes },
    /// A per-note expression changes for sounding notes.
    Expression { notes: Notes, kind: Expression, value: f32 },
    /// Polyphonic modulation: offsets a parameter for these notes only, by a fraction of its knob's travel
    /// from -1 to 1.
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
    /// The song position. Between these events the engine counts beats itself.
    Position(Beats),
}
