//! The blocks of the CLAP and the app, which come through nice-plug, as the audio thread takes them.

use nice_plug::midi::{Channel, Key, VoiceID};
use nice_plug::prelude::{NoteEvent, Plugin, ProcessContext, SysExMessage};
use wavedock_dsp::{Event, Expression, Note, Notes, Param};

use crate::audio::block::{Block, Input, Transport, pitch_bend, system_message};
use crate::shared::host::Request;

/// The note id under which a modulation for every note is passed through nice-plug. If it were left to
/// apply that modulation itself, it would forget any change of value while the knob is held at an end.
pub const EVERY_NOTE: i32 = -2;

/// One of nice-plug's process contexts, as a [`Block`].
pub struct WrappedBlock<'a, P, C> {
    context: &'a mut C,
    plugin: std::marker::PhantomData<P>,
}

impl<'a, P, C> WrappedBlock<'a, P, C> {
    pub fn new(context: &'a mut C) -> Self {
        Self { context, plugin: std::marker::PhantomData }
    }
}

impl<P, C> Block for WrappedBlock<'_, P, C>
where
    P: Plugin<SysExMessage = SysEx, BackgroundTask = Request>,
    C: ProcessContext<P>,
{
    fn transport(&self) -> Transport {
        let transport = self.context.transport();
        let position = if transport.playing { transport.pos_beats() } else { None };
        Transport { tempo: transport.tempo, position }
    }

    fn next_input(&mut self) -> Option<(usize, Input)> {
        loop {
            let event = self.context.next_event()?;
            let frame = event.timing() as usize;
            match translate(event) {
                Some(Event::NoteOffset { notes: Notes { id: Some(EVERY_NOTE), .. }, param, offset }) => {
                    return Some((frame, Input::Modulation { param, offset }));
                }
                Some(event) => return Some((frame, Input::Event(event))),
                None => {}
            }
        }
    }

    /// Tells a CLAP host that it can stop modulating the note.
    fn note_ended(&mut self, note: Note) {
        // CLAP ignores the time of this event but wants all events in order, and nice-plug follows these
        // with the editor's events at time zero.
        let event = NoteEvent::VoiceTerminated {
            timing: 0,
            voice_id: note.id.map_or(VoiceID::Wildcard, VoiceID::ID),
            channel: Channel::Number(note.channel),
            key: Key::Number(note.key),
        };
        // A host with no room for the event has no use for it.
        let _ = self.context.try_send_event(event);
    }

    fn mark_modified(&mut self) {
        self.context.execute_gui(Request::MarkModified);
    }
}

/// A system message that means something to the engine, already parsed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SysEx(Event);

impl SysExMessage for SysEx {
    type Buffer = [u8; 0];

    fn from_buffer(bytes: &[u8]) -> Option<Self> {
        system_message(bytes).map(Self)
    }

    /// Never asked for: the plugin has no MIDI output.
    fn as_buffer(&self) -> (Self::Buffer, usize) {
        ([], 0)
    }
}

fn translate(event: NoteEvent<SysEx>) -> Option<Event> {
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
        NoteEvent::MidiPitchBend { channel, value, .. } => pitch_bend(channel, value)?,
        NoteEvent::MidiSysEx { message, .. } => message.0,
        _ => return None,
    })
}
