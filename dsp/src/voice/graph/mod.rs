//! The audio graph of a voice: which units run, in what order, in how many channels and at what rate.
//!
//! It is rebuilt on the audio thread whenever the wiring may have changed, so it never allocates. The nodes
//! are the profile's oscillators, filters and shapers, numbered in that order.

mod connect;
mod requirements;
mod schedule;

use core::ops::Range;

use arrayvec::ArrayVec;

use crate::assets::Assets;
use crate::param::{FilterKey, Key, Kind, Knobs, Node, OscKey, ShaperKey};
use crate::profile::Profile;
use crate::storage::Count;

/// The most nodes that any profile has.
const NODES: usize = Node::COUNT;
/// The node index that stands for the voice's output.
const OUT: u8 = NODES as u8;

/// The kind of input at which an edge ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Input {
    Audio,
    Phase,
    Frequency,
    Sync,
    /// Amplitude or ring modulation.
    Gain,
    Cutoff,
}

/// A connection between two nodes. It comes from a pipe, or from a unit's own `to` parameter.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Edge {
    pub from: u8,
    /// The buffer that holds the source's output. See [`Stage::signal`].
    pub signal: u8,
    to: u8,
    pub input: Input,
    /// For a gain input, whether it is ring modulation rather than amplitude modulation.
    pub ring: bool,
    /// The pipe whose amount scales it. A unit's own `to` has none, and has unity gain.
    pub pipe: Option<u8>,
    /// Whether it closes a feedback loop, and so carries the previous sample.
    pub delayed: bool,
    /// Whether the destination processes the source's buffer in place, so that nothing needs copying.
    pub in_place: bool,
}

/// A node that contributes to the sound, and how to run it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Stage {
    pub node: Node,
    /// The node's index.
    pub index: u8,
    /// The buffer for its output. This is its own index, unless it works in place on an input that nothing
    /// else reads.
    pub signal: u8,
    /// The value of its source or type parameter. When that changes, the unit restarts.
    pub kind: u8,
    /// The range of the graph's edges that end at it.
    edges: Range<u8>,
    /// A bit for each kind of [`Input`] that is connected.
    pub inputs: u8,
    /// Whether it has any inputs to gather, besides one that it processes in place.
    pub sums_inputs: bool,
    /// Whether a delayed edge reads it.
    pub feeds_back: bool,
    /// Whether any edge takes its output as audio.
    pub feeds_audio: bool,
    /// Whether any edge takes its output as modulation.
    pub modulates: bool,
    /// Whether its output reaches anything that multiplies or distorts it at the audio rate. Ultrasonic
    /// aliases in it would then be mixed down into the audible band.
    pub feeds_nonlinearity: bool,
    /// In a feedback loop, the number of the loop's stages from this one to the last. They run together, one
    /// sample at a time. It is 0 outside a loop.
    pub loop_length: u8,
    /// Whether it is in a feedback loop that has no other stage.
    pub is_alone_in_loop: bool,
}

impl Stage {
    #[inline(always)]
    pub fn has_input(&self, input: Input) -> bool {
        self.inputs >> input as u8 & 1 != 0
    }
}

/// The wiring that all voices share.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Graph {
    /// In the order in which they run.
    pub stages: ArrayVec<Stage, NODES>,
    /// Sorted by destination.
    pub edges: ArrayVec<Edge, { Kind::Pipe.count() + NODES }>,
    /// Whether the audio needs separate left and right channels before the amplifier.
    pub stereo: bool,
    /// The oversampling factor that the voices run at.
    pub oversampling: usize,
    /// Whether an oscillator plays a string, a sample or a sequence.
    pub has_per_voice_source: bool,
    pub has_comb: bool,
    pub has_pipes: bool,
    pub has_shaper: bool,
    /// Whether modulation or saturation can produce DC, which is then removed at the output.
    pub needs_dc_blocker: bool,
    /// The index of the first edge that ends at the output.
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
    /// Whether the voice's output, or any node that is not among `nodes`, reads a stage.
    #[inline(always)]
    pub fn is_read_outside(&self, stage: &Stage, nodes: u16) -> bool {
        self.edges.iter().any(|edge| edge.from == stage.index && nodes >> edge.to & 1 == 0)
    }

    #[inline]
    pub fn edges_into(&self, stage: &Stage) -> &[Edge] {
        &self.edges[stage.edges.start.into()..stage.edges.end.into()]
    }

    /// The edges that end at the voice's output.
    #[inline]
    pub fn edges_out(&self) -> &[Edge] {
        &self.edges[self.first_out.into()..]
    }

    pub fn has_oscillator(&self, osc: usize) -> bool {
        self.stages.iter().any(|stage| stage.node == Node::Osc(osc as u8))
    }

    /// A bit for each node that must restart when this graph replaces `old`. These are the nodes that are new
    /// or have changed type. If the rate has changed and there is a comb, they include the filters, because
    /// its delay line holds samples at the old rate.
    pub fn nodes_to_restart(&self, old: &Self) -> u16 {
        let retimed = self.has_comb && self.oversampling != old.oversampling;
        let is_new = |stage: &&Stage| {
            retimed && matches!(stage.node, Node::Filter(_))
                || !old.stages.iter().any(|old| (old.index, old.kind) == (stage.index, stage.kind))
        };
        self.stages.iter().filter(is_new).fold(0, |bits, stage| bits | 1 << stage.index)
    }

    /// Builds the graph that the parameters describe.
    pub fn new<P: Profile>(knobs: &Knobs<P>, assets: &dyn Assets, sample_rate: f32) -> Self {
        let mut graph = Self::default();
        graph.connect(knobs);
        graph.schedule(knobs);
        graph.summarise();
        graph.share_signals();
        graph.find_requirements(knobs, assets, sample_rate);
        graph
    }
}

/// The value of a node's source or type parameter.
fn kind_of<P: Profile>(knobs: &Knobs<P>, node: Node) -> u8 {
    knobs.value(match node {
        Node::Osc(osc) => OscKey::Source.of(osc.into()),
        Node::Filter(filter) => FilterKey::Type.of(filter.into()),
        Node::Shaper(shaper) => ShaperKey::Type.of(shaper.into()),
    }) as u8
}
