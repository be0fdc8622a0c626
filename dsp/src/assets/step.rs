//! The steps of LFO sequences and wave sequences.

use crate::param::{Division, Feel, LfoShape};

/// One step of an LFO sequence: a curved line with a wave on top. Steps are of equal length.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct LfoStep {
    /// The level that it starts at, from -1 to 1.
    pub from: f32,
    /// The level that it ends at, from -1 to 1.
    pub to: f32,
    /// From -1 to 1; see [`curve`](crate::curve).
    pub curve: f32,
    /// The inner wave: any shape but `drawn` and `steps`.
    pub wave: LfoShape,
    /// How many cycles of it fit in the step.
    pub cycles: f32,
    /// How much of it is added to the line, from 0 to 1.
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
    /// From a millisecond up.
    Seconds(f32),
    /// A note value at the host's tempo.
    Synced(Division, Feel),
}

/// One step of a wave sequence, whose table is held as a `T`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Step<T> {
    /// The table that it plays, or white noise if none.
    pub table: Option<T>,
    /// The place in that table, from 0 to 1.
    pub position: f32,
    /// How long it lasts.
    pub length: Length,
    /// A linear gain from 0 to 1.
    pub level: f32,
    /// A transposition in semitones.
    pub pitch: f32,
    /// The share of the step, at its end, that fades into the next: from 0 to 1. A fade is never
    /// shorter than half a millisecond, so that it does not click.
    pub crossfade: f32,
}

impl<T> Step<T> {
    /// A step at full level and the note's own pitch.
    pub const fn new(table: Option<T>, length: Length) -> Self {
        Self { table, position: 0.0, length, level: 1.0, pitch: 0.0, crossfade: 0.0 }
    }

    /// The same step with its table held another way.
    pub fn map<'a, U>(&'a self, convert: impl FnOnce(&'a T) -> U) -> Step<U> {
        let Self { position, length, level, pitch, crossfade, .. } = *self;
        Step { table: self.table.as_ref().map(convert), position, length, level, pitch, crossfade }
    }
}
