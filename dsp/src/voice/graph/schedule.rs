//! From the edges to the stages, in the order that they run.

use arrayvec::ArrayVec;

use super::{Edge, Graph, Input, NODES, OUT, Stage, kind_of, nodes};
use crate::knobs::Knobs;
use crate::lanes::set_bits;
use crate::list;
use crate::profile::Profile;

impl Graph {
    /// Orders the units that reach the output, with the members of each loop side by side.
    pub(super) fn schedule<P: Profile>(&mut self, knobs: &Knobs<P>) {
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
    pub(super) fn summarise(&mut self) {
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
    pub(super) fn share_signals(&mut self) {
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
