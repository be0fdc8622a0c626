//! From nice-plug's events to the engine's.

use nice_plug::midi::{Channel, Key, VoiceID};
use nice_plug::prelude::{NoteEvent, SysExMessage};
use wavedock_dsp::midi::Parser;
use wavedock_dsp::{Event, Expression, Note, Notes, Param};

/// The note id that the CLAP gives a modulation of every note, so that nice-plug passes it on. Left
/// to itself, it forgets any change of value while the modulation holds a knob at an end.
pub const EVERY_NOTE: i32 = -2;

/// A system message that means something to the engine, already parsed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SysEx(Event);

impl SysExMessage for SysEx {
    type Buffer = [u8; 0];

    fn from_buffer(bytes: &[u8]) -> Option<Self> {
        Parser::message(bytes).map(Self)
    }

    /// Never asked for: the plugin has no MIDI output.
    fn as_buffer(&self) -> (Self::Buffer, usize) {
        ([], 0)
    }
}

pub fn translate(event: NoteEvent<SysEx>) -> Option<Event> {
    let notes = |id: VoiceID, channel: Channel, key: Key| Notes {
        channel: channel.number(),
        key: key.number(),
        id: id.id(),
    };
    let expression =
        |id, channel, key, kind, value| Event::Expression { notes: notes(id, channel, key), kind, value };
    Some(match event {
        NoteEvent::NoteOn { voice_id, channel, key, velocity, .. } => {
            let note = Note { channel: channel.number().unwrap_or(0), key: key.number()?, id: voice_id.id() };
            Event::NoteOn { note, velocity }
        }
        NoteEvent::NoteOff { voice_id, channel, key, velocity, .. } => {
            Event::NoteOff { notes: notes(voice_id, channel, key), velocity }
        }
        NoteEvent::Choke { voice_id, channel, key, .. } => {
            Event::Choke { notes: notes(voice_id, channel, key) }
        }
        NoteEvent::PolyModulation { voice_id, poly_modulation_id, normalized_offset, .. } => {
            Event::NoteOffset {
                notes: Notes { id: Some(voice_id), ..Notes::default() },
                param: Param::from_index(poly_modulation_id as usize)?,
                offset: normalized_offset,
            }
        }
        NoteEvent::PolyVolume { voice_id, channel, key, gain, .. } => {
            expression(voice_id, channel, key, Expression::Volume, gain)
        }
        NoteEvent::PolyPan { voice_id, channel, key, pan, .. } => {
            expression(voice_id, channel, key, Expression::Pan, pan)
        }
        NoteEvent::PolyTuning { voice_id, channel, key, tuning, .. } => {
            expression(voice_id, channel, key, Expression::Tuning, tuning)
        }
        NoteEvent::PolyVibrato { voice_id, channel, key, vibrato, .. } => {
            expression(voice_id, channel, key, Expression::Vibrato, vibrato)
        }
        NoteEvent::PolyExpression { voice_id, channel, key, expression: value, .. } => {
            expression(voice_id, channel, key, Expression::Expression, value)
        }
        NoteEvent::PolyBrightness { voice_id, channel, key, brightness, .. } => {
            expression(voice_id, channel, key, Expression::Brightness, brightness)
        }
        NoteEvent::PolyPressure { voice_id, channel, key, pressure, .. } => {
            expression(voice_id, channel, key, Expression::Pressure, pressure)
        }
        NoteEvent::MidiCC { channel, cc, value, .. } => Event::Control { channel, number: cc, value },
        NoteEvent::MidiChannelPressure { channel, pressure, .. } => {
            Event::Pressure { channel, value: pressure }
        }
        NoteEvent::MidiPitchBend { channel, value, .. } => {
            // nice-plug's scale has no exact middle, so go back to the 14 bits that were sent.
            let bits = (value.clamp(0.0, 1.0) * 16_383.0).round() as u16;
            Parser::message(&[0xE0 | channel, (bits & 0x7F) as u8, (bits >> 7) as u8])?
        }
        NoteEvent::MidiSysEx { message, .. } => message.0,
        _ => return None,
    })
}

/// Tells a CLAP host that it can stop modulating a note. CLAP ignores the time but wants it in order,
/// and nice-plug follows these with the editor's events at time zero.
pub fn note_end(note: Note) -> NoteEvent<SysEx> {
    let voice_id = note.id.map_or(VoiceID::Wildcard, VoiceID::ID);
    NoteEvent::VoiceTerminated {
        timing: 0,
        voice_id,
        channel: Channel::Number(note.channel),
        key: Key::Number(note.key),
    }
}
