//! A fractional, modulated read from a delay line.

use super::{CONTROL_BLOCK, INTERPOLATION_MARGIN, Ramp, Span, lagrange};
use crate::simd::{Bits, Float, Isa, inlined};

/// A tap whose delay ramps across one control block. It uses cubic Lagrange interpolation.
#[derive(Clone, Copy)]
pub struct ModulatedTap {
    /// The delay of the [window](super::DelayLine::window) that [`read`](Self::read) needs.
    pub window_delay: usize,
    /// Sample `n` of the block is interpolated at index `position(n) + n + 1` of the window.
    position: Ramp,
}

impl ModulatedTap {
    /// The shortest delay, in samples, at which the interpolator reads only past samples.
    pub const MIN_DELAY: f32 = 3.0;
    /// The most that the delay may change in one control block, in samples.
    pub const MAX_SLEW: f32 = 0.75 * CONTROL_BLOCK as f32;

    /// How many samples a feedback loop with this delay can read before it must write them back.
    #[inline(always)]
    pub fn max_chunk(delay: usize) -> usize {
        delay.saturating_sub(2).max(1)
    }

    /// A tap at a delay of `whole + rest` samples. The delay is split because one float is too coarse for
    /// long ones.
    #[inline(always)]
    pub fn new(whole: usize, rest: Ramp) -> Self {
        let back = rest.from as u32 + INTERPOLATION_MARGIN as u32;
        let position = |rest: f32| (back - 1) as f32 - rest;
        Self {
            window_delay: whole + back as usize,
            position: Ramp { from: position(rest.from), to: position(rest.to) },
        }
    }

    /// Calls `put` with the first index and the delayed samples of each vector that overlaps `span`.
    #[inline(always)]
    pub fn read<I: Isa>(self, isa: I, window: &[f32], span: Span, mut put: impl FnMut(usize, I::F)) {
        let first = self.position.from as u32;
        if self.position.to >= first as f32 && self.position.to < (first + 1) as f32 {
            // A slow sweep usually stays between the same two samples for a whole block, so plain loads can
            // replace the gather.
            let window = &window[first as usize..][..CONTROL_BLOCK + 3];
            for at in span.vectors::<I>() {
                let load = inlined!(|index: usize| isa.load(&window[at + index..]));
                put(
                    at,
                    lagrange(
                        [load(0), load(1), load(2), load(3)],
                        self.position.vector(isa, at) - first as f32,
                    ),
                );
            }
        } else {
            for at in span.vectors::<I>() {
                let position = self.position.vector(isa, at) + isa.count_from(at);
                let index = position.truncate_to_int();
                put(at, lagrange(isa.gather4(window, index), position - index.signed_to_float()));
            }
        }
    }
}
