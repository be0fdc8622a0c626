//! Classic FM algorithms, as templates that set up the pipes between oscillators.

use crate::param::{Choose, Destination, Key, Kind, Node, OscKey, Param, PipeKey, Port};

/// An FM algorithm: a way to connect the first few oscillators, which are counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Algorithm {
    /// Its name in menus.
    pub name: &'static str,
    /// How many oscillators it uses.
    pub operators: u8,
    /// The connections, each as a modulator and the oscillator that it modulates.
    pub pipes: &'static [(u8, u8)],
    /// The oscillators that are heard.
    pub carriers: &'static [u8],
    /// Whether the pipes modulate frequency rather than phase.
    pub through_frequency: bool,
}

type Pipes = &'static [(u8, u8)];

/// A four-operator algorithm that modulates frequency.
const fn anthem(name: &'static str, pipes: Pipes, carriers: &'static [u8]) -> Algorithm {
    Algorithm { name, operators: 4, pipes, carriers, through_frequency: true }
}

/// An algorithm that modulates phase.
const fn basic_synth(name: &'static str, operators: u8, pipes: Pipes, carriers: &'static [u8]) -> Algorithm {
    Algorithm { name, operators, pipes, carriers, through_frequency: false }
}

impl Algorithm {
    /// The twelve four-operator algorithms of Anthem, then the four of BasicSynth.
    pub const ALL: &'static [Self] = &[
        anthem("Anthem 1", &[(0, 1), (1, 2), (2, 3)], &[3]),
        anthem("Anthem 2", &[(0, 2), (1, 2), (2, 3)], &[3]),
        anthem("Anthem 3", &[(0, 1), (1, 3), (2, 3)], &[3]),
        anthem("Anthem 4", &[(0, 1), (0, 2), (1, 3), (2, 3)], &[3]),
        anthem("Anthem 5", &[(0, 1), (1, 2), (1, 3)], &[2, 3]),
        anthem("Anthem 6", &[(0, 1), (1, 2)], &[2, 3]),
        anthem("Anthem 7", &[(0, 3), (1, 3), (2, 3)], &[3]),
        anthem("Anthem 8", &[(0, 2), (1, 3)], &[2, 3]),
        anthem("Anthem 9", &[(0, 1), (0, 2), (0, 3)], &[1, 2, 3]),
        anthem("Anthem 10", &[(0, 1)], &[1, 2, 3]),
        anthem("Anthem 11", &[(0, 1), (0, 2)], &[1, 2, 3]),
        anthem("Anthem 12", &[], &[0, 1, 2, 3]),
        basic_synth("Stack", 2, &[(1, 0)], &[0]),
        basic_synth("Double stack", 3, &[(2, 1), (1, 0)], &[0]),
        basic_synth("Wye", 3, &[(1, 0), (2, 0)], &[0]),
        basic_synth("Delta", 3, &[(2, 0), (2, 1)], &[0, 1]),
    ];

    /// The parameter values that set up this algorithm. They switch its oscillators on, send the carriers to
    /// the first filter, put its pipes in the first slots and clear every other pipe. Pipe amounts are left
    /// as they are.
    pub fn settings(self) -> impl Iterator<Item = (Param, f32)> {
        let oscillators = (0..self.operators).flat_map(move |osc| {
            let to = if self.carriers.contains(&osc) { Destination::Filter1 } else { Destination::None };
            [(OscKey::On.of(osc.into()), 1.0), (OscKey::To.of(osc.into()), to.value())]
        });
        let port = if self.through_frequency { Port::Frequency } else { Port::Phase };
        let pipes = (0..Kind::Pipe.count()).flat_map(move |slot| {
            let pipe = self.pipes.get(slot);
            let from = pipe.map(|pipe| Node::Osc(pipe.0));
            let to = pipe.map(|pipe| port(pipe.1));
            [(PipeKey::From.of(slot), from.value()), (PipeKey::To.of(slot), to.value())]
        });
        oscillators.chain(pipes)
    }
}
