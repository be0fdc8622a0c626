//! What the audio thread needs from a host for one block, whatever the plugin format.

use wavedock_dsp::midi::Parser;
use wavedock_dsp::{Event, Note, Param};

/// The host's side of one block of audio.
pub trait Block {
    /// The host's transport at the block's first frame.
    fn transport(&self) -> Transport;
    /// The next input and its frame, in the order that they are to take effect.
    fn next_input(&mut self) -> Option<(usize, Input)>;
    /// Hears that a note has stopped sounding.
    fn note_ended(&mut self, note: Note);
    /// Hears that the project has changed in a way that no parameter shows.
    fn mark_modified(&mut self);
}

#[derive(Clone, Copy, Default)]
pub struct Transport {
    /// In beats a minute.
    pub tempo: Option<f64>,
    /// The song position in quarter notes, while the host is playing.
    pub position: Option<f64>,
}

#[derive(Clone, Copy)]
pub enum Input {
    Event(Event),
    /// The host moves a parameter to a normalised value, from 0 to 1.
    Automation {
        param: Param,
        normalized: f32,
    },
    /// A CLAP host offsets a parameter for every note, by a share of its travel from -1 to 1.
    Modulation {
        param: Param,
        offset: f32,
    },
}

/// The event of a pitch wheel that a host gives from 0 to 1.
///
/// That scale has no exact centre, so this goes back to the 14 bits that were sent.
pub fn pitch_bend(channel: u8, normalized: f32) -> Option<Event> {
    let bits = (normalized.clamp(0.0, 1.0) * 16_383.0).round() as u16;
    Parser::message(&[0xE0 | channel, (bits & 0x7F) as u8, (bits >> 7) as u8])
}

/// The event of a MIDI system message.
///
/// Hosts disagree on whether system-exclusive data includes its opening F0 and its closing F7, so
/// either may be missing.
pub fn system_message(bytes: &[u8]) -> Option<Event> {
    const START: u8 = 0xF0;
    const END: u8 = 0xF7;
    let mut parser = Parser::new();
    // This has no effect on a message that begins with a status byte of its own.
    parser.push(START);
    bytes.iter().chain(&[END]).find_map(|&byte| parser.push(byte))
}
