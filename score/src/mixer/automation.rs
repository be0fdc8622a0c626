//! Mixer automation: the value of one fader, pan or send over time, and its smoothing.

use std::f64::consts::TAU;
use std::sync::Arc;

/// The length of a control block, in samples. Automation is evaluated once per block, and ramped in between.
pub const CONTROL_BLOCK: usize = 32;
/// The time constant of the one-pole filter that smooths automation, in seconds.
const SMOOTHING_SECONDS: f64 = 0.005;

/// One automation gesture: a jump, a ramp or an oscillation. Its final value holds until the next move
/// starts. A move that starts early cuts this one short.
#[derive(Clone, Copy, Debug)]
pub struct FaderMove {
    /// The start time.
    pub seconds: f64,
    pub from: f32,
    pub to: f32,
    /// In seconds.
    pub duration: f64,
    /// With a rate, the value oscillates between `from` and `to` as a raised cosine. Without, it ramps
    /// linearly.
    pub hertz: Option<f64>,
}

impl FaderMove {
    pub fn jump(seconds: f64, value: f32) -> Self {
        Self { seconds, from: value, to: value, duration: 0.0, hertz: None }
    }

    fn at(&self, seconds: f64) -> f32 {
        let elapsed = (seconds - self.seconds).min(self.duration);
        let fraction = match self.hertz {
            Some(hertz) => 0.5 - 0.5 * (TAU * hertz.min(100.0) * elapsed).cos(),
            None if elapsed < self.duration => elapsed / self.duration,
            None => return self.to,
        };
        self.from + (self.to - self.from) * fraction as f32
    }
}

/// The automation of one control: its moves, sorted by start time.
#[derive(Clone, Debug)]
pub struct Automation {
    /// The value before the first move.
    start: f32,
    moves: Arc<[FaderMove]>,
}

impl Automation {
    /// A control that stays at one value.
    pub fn constant(start: f32) -> Self {
        Self { start, moves: Arc::default() }
    }

    pub fn new(start: f32, mut moves: Vec<FaderMove>) -> Self {
        moves.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        Self { start, moves: moves.into() }
    }

    /// Takes over the moves of `other`, without copying them. The start value stays.
    pub fn follow(&mut self, other: &Self) {
        self.moves = Arc::clone(&other.moves);
    }
}

/// Evaluates automation one control block at a time, and smooths it so that jumps do not click.
pub struct Smoother<'a> {
    current: FaderMove,
    /// The moves that have not started yet.
    upcoming: &'a [FaderMove],
    value: f32,
    /// How many control blocks have been read.
    blocks: u64,
    block_seconds: f64,
    /// The smoothing filter's coefficient: the fraction of the remaining distance that one block covers.
    coefficient: f32,
}

impl<'a> Smoother<'a> {
    pub fn new(automation: &'a Automation, rate: u32) -> Self {
        let block_seconds = CONTROL_BLOCK as f64 / f64::from(rate);
        let coefficient = 1.0 - (-block_seconds / SMOOTHING_SECONDS).exp() as f32;
        let current = FaderMove::jump(0.0, automation.start);
        Self {
            current,
            upcoming: &automation.moves,
            value: automation.start,
            blocks: 0,
            block_seconds,
            coefficient,
        }
    }

    /// The values at the start and the end of the next control block. After silence a jump cannot click, so
    /// smoothing is skipped, and a note starts at the level that was set for it.
    pub fn next_block(&mut self, after_silence: bool) -> [f32; 2] {
        self.blocks += 1;
        let seconds = self.blocks as f64 * self.block_seconds;
        while let [next, later @ ..] = self.upcoming
            && next.seconds < seconds
        {
            self.current = *next;
            self.upcoming = later;
        }
        let target = self.current.at(seconds);
        let start = if after_silence { target } else { self.value };
        let has_settled = after_silence || (target - start).abs() < 1e-5;
        self.value = if has_settled { target } else { start + (target - start) * self.coefficient };
        [start, self.value]
    }
}
