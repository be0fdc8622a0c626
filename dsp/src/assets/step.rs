//! The steps of LFO sequences and wave sequences.

use crate::param::{Division, Feel, LfoShape};

/// One step of an LFO sequence: a curved line, with an optional wave added to it. All steps have the same
/// length.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct LfoStep {
    /// The level that it starts at, from -1 to 1.
    pub from: f32,
    /// The level that it ends at, from -1 to 1.
    pub to: f32,
    /// The line's curvature, from -1 to 1. See [`curve`](crate::curve).
    pub curve: f32,
    /// The added wave: any shape except `drawn` and `steps`.
    pub wave: LfoShape,
    /// How many cycles of the wave fit in the step.
    pub cycles: f32,
    /// The amplitude of the wave, from 0 to 1.
    pub depth: f32,
}

impl LfoStep {
    /// A straight line with no inner wave.
    pub const fn new(from: f32, to: f32) -> Self {
        Self { from, to, curve: 0.0, wave: LfoShape::Sine, cycles: 1.0, depth: 0.0 }
    }
}

/// How long a step of a wave sequence lasts.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Length {
    /// A time in seconds, of at least a millisecond.
    Seconds(f32),
    /// A note value at the host's tempo.
    Synced(Division, Feel),
}

/// One step of a wave sequence, whose table is held as a `T`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Step<T> {
    /// The wavetable that it plays. `None` plays white noise.
    pub table: Option<T>,
    /// The wavetable position, from 0 to 1.
    pub position: f32,
    /// How long it lasts.
    pub length: Length,
    /// A linear gain from 0 to 1.
    pub level: f32,
    /// A transposition in semitones.
    pub pitch: f32,
    /// The fraction of the step, from 0 to 1, over which its end fades into the next step. A fade always
    /// lasts at least half a millisecond, so that it does not click.
    pub crossfade: f32,
}

impl<T> Step<T> {
    /// A step at full level and the note's own pitch.
    pub const fn new(table: Option<T>, length: Length) -> Self {
        Self { table, position: 0.0, length, level: 1.0, pitch: 0.0, crossfade: 0.0 }
    }

    /// A copy of the step whose table is converted to another type.
    pub fn map<'a, U>(&'a self, convert: impl FnOnce(&'a T) -> U) -> Step<U> {
        let Self { position, length, level, pitch, crossfade, .. } = *self;
        Step { table: self.table.as_ref().map(convert), position, length, level, pitch, crossfade }
    }
}
