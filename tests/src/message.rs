//! The messages that the test host can send to the plugin, and their conversion to CLAP events.

use clack_host::events::Match;
use clack_host::events::event_types::{
    MidiEvent, MidiSysExEvent, NoteChokeEvent, NoteExpressionEvent, NoteExpressionType, NoteOffEvent,
    NoteOnEvent, ParamModEvent, ParamValueEvent,
};
use clack_host::prelude::{ClapId, EventBuffer, Pckn};
use wavedock_dsp::Param;
use wavedock_score::{Action, Score};

use crate::processor::playing;

/// One event for the plugin. Notes are on the first channel.
#[derive(Clone, Debug)]
pub enum Message {
    /// A whole MIDI message, which may be SysEx.
    Midi(Vec<u8>),
    /// Starts a note, by its id and key, at full velocity.
    On(u32, u8),
    /// Releases the note with this id.
    Off(u32),
    /// Cuts the note with this id.
    Choke(u32),
    /// An expression of the note with this id.
    Expression(u32, NoteExpressionType, f64),
    /// Automation, in the units that the plugin declared to the host.
    Value(Param, f64),
    /// Modulation of the note with this id, or of all.
    Modulation(Option<u32>, Param, f64),
    /// Starts the transport, or changes its beats per minute.
    Tempo(f64),
    /// Moves the transport to a beat.
    Seek(f64),
    /// Sets the beats per minute and the beat with a transport event, in the middle of a block.
    Jump(f64, f64),
    /// A note-on or note-off whose channel, key and velocity may be invalid.
    Key {
        /// Whether it goes down.
        down: bool,
        /// The channel and the key.
        place: [u16; 2],
        /// From 0 to 1, if it is valid.
        velocity: f64,
    },
    /// A message with this time stamp, which may be out of order or outside its block.
    Misdated(u32, Box<Message>),
}

/// The CLAP id by which projects store a parameter: a hash of its text id. It is computed here and not read
/// from the plugin, so that the tests fail if the wrapper ever changes it.
pub fn clap_id(param: Param) -> ClapId {
    let hash =
        param.to_string().bytes().fold(0u32, |hash, byte| hash.wrapping_mul(31).wrapping_add(byte.into()));
    ClapId::new(hash & (u32::MAX >> 1))
}

/// A score as a DAW would send it, with the transport running from its start.
pub fn messages(score: &Score, rate: u32) -> Vec<(usize, Message)> {
    let mut messages = vec![(0, Message::Tempo(120.0))];
    for event in score.events() {
        let frame = (event.seconds * f64::from(rate)).round() as usize;
        match event.action {
            Action::Tempo { bpm, beat } => {
                messages.extend([(frame, Message::Tempo(bpm)), (frame, Message::Seek(beat))])
            }
            ref action => messages.push((frame, Message::Midi(action.bytes().to_vec()))),
        }
    }
    messages
}

impl Message {
    /// Whether this is for the transport, which a host passes beside the events.
    pub(crate) fn is_transport(&self) -> bool {
        matches!(self, Self::Tempo(_) | Self::Seek(_))
    }

    /// Adds the event to a block's input events. SysEx is borrowed, so `self` must outlive the block.
    pub(crate) fn push(&self, time: u32, events: &mut EventBuffer) {
        let note = |id: u32| Pckn::new(0u16, Match::All, Match::All, id);
        match *self {
            Self::Midi(ref bytes) if bytes.first() == Some(&0xf0) => {
                // SAFETY: `Host::play` borrows the messages for longer than it keeps the events.
                #[expect(unsafe_code)]
                events.push(&unsafe { MidiSysExEvent::new(time, 0, bytes) });
            }
            Self::Midi(ref bytes) => {
                let padded = std::array::from_fn(|index| bytes.get(index).copied().unwrap_or(0));
                events.push(&MidiEvent::new(time, 0, padded));
            }
            Self::On(id, key) => {
                events.push(&NoteOnEvent::new(time, Pckn::new(0u16, 0u16, u16::from(key), id), 1.0));
            }
            Self::Off(id) => events.push(&NoteOffEvent::new(time, note(id), 0.5)),
            Self::Choke(id) => events.push(&NoteChokeEvent::new(time, note(id))),
            Self::Expression(id, kind, value) => {
                events.push(&NoteExpressionEvent::new(time, note(id), kind, value));
            }
            Self::Value(param, value) => {
                events.push(&ParamValueEvent::new(time, clap_id(param), Pckn::match_all(), value));
            }
            Self::Modulation(id, param, amount) => {
                let notes = id.map_or(Pckn::match_all(), note);
                events.push(&ParamModEvent::new(time, clap_id(param), notes, amount));
            }
            Self::Jump(tempo, beat) => events.push(&playing(time, tempo, beat)),
            Self::Key { down, place: [channel, key], velocity } => {
                let note = Pckn::new(0u16, channel, key, Match::All);
                if down {
                    events.push(&NoteOnEvent::new(time, note, velocity));
                } else {
                    events.push(&NoteOffEvent::new(time, note, velocity));
                }
            }
            Self::Misdated(time, ref message) => message.push(time, events),
            Self::Tempo(_) | Self::Seek(_) => {}
        }
    }
}
