//! The first step in building the graph: finds its edges from the parameters.

use super::{Edge, Graph, Input, OUT, kind_of, nodes};
use crate::param::{
    Destination, FilterKey, FilterType, Key, Knobs, Node, OscKey, OscSource, PipeKey, Port, ShaperKey,
};
use crate::profile::Profile;
use crate::storage::{Count, list};

impl Graph {
    /// Adds the edges of the units' `to` parameters and of the pipes, then drops those that can carry no
    /// signal.
    pub(super) fn connect<P: Profile>(&mut self, knobs: &Knobs<P>) {
        // The index of a node, if the profile has it and it is not an oscillator that is switched off.
        let index_of = |node: Node| {
            if let Node::Osc(osc) = node
                && !knobs.may_differ_from(OscKey::On.of(osc.into()), 0.0)
            {
                return None;
            }
            nodes::<P>().position(|other| other == node).map(|index| index as u8)
        };
        let edge = |from: Node, port: Port, pipe: Option<u8>| {
            let has_phase =
                |osc: u8| knobs.choice::<OscSource>(OscKey::Source.of(osc.into())).properties().has_phase;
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
        let direct = nodes::<P>().filter_map(|node| {
            let to = match node {
                Node::Osc(osc) => OscKey::To.of(osc.into()),
                Node::Filter(filter) => FilterKey::To.of(filter.into()),
                Node::Shaper(shaper) => ShaperKey::To.of(shaper.into()),
            };
            let port = knobs.choice::<Destination>(to).port()?;
            // If the profile lacks the destination, the sound goes to the output, as it would through a unit
            // that is off.
            let is_missing = port.node().is_some_and(|to| index_of(to).is_none());
            edge(node, if is_missing { Port::Out } else { port }, None)
        });
        let pipes = (0..P::Pipes::N).filter_map(|pipe| {
            let from = knobs.choice::<Option<Node>>(PipeKey::From.of(pipe))?;
            edge(from, knobs.choice::<Option<Port>>(PipeKey::To.of(pipe))?, Some(pipe as u8))
        });
        for edge in direct.chain(pipes) {
            list::insert_sorted(&mut self.edges, edge, |edge| edge.to);
        }

        // Find the nodes that have a signal. Oscillators do, and so does a ladder, which can self-oscillate.
        // Any other filter or shaper has one only if a node with a signal feeds its audio input.
        let sounds_alone = |node: Node| {
            matches!(node, Node::Osc(_))
                || kind_of(knobs, node) == FilterType::Ladder as u8 && matches!(node, Node::Filter(_))
        };
        let mut has_signal = nodes::<P>()
            .enumerate()
            .fold(0_u16, |has_signal, (index, node)| has_signal | u16::from(sounds_alone(node)) << index);
        // Each round reaches at least one more filter or shaper. Even with none, one round must reach the
        // output.
        for _ in 0..(P::Filters::N + P::Shapers::N).max(1) {
            let audio = self.edges.iter().filter(|edge| edge.input == Input::Audio);
            has_signal = audio
                .fold(has_signal, |has_signal, edge| has_signal | (has_signal >> edge.from & 1) << edge.to);
        }
        list::retain(&mut self.edges, |edge| {
            has_signal >> edge.from & 1 != 0 && has_signal >> edge.to & 1 != 0
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::storage::by_value;

    crate::profile! {
            struct Bare {
                voices: 1, oscillators: 1, unison: 1, filters: 0, shapers: 0, envelopes: 1, lfos: 0,
                macros: 0, mods: 0, pipes: 0, line: 0, struck_sources: false, effects: false, cubic: false,
            }
    }

    #[test]
    fn an_oscillator_reaches_the_output_in_a_profile_without_filters_or_shapers() {
        let mut graph = Graph::default();
        graph.connect(&by_value(Knobs::<Bare>::new_in));
        assert!(matches!(graph.edges[..], [Edge { from: 0, to: OUT, .. }]));
    }
}
