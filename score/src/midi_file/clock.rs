//! Converts a MIDI file's ticks to seconds and beats, following its tempo map.

use super::track::Item;
use crate::{Action, Error, Event};

/// The tempo until the file sets one, in microseconds per quarter note: 120 beats a minute.
pub(super) const DEFAULT_TEMPO: u32 = 500_000;

/// Counts time as an integer, in units of `1 / per_second` seconds, so that rounding errors do not build up
/// over many tempo changes.
pub(super) struct Clock {
    units_per_second: f64,
    /// The time units in one tick if the file uses SMPTE timing. With metrical timing, a tick is `tempo`
    /// units.
    smpte_tick_length: Option<u32>,
    /// In microseconds per quarter note.
    tempo: u32,
    tick: u64,
    elapsed: u128,
    beat: f64,
}

impl Clock {
    /// Takes the two bytes of the header's time division.
    pub(super) fn new(division: [u8; 2]) -> Result<Self, Error> {
        let ticks_per_frame = f64::from(division[1]);
        let (units_per_second, smpte_tick_length) = match division[0].cast_signed() {
            0.. => (1e6 * f64::from(u16::from_be_bytes(division)), None),
            // Drop-frame: 30,000 frames in 1,001 seconds.
            -29 => (30_000.0 * ticks_per_frame, Some(1001)),
            frames => (-f64::from(frames) * ticks_per_frame, Some(1)),
        };
        if units_per_second == 0.0 {
            return Err(Error::new("the MIDI file's header gives 0 ticks to the beat or frame"));
        }
        Ok(Self { units_per_second, smpte_tick_length, tempo: DEFAULT_TEMPO, tick: 0, elapsed: 0, beat: 0.0 })
    }

    /// Converts items, sorted by tick, to timed events. Also returns the time of the tick `end`, in seconds.
    pub(super) fn time(mut self, items: Vec<(u64, Item)>, end: u64) -> (Vec<Event>, f64) {
        let events = items.into_iter().map(|(tick, item)| {
            let seconds = self.advance_to(tick);
            let action = match item {
                Item::Action(action) => action,
                Item::Tempo(tempo) => {
                    self.tempo = tempo;
                    Action::Tempo { bpm: 60e6 / f64::from(tempo), beat: self.beat }
                }
            };
            Event { seconds, action }
        });
        (events.collect(), self.advance_to(end))
    }

    /// Moves the clock forward to `tick`, and returns the time there in seconds.
    fn advance_to(&mut self, tick: u64) -> f64 {
        let step = u128::from(tick - self.tick) * u128::from(self.smpte_tick_length.unwrap_or(self.tempo));
        self.tick = tick;
        self.elapsed += step;
        self.beat = match self.smpte_tick_length {
            Some(_) => self.beat + step as f64 / self.units_per_second * 1e6 / f64::from(self.tempo),
            None => tick as f64 * 1e6 / self.units_per_second,
        };
        self.elapsed as f64 / self.units_per_second
    }
}
