//! Monitors a MIDI cable for corrupted data, and for a sender that has been unplugged.
//!
//! MIDI has no checksum, and random noise often forms valid messages. But noise also breaks MIDI's syntax
//! every few bytes, which a real sender never does. Any such fault may have destroyed a note-off, so all
//! notes are released, and input is ignored until the line has been clean for a while.

use crate::midi::{Event, Parser};

/// How long the line must be free of faults before it is trusted again. This is 312 bytes at full speed.
const QUARANTINE_SECONDS: f32 = 0.1;
/// How long a message may stay unfinished, or a sender that uses active sensing may stay silent. MIDI
/// specifies 300 ms, and the margin is for senders that use all of that.
const TIMEOUT_SECONDS: f32 = 0.33;
const SYSEX: u8 = 0xF0;
const END_OF_SYSEX: u8 = 0xF7;
const ACTIVE_SENSING: u8 = 0xFE;

/// Something that happened on the cable.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum CableEvent {
    Event(Event),
    /// A real-time byte, such as MIDI clock, that is not one of the engine's events.
    RealTime(u8),
    /// The data has been corrupted.
    Fault,
    /// Active sensing has stopped.
    Unplugged,
}

/// A MIDI parser with a syntax check and timeouts.
pub(super) struct Cable {
    parser: Parser,
    /// The running status, or zero if there is none.
    status: u8,
    /// The number of data bytes that the current message still needs.
    missing_bytes: u8,
    /// Whether the sender uses active sensing.
    sensing: bool,
    /// The samples since the last byte.
    since_any_byte: u32,
    /// The samples since the last byte that was not a real-time one.
    since_message_byte: u32,
    /// The samples left until the line is trusted again.
    quarantine: u32,
    sample_rate: f32,
}

impl Cable {
    pub fn new(sample_rate: f32) -> Self {
        let parser = Parser::new();
        Self {
            parser,
            status: 0,
            missing_bytes: 0,
            sensing: false,
            since_any_byte: 0,
            since_message_byte: 0,
            quarantine: 0,
            sample_rate,
        }
    }

    /// The time before and after a fault in which messages are not trusted, in samples.
    pub fn quarantine_samples(&self) -> u32 {
        (QUARANTINE_SECONDS * self.sample_rate) as u32
    }

    /// Takes the next byte.
    pub fn push(&mut self, byte: u8) -> Option<CableEvent> {
        self.since_any_byte = 0;
        self.sensing |= byte == ACTIVE_SENSING;
        let event = self.parser.push(byte);
        let is_real_time = byte > END_OF_SYSEX;
        if !is_real_time && !self.check_syntax(byte) {
            return self.fault();
        }
        if self.quarantine > 0 {
            return None;
        }
        event.map(CableEvent::Event).or(is_real_time.then_some(CableEvent::RealTime(byte)))
    }

    /// Tracks the message in progress, and returns whether `byte` is legal at this point.
    fn check_syntax(&mut self, byte: u8) -> bool {
        self.since_message_byte = 0;
        let length = |status: u8| match status {
            0xC0..0xE0 | 0xF1 | 0xF3 => 1,
            0x80..=0xEF | 0xF2 => 2,
            _ => 0,
        };
        if byte >= 0x80 {
            let is_undefined = matches!(byte, 0xF4 | 0xF5);
            let is_legal =
                self.missing_bytes == 0 && !is_undefined && (byte != END_OF_SYSEX || self.status == SYSEX);
            // Only channel messages have running status.
            self.status = if byte <= SYSEX { byte } else { 0 };
            self.missing_bytes = length(byte);
            return is_legal;
        }
        let missing = if self.missing_bytes > 0 { self.missing_bytes } else { length(self.status) };
        self.missing_bytes = missing.saturating_sub(1);
        missing > 0 || self.status == SYSEX
    }

    /// Reports a lost byte. It may have been a status byte, so the running status is dropped too.
    pub fn byte_lost(&mut self) -> Option<CableEvent> {
        self.parser = Parser::new();
        self.status = 0;
        self.missing_bytes = 0;
        self.fault()
    }

    /// Starts or extends the quarantine. Only the first fault of a burst is reported.
    fn fault(&mut self) -> Option<CableEvent> {
        let quarantine = self.quarantine_samples();
        (core::mem::replace(&mut self.quarantine, quarantine) == 0).then_some(CableEvent::Fault)
    }

    /// Lets `samples` pass, and checks the timeouts.
    pub fn advance(&mut self, samples: u32) -> Option<CableEvent> {
        self.quarantine = self.quarantine.saturating_sub(samples);
        self.since_any_byte = self.since_any_byte.saturating_add(samples);
        self.since_message_byte = self.since_message_byte.saturating_add(samples);
        let timeout = (TIMEOUT_SECONDS * self.sample_rate) as u32;
        let is_unplugged = self.sensing && self.since_any_byte > timeout;
        self.sensing &= !is_unplugged;
        if (self.missing_bytes > 0 || self.status == SYSEX) && self.since_message_byte > timeout {
            // The fault happened before the timeout began, so its quarantine has already passed.
            let cable_event = self.byte_lost();
            self.quarantine = 0;
            return cable_event;
        }
        is_unplugged.then_some(CableEvent::Unplugged)
    }
}
