//! The effects' delay lines: circular buffers in a block of memory that the engine's owner provides.

use super::{CONTROL_BLOCK, MonoBlock, Ramp, Span};
use crate::simd::Isa;

/// The longest run of samples that one control block reads. This much of a buffer's start is mirrored after
/// its end, so that no read has to wrap.
const WINDOW: usize = 3 * CONTROL_BLOCK;
/// The extra samples that a [`ModulatedTap`](super::ModulatedTap) reads beyond its delay.
pub const INTERPOLATION_MARGIN: usize = 4;

/// A bump allocator that assigns each delay line its range of the memory. Sizes are in floats.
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

    /// Allocates a line for delays of up to `longest` samples. It does not check for room, so call it inside
    /// [`try_allocate`](Self::try_allocate).
    pub fn delay_line(&mut self, longest: usize) -> DelayLine {
        let length =
            (longest + INTERPOLATION_MARGIN + CONTROL_BLOCK).next_multiple_of(CONTROL_BLOCK).max(WINDOW);
        let start = self.used;
        self.used += length + WINDOW;
        DelayLine { start, length, head: 0, filled: 0 }
    }

    /// The longest delay, in samples, that each of `lines` more delay lines could have.
    pub fn max_delay_for(&self, lines: usize) -> usize {
        (self.size.saturating_sub(self.used) / lines / CONTROL_BLOCK * CONTROL_BLOCK)
            .saturating_sub(WINDOW + INTERPOLATION_MARGIN + CONTROL_BLOCK)
    }

    /// Runs `build`, and returns its result if the lines that it allocated fit. If they do not, they are
    /// freed again.
    pub fn try_allocate<T>(&mut self, build: impl FnOnce(&mut Self) -> T) -> Option<T> {
        let before = self.used;
        let built = build(self);
        if self.used > self.size {
            self.used = before;
            return None;
        }
        Some(built)
    }
}

/// A delay line that is written one control block at a time. Delays are counted back from the samples of the
/// current block.
///
/// Clearing it takes constant time, because it writes nothing. Instead the line counts the samples written
/// since, and a read that reaches further back first zeroes the few samples that it needs.
#[derive(Clone, Copy)]
pub struct DelayLine {
    /// The index of its first float in the shared memory.
    start: usize,
    length: usize,
    /// The index in the line at which the current block is written.
    head: usize,
    /// The number of samples written since it was cleared, up to its length.
    filled: usize,
}

impl DelayLine {
    pub fn clear(&mut self) {
        self.head = 0;
        self.filled = 0;
    }

    /// Writes the span's samples of the current block.
    #[inline(always)]
    pub fn write(&self, memory: &mut [f32], block: &MonoBlock, span: Span) {
        span.copy(block, &mut memory[self.start + self.head..]);
        if self.head < WINDOW {
            span.copy(block, &mut memory[self.start + self.length + self.head..]);
        }
    }

    /// Moves on to the next block, if `span` ends the current one. Call it after the span's reads and writes.
    #[inline(always)]
    pub fn advance(&mut self, span: Span) {
        if span.end == CONTROL_BLOCK {
            self.head = if self.head + CONTROL_BLOCK == self.length { 0 } else { self.head + CONTROL_BLOCK };
            self.filled = (self.filled + CONTROL_BLOCK).min(self.length);
        }
    }

    /// A run of samples that starts `delay` samples before the first sample of the current block.
    #[inline(always)]
    pub fn window<'a>(&self, memory: &'a mut [f32], delay: usize) -> &'a [f32] {
        let delay = delay.min(self.length - CONTROL_BLOCK);
        let first = if delay > self.head { self.head + self.length - delay } else { self.head - delay };
        let window = &mut memory[self.start + first..][..WINDOW];
        if delay > self.filled {
            window[..(delay - self.filled).min(WINDOW)].fill(0.0);
        }
        window
    }

    /// Reads the current block, delayed by a whole number of samples.
    #[inline(always)]
    pub fn read(&self, memory: &mut [f32], delay: usize) -> MonoBlock {
        let mut block = [0.0; CONTROL_BLOCK];
        block.copy_from_slice(&self.window(memory, delay)[..CONTROL_BLOCK]);
        block
    }

    /// Like [`read`](Self::read), during a crossfade from an `old` delay to a `new` one.
    #[inline(always)]
    pub fn read_crossfaded<I: Isa>(
        &self,
        isa: I,
        memory: &mut [f32],
        [old, new]: [usize; 2],
        old_weight: Option<Ramp>,
    ) -> MonoBlock {
        let mut block = self.read(memory, new);
        if let Some(old_weight) = old_weight {
            old_weight.blend(isa, &mut block, self.window(memory, old), Span::WHOLE);
        }
        block
    }
}
