//! Derives the tempo from MIDI clock.

use crate::midi::{Beats, Event};

const CLOCK: u8 = 0xF8;
const START: u8 = 0xFA;
const CLOCKS_IN_A_BEAT: u8 = 24;
/// In beats per minute. A longer gap between clocks means that the clock stopped and started again.
const MIN_TEMPO: f32 = 10.0;

/// Measures whole beats, so that the jitter of the cable and of the audio buffers is small in comparison.
pub(super) struct ClockFollower {
    sample_rate: f32,
    /// The samples since the beat being measured began.
    since_beat: u32,
    /// The samples since the last clock.
    since_clock: u32,
    /// The clocks counted in this beat.
    clocks: u8,
    /// Whether a start message has arrived, so that the next clock is the song's first.
    starting: bool,
}

impl ClockFollower {
    pub fn new(sample_rate: f32) -> Self {
        Self { sample_rate, since_beat: 0, since_clock: u32::MAX, clocks: 0, starting: false }
    }

    /// Lets `samples` pass.
    pub fn advance(&mut self, samples: u32) {
        self.since_beat = self.since_beat.saturating_add(samples);
        self.since_clock = self.since_clock.saturating_add(samples);
    }

    /// Takes a real-time byte. Returns the tempo at the end of each beat, and the position at the start of a
    /// song.
    pub fn push(&mut self, byte: u8) -> Option<Event> {
        self.starting |= byte == START;
        if byte != CLOCK {
            return None;
        }
        let minute = 60.0 * self.sample_rate;
        let gap = core::mem::take(&mut self.since_clock) as f32;
        if self.starting || gap * f32::from(CLOCKS_IN_A_BEAT) * MIN_TEMPO > minute {
            self.clocks = 0;
            self.since_beat = 0;
            return core::mem::take(&mut self.starting).then_some(Event::Position(Beats(0)));
        }
        self.clocks = (self.clocks + 1) % CLOCKS_IN_A_BEAT;
        (self.clocks == 0).then(|| Event::Tempo(minute / core::mem::take(&mut self.since_beat).max(1) as f32))
    }
}
