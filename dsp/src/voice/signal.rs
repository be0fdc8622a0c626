//! The sound that a unit has just made, and how pipes collect it.

use core::ops::Range;

use super::graph::{Edge, Input};
use crate::grid::{Block, Line, Ramp, Ticks, each};
use crate::lanes::math::tanh;
use crate::lanes::{Float, Isa, Lanes, Width};

/// Mono, left and right. A mono patch uses only the first, and so does every pipe that modulates.
#[derive(Clone, Copy, Default)]
pub(crate) struct Signal<W: Width>(pub [Block<W>; 3]);

pub(crate) const MONO: usize = 0;

/// The channels that carry a patch's audio.
pub(crate) fn audio_channels(stereo: bool) -> Range<usize> {
    if stereo { 1..3 } else { 0..1 }
}

/// The last tick of each channel of a unit in a loop.
pub(crate) type Echo<W> = [Lanes<W>; 3];

/// What goes round a loop: untouched up to 1, and never past 2.
#[inline(always)]
pub(crate) fn bounded<F: Float>(signal: F) -> F {
    let signal = signal.sane();
    let inside = signal.within(-1.0, 1.0);
    if F::any(signal.like(1.0).below(signal.magnitude())) { inside + tanh(signal - inside) } else { signal }
}

/// The pipes into one unit, and all that they may read.
pub(crate) struct Pipes<'a, W: Width> {
    pub edges: &'a [Edge],
    pub amounts: &'a [Ramp<W>],
    pub signals: &'a [Signal<W>],
    pub echoes: &'a [Echo<W>],
    pub ticks: Ticks,
}

impl<W: Width> Pipes<'_, W> {
    /// Sums the pipes into one input, or for a gain multiplies them. None if there are none.
    #[inline(always)]
    pub fn collect<'b, I: Isa<Width = W>>(
        &self,
        isa: I,
        input: Input,
        channel: usize,
        block: &'b mut Block<W>,
    ) -> Option<&'b mut Block<W>> {
        let mut first = true;
        for edge in self.edges.iter().filter(|edge| edge.input == input) {
            let amount = match edge.pipe {
                Some(pipe) => self.amounts[usize::from(pipe)].line(isa),
                None => Line::between(isa.splat(1.0), isa.splat(1.0)),
            };
            let (source, echo) = (
                &self.signals[usize::from(edge.from)].0[channel],
                &self.echoes[usize::from(edge.from)][channel],
            );
            for tick in each(&self.ticks) {
                let signal = isa.load(if edge.delayed { echo } else { &source[tick] });
                let amount = amount.at(isa.splat(tick as f32));
                let (part, before) = (signal * amount, isa.load(&block[tick]));
                let total = if input == Input::Gain {
                    let factor =
                        if edge.ring { part + amount.magnitude().taken_from(1.0) } else { part + 1.0 };
                    if first { factor } else { before * factor }
                } else if first {
                    part
                } else {
                    before + part
                };
                total.store(&mut block[tick]);
            }
            first = false;
        }
        (!first).then_some(block)
    }
}
