//! Delay lines in the caller's memory.

use super::{Block, Ramp, STEP, Span};
use crate::lanes::{Bits, Float, Isa};

/// The most that one step reads in a row. So much of a ring's start is repeated after its end,
/// so that no read wraps.
const WINDOW: usize = 3 * STEP;
/// What a [`Sweep`] reads beyond its delay.
const MARGIN: usize = 4;

/// Hands out the caller's memory.
pub struct Arena {
    used: usize,
    size: usize,
}

impl Arena {
    pub fn new(size: usize) -> Self {
        Self { used: 0, size }
    }

    pub fn used(&self) -> usize {
        self.used
    }

    /// A ring for delays of up to `longest` samples. Only [`fit`](Self::fit) says if there was room.
    pub fn ring(&mut self, longest: usize) -> Ring {
        let length = (longest + MARGIN + STEP).next_multiple_of(STEP).max(WINDOW);
        let start = self.used;
        self.used += length + WINDOW;
        Ring { start, length, head: 0, filled: 0 }
    }

    /// The longest delay that each of `rings` more rings has room for.
    pub fn room_for(&self, rings: usize) -> usize {
        (self.size.saturating_sub(self.used) / rings / STEP * STEP).saturating_sub(WINDOW + MARGIN + STEP)
    }

    /// What `build` makes, if its rings fit. If not, they are taken back.
    pub fn fit<T>(&mut self, build: impl FnOnce(&mut Self) -> T) -> Option<T> {
        let before = self.used;
        let built = build(self);
        if self.used > self.size {
            self.used = before;
            return None;
        }
        Some(built)
    }
}

/// A delay line. Delays count back from the samples of the current step.
///
/// Clearing one writes nothing. It remembers how much it has been given since, and a read that
/// reaches further back first zeroes the few samples that it needs.
#[derive(Clone, Copy)]
pub struct Ring {
    start: usize,
    length: usize,
    /// Where the current step goes.
    head: usize,
    filled: usize,
}

impl Ring {
    pub fn clear(&mut self) {
        (self.head, self.filled) = (0, 0);
    }

    #[inline(always)]
    pub fn write(&self, memory: &mut [f32], block: &Block, span: Span) {
        span.copy(block, &mut memory[self.start + self.head..]);
        if self.head < WINDOW {
            span.copy(block, &mut memory[self.start + self.length + self.head..]);
        }
    }

    /// Moves on to the next step if `span` ends this one. It follows the span's reads and writes.
    #[inline(always)]
    pub fn finish(&mut self, span: Span) {
        if span.end == STEP {
            self.head = if self.head + STEP == self.length { 0 } else { self.head + STEP };
            self.filled = (self.filled + STEP).min(self.length);
        }
    }

    /// The samples from `delay` before the step's first one on.
    #[inline(always)]
    pub fn window<'a>(&self, memory: &'a mut [f32], delay: usize) -> &'a [f32] {
        let delay = delay.min(self.length - STEP);
        let first = if delay > self.head { self.head + self.length - delay } else { self.head - delay };
        let window = &mut memory[self.start + first..][..WINDOW];
        if delay > self.filled {
            window[..(delay - self.filled).min(WINDOW)].fill(0.0);
        }
        window
    }

    /// The step as it was a whole number of samples ago.
    #[inline(always)]
    pub fn read(&self, memory: &mut [f32], delay: usize) -> Block {
        let mut block = [0.0; STEP];
        block.copy_from_slice(&self.window(memory, delay)[..STEP]);
        block
    }

    /// The same, while fading from an `old` delay of which a `remnant` is still heard.
    #[inline(always)]
    pub fn read_fading<I: Isa>(
        &self,
        isa: I,
        memory: &mut [f32],
        [old, new]: [usize; 2],
        remnant: Option<Ramp>,
    ) -> Block {
        let mut block = self.read(memory, new);
        if let Some(remnant) = remnant {
            remnant.blend(isa, &mut block, self.window(memory, old), Span::WHOLE);
        }
        block
    }
}

/// A read at a fractional delay that moves across a step, by cubic Lagrange interpolation.
#[derive(Clone, Copy)]
pub struct Sweep {
    /// The delay of the [window](Ring::window) to read from.
    pub reach: usize,
    first: f32,
    pace: f32,
}

impl Sweep {
    /// The shortest delay that reads only samples before the one being made.
    pub const SHORTEST: f32 = 3.0;
    /// The furthest that the delay may move in a step.
    pub const FASTEST: f32 = 0.75 * STEP as f32;

    /// How many samples a loop of this delay can read before it must write them.
    #[inline(always)]
    pub fn lead(delay: usize) -> usize {
        delay.saturating_sub(2).max(1)
    }

    /// The delay is `whole + rest` samples, since a float alone is too coarse for a long one.
    #[inline(always)]
    pub fn new(whole: usize, rest: Ramp) -> Self {
        let back = rest.from as u32 + MARGIN as u32;
        let first = (back as f32 - rest.from) - rest.slope() - 1.0;
        Self { reach: whole + back as usize, first, pace: 1.0 - rest.slope() }
    }

    /// The vector at sample `at` of the step.
    #[inline(always)]
    pub fn vector<I: Isa>(self, isa: I, window: &[f32], at: usize) -> I::F {
        let place = isa.count_from(at) * self.pace + self.first;
        let index = place.to_signed();
        let x = place - index.signed_to_float();
        let [before, here, next, after] = isa.gather4(window, index);
        let square = (before + next) * 0.5 - here;
        let cube = (after - before) * (1.0 / 6.0) + (here - next) * 0.5;
        let linear = next - here - square - cube;
        ((cube * x + square) * x + linear) * x + here
    }
}
