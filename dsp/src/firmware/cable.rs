//! Watches a MIDI cable for damage, and for a sender that has gone.
//!
//! Noise spells real messages too, and MIDI has no checksum. But it also breaks the grammar every
//! few bytes, which no sender does. So after any fault, whose victim may have been a note-off,
//! everything is let go, and nothing is believed until the line has been clean for a while.

use crate::event::Event;
use crate::midi::Parser;

/// How long the line must be free of faults before it is believed again: 312 bytes at full speed.
const DOUBT_SECONDS: f32 = 0.1;
/// How long a message may stay unfinished, or a sender of active sensing silent. MIDI asks for
/// 300 ms, and a little more spares a sender that uses all of it.
const PATIENCE_SECONDS: f32 = 0.33;
const SYSEX: u8 = 0xF0;
const END_OF_SYSEX: u8 = 0xF7;
const ACTIVE_SENSING: u8 = 0xFE;

/// What the cable has to say.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum News {
    Event(Event),
    /// A real-time byte that is no event of the engine's.
    RealTime(u8),
    /// The line has gone bad.
    Fault,
    /// Active sensing has stopped.
    Unplugged,
}

pub(super) struct Cable {
    parser: Parser,
    /// What a data byte would now belong to, or zero.
    status: u8,
    /// The data bytes that the message under way still lacks.
    owed: u8,
    sensing: bool,
    /// Samples since any byte, and since any but a real-time one.
    silent: u32,
    stalled: u32,
    /// Samples until the line is believed again.
    doubt: u32,
    sample_rate: f32,
}

impl Cable {
    pub fn new(sample_rate: f32) -> Self {
        let parser = Parser::new();
        Self { parser, status: 0, owed: 0, sensing: false, silent: 0, stalled: 0, doubt: 0, sample_rate }
    }

    /// The samples for which a fault casts doubt, before it as well as after.
    pub fn doubt_samples(&self) -> u32 {
        (DOUBT_SECONDS * self.sample_rate) as u32
    }

    pub fn push(&mut self, byte: u8) -> Option<News> {
        self.silent = 0;
        self.sensing |= byte == ACTIVE_SENSING;
        let event = self.parser.push(byte);
        let is_real_time = byte > END_OF_SYSEX;
        if !is_real_time && !self.follow(byte) {
            return self.fault();
        }
        event.map(News::Event).or(is_real_time.then_some(News::RealTime(byte))).filter(|_| self.doubt == 0)
    }

    /// Whether the byte may come here.
    fn follow(&mut self, byte: u8) -> bool {
        self.stalled = 0;
        let length = |status: u8| match status {
            0xC0..0xE0 | 0xF1 | 0xF3 => 1,
            0x80..=0xEF | 0xF2 => 2,
            _ => 0,
        };
        if byte >= 0x80 {
            let is_undefined = matches!(byte, 0xF4 | 0xF5);
            let is_legal = self.owed == 0 && !is_undefined && (byte != END_OF_SYSEX || self.status == SYSEX);
            // Only channel messages have running status.
            (self.status, self.owed) = (if byte <= SYSEX { byte } else { 0 }, length(byte));
            return is_legal;
        }
        let owed = if self.owed > 0 { self.owed } else { length(self.status) };
        self.owed = owed.saturating_sub(1);
        owed > 0 || self.status == SYSEX
    }

    /// A byte was lost, so the running status cannot be trusted either.
    pub fn lose(&mut self) -> Option<News> {
        (self.parser, self.status, self.owed) = (Parser::new(), 0, 0);
        self.fault()
    }

    /// Only the first of a burst is news.
    fn fault(&mut self) -> Option<News> {
        let doubt = self.doubt_samples();
        (core::mem::replace(&mut self.doubt, doubt) == 0).then_some(News::Fault)
    }

    pub fn wait(&mut self, samples: u32) -> Option<News> {
        self.doubt = self.doubt.saturating_sub(samples);
        self.silent = self.silent.saturating_add(samples);
        self.stalled = self.stalled.saturating_add(samples);
        let patience = (PATIENCE_SECONDS * self.sample_rate) as u32;
        let is_unplugged = self.sensing && self.silent > patience;
        self.sensing &= !is_unplugged;
        if (self.owed > 0 || self.status == SYSEX) && self.stalled > patience {
            // The fault is as old as the silence, so the doubt is over already.
            let news = self.lose();
            self.doubt = 0;
            return news;
        }
        is_unplugged.then_some(News::Unplugged)
    }
}
