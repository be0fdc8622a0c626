//! The voice as a graph of units and cables.

use wavedock_dsp::Param;
use wavedock_dsp::param::{Choose, Destination, Key, Kind, Node, PipeKey, Port, Unit};

use super::Model;
use super::units::param_of;
use crate::Host;

#[derive(Clone, Copy)]
pub struct Cable {
    pub from: Node,
    pub to: Port,
    /// The pipe's amount; none for a unit's own `to`.
    pub amount: Option<Param>,
}

pub fn unit_of(node: Node) -> Option<Unit> {
    Unit::from_id(&node.to_string())
}

/// The `to` of a unit, by which its sound leaves without a pipe.
fn outlet(node: Node) -> Option<Param> {
    param_of(unit_of(node)?, "to")
}

/// The `to` by which others reach a filter or a shaper.
fn inlet(unit: Unit) -> Option<Destination> {
    Destination::ALL
        .iter()
        .copied()
        .find(|inlet| inlet.port().and_then(Port::node).and_then(unit_of) == Some(unit))
}

/// The inputs of a unit, or of the output.
pub fn ports_of(node: Option<Node>) -> Vec<Port> {
    Port::all().filter(|port| port.node() == node).collect()
}

impl<H: Host> Model<H> {
    pub fn is_on(&self, node: Node) -> bool {
        unit_of(node).is_some_and(|unit| self.is_in_use(unit))
    }

    /// The units to draw and their cables. One that is off is drawn if a cable reaches it.
    pub fn graph(&self) -> (Vec<Node>, Vec<Cable>) {
        let pipe = |slot| {
            let [from, to] = [PipeKey::From, PipeKey::To].map(|key| self.get(key.of(slot)));
            Some(Cable {
                from: Option::from_value(from)?,
                to: Option::from_value(to)?,
                amount: Some(PipeKey::Amount.of(slot)),
            })
        };
        let mut cables: Vec<_> = (0..Kind::Pipe.count()).filter_map(pipe).collect();
        let mut nodes = Vec::new();
        let mut waiting: Vec<_> = Node::all().filter(|&node| self.is_on(node)).collect();
        waiting.extend(cables.iter().flat_map(|cable| [Some(cable.from), cable.to.node()]).flatten());
        while let Some(node) = waiting.pop() {
            if !nodes.contains(&node) {
                nodes.push(node);
                let to = outlet(node).and_then(|outlet| Destination::from_value(self.get(outlet)).port());
                cables.extend(to.map(|to| Cable { from: node, to, amount: None }));
                waiting.extend(to.and_then(Port::node));
            }
        }
        (Node::all().filter(|node| nodes.contains(node)).collect(), cables)
    }

    /// Uses the unit's own `to` if that is free and can reach the port, and otherwise a pipe.
    pub fn connect(&mut self, from: Node, to: Port) {
        if self.graph().1.iter().any(|cable| (cable.from, cable.to) == (from, to)) {
            return;
        }
        let free = outlet(from).filter(|&outlet| self.get(outlet) == Destination::None.value());
        let destination = Destination::ALL.iter().find(|destination| destination.port() == Some(to));
        if let Some((outlet, destination)) = free.zip(destination) {
            self.change(outlet, destination.value());
        } else if let Some(unit) = self.spare_unit(Kind::Pipe) {
            self.remove(unit);
            self.change(PipeKey::From.of(unit.index()), Some(from).value());
            self.change(PipeKey::To.of(unit.index()), Some(to).value());
        } else {
            self.problem = Some(format!("All {} pipes are in use. Remove one first.", Kind::Pipe.count()));
        }
    }

    /// Whether a unit has an input for sound, and no cable reaches it.
    pub fn is_unfed(&self, unit: Unit) -> bool {
        inlet(unit).is_some_and(|inlet| self.graph().1.iter().all(|cable| Some(cable.to) != inlet.port()))
    }

    /// Puts a filter or a shaper that nothing feeds last before the output, so that adding one is heard.
    pub(super) fn splice(&mut self, unit: Unit) {
        let (Some(inlet), Some(own)) = (inlet(unit).filter(|_| self.is_unfed(unit)), param_of(unit, "to"))
        else {
            return;
        };
        let last = self.graph().1.into_iter().filter(|cable| cable.amount.is_none() && cable.to == Port::Out);
        last.filter_map(|cable| outlet(cable.from)).for_each(|outlet| self.change(outlet, inlet.value()));
        self.change(own, Destination::Out.value());
    }

    pub fn disconnect(&mut self, cable: Cable) {
        match (cable.amount, outlet(cable.from)) {
            (Some(amount), _) => self.remove(amount.unit()),
            (None, Some(outlet)) => self.change(outlet, Destination::None.value()),
            (None, None) => {}
        }
    }
}
