//! Ticks to seconds.

use super::track::Item;
use crate::{Action, Error, Event};

/// Microseconds to the quarter note until the file says otherwise.
pub(super) const DEFAULT_TEMPO: u32 = 500_000;

/// Keeps time as a whole number of `1 / per_second` seconds, so that no tempo map gathers error.
pub(super) struct Clock {
    per_second: f64,
    /// What a tick adds to the time with SMPTE timing. Otherwise it adds the tempo.
    fixed_step: Option<u32>,
    tempo: u32,
    tick: u64,
    elapsed: u128,
    beat: f64,
}

impl Clock {
    pub(super) fn new(division: [u8; 2]) -> Result<Self, Error> {
        let ticks_per_frame = f64::from(division[1]);
        let (per_second, fixed_step) = match division[0].cast_signed() {
            0.. => (1e6 * f64::from(u16::from_be_bytes(division)), None),
            // Drop-frame: 30,000 frames in 1,001 seconds.
            -29 => (30_000.0 * ticks_per_frame, Some(1001)),
            frames => (-f64::from(frames) * ticks_per_frame, Some(1)),
        };
        if per_second == 0.0 {
            return Err(Error::new("the MIDI file's header gives 0 ticks to the beat or frame"));
        }
        Ok(Self { per_second, fixed_step, tempo: DEFAULT_TEMPO, tick: 0, elapsed: 0, beat: 0.0 })
    }

    /// Times items that are in the order of their ticks, and the tick `end` that follows them.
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

    fn advance_to(&mut self, tick: u64) -> f64 {
        let step = u128::from(tick - self.tick) * u128::from(self.fixed_step.unwrap_or(self.tempo));
        self.tick = tick;
        self.elapsed += step;
        self.beat = match self.fixed_step {
            Some(_) => self.beat + step as f64 / self.per_second * 1e6 / f64::from(self.tempo),
            None => tick as f64 * 1e6 / self.per_second,
        };
        self.elapsed as f64 / self.per_second
    }
}
