use std::path::Path;

use wavedock_dsp::Event::{NoteOff, NoteOn};
use wavedock_dsp::midi::Parser;
use wavedock_presets::internal::read_file;

use crate::{Error, midi_file, notes};

const MAX_FILE_BYTES: u64 = 64 << 20;

/// Something that happens at a moment of a score.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Event {
    /// When, from the start of the score.
    pub seconds: f64,
    /// What.
    pub action: Action,
}

impl Event {
    /// `action`, `seconds` after the start.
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
    /// Bytes to send as they are: a system-exclusive message, or a part of one.
    SysEx(Box<[u8]>),
    /// What MIDI cannot say, such as a value for one note alone. A MIDI file gives none of these.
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
    /// What would travel down a MIDI cable: nothing for a tempo or an engine's own event.
    pub fn bytes(&self) -> &[u8] {
        match self {
            Self::Midi(message) => &message[..=midi_file::data_length(message[0])],
            Self::SysEx(bytes) => bytes,
            Self::Engine(_) | Self::Tempo { .. } => &[],
        }
    }

    /// What an engine is to be told, but for a tempo.
    pub(crate) fn parse(&self, parser: &mut Parser) -> impl Iterator<Item = wavedock_dsp::Event> {
        let own = if let Self::Engine(event) = self { Some(*event) } else { None };
        self.bytes().iter().filter_map(|&byte| parser.push(byte)).chain(own)
    }
}

/// A piece of music, as events in the order of their times.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Score {
    events: Vec<Event>,
    notes: usize,
    seconds: f64,
    warnings: Vec<String>,
}

impl Score {
    /// Reads a MIDI file of up to 64 MiB, whatever its name ends in.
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
    /// A file that is cut short or damaged gives what comes before the fault, and a warning.
    pub fn from_midi(bytes: &[u8]) -> Result<Self, Error> {
        midi_file::read(bytes)
    }

    /// Reads notes that follow each other, a beat each at 120 beats a minute: `C4 Eb4 67`.
    ///
    /// `+` joins a chord, `-` is a rest, `:2` makes a step last two beats, and `@127` sets its velocity.
    pub fn from_notes(text: &str) -> Result<Self, Error> {
        notes::read(text).map(Self::from_events)
    }

    /// Puts events in the order of their times. Simultaneous ones keep the order they have.
    pub fn from_events(events: Vec<Event>) -> Self {
        Self::new(events, 0.0, Vec::new())
    }

    /// A note that nothing ends lasts until `end`, or the last event if that is later.
    pub(crate) fn new(mut events: Vec<Event>, end: f64, warnings: Vec<String>) -> Self {
        events.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        let (mut notes, mut seconds) = (0, 0.0);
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

    /// When the last note ends.
    pub fn seconds(&self) -> f64 {
        self.seconds
    }

    /// The MIDI channels that have notes, from 1 to 16.
    pub(crate) fn channels(&self) -> impl Iterator<Item = u8> {
        let used = self.events.iter().fold(0u16, |used, event| match event.action {
            Action::Midi([status @ 0x90..=0x9f, _, 1..=255]) => used | 1 << (status & 0x0f),
            _ => used,
        });
        (1..=16).filter(move |channel| used >> (channel - 1) & 1 == 1)
    }

    /// Faults of the file that did not stop it from being read.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}
