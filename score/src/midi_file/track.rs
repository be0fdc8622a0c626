//! Parses the events of one track of a MIDI file.

use crate::Action;

/// A track event that affects playback.
pub(super) enum Item {
    Action(Action),
    /// A tempo change, in microseconds per quarter note.
    Tempo(u32),
}

/// Why parsing stopped.
#[derive(Clone, Copy, PartialEq)]
enum Stop {
    EndOfTrack,
    OutOfBytes,
    Damaged,
}

/// An iterator over a track's items and their ticks. It stops at the end of the track or at the first error.
pub(super) struct Track<'a> {
    bytes: &'a [u8],
    position: usize,
    event_start: usize,
    tick: u64,
    running_status: Option<u8>,
    stop: Option<Stop>,
}

/// How many data bytes follow the status byte of a channel message.
pub(crate) fn data_length(status: u8) -> usize {
    if matches!(status & 0xf0, 0xc0 | 0xd0) { 1 } else { 2 }
}

impl<'a> Track<'a> {
    pub(super) fn new(bytes: &'a [u8], tick: u64) -> Self {
        Self { bytes, position: 0, event_start: 0, tick, running_status: None, stop: None }
    }

    pub(super) fn tick(&self) -> u64 {
        self.tick
    }

    /// The byte offset and a description of the track's error, if it had one. A missing end-of-track event
    /// alone is not an error.
    pub(super) fn fault(&self, bytes_are_missing: bool) -> Option<(usize, &'static str)> {
        let fault = match self.stop? {
            Stop::Damaged => "damaged",
            Stop::OutOfBytes if bytes_are_missing || self.event_start < self.bytes.len() => "cut short",
            Stop::OutOfBytes | Stop::EndOfTrack => return None,
        };
        Some((self.event_start, fault))
    }

    fn take(&mut self, count: usize) -> Result<&'a [u8], Stop> {
        let taken = self.bytes[self.position..].get(..count).ok_or(Stop::OutOfBytes)?;
        self.position += count;
        Ok(taken)
    }

    fn byte(&mut self) -> Result<u8, Stop> {
        Ok(self.take(1)?[0])
    }

    /// Reads a variable-length quantity: up to four bytes of seven bits each, most significant first.
    fn variable_length_quantity(&mut self) -> Result<u32, Stop> {
        let mut number = 0;
        for _ in 0..4 {
            let byte = self.byte()?;
            number = number << 7 | u32::from(byte & 0x7f);
            if byte < 0x80 {
                return Ok(number);
            }
        }
        Err(Stop::Damaged)
    }

    /// Reads a length, and then that many bytes.
    fn counted_bytes(&mut self) -> Result<&'a [u8], Stop> {
        let count = self.variable_length_quantity()?;
        self.take(count as usize)
    }

    /// Reads the next event. Gives `None` for one that does not affect the sound, such as a lyric.
    fn event(&mut self) -> Result<Option<Item>, Stop> {
        self.event_start = self.position;
        self.tick += u64::from(self.variable_length_quantity()?);
        let mut status = self.byte()?;
        if status < 0x80 {
            self.position -= 1;
            status = self.running_status.ok_or(Stop::Damaged)?;
        }
        let action = match status {
            0xff => {
                return match (self.byte()?, self.counted_bytes()?) {
                    (0x2f, _) => Err(Stop::EndOfTrack),
                    (0x51, &[a, b, c, ..]) if [a, b, c] != [0; 3] => {
                        Ok(Some(Item::Tempo(u32::from_be_bytes([0, a, b, c]))))
                    }
                    _ => Ok(None),
                };
            }
            0xf0 => Action::SysEx([&[0xf0], self.counted_bytes()?].concat().into()),
            0xf7 => Action::SysEx(self.counted_bytes()?.into()),
            // System common and real-time messages are not allowed in a file, but some recorders write them.
            0xf1 | 0xf3 => return self.take(1).map(|_| None),
            0xf2 => return self.take(2).map(|_| None),
            0xf4.. => return Ok(None),
            _ => {
                self.running_status = Some(status);
                let mut message = [status, 0, 0];
                for (slot, &byte) in message[1..].iter_mut().zip(self.take(data_length(status))?) {
                    // Some editors write velocities above 127.
                    *slot = byte.min(0x7f);
                }
                Action::Midi(message)
            }
        };
        Ok(Some(Item::Action(action)))
    }
}

impl Iterator for Track<'_> {
    type Item = (u64, Item);

    fn next(&mut self) -> Option<Self::Item> {
        while self.stop.is_none() {
            match self.event() {
                Ok(Some(item)) => return Some((self.tick, item)),
                Ok(None) => {}
                Err(stop) => self.stop = Some(stop),
            }
        }
        None
    }
}
