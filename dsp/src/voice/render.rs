//! Renders a voice group at the audio rate: runs each stage of the graph, and mixes the result into the bus.

use super::amplifier::MixInput;
use super::filter::FilterIo;
use super::graph::{Edge, Graph, Input, Stage};
use super::oscillator::{Inputs, PlayRequest, SelfFeedback};
use super::signal::{InputEdges, MONO, Signal, audio_channels, limit_feedback};
use super::{DelayMemory, Scratch, VoiceGroup};
use crate::assets::{Assets, Table};
use crate::param::Node;
use crate::primitives::{DcBlocker, Row, SampleRange, Timing, indices};
use crate::profile::Profile;
use crate::simd::math::exp2;
use crate::simd::{Float, Isa, Lanes, Width, inlined};

/// The engine's state that every voice group reads while rendering.
pub(crate) struct RenderContext<'a> {
    pub graph: &'a Graph,
    pub timing: &'a Timing,
    pub assets: &'a dyn Assets,
}

impl<P: Profile> VoiceGroup<P> {
    /// Renders part of a control block, and adds it to `bus`.
    #[inline(always)]
    pub fn render<I>(
        &mut self,
        isa: I,
        context: &RenderContext<'_>,
        samples: &SampleRange,
        scratch: &mut Scratch<P>,
        mut lines: DelayMemory<'_, P>,
        bus: &mut [Row; 2],
    ) where
        I: Isa<Width = P::Width>,
    {
        let sparse = self.sparse_operators(context.graph);
        let mut stages = context.graph.stages.as_slice();
        while let Some(first) = stages.first() {
            if const { P::Width::LANES > 1 } && sparse >> first.index & 1 != 0 {
                isa.enter(inlined!(|| self.run_sparse_operator(
                    isa,
                    context.graph,
                    first,
                    sparse,
                    samples,
                    scratch
                )));
                stages = &stages[1..];
                continue;
            }
            // A stage outside a loop renders all the samples at once. The stages of a feedback loop take
            // turns, one sample at a time.
            let (together, rest) = stages.split_at(usize::from(first.loop_length).clamp(1, stages.len()));
            let by_sample = first.loop_length > 0 && !self.is_self_modulating_operator(context.graph, first);
            let mut part = samples.start..if by_sample { samples.start + 1 } else { samples.end };
            while part.end <= samples.end {
                for stage in together {
                    match stage.node {
                        Node::Osc(osc) => {
                            let table = context.assets.table(osc.into());
                            isa.enter(inlined!(|| self.run_oscillator(
                                isa,
                                context,
                                stage,
                                &part,
                                scratch,
                                osc.into(),
                                table
                            )));
                        }
                        node => isa.enter(inlined!(|| self.run_processor(
                            isa,
                            context.graph,
                            stage,
                            &part,
                            scratch,
                            lines.of_node(node)
                        ))),
                    }
                    if stage.feeds_back {
                        let signal = &scratch.signals[usize::from(stage.signal)];
                        isa.enter(inlined!(|| self.store_feedback(
                            isa,
                            stage,
                            context.graph.stereo,
                            &part,
                            signal
                        )));
                    }
                }
                part = part.end..part.end + 1;
            }
            stages = rest;
        }
        isa.enter(inlined!(|| self.mix(isa, context.graph, samples, scratch, bus)));
    }

    /// Whether a stage is a sine operator that is alone in its loop, and feeds back only into its own phase.
    /// Its kernel closes such a loop by itself, so it can render a whole block at once like any other stage.
    #[inline(always)]
    pub(super) fn is_self_modulating_operator(&self, graph: &Graph, stage: &Stage) -> bool {
        let Node::Osc(osc) = stage.node else { return false };
        let only_feeds_own_phase =
            |edge: &Edge| !edge.delayed || edge.from == stage.index && edge.input == Input::Phase;
        P::Width::LANES > 1
            && stage.is_alone_in_loop
            && !stage.has_input(Input::Sync)
            && !stage.has_input(Input::Gain)
            && self.oscillators[usize::from(osc)].is_sine_operator()
            && graph.edges_into(stage).iter().all(only_feeds_own_phase)
    }

    /// Gathers an oscillator's modulation inputs, and runs it.
    #[inline(always)]
    #[expect(clippy::too_many_arguments)]
    fn run_oscillator<I>(
        &mut self,
        isa: I,
        context: &RenderContext<'_>,
        stage: &Stage,
        samples: &SampleRange,
        scratch: &mut Scratch<P>,
        osc: usize,
        table: Option<Table<'_>>,
    ) where
        I: Isa<Width = P::Width>,
    {
        let closes_own_loop = self.is_self_modulating_operator(context.graph, stage);
        let Scratch {
            signals, work: Signal([phase, frequency, sync]), spare: [gain, ..], oscillator, ..
        } = scratch;
        let (before, [own, after @ ..]) = signals.split_at_mut(stage.signal.into()) else { return };
        let mut inputs = Inputs::<P::Width> {
            phase: None,
            frequency: None,
            sync: None,
            gain: None,
            sync_amount: Lanes::<P::Width>::default(),
            self_feedback: None,
            in_feedback_loop: stage.loop_length > 0,
        };
        if stage.inputs != 0 {
            let edges = context.graph.edges_into(stage);
            if closes_own_loop {
                let mut feedback = SelfFeedback::after(self.feedback[usize::from(stage.index)][MONO]);
                for pipe in edges.iter().filter(|edge| edge.delayed).filter_map(|edge| edge.pipe) {
                    feedback.add_amount(isa, &self.pipe_amounts[usize::from(pipe)]);
                }
                inputs.self_feedback = Some(feedback);
            }
            let pipes = InputEdges {
                edges,
                skips_feedback: closes_own_loop,
                amounts: &self.pipe_amounts,
                signals: [before, after],
                feedback: &self.feedback,
                samples: samples.clone(),
            };
            let Inputs {
                phase: to_phase,
                frequency: to_frequency,
                sync: to_sync,
                gain: to_gain,
                sync_amount,
                ..
            } = &mut inputs;
            let ports = [
                (Input::Phase, phase, to_phase),
                (Input::Frequency, frequency, to_frequency),
                (Input::Sync, sync, to_sync),
                (Input::Gain, gain, to_gain),
            ];
            for (input, block, port) in ports {
                if stage.has_input(input) {
                    *port = pipes.collect(isa, input, MONO, block).map(|block| &*block);
                }
            }
            for pipe in edges.iter().filter(|edge| edge.input == Input::Sync).filter_map(|edge| edge.pipe) {
                (isa.load(sync_amount) + isa.load(&self.pipe_amounts[usize::from(pipe)].to).abs())
                    .min(isa.splat(1.0))
                    .store(sync_amount);
            }
        }
        let call = PlayRequest {
            table,
            inputs,
            samples: samples.clone(),
            live: self.live,
            stereo: context.graph.stereo && stage.feeds_audio,
            modulates: stage.modulates,
            feeds_nonlinearity: stage.feeds_nonlinearity,
            timing: context.timing,
        };
        self.oscillators[osc].play(isa, call, own, oscillator);
    }

    /// Gathers the inputs of a filter or a shaper, and runs it.
    #[inline(always)]
    fn run_processor<I>(
        &mut self,
        isa: I,
        graph: &Graph,
        stage: &Stage,
        samples: &SampleRange,
        scratch: &mut Scratch<P>,
        lines: &mut [f32],
    ) where
        I: Isa<Width = P::Width>,
    {
        let Scratch { signals, spare: [block, spare @ ..], .. } = scratch;
        let (before, [own, after @ ..]) = signals.split_at_mut(stage.signal.into()) else { return };
        let audio = audio_channels(graph.stereo);
        let mut cutoff_mod = None;
        if stage.sums_inputs {
            let edges = graph.edges_into(stage);
            let pipes = InputEdges {
                edges,
                skips_feedback: false,
                amounts: &self.pipe_amounts,
                signals: [before, after],
                feedback: &self.feedback,
                samples: samples.clone(),
            };
            for channel in audio.clone() {
                if pipes.collect(isa, Input::Audio, channel, &mut own.0[channel]).is_none() {
                    own.0[channel][indices(samples)].fill(Default::default());
                }
            }
            if let Some(octaves) = pipes.collect(isa, Input::Cutoff, MONO, block) {
                for n in indices(samples) {
                    exp2(isa.load(&octaves[n]).sanitize().clamp_abs(12.0)).store(&mut octaves[n]);
                }
                cutoff_mod = Some(&*octaves);
            }
        }
        let channels = &mut own.0[audio];
        match stage.node {
            Node::Shaper(shaper) => {
                let shaper = &mut self.shapers[usize::from(shaper)];
                isa.enter(inlined!(|| shaper.process(isa, samples, channels, &mut spare[0])));
            }
            Node::Filter(filter) => {
                let filter = &mut self.filters[usize::from(filter)];
                let io = FilterIo { samples: samples.clone(), live: self.live, channels, cutoff_mod };
                isa.enter(inlined!(|| filter.process(isa, io, spare, lines, P::LINE)));
            }
            Node::Osc(_) => {}
        }
        // Modulation inputs are mono, so they read a downmix.
        if graph.stereo && stage.modulates {
            let Signal([mono, left, right]) = own;
            for n in indices(samples) {
                ((isa.load(&left[n]) + isa.load(&right[n])) * 0.5).store(&mut mono[n]);
            }
        }
    }

    /// Keeps the last sample that a stage in a loop has produced, for the edge that closes the loop.
    #[inline(always)]
    fn store_feedback<I: Isa<Width = P::Width>>(
        &mut self,
        isa: I,
        stage: &Stage,
        stereo: bool,
        samples: &SampleRange,
        signal: &Signal<P::Width>,
    ) {
        let feedback = self.feedback[usize::from(stage.index)].iter_mut();
        // A stereo patch uses the mono, left and right channels, and a mono patch only the first.
        let channels = if stereo { 3 } else { 1 };
        for (previous, channel) in feedback.zip(&signal.0).take(channels) {
            limit_feedback(isa.load(&channel[samples.end - 1])).store(previous);
        }
    }

    /// Sums the edges that end at the output, removes DC if necessary, and passes the result to the
    /// amplifier.
    #[inline(always)]
    fn mix<I: Isa<Width = P::Width>>(
        &mut self,
        isa: I,
        graph: &Graph,
        samples: &SampleRange,
        scratch: &mut Scratch<P>,
        bus: &mut [Row; 2],
    ) {
        let Scratch { signals, work, .. } = scratch;
        let sound = match *graph.edges_out() {
            [] => return,
            [Edge { signal, pipe: None, .. }] => &mut signals[usize::from(signal)],
            ref edges => {
                let pipes = InputEdges {
                    edges,
                    skips_feedback: false,
                    amounts: &self.pipe_amounts,
                    signals: [signals, &[]],
                    feedback: &self.feedback,
                    samples: samples.clone(),
                };
                for channel in audio_channels(graph.stereo) {
                    pipes.collect(isa, Input::Audio, channel, &mut work.0[channel]);
                }
                work
            }
        };
        if graph.needs_dc_blocker {
            let Signal([mono, left, right]) = &mut *sound;
            let blockers = &mut self.amplifier.dc_blockers;
            if graph.stereo {
                DcBlocker::process_pair(blockers, isa, samples, [left, right]);
            } else {
                blockers[0].process(isa, samples, mono);
            }
        }
        let mix = MixInput {
            sound,
            envelopes: &self.modulators.amplitude,
            stereo: graph.stereo,
            live: self.live,
            samples: samples.clone(),
        };
        self.amplifier.mix(isa, mix, bus);
    }
}
