//! A mixer control over time.

use std::f64::consts::TAU;
use std::sync::Arc;

/// The samples between two readings of a control.
pub const STEP: usize = 32;
/// The time constant with which a control follows its moves, in seconds.
const SMOOTHING: f64 = 0.005;

/// One gesture. It holds its last value until the next begins, which may be before it has ended.
#[derive(Clone, Copy, Debug)]
pub struct Move {
    pub seconds: f64,
    pub from: f32,
    pub to: f32,
    pub lasts: f64,
    /// With a rate it swings between its two values; without, it ramps.
    pub hertz: Option<f64>,
}

impl Move {
    pub fn jump(seconds: f64, value: f32) -> Self {
        Self { seconds, from: value, to: value, lasts: 0.0, hertz: None }
    }

    fn at(&self, seconds: f64) -> f32 {
        let elapsed = (seconds - self.seconds).min(self.lasts);
        let share = match self.hertz {
            Some(hertz) => 0.5 - 0.5 * (TAU * hertz.min(100.0) * elapsed).cos(),
            None if elapsed < self.lasts => elapsed / self.lasts,
            None => return self.to,
        };
        self.from + (self.to - self.from) * share as f32
    }
}

#[derive(Clone, Debug)]
pub struct Lane {
    /// Its value before the first move.
    start: f32,
    moves: Arc<[Move]>,
}

impl Lane {
    pub fn still(start: f32) -> Self {
        Self { start, moves: Arc::default() }
    }

    pub fn new(start: f32, mut moves: Vec<Move>) -> Self {
        moves.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        Self { start, moves: moves.into() }
    }

    /// The same moves, which are shared, after this lane's start.
    pub fn follow(&mut self, other: &Self) {
        self.moves = Arc::clone(&other.moves);
    }
}

/// Reads a lane a step at a time, smoothly.
pub struct Reader<'a> {
    current: Move,
    coming: &'a [Move],
    value: f32,
    steps: u64,
    step_seconds: f64,
    share: f32,
}

impl<'a> Reader<'a> {
    pub fn new(lane: &'a Lane, rate: u32) -> Self {
        let step_seconds = STEP as f64 / f64::from(rate);
        let (current, share) = (Move::jump(0.0, lane.start), 1.0 - (-step_seconds / SMOOTHING).exp() as f32);
        Self { current, coming: &lane.moves, value: lane.start, steps: 0, step_seconds, share }
    }

    /// The values at the start and the end of the next step. After silence there is nothing to
    /// click, so it jumps, and a note starts at the level that was set for it.
    pub fn step(&mut self, after_silence: bool) -> [f32; 2] {
        self.steps += 1;
        let seconds = self.steps as f64 * self.step_seconds;
        while let [next, later @ ..] = self.coming
            && next.seconds < seconds
        {
            (self.current, self.coming) = (*next, later);
        }
        let (goal, before) = (self.current.at(seconds), self.value);
        let is_there = after_silence || (goal - before).abs() < 1e-5;
        self.value = if is_there { goal } else { before + (goal - before) * self.share };
        [if after_silence { goal } else { before }, self.value]
    }
}
