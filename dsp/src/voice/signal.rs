//! The sound that a unit has just made, and how pipes collect it.

use core::ops::Range;

use super::graph::{Edge, Input};
use crate::grid::{Block, Line, Ramp, Ticks, each, time_of};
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
    /// The signals of the nodes before and after the unit. It hears itself only as an echo.
    pub signals: [&'a [Signal<W>]; 2],
    pub echoes: &'a [Echo<W>],
    pub ticks: Ticks,
}

impl<W: Width> Pipes<'_, W> {
    /// Sums the pipes into one input, or for a gain multiplies them. None if there are none. A unit
    /// that works in place on one of its inputs finds that in `block` already.
    #[inline(always)]
    pub fn collect<'b, I: Isa<Width = W>>(
        &self,
        isa: I,
        input: Input,
        channel: usize,
        block: &'b mut Block<W>,
    ) -> Option<&'b mut Block<W>> {
        let edges = self.edges.iter().filter(|edge| edge.input == input);
        let (mut first, ticks) = (!edges.clone().any(|edge| edge.in_place), each(&self.ticks));
        for edge in edges.filter(|edge| !edge.in_place) {
            let (from, [before, after]) = (usize::from(edge.signal), self.signals);
            let source = match before.get(from) {
                _ if edge.delayed => core::slice::from_ref(&self.echoes[from][channel]),
                Some(signal) => &signal.0[channel][ticks.clone()],
                None => &after[from - before.len() - 1].0[channel][ticks.clone()],
            };
            let amount = match edge.pipe {
                Some(pipe) => self.amounts[usize::from(pipe)].line(isa),
                None => Line::between(isa.splat(1.0), isa.splat(1.0)),
            };
            let samples = ticks.clone().zip(source).zip(&mut block[ticks.clone()]);
            if input == Input::Gain {
                for ((tick, signal), total) in samples {
                    let amount = amount.at(time_of(isa, tick));
                    let factor = isa.load(signal) * amount
                        + if edge.ring { amount.magnitude().taken_from(1.0) } else { isa.splat(1.0) };
                    if first { factor } else { isa.load(total) * factor }.store(total);
                }
            } else if !first && edge.pipe.is_none() {
                for ((_, signal), total) in samples {
                    (isa.load(total) + isa.load(signal)).store(total);
                }
            } else if first {
                for ((tick, signal), total) in samples {
                    (isa.load(signal) * amount.at(time_of(isa, tick))).store(total);
                }
            } else {
                for ((tick, signal), total) in samples {
                    (isa.load(total) + isa.load(signal) * amount.at(time_of(isa, tick))).store(total);
                }
            }
            first = false;
        }
        (!first).then_some(block)
    }
}
