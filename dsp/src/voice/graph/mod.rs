//! The wiring of a voice: which units sound, in what order, and at what rate.

mod connect;
mod schedule;
mod survey;

use core::ops::Range;

use arrayvec::ArrayVec;

use crate::assets::Assets;
use crate::knobs::Knobs;
use crate::param::{FilterKey, Key, Kind, Node, OscKey, ShaperKey};
use crate::profile::{Count, Profile};

const NODES: usize = Node::COUNT;
/// The voice's output, as the place that an edge ends.
const OUT: u8 = NODES as u8;

/// What a pipe does to the unit that it ends at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Input {
    Audio,
    Phase,
    Frequency,
    Sync,
    Gain,
    Cutoff,
}

/// A pipe, or a unit's own `to`. Its ends are indices among the profile's nodes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Edge {
    pub from: u8,
    /// The source's [`Stage::signal`].
    pub signal: u8,
    to: u8,
    pub input: Input,
    pub ring: bool,
    pub pipe: Option<u8>,
    /// Whether it closes a loop, and so carries the tick before.
    pub delayed: bool,
    /// Whether the unit that it ends at takes over its source's signal.
    pub in_place: bool,
}

/// A unit that sounds.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Stage {
    pub node: Node,
    pub index: u8,
    /// Where its sound is kept: at its own index, or in place of an input that nothing else hears.
    pub signal: u8,
    /// Its source or type: when that changes, it starts again.
    pub kind: u8,
    edges: Range<u8>,
    /// A bit for each [`Input`] that it has.
    pub inputs: u8,
    /// Whether it needs more than the signal that it works in place on.
    pub collects: bool,
    /// Whether a delayed edge reads it.
    pub echoed: bool,
    /// Whether any edge takes its audio, and whether any takes it as modulation.
    pub heard: bool,
    pub modulates: bool,
    /// How many stages, from this one on, run a tick at a time together; 0 outside a loop.
    pub loop_length: u8,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Graph {
    pub stages: ArrayVec<Stage, NODES>,
    /// Sorted by where they end.
    pub edges: ArrayVec<Edge, { Kind::Pipe.count() + NODES }>,
    pub stereo: bool,
    /// The oversampling that it needs.
    pub factor: usize,
    /// Whether it has a string, a sample or a sequence.
    pub strikes: bool,
    pub has_comb: bool,
    pub has_pipes: bool,
    /// Whether modulation or saturation can leave an offset, which is then blocked at the output.
    pub lopsided: bool,
    /// Where the edges into the output begin.
    first_out: u8,
}

/// The profile's nodes, in the order of their indices.
fn nodes<P: Profile>() -> impl Iterator<Item = Node> {
    let some = |count: usize, node: fn(u8) -> Node| (0..count as u8).map(node);
    some(P::Oscillators::N, Node::Osc)
        .chain(some(P::Filters::N, Node::Filter))
        .chain(some(P::Shapers::N, Node::Shaper))
}

impl Graph {
    #[inline]
    pub fn edges_into(&self, stage: &Stage) -> &[Edge] {
        &self.edges[stage.edges.start.into()..stage.edges.end.into()]
    }

    #[inline]
    pub fn edges_out(&self) -> &[Edge] {
        &self.edges[self.first_out.into()..]
    }

    pub fn has_oscillator(&self, osc: usize) -> bool {
        self.stages.iter().any(|stage| stage.node == Node::Osc(osc as u8))
    }

    /// A bit for each node that must start again: it did not sound in `old`, or as something else,
    /// or it may be a comb whose line holds ticks of another rate.
    pub fn renewed_since(&self, old: &Self) -> u16 {
        let retimed = self.has_comb && self.factor != old.factor;
        let is_new = |stage: &&Stage| {
            retimed && matches!(stage.node, Node::Filter(_))
                || !old.stages.iter().any(|old| (old.index, old.kind) == (stage.index, stage.kind))
        };
        self.stages.iter().filter(is_new).fold(0, |bits, stage| bits | 1 << stage.index)
    }

    pub fn new<P: Profile>(knobs: &Knobs<P>, assets: &dyn Assets, sample_rate: f32) -> Self {
        let mut graph = Self::default();
        graph.connect(knobs);
        graph.schedule(knobs);
        graph.summarise();
        graph.share_signals();
        graph.survey(knobs, assets, sample_rate);
        graph
    }
}

fn kind_of<P: Profile>(knobs: &Knobs<P>, node: Node) -> u8 {
    knobs.value(match node {
        Node::Osc(osc) => OscKey::Source.of(osc.into()),
        Node::Filter(filter) => FilterKey::Type.of(filter.into()),
        Node::Shaper(shaper) => ShaperKey::Type.of(shaper.into()),
    }) as u8
}
