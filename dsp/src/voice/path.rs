//! The path that a group's sound takes: through each stage of the graph, and into the mix.

use super::amplifier::Mix;
use super::filter::Io;
use super::graph::{Edge, Graph, Input, Stage};
use super::oscillator::{Call, Inputs};
use super::signal::{MONO, Pipes, Signal, audio_channels, bounded};
use super::{Group, Lines, Scratch};
use crate::assets::{Assets, Table};
use crate::grid::{Row, Ticks, Timing, each};
use crate::lanes::math::exp2;
use crate::lanes::{Float, Isa, Lanes, inlined};
use crate::param::Node;
use crate::profile::Profile;

/// What every group renders with.
pub(crate) struct Setup<'a> {
    pub graph: &'a Graph,
    pub timing: &'a Timing,
    pub assets: &'a dyn Assets,
}

impl<P: Profile> Group<P> {
    /// Adds some ticks of the group's sound to `bus`.
    #[inline(always)]
    pub fn render<I>(
        &mut self,
        isa: I,
        setup: &Setup<'_>,
        ticks: &Ticks,
        scratch: &mut Scratch<P>,
        mut lines: Lines<'_, P>,
        bus: &mut [Row; 2],
    ) where
        I: Isa<Width = P::Width>,
    {
        let mut stages = setup.graph.stages.as_slice();
        while let Some(first) = stages.first() {
            let (together, rest) = stages.split_at(usize::from(first.loop_length).clamp(1, stages.len()));
            let mut part = ticks.start..if first.loop_length > 0 { ticks.start + 1 } else { ticks.end };
            while part.end <= ticks.end {
                for stage in together {
                    match stage.node {
                        Node::Osc(osc) => {
                            let table = setup.assets.table(osc.into());
                            isa.enter(inlined!(|| self.play(
                                isa,
                                setup,
                                stage,
                                &part,
                                scratch,
                                (osc.into(), table)
                            )));
                        }
                        node => isa.enter(inlined!(|| self.process(
                            isa,
                            setup.graph,
                            stage,
                            &part,
                            scratch,
                            lines.of(node)
                        ))),
                    }
                    if stage.echoed {
                        let signal = &scratch.signals[usize::from(stage.signal)];
                        isa.enter(inlined!(|| self.remember(isa, stage, setup.graph.stereo, &part, signal)));
                    }
                }
                part = part.end..part.end + 1;
            }
            stages = rest;
        }
        isa.enter(inlined!(|| self.mix(isa, setup.graph, ticks, scratch, bus)));
    }

    #[inline(always)]
    fn play<I>(
        &mut self,
        isa: I,
        setup: &Setup<'_>,
        stage: &Stage,
        ticks: &Ticks,
        scratch: &mut Scratch<P>,
        (osc, table): (usize, Option<Table<'_>>),
    ) where
        I: Isa<Width = P::Width>,
    {
        let Scratch { signals, work: Signal([phase, frequency, sync]), spare: [gain, ..], room } = scratch;
        let (before, [own, after @ ..]) = signals.split_at_mut(stage.signal.into()) else { return };
        let mut inputs = Inputs::<P::Width> {
            phase: None,
            frequency: None,
            sync: None,
            gain: None,
            pull: Lanes::<P::Width>::default(),
            linger: setup.timing.linger,
            looped: stage.loop_length > 0,
        };
        if stage.inputs != 0 {
            let edges = setup.graph.edges_into(stage);
            let pipes = Pipes {
                edges,
                amounts: &self.amounts,
                signals: [before, after],
                echoes: &self.echoes,
                ticks: ticks.clone(),
            };
            let Inputs {
                phase: to_phase, frequency: to_frequency, sync: to_sync, gain: to_gain, pull, ..
            } = &mut inputs;
            let ports = [
                (Input::Phase, phase, to_phase),
                (Input::Frequency, frequency, to_frequency),
                (Input::Sync, sync, to_sync),
                (Input::Gain, gain, to_gain),
            ];
            for (input, block, port) in ports {
                if stage.inputs >> input as u8 & 1 != 0 {
                    *port = pipes.collect(isa, input, MONO, block).map(|block| &*block);
                }
            }
            for pipe in edges.iter().filter(|edge| edge.input == Input::Sync).filter_map(|edge| edge.pipe) {
                (isa.load(pull) + isa.load(&self.amounts[usize::from(pipe)].to).magnitude())
                    .lesser(isa.splat(1.0))
                    .store(pull);
            }
        }
        let call = Call {
            table,
            inputs,
            ticks: ticks.clone(),
            live: self.live,
            panned: setup.graph.stereo && stage.heard,
            modulates: stage.modulates,
        };
        self.oscillators[osc].play(isa, call, own, room);
    }

    /// Runs a filter or a shaper.
    #[inline(always)]
    fn process<I>(
        &mut self,
        isa: I,
        graph: &Graph,
        stage: &Stage,
        ticks: &Ticks,
        scratch: &mut Scratch<P>,
        lines: &mut [f32],
    ) where
        I: Isa<Width = P::Width>,
    {
        let Scratch { signals, spare: [block, spare @ ..], .. } = scratch;
        let (before, [own, after @ ..]) = signals.split_at_mut(stage.signal.into()) else { return };
        let (audio, mut sweep) = (audio_channels(graph.stereo), None);
        if stage.collects {
            let edges = graph.edges_into(stage);
            let pipes = Pipes {
                edges,
                amounts: &self.amounts,
                signals: [before, after],
                echoes: &self.echoes,
                ticks: ticks.clone(),
            };
            for channel in audio.clone() {
                if pipes.collect(isa, Input::Audio, channel, &mut own.0[channel]).is_none() {
                    own.0[channel][each(ticks)].fill(Default::default());
                }
            }
            if let Some(octaves) = pipes.collect(isa, Input::Cutoff, MONO, block) {
                for tick in each(ticks) {
                    exp2(isa.load(&octaves[tick]).sane().limited(12.0)).store(&mut octaves[tick]);
                }
                sweep = Some(&*octaves);
            }
        }
        let channels = &mut own.0[audio];
        match stage.node {
            Node::Shaper(shaper) => {
                let shaper = &mut self.shapers[usize::from(shaper)];
                isa.enter(inlined!(|| shaper.process(isa, ticks, channels, &mut spare[0])));
            }
            Node::Filter(filter) => {
                let (filter, io) =
                    (&mut self.filters[usize::from(filter)], Io { ticks: ticks.clone(), channels, sweep });
                isa.enter(inlined!(|| filter.process(isa, io, spare, lines, P::LINE)));
            }
            Node::Osc(_) => {}
        }
        if graph.stereo && stage.modulates {
            let Signal([mono, left, right]) = own;
            for tick in each(ticks) {
                ((isa.load(&left[tick]) + isa.load(&right[tick])) * 0.5).store(&mut mono[tick]);
            }
        }
    }

    /// Keeps the tick that a stage in a loop has just made, for the edge that closes the loop.
    #[inline(always)]
    fn remember<I: Isa<Width = P::Width>>(
        &mut self,
        isa: I,
        stage: &Stage,
        stereo: bool,
        ticks: &Ticks,
        signal: &Signal<P::Width>,
    ) {
        let echoes = self.echoes[usize::from(stage.index)].iter_mut();
        for (echo, channel) in echoes.zip(&signal.0).take(if stereo { 3 } else { 1 }) {
            bounded(isa.load(&channel[ticks.start])).store(echo);
        }
    }

    #[inline(always)]
    fn mix<I: Isa<Width = P::Width>>(
        &mut self,
        isa: I,
        graph: &Graph,
        ticks: &Ticks,
        scratch: &mut Scratch<P>,
        bus: &mut [Row; 2],
    ) {
        let Scratch { signals, work, .. } = scratch;
        let sound = match *graph.edges_out() {
            [] => return,
            [Edge { signal, pipe: None, .. }] => &mut signals[usize::from(signal)],
            ref edges => {
                let pipes = Pipes {
                    edges,
                    amounts: &self.amounts,
                    signals: [signals, &[]],
                    echoes: &self.echoes,
                    ticks: ticks.clone(),
                };
                for channel in audio_channels(graph.stereo) {
                    pipes.collect(isa, Input::Audio, channel, &mut work.0[channel]);
                }
                work
            }
        };
        if graph.lopsided {
            for (blocker, channel) in
                self.amplifier.blockers.iter_mut().zip(&mut sound.0[audio_channels(graph.stereo)])
            {
                blocker.process(isa, ticks, channel);
            }
        }
        let mix = Mix {
            sound,
            envelopes: &self.modulators.amplitude,
            stereo: graph.stereo,
            live: self.live,
            ticks: ticks.clone(),
        };
        self.amplifier.mix(isa, mix, bus);
    }
}
