//! The second step in building the graph: sorts its nodes into the order in which they run.

use arrayvec::ArrayVec;

use super::{Edge, Graph, Input, NODES, OUT, Stage, kind_of, nodes};
use crate::param::Knobs;
use crate::profile::Profile;
use crate::simd::set_bits;
use crate::storage::list;

impl Graph {
    /// Creates a stage for each node that reaches the output. They are in topological order, with the members
    /// of each feedback loop next to each other.
    pub(super) fn schedule<P: Profile>(&mut self, knobs: &Knobs<P>) {
        // For each node, a bit for every node upstream of it. Warshall's algorithm extends the direct inputs
        // to their transitive closure.
        let mut upstream = [0_u16; NODES + 1];
        self.edges.iter().for_each(|edge| upstream[usize::from(edge.to)] |= 1 << edge.from);
        let direct = upstream;
        for through in 0..NODES {
            let further = upstream[through];
            upstream
                .iter_mut()
                .filter(|feeds_audio| **feeds_audio >> through & 1 != 0)
                .for_each(|feeds_audio| *feeds_audio |= further);
        }
        list::retain(&mut self.edges, |edge| edge.to == OUT || upstream[NODES] >> edge.to & 1 != 0);

        let mut order = ArrayVec::new();
        visit_inputs_first(NODES, &direct, &mut 0, &mut order);
        order.pop();
        for (position, &last) in order.iter().enumerate() {
            // Two nodes are in the same loop if each is upstream of the other. A whole loop is added when its
            // last member comes up.
            let in_loop = |other: &&usize| upstream[last] >> **other & upstream[**other] >> last & 1 != 0;
            if order[position + 1..].iter().any(|other| in_loop(&other)) {
                continue;
            }
            let mut loop_length = order.iter().filter(in_loop).count() as u8;
            let is_alone_in_loop = loop_length == 1;
            for &index in order.iter().filter(|other| **other == last || in_loop(other)) {
                let Some(node) = nodes::<P>().nth(index) else { continue };
                let index = index as u8;
                let ends_before = |end: u8| self.edges.partition_point(|edge| edge.to < end) as u8;
                let edges = ends_before(index)..ends_before(index + 1);
                for edge in &mut self.edges[edges.start.into()..edges.end.into()] {
                    edge.delayed = self.stages.iter().all(|stage| stage.index != edge.from);
                }
                let feeds = |audio: bool| {
                    self.edges.iter().any(|edge| edge.from == index && (edge.input == Input::Audio) == audio)
                };
                let feeds_audio = feeds(true);
                let modulates = feeds(false);
                self.stages.push(Stage {
                    node,
                    index,
                    signal: index,
                    inputs: 0,
                    sums_inputs: true,
                    feeds_back: false,
                    kind: kind_of(knobs, node),
                    edges,
                    feeds_audio,
                    modulates,
                    feeds_nonlinearity: false,
                    loop_length,
                    is_alone_in_loop,
                });
                loop_length = loop_length.saturating_sub(1);
            }
        }
    }

    /// Caches facts about the edges, so that rendering does not have to search them.
    pub(super) fn summarise(&mut self) {
        self.first_out = self.edges.partition_point(|edge| edge.to < OUT) as u8;
        self.has_pipes = self.edges.iter().any(|edge| edge.pipe.is_some());
        for stage in &mut self.stages {
            for edge in &self.edges {
                stage.inputs |= u8::from(edge.to == stage.index) << edge.input as u8;
                stage.feeds_back |= edge.from == stage.index && edge.delayed;
            }
        }
    }

    /// Lets a filter or a shaper process its input's buffer in place, if nothing else reads that buffer.
    pub(super) fn share_signals(&mut self) {
        for position in 0..self.stages.len() {
            let Stage { index, loop_length: 0, ref edges, .. } = self.stages[position] else { continue };
            let is_exclusive = |edge: &Edge| {
                let readers = self.edges.iter().filter(|other| other.from == edge.from).count();
                edge.input == Input::Audio && edge.pipe.is_none() && readers == 1
            };
            let Some(input) = edges.clone().map(usize::from).find(|&edge| is_exclusive(&self.edges[edge]))
            else {
                continue;
            };
            let signal = self.edges[input].signal;
            self.stages[position].sums_inputs = edges.len() > 1;
            self.stages[position].signal = signal;
            self.edges[input].in_place = true;
            self.edges.iter_mut().filter(|edge| edge.from == index).for_each(|edge| edge.signal = signal);
        }
    }
}

/// Appends `node` to `order` after all of its inputs, by depth-first search. This order gives a simple loop
/// exactly one delayed edge.
fn visit_inputs_first(
    node: usize,
    inputs: &[u16; NODES + 1],
    seen: &mut u16,
    order: &mut ArrayVec<usize, { NODES + 1 }>,
) {
    *seen |= 1 << node;
    for input in set_bits(inputs[node]) {
        if *seen >> input & 1 == 0 {
            visit_inputs_first(input, inputs, seen, order);
        }
    }
    order.push(node);
}
