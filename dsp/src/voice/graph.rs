//! The wiring of a voice: which units sound, in what order, and at what rate.

use core::ops::Range;

use arrayvec::ArrayVec;

use crate::assets::Assets;
use crate::knobs::Knobs;
use crate::lanes::set_bits;
use crate::list;
use crate::param::{
    Destination, FilterKey, FilterType, Key, Kind, Node, OscKey, OscSource, PipeKey, Port, Quality,
    ShaperKey, ShaperType, VoiceKey, Warp,
};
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

    /// Finds the edges that carry something.
    fn connect<P: Profile>(&mut self, knobs: &Knobs<P>) {
        let is_on = |node: Node| !matches!(node, Node::Osc(osc) if !knobs.strays_from(OscKey::On.of(osc.into()), 0.0));
        let index_of = |node: Node| {
            nodes::<P>().position(|other| other == node).filter(|_| is_on(node)).map(|index| index as u8)
        };
        let edge = |from: Node, port: Port, pipe: Option<u8>| {
            let has_phase =
                |osc: u8| knobs.choice::<OscSource>(OscKey::Source.of(osc.into())) == OscSource::Wavetable;
            let input = match port {
                Port::Phase(osc) | Port::Frequency(osc) | Port::Sync(osc) if !has_phase(osc) => return None,
                Port::Phase(_) => Input::Phase,
                Port::Frequency(_) => Input::Frequency,
                Port::Sync(_) => Input::Sync,
                Port::Amplitude(_) | Port::Ring(_) => Input::Gain,
                Port::Cutoff(_) => Input::Cutoff,
                Port::FilterIn(_) | Port::ShaperIn(_) | Port::Out => Input::Audio,
            };
            let to = port.node().map_or(Some(OUT), index_of)?;
            let from = index_of(from)?;
            Some(Edge {
                from,
                signal: from,
                to,
                input,
                ring: matches!(port, Port::Ring(_)),
                pipe,
                delayed: false,
                in_place: false,
            })
        };
        let own = nodes::<P>().filter_map(|node| {
            let to = match node {
                Node::Osc(osc) => OscKey::To.of(osc.into()),
                Node::Filter(filter) => FilterKey::To.of(filter.into()),
                Node::Shaper(shaper) => ShaperKey::To.of(shaper.into()),
            };
            let port = knobs.choice::<Destination>(to).port()?;
            // A profile without the unit passes sound on, as the unit does while it is off.
            edge(
                node,
                if port.node().is_some_and(|to| index_of(to).is_none()) { Port::Out } else { port },
                None,
            )
        });
        let pipes = (0..P::Pipes::N).filter_map(|pipe| {
            let from = knobs.choice::<Option<Node>>(PipeKey::From.of(pipe))?;
            edge(from, knobs.choice::<Option<Port>>(PipeKey::To.of(pipe))?, Some(pipe as u8))
        });
        for edge in own.chain(pipes) {
            list::insert_sorted(&mut self.edges, edge, |edge| edge.to);
        }

        // A ladder can sound with no input; any other filter or shaper needs one.
        let sounds_alone = |node: Node| {
            matches!(node, Node::Osc(_))
                || kind_of(knobs, node) == FilterType::Ladder as u8 && matches!(node, Node::Filter(_))
        };
        let mut fed = nodes::<P>()
            .enumerate()
            .fold(0_u16, |fed, (index, node)| fed | u16::from(sounds_alone(node)) << index);
        for _ in 0..P::Filters::N + P::Shapers::N {
            let audio = self.edges.iter().filter(|edge| edge.input == Input::Audio);
            fed = audio.fold(fed, |fed, edge| fed | (fed >> edge.from & 1) << edge.to);
        }
        list::retain(&mut self.edges, |edge| fed >> edge.from & 1 != 0 && fed >> edge.to & 1 != 0);
    }

    /// Orders the units that reach the output, with the members of each loop side by side.
    fn schedule<P: Profile>(&mut self, knobs: &Knobs<P>) {
        // For each node, all those that it hears, however indirectly.
        let mut hears = [0_u16; NODES + 1];
        self.edges.iter().for_each(|edge| hears[usize::from(edge.to)] |= 1 << edge.from);
        let direct = hears;
        for through in 0..NODES {
            let further = hears[through];
            hears.iter_mut().filter(|heard| **heard >> through & 1 != 0).for_each(|heard| *heard |= further);
        }
        list::retain(&mut self.edges, |edge| edge.to == OUT || hears[NODES] >> edge.to & 1 != 0);

        let mut order = ArrayVec::new();
        after_inputs(NODES, &direct, &mut 0, &mut order);
        order.pop();
        for (place, &last) in order.iter().enumerate() {
            let in_loop = |other: &&usize| hears[last] >> **other & hears[**other] >> last & 1 != 0;
            if order[place + 1..].iter().any(|other| in_loop(&other)) {
                continue;
            }
            let mut loop_length = order.iter().filter(in_loop).count() as u8;
            for &index in order.iter().filter(|other| **other == last || in_loop(other)) {
                let (Some(node), index) = (nodes::<P>().nth(index), index as u8) else { continue };
                let ends_before = |end: u8| self.edges.partition_point(|edge| edge.to < end) as u8;
                let edges = ends_before(index)..ends_before(index + 1);
                for edge in &mut self.edges[edges.start.into()..edges.end.into()] {
                    edge.delayed = self.stages.iter().all(|stage| stage.index != edge.from);
                }
                let feeds = |audio: bool| {
                    self.edges.iter().any(|edge| edge.from == index && (edge.input == Input::Audio) == audio)
                };
                let (heard, modulates) = (feeds(true), feeds(false));
                self.stages.push(Stage {
                    node,
                    index,
                    signal: index,
                    inputs: 0,
                    collects: true,
                    echoed: false,
                    kind: kind_of(knobs, node),
                    edges,
                    heard,
                    modulates,
                    loop_length,
                });
                loop_length = loop_length.saturating_sub(1);
            }
        }
    }

    /// Notes what rendering would otherwise search the edges for.
    fn summarise(&mut self) {
        self.first_out = self.edges.partition_point(|edge| edge.to < OUT) as u8;
        self.has_pipes = self.edges.iter().any(|edge| edge.pipe.is_some());
        for stage in &mut self.stages {
            for edge in &self.edges {
                stage.inputs |= u8::from(edge.to == stage.index) << edge.input as u8;
                stage.echoed |= edge.from == stage.index && edge.delayed;
            }
        }
    }

    /// Lets a filter or a shaper work in place on an input that is its alone.
    fn share_signals(&mut self) {
        for place in 0..self.stages.len() {
            let Stage { index, loop_length: 0, ref edges, .. } = self.stages[place] else { continue };
            let is_its_own = |edge: &Edge| {
                let listeners = self.edges.iter().filter(|other| other.from == edge.from).count();
                edge.input == Input::Audio && edge.pipe.is_none() && listeners == 1
            };
            let Some(input) = edges.clone().map(usize::from).find(|&edge| is_its_own(&self.edges[edge]))
            else {
                continue;
            };
            let signal = self.edges[input].signal;
            self.stages[place].collects = edges.len() > 1;
            (self.stages[place].signal, self.edges[input].in_place) = (signal, true);
            self.edges.iter_mut().filter(|edge| edge.from == index).for_each(|edge| edge.signal = signal);
        }
    }

    /// Works out what the units that sound need.
    fn survey<P: Profile>(&mut self, knobs: &Knobs<P>, assets: &dyn Assets, sample_rate: f32) {
        // Products only double the bandwidth; bent phases and curves have no limit to theirs.
        let (mild, strong) = (2, 4);
        let by_pipe = |edge: &Edge| match edge.input {
            Input::Audio => 1,
            Input::Gain => mild,
            Input::Phase | Input::Frequency | Input::Sync | Input::Cutoff => strong,
        };
        let mut need = self.edges.iter().map(by_pipe).max().unwrap_or(1);
        self.lopsided = need > 1;
        for stage in &self.stages {
            let wanted = match stage.node {
                Node::Osc(osc) => {
                    let key = |key: OscKey| key.of(osc.into());
                    let source = knobs.choice(key(OscKey::Source));
                    self.strikes |= !matches!(source, OscSource::Wavetable | OscSource::Noise);
                    let wide = match source {
                        OscSource::Wavetable => knobs.strays_from(key(OscKey::Unison), 1.0),
                        OscSource::Sample => assets.sample(osc.into()).is_some_and(|sample| sample.stereo),
                        _ => false,
                    };
                    self.stereo |= stage.heard && (wide || knobs.strays_from(key(OscKey::Pan), 0.0));
                    if source == OscSource::Wavetable && knobs.choice::<Warp>(key(OscKey::Warp)) != Warp::Off
                    {
                        strong
                    } else {
                        1
                    }
                }
                Node::Filter(filter) => {
                    let kind = knobs.choice(FilterKey::Type.of(filter.into()));
                    self.has_comb |= matches!(kind, FilterType::Comb | FilterType::CombNegative);
                    match kind {
                        FilterType::Off => 1,
                        _ if knobs.strays_from(FilterKey::Drive.of(filter.into()), 0.0) => strong,
                        FilterType::Ladder => strong,
                        _ => 1,
                    }
                }
                Node::Shaper(_) if stage.kind == ShaperType::Off as u8 => 1,
                Node::Shaper(_) => strong,
            };
            self.lopsided |= wanted > 1 && matches!(stage.node, Node::Filter(_));
            need = need.max(wanted).max(if stage.loop_length > 0 { mild } else { 1 });
        }
        self.stereo |= self.has_comb;

        let wanted = match knobs.choice(VoiceKey::Quality.of(0)) {
            _ if need == 1 => 1,
            Quality::Draft => need / 2,
            Quality::Normal => need,
            Quality::High => need * 2,
        };
        // A host that already runs fast does some of the work.
        self.factor = 1;
        while self.factor < P::OVERSAMPLING
            && wanted > 1
            && self.factor as f32 * sample_rate < wanted as f32 * 44_000.0
        {
            self.factor *= 2;
        }
    }
}

fn kind_of<P: Profile>(knobs: &Knobs<P>, node: Node) -> u8 {
    knobs.value(match node {
        Node::Osc(osc) => OscKey::Source.of(osc.into()),
        Node::Filter(filter) => FilterKey::Type.of(filter.into()),
        Node::Shaper(shaper) => ShaperKey::Type.of(shaper.into()),
    }) as u8
}

/// Lists `node` after all that it hears, so that a simple loop has exactly one delayed edge.
fn after_inputs(
    node: usize,
    inputs: &[u16; NODES + 1],
    seen: &mut u16,
    order: &mut ArrayVec<usize, { NODES + 1 }>,
) {
    *seen |= 1 << node;
    for input in set_bits(inputs[node]) {
        if *seen >> input & 1 == 0 {
            after_inputs(input, inputs, seen, order);
        }
    }
    order.push(node);
}
