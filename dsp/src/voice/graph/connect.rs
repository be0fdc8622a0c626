//! From the knobs to the edges.

use super::{Edge, Graph, Input, OUT, kind_of, nodes};
use crate::knobs::Knobs;
use crate::list;
use crate::param::{
    Destination, FilterKey, FilterType, Key, Node, OscKey, OscSource, PipeKey, Port, ShaperKey,
};
use crate::profile::{Count, Profile};

impl Graph {
    /// Finds the edges that carry something.
    pub(super) fn connect<P: Profile>(&mut self, knobs: &Knobs<P>) {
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
}
