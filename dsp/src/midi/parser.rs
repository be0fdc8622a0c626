//! Parses a stream of raw MIDI 1.0 bytes into events.

use super::event::{Event, Expression, Note};

/// The length of the longest system-exclusive message that the engine understands, without its start and end
/// bytes.
const SYSEX_BYTES: usize = 6;
const SYSEX: u8 = 0xF0;
/// The middle of a 14-bit value's range.
const CENTRE: f32 = 8192.0;

/// A MIDI 1.0 byte-stream parser. It supports running status, and real-time bytes in the middle of a message.
/// Any input is safe: invalid bytes are dropped, and parsing resumes at the next status byte.
#[derive(Clone, Debug, Default)]
pub struct Parser {
    /// The running status, or zero while data bytes are being ignored.
    status: u8,
    data: [u8; SYSEX_BYTES],
    /// The number of data bytes received for the current message.
    length: usize,
}

impl Parser {
    /// A parser that waits for its first status byte.
    pub const fn new() -> Self {
        Self { status: 0, data: [0; SYSEX_BYTES], length: 0 }
    }

    /// Parses one complete message.
    pub fn message(bytes: &[u8]) -> Option<Event> {
        let mut parser = Self::new();
        bytes.iter().find_map(|&byte| parser.push(byte))
    }

    /// Takes the next byte, and returns an event if the byte completes one.
    pub fn push(&mut self, byte: u8) -> Option<Event> {
        match byte {
            0xFF => Some(Event::SystemReset),
            0xF8.. => None,
            0x80.. => {
                let ends_sysex = self.status == SYSEX && byte == 0xF7;
                let event = if ends_sysex { self.system_exclusive() } else { None };
                self.status = if byte <= SYSEX { byte } else { 0 };
                self.length = 0;
                event
            }
            _ if self.status == 0 => None,
            _ => {
                match self.data.get_mut(self.length) {
                    Some(slot) => *slot = byte,
                    None => self.status = 0,
                }
                self.length += 1;
                let needed = match self.status {
                    0 | SYSEX => return None,
                    0xC0..0xE0 => 1,
                    _ => 2,
                };
                if self.length != needed {
                    return None;
                }
                self.length = 0;
                Some(self.channel_message())
            }
        }
    }

    fn channel_message(&self) -> Event {
        let channel = self.status & 0x0F;
        let [first, second, ..] = self.data;
        let note = Note::new(channel, first);
        let value = f32::from(second) / 127.0;
        match self.status & 0xF0 {
            0x80 => Event::NoteOff { notes: note.into(), velocity: value },
            0x90 if second == 0 => Event::NoteOff { notes: note.into(), velocity: 64.0 / 127.0 },
            0x90 => Event::NoteOn { note, velocity: value },
            0xA0 => Event::Expression { notes: note.into(), kind: Expression::Pressure, value },
            0xB0 => Event::Control { channel, number: first, value },
            0xC0 => Event::Program { channel, number: first },
            0xD0 => Event::Pressure { channel, value: f32::from(first) / 127.0 },
            _ => {
                // The range has one step fewer above the centre than below, and the wheel must still reach 1.
                let offset = from_centre(second, first);
                Event::Bend { channel, value: offset / if offset > 0.0 { CENTRE - 1.0 } else { CENTRE } }
            }
        }
    }

    /// Recognises the universal messages for master fine tuning, master coarse tuning and General MIDI on.
    fn system_exclusive(&self) -> Option<Event> {
        match *self.data.get(..self.length)? {
            [0x7F, _, 0x04, 0x03, low, high] => Some(Event::FineTuning(fine_tuning(high, low))),
            [0x7F, _, 0x04, 0x04, _, high] => Some(Event::CoarseTuning(f32::from(high) - 64.0)),
            [0x7E, _, 0x09, 0x01 | 0x03] => Some(Event::SystemReset),
            _ => None,
        }
    }
}

/// The signed distance of a 14-bit value from the middle of its range.
fn from_centre(high: u8, low: u8) -> f32 {
    f32::from(high) * 128.0 + f32::from(low) - CENTRE
}

/// Converts a 14-bit fine-tuning value to semitones, from -1 to 1.
pub(crate) fn fine_tuning(high: u8, low: u8) -> f32 {
    from_centre(high, low) / CENTRE
}

#[cfg(test)]
mod tests {
    use std::vec::Vec;

    use super::*;

    fn parse(bytes: &[u8]) -> Vec<Event> {
        let mut parser = Parser::new();
        bytes.iter().filter_map(|&byte| parser.push(byte)).collect()
    }

    fn on(key: u8) -> Event {
        Event::NoteOn { note: Note::new(2, key), velocity: 1.0 }
    }

    #[test]
    fn running_status_survives_real_time_bytes_but_not_system_messages() {
        assert_eq!(parse(&[0x92, 60, 0xF8, 127, 0xFE, 62, 0xFA, 127]), [on(60), on(62)]);
        assert_eq!(parse(&[0x92, 60, 127, 0xF2, 1, 2, 62, 127, 0x92, 64, 127]), [on(60), on(64)]);
    }

    #[test]
    fn broken_messages_are_dropped_and_the_next_is_whole() {
        assert_eq!(parse(&[5, 6, 0xB0, 7, 0xF0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 0x92, 60, 127]), [on(60)]);
        assert_eq!(parse(&[0xF0, 0x7F, 0x7F, 4, 4, 0, 66, 0, 0xF7]), []);
    }

    #[test]
    fn the_wheel_reaches_both_ends_and_rests_at_zero() {
        let bends = [-1.0, 0.0, 1.0].map(|value| Event::Bend { channel: 0, value });
        assert_eq!(parse(&[0xE0, 0, 0, 0, 64, 127, 127]), bends);
    }

    #[test]
    fn master_tuning_is_read_in_semitones() {
        assert_eq!(parse(&[0xF0, 0x7F, 0x7F, 4, 4, 0, 0xF8, 66, 0xF7]), [Event::CoarseTuning(2.0)]);
        assert_eq!(parse(&[0xF0, 0x7F, 0x7F, 4, 3, 0, 96, 0xF7]), [Event::FineTuning(0.5)]);
    }
}
