//! The buffers that carry audio between a voice's units, and the summing of a unit's inputs.

use core::ops::Range;

use super::graph::{Edge, Input};
use crate::primitives::{Line, SampleRange, VoiceBlock, VoiceRamp, indices, splat_index};
use crate::simd::math::tanh;
use crate::simd::{Float, Isa, Lanes, Width};

/// A node's output, in three channels: mono, left and right. A mono patch uses only the first, and modulation
/// inputs always read the first.
#[derive(Clone, Copy, Default)]
pub(crate) struct Signal<W: Width>(pub [VoiceBlock<W>; 3]);

/// The index of the mono channel.
pub(crate) const MONO: usize = 0;

/// The channels that carry a patch's audio.
pub(crate) fn audio_channels(stereo: bool) -> Range<usize> {
    if stereo { 1..3 } else { 0..1 }
}

/// The previous sample of each channel of a node in a feedback loop.
pub(crate) type FeedbackSample<W> = [Lanes<W>; 3];

/// Soft-clips a signal that is fed back, so that a loop cannot blow up. It is unchanged up to ±1, and never
/// exceeds ±2.
#[inline(always)]
pub(crate) fn limit_feedback<F: Float>(signal: F) -> F {
    let signal = signal.sanitize();
    let inside = signal.clamp(-1.0, 1.0);
    if F::any(signal.splat(1.0).less_than(signal.abs())) { inside + tanh(signal - inside) } else { signal }
}

/// The edges that end at one node, and the buffers that they read.
pub(crate) struct InputEdges<'a, W: Width> {
    pub edges: &'a [Edge],
    /// Whether to leave out the edges that close a loop, because the node's own kernel applies them.
    pub skips_feedback: bool,
    /// The amount of every pipe.
    pub amounts: &'a [VoiceRamp<W>],
    /// The buffers before and after the node's own, which is borrowed for writing. A node reads its own
    /// output only through `feedback`.
    pub signals: [&'a [Signal<W>]; 2],
    /// The previous sample of every node.
    pub feedback: &'a [FeedbackSample<W>],
    pub samples: SampleRange,
}

impl<W: Width> InputEdges<'_, W> {
    /// Combines the edges into one kind of input, and writes the result to `block`. Gain inputs are
    /// multiplied and all others are summed. Returns `None` if there are no such edges.
    ///
    /// If the node works in place on one of its inputs, that input is already in `block`, and the others are
    /// added to it.
    #[inline(always)]
    pub fn collect<'b, I: Isa<Width = W>>(
        &self,
        isa: I,
        input: Input,
        channel: usize,
        block: &'b mut VoiceBlock<W>,
    ) -> Option<&'b mut VoiceBlock<W>> {
        let edges =
            self.edges.iter().filter(|edge| edge.input == input && !(self.skips_feedback && edge.delayed));
        // The first edge overwrites the block, unless an input is already in it.
        let mut first = !edges.clone().any(|edge| edge.in_place);
        let samples = indices(&self.samples);
        for edge in edges.filter(|edge| !edge.in_place) {
            let from = usize::from(edge.signal);
            let [before, after] = self.signals;
            let source = match before.get(from) {
                _ if edge.delayed => core::slice::from_ref(&self.feedback[from][channel]),
                Some(signal) => &signal.0[channel][samples.clone()],
                None => &after[from - before.len() - 1].0[channel][samples.clone()],
            };
            let amount = match edge.pipe {
                Some(pipe) => self.amounts[usize::from(pipe)].line(isa),
                None => Line::between(isa.splat(1.0), isa.splat(1.0)),
            };
            let frames = samples.clone().zip(source).zip(&mut block[samples.clone()]);
            if input == Input::Gain {
                for ((n, signal), total) in frames {
                    let amount = amount.at(splat_index(isa, n));
                    let factor = isa.load(signal) * amount
                        + if edge.ring { amount.abs().one_minus() } else { isa.splat(1.0) };
                    if first { factor } else { isa.load(total) * factor }.store(total);
                }
            } else if !first && edge.pipe.is_none() {
                for ((_, signal), total) in frames {
                    (isa.load(total) + isa.load(signal)).store(total);
                }
            } else if first
                && W::LANES > 1
                && edge.pipe.is_none_or(|pipe| self.amounts[usize::from(pipe)].is_flat())
            {
                let amount = amount.at(isa.splat(0.0));
                for ((_, signal), total) in frames {
                    (isa.load(signal) * amount).store(total);
                }
            } else if first {
                for ((n, signal), total) in frames {
                    (isa.load(signal) * amount.at(splat_index(isa, n))).store(total);
                }
            } else {
                for ((n, signal), total) in frames {
                    (isa.load(total) + isa.load(signal) * amount.at(splat_index(isa, n))).store(total);
                }
            }
            first = false;
        }
        (!first).then_some(block)
    }
}
