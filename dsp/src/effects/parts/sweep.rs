//! Reading a delay line between its samples.

use super::ring::MARGIN;
use super::{Ramp, STEP, Span};
use crate::lanes::{Bits, Float, Isa, inlined};

/// A read at a fractional delay that moves across a step, by cubic Lagrange interpolation.
#[derive(Clone, Copy)]
pub struct Sweep {
    /// The delay of the [window](super::Ring::window) to read from.
    pub reach: usize,
    /// Sample `n` of the step is made from the four samples around `place(n) + n + 1` of the window.
    place: Ramp,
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
        let place = |rest: f32| (back - 1) as f32 - rest;
        Self { reach: whole + back as usize, place: Ramp { from: place(rest.from), to: place(rest.to) } }
    }

    /// Gives `put` each vector that covers `span`, with the number of its first sample.
    #[inline(always)]
    pub fn read<I: Isa>(self, isa: I, window: &[f32], span: Span, mut put: impl FnMut(usize, I::F)) {
        let first = self.place.from as u32;
        if self.place.to >= first as f32 && self.place.to < (first + 1) as f32 {
            // A slow sweep mostly stays between two samples, and then needs no gathering.
            let window = &window[first as usize..][..STEP + 3];
            for at in span.vectors::<I>() {
                let load = inlined!(|index: usize| isa.load(&window[at + index..]));
                put(
                    at,
                    cubic([load(0), load(1), load(2), load(3)], self.place.vector(isa, at) - first as f32),
                );
            }
        } else {
            for at in span.vectors::<I>() {
                let place = self.place.vector(isa, at) + isa.count_from(at);
                let index = place.to_signed();
                put(at, cubic(isa.gather4(window, index), place - index.signed_to_float()));
            }
        }
    }
}

#[inline(always)]
fn cubic<F: Float>([before, here, next, after]: [F; 4], x: F) -> F {
    let square = (before + next) * 0.5 - here;
    let cube = (after - before) * (1.0 / 6.0) + (here - next) * 0.5;
    let linear = next - here - square - cube;
    ((cube * x + square) * x + linear) * x + here
}
