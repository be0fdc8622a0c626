//! Follows MIDI clock.

use crate::event::{Beats, Event};

const CLOCK: u8 = 0xF8;
const START: u8 = 0xFA;
const CLOCKS_IN_A_BEAT: u8 = 24;
/// Slower than this, in beats a minute, the clock has stopped and started again.
const SLOWEST: f32 = 10.0;

/// Times whole beats, over which the jitter of the cable and of the audio blocks is small.
pub(super) struct Follower {
    sample_rate: f32,
    /// Samples since the beat that is being timed began, and since the last clock.
    since_beat: u32,
    since_clock: u32,
    clocks: u8,
    /// The next clock is the song's first.
    starting: bool,
}

impl Follower {
    pub fn new(sample_rate: f32) -> Self {
        Self { sample_rate, since_beat: 0, since_clock: u32::MAX, clocks: 0, starting: false }
    }

    pub fn wait(&mut self, samples: u32) {
        self.since_beat = self.since_beat.saturating_add(samples);
        self.since_clock = self.since_clock.saturating_add(samples);
    }

    /// Takes a real-time byte.
    pub fn push(&mut self, byte: u8) -> Option<Event> {
        self.starting |= byte == START;
        if byte != CLOCK {
            return None;
        }
        let minute = 60.0 * self.sample_rate;
        let gap = core::mem::take(&mut self.since_clock) as f32;
        if self.starting || gap * f32::from(CLOCKS_IN_A_BEAT) * SLOWEST > minute {
            (self.clocks, self.since_beat) = (0, 0);
            return core::mem::take(&mut self.starting).then_some(Event::Position(Beats(0)));
        }
        self.clocks = (self.clocks + 1) % CLOCKS_IN_A_BEAT;
        (self.clocks == 0).then(|| Event::Tempo(minute / core::mem::take(&mut self.since_beat).max(1) as f32))
    }
}
