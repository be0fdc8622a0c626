//! The voice's audio routing, as a graph of units and cables.
//!
//! A cable is one of two things. Every unit has a direct route, its `to` parameter, which sends its output
//! to one destination at full level. A pipe connects any output to any input, and has an amount.

use wavedock_dsp::Param;
use wavedock_dsp::param::{Choose, Destination, Key, Kind, Node, PipeKey, Port, Unit};

use super::params::param_of;
use super::state::Model;
use crate::host::Host;

/// A connection from a unit's output to an input.
#[derive(Clone, Copy)]
pub struct Cable {
    pub from: Node,
    pub to: Port,
    /// The pipe's amount, or `None` for a direct route.
    pub amount: Option<Param>,
}

/// The units that the Pipes page draws, and the cables between them.
pub struct RoutingGraph {
    pub nodes: Vec<Node>,
    pub cables: Vec<Cable>,
}

/// The unit that a node of the graph stands for.
pub fn unit_of(node: Node) -> Option<Unit> {
    Unit::from_id(&node.to_string())
}

/// The `to` parameter that holds a unit's direct route.
fn route_param(node: Node) -> Option<Param> {
    param_of(unit_of(node)?, "to")
}

/// The destination that routes a signal into a unit. Only filters and shapers have one.
fn destination_of(unit: Unit) -> Option<Destination> {
    let leads_to_unit =
        |destination: &Destination| destination.port().and_then(Port::node).and_then(unit_of) == Some(unit);
    Destination::ALL.iter().copied().find(leads_to_unit)
}

/// The inputs of a unit, or of the voice's output if `node` is `None`.
pub fn ports_of(node: Option<Node>) -> Vec<Port> {
    Port::all().filter(|port| port.node() == node).collect()
}

impl<H: Host> Model<H> {
    pub fn is_on(&self, node: Node) -> bool {
        unit_of(node).is_some_and(|unit| self.is_in_use(unit))
    }

    /// The current routing. It includes units that are off, if a cable touches them.
    pub fn routing_graph(&self) -> RoutingGraph {
        let pipe = |slot| {
            Some(Cable {
                from: Option::from_value(self.get(PipeKey::From.of(slot)))?,
                to: Option::from_value(self.get(PipeKey::To.of(slot)))?,
                amount: Some(PipeKey::Amount.of(slot)),
            })
        };
        let mut cables: Vec<_> = (0..Kind::Pipe.count()).filter_map(pipe).collect();

        // Follow the direct routes from every unit that is on or at the end of a pipe.
        let mut pending: Vec<_> = Node::all().filter(|&node| self.is_on(node)).collect();
        pending.extend(cables.iter().flat_map(|cable| [Some(cable.from), cable.to.node()]).flatten());
        let mut visited = Vec::new();
        while let Some(node) = pending.pop() {
            if visited.contains(&node) {
                continue;
            }
            visited.push(node);
            if let Some(route) = route_param(node)
                && let Some(to) = Destination::from_value(self.get(route)).port()
            {
                cables.push(Cable { from: node, to, amount: None });
                if let Some(next) = to.node() {
                    pending.push(next);
                }
            }
        }
        RoutingGraph { nodes: Node::all().filter(|node| visited.contains(node)).collect(), cables }
    }

    /// Adds a cable. It uses the unit's direct route if that is free and can reach the port, or else a pipe.
    pub fn connect(&mut self, from: Node, to: Port) {
        if self.routing_graph().cables.iter().any(|cable| cable.from == from && cable.to == to) {
            return;
        }
        if let Some(route) = route_param(from)
            && self.get(route) == Destination::None.value()
            && let Some(destination) =
                Destination::ALL.iter().find(|destination| destination.port() == Some(to))
        {
            self.set(route, destination.value());
        } else if let Some(pipe) = self.unused_unit(Kind::Pipe) {
            // Clear any settings that are left in the unused slot.
            self.remove_unit(pipe);
            self.set(PipeKey::From.of(pipe.index()), Some(from).value());
            self.set(PipeKey::To.of(pipe.index()), Some(to).value());
        } else {
            self.problem = Some(format!("All {} pipes are in use. Remove one first.", Kind::Pipe.count()));
        }
    }

    pub fn disconnect(&mut self, cable: Cable) {
        if let Some(amount) = cable.amount {
            self.remove_unit(amount.unit());
        } else if let Some(route) = route_param(cable.from) {
            self.set(route, Destination::None.value());
        }
    }

    /// Whether a unit is a filter or a shaper with no cable into its audio input.
    pub fn lacks_input(&self, unit: Unit) -> bool {
        let Some(input) = destination_of(unit) else { return false };
        self.routing_graph().cables.iter().all(|cable| Some(cable.to) != input.port())
    }

    /// Switches a unit on. A filter or a shaper with no input is inserted before the output, so that adding
    /// it is audible.
    pub fn add_unit(&mut self, unit: Unit) {
        self.switch_on(unit);
        if self.lacks_input(unit) {
            self.insert_before_output(unit);
        }
    }

    /// Sends every direct route that ends at the output through `unit` instead.
    fn insert_before_output(&mut self, unit: Unit) {
        let Some(input) = destination_of(unit) else { return };
        let Some(own_route) = param_of(unit, "to") else { return };
        for cable in self.routing_graph().cables {
            if cable.amount.is_none()
                && cable.to == Port::Out
                && let Some(route) = route_param(cable.from)
            {
                self.set(route, input.value());
            }
        }
        self.set(own_route, Destination::Out.value());
    }
}
