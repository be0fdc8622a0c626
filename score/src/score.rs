//! A score: a sorted list of timed MIDI messages, engine events and tempo changes.

use std::path::Path;

use wavedock_dsp::Event::{NoteOff, NoteOn};
use wavedock_dsp::midi::Parser;
use wavedock_presets::internal::read_file;

use crate::{Error, midi_file, notes};

const MAX_FILE_BYTES: u64 = 64 << 20;

/// An action at a point in time.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Event {
    /// The time from the start of the score.
    pub seconds: f64,
    /// What happens at that time.
    pub action: Action,
}

impl Event {
    /// An event that happens `seconds` after the start.
    pub fn new(seconds: f64, action: Action) -> Self {
        Self { seconds, action }
    }
}

/// What an [`Event`] does.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Action {
    /// A MIDI channel message. The last byte is unused if the message has only two.
    Midi([u8; 3]),
    /// Raw bytes to send: a system-exclusive message, or a part of one.
    SysEx(Box<[u8]>),
    /// An engine event that MIDI cannot express, such as a value for a single note. MIDI files contain none.
    Engine(wavedock_dsp::Event),
    /// A new tempo. A score starts at 120 beats a minute, on beat 0.
    Tempo {
        /// Quarter notes a minute.
        bpm: f64,
        /// Quarter notes since the start.
        beat: f64,
    },
}

impl Action {
    /// The action as MIDI bytes. It is empty for a tempo change or an engine event.
    pub fn bytes(&self) -> &[u8] {
        match self {
            Self::Midi(message) => &message[..=midi_file::data_length(message[0])],
            Self::SysEx(bytes) => bytes,
            Self::Engine(_) | Self::Tempo { .. } => &[],
        }
    }

    /// The engine events that this action stands for. A tempo change gives none: the player sends it
    /// separately.
    pub(crate) fn parse(&self, parser: &mut Parser) -> impl Iterator<Item = wavedock_dsp::Event> {
        let own = if let Self::Engine(event) = self { Some(*event) } else { None };
        self.bytes().iter().filter_map(|&byte| parser.push(byte)).chain(own)
    }
}

/// A piece of music, as events sorted by time.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Score {
    events: Vec<Event>,
    notes: usize,
    seconds: f64,
    warnings: Vec<String>,
}

impl Score {
    /// Reads a MIDI file of up to 64 MiB, whatever its extension.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        Self::from_midi(&read_file(path, MAX_FILE_BYTES, "a score")?).map_err(|error| error.in_file(path))
    }

    /// Whether a file that starts with these bytes (twelve are enough) is a MIDI file.
    pub fn is_midi(start: &[u8]) -> bool {
        midi_file::is_midi(start)
    }

    /// Reads a Standard MIDI File of format 0, 1 or 2, bare or in an RMID wrapper.
    ///
    /// A truncated or damaged file gives the events before the damage, and a warning.
    pub fn from_midi(bytes: &[u8]) -> Result<Self, Error> {
        midi_file::read(bytes)
    }

    /// Reads a sequence of notes, one beat each at 120 beats a minute: `C4 Eb4 67`.
    ///
    /// `+` joins a chord, `-` is a rest, `:2` makes a step last two beats, and `@127` sets its velocity.
    pub fn from_notes(text: &str) -> Result<Self, Error> {
        notes::read(text).map(Self::from_events)
    }

    /// Sorts events by time. Simultaneous events keep their order.
    pub fn from_events(events: Vec<Event>) -> Self {
        Self::new(events, 0.0, Vec::new())
    }

    /// Sorts the events, counts the notes and finds the end of the last one. A note that is never released
    /// lasts until `end` seconds, or until the last event if that is later.
    pub(crate) fn new(mut events: Vec<Event>, end: f64, warnings: Vec<String>) -> Self {
        events.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        let mut notes = 0;
        let mut seconds = 0.0;
        // For each MIDI channel, one bit for each key that is down.
        let mut held_keys = [0u128; 16];
        for event in &events {
            if let Action::Engine(note @ (NoteOn { .. } | NoteOff { .. })) = event.action {
                notes += usize::from(matches!(note, NoteOn { .. }));
                seconds = event.seconds;
            }
            let Action::Midi([status, key, velocity]) = event.action else { continue };
            let held = &mut held_keys[usize::from(status & 0x0f)];
            match (status & 0xf0, key, velocity) {
                (0x80, ..) | (0x90, _, 0) => *held &= !(1 << (key & 0x7f)),
                (0x90, ..) => {
                    *held |= 1 << (key & 0x7f);
                    notes += 1;
                }
                // "All sound off", "all notes off" and the mode messages that imply it.
                (0xb0, 120 | 123..=127, _) if *held != 0 => *held = 0,
                _ => continue,
            }
            seconds = event.seconds;
        }
        if held_keys != [0; 16] {
            seconds = events.last().map_or(end, |last| last.seconds.max(end));
        }
        Self { events, notes, seconds, warnings }
    }

    /// Every event, earliest first.
    pub fn events(&self) -> &[Event] {
        &self.events
    }

    /// How many notes start.
    pub fn note_count(&self) -> usize {
        self.notes
    }

    /// When the last note ends, in seconds.
    pub fn seconds(&self) -> f64 {
        self.seconds
    }

    /// The MIDI channels that have notes, from 1 to 16.
    pub(crate) fn channels(&self) -> impl Iterator<Item = u8> {
        let mut has_notes = [false; 16];
        for event in &self.events {
            if let Action::Midi([status @ 0x90..=0x9f, _, 1..=255]) = event.action {
                has_notes[usize::from(status & 0x0f)] = true;
            }
        }
        (1..=16).filter(move |&channel| has_notes[usize::from(channel - 1)])
    }

    /// Problems in the file that did not stop it from being read.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}
