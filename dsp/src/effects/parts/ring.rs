//! Delay lines in the caller's memory.

use super::{Block, Ramp, STEP, Span};
use crate::lanes::Isa;

/// The most that one step reads in a row. So much of a ring's start is repeated after its end,
/// so that no read wraps.
const WINDOW: usize = 3 * STEP;
/// What a [`Sweep`](super::Sweep) reads beyond its delay.
pub const MARGIN: usize = 4;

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
