//! A group of voices, one in each lane, and the path that their sound takes.

use super::amplifier::{Amplifier, Mix};
use super::filter::{Filter, Io};
use super::graph::{Edge, Graph, Input, Stage};
use super::oscillator::{Call, Inputs, Oscillator};
use super::shaper::Shaper;
use super::signal::{Echo, MONO, Pipes, Signal, audio_channels, bounded};
use super::{Control, Lines, Scratch};
use crate::assets::{Assets, Table};
use crate::grid::{Motion, Pass, Ramp, Row, Ticks, Timing, each};
use crate::lanes::math::{exp2, hertz_of};
use crate::lanes::{Bits, Float, Isa, Lanes, inlined, lanes_in};
use crate::modulation::{Modulators, Shared, follow};
use crate::param::{Key, Kind, MasterKey, Node, OscKey, PipeKey, VoiceKey};
use crate::player::Voice;
use crate::profile::{Array, Count, Profile};
use crate::random;

/// The octaves that a full-scale signal at full amount sweeps a cutoff.
const SWEEP_OCTAVES: f32 = 4.0;
/// The seconds over which a sync's jump is spread, when there are ticks enough.
const LINGER: f32 = 42e-6;

type OscillatorOf<P> = Oscillator<<P as Profile>::Width, <P as Profile>::Unison, <P as Profile>::Struck>;

pub(crate) struct Group<P: Profile> {
    /// A bit for each lane with a voice.
    pub live: u32,
    pub modulators: Modulators<P>,
    /// What the wheels and tuning messages add to each pitch, smoothed.
    transposition: Lanes<P::Width>,
    /// Each voice's whole pitch, as a MIDI note.
    pitch: Lanes<P::Width>,
    pitch_motion: Motion,
    oscillators: Array<P::Oscillators, OscillatorOf<P>>,
    filters: Array<P::Filters, Filter<P::Width>>,
    shapers: Array<P::Shapers, Shaper<P::Width>>,
    amounts: Array<P::Pipes, Ramp<P::Width>>,
    echoes: Array<P::Nodes, Echo<P::Width>>,
    amplifier: Amplifier<P::Width>,
}

/// What every group renders with.
pub(crate) struct Setup<'a> {
    pub graph: &'a Graph,
    pub timing: &'a Timing,
    tables: [Option<Table<'a>>; Kind::Osc.count()],
}

impl<'a> Setup<'a> {
    pub fn new(graph: &'a Graph, timing: &'a Timing, assets: &'a dyn Assets) -> Self {
        let mut tables = [None; _];
        for stage in &graph.stages {
            if let Node::Osc(osc) = stage.node {
                tables[usize::from(osc)] = assets.table(osc.into());
            }
        }
        Self { graph, timing, tables }
    }
}

impl<P: Profile> Group<P> {
    pub fn new() -> Self {
        Self {
            live: 0,
            modulators: Modulators::new(),
            transposition: Default::default(),
            pitch: Default::default(),
            pitch_motion: Motion::default(),
            oscillators: P::Oscillators::array(|_| Oscillator::new()),
            filters: P::Filters::array(|_| Filter::default()),
            shapers: P::Shapers::array(|_| Shaper::default()),
            amounts: P::Pipes::array(|_| Ramp::default()),
            echoes: P::Nodes::array(|_| Default::default()),
            amplifier: Amplifier::default(),
        }
    }

    /// Whether a one-shot sample keeps a voice from being released.
    pub fn holds(&self, graph: &Graph, lane: usize) -> bool {
        graph.strikes && graph.stages.iter().any(|stage| matches!(stage.node, Node::Osc(osc) if self.oscillators[usize::from(osc)].holds(lane)))
    }

    /// Gives the right channel the left's past, when a mono patch turns stereo.
    pub fn widen(&mut self) {
        self.filters.iter_mut().for_each(Filter::widen);
        self.shapers.iter_mut().for_each(Shaper::widen);
        self.echoes.iter_mut().for_each(|echo| *echo = [echo[MONO]; 3]);
    }

    /// Sets every unit's ramps, after the modulators have had the same pass. The nodes with a bit in
    /// `renewed` start again in all lanes.
    #[inline(always)]
    pub fn control<I>(
        &mut self,
        isa: I,
        shared: &Shared<'_, P>,
        update: Update<'_, P>,
        mut lines: Lines<'_, P>,
    ) where
        I: Isa<Width = P::Width>,
    {
        let Update { graph, pass, renewed, voices } = update;
        let Shared { knobs, timing, tempo, assets, .. } = *shared;
        let docked = &*self.modulators.docked;
        let voice_values = knobs.unit(0, docked);
        let (lanes, share) = if pass.advance { (pass.live, timing.follow) } else { (pass.started, 1.0) };
        let (mut seeds, mut moved) = (Lanes::<P::Width, u32>::default(), false);
        for lane in lanes_in::<P::Width>(lanes) {
            let (range, member_range) =
                (voice_values.of(VoiceKey::BendRange, lane), voice_values.of(VoiceKey::MpeBendRange, lane));
            let goal = voices[lane].transposition(shared.channels, range, member_range);
            self.transposition[lane] = follow(self.transposition[lane], goal, share);
            let pitch = voices[lane].pitch + self.transposition[lane] + voice_values.of(VoiceKey::Tune, lane);
            moved |= core::mem::replace(&mut self.pitch[lane], pitch) != pitch;
        }
        seeds.iter_mut().zip(voices).for_each(|(seed, voice)| *seed = voice.seed);
        let law = knobs.choice(MasterKey::PanLaw.of(0));
        let mut control = Control {
            pass: *pass,
            timing,
            tempo,
            assets,
            pitch: self.pitch,
            seeds,
            line: P::LINE,
            law,
            resumed: renewed != 0,
            pitch_moves: self.pitch_motion.note(pass, moved),
        };
        self.amplifier.control(isa, voice_values, &control, voices);

        for stage in &graph.stages {
            control.pass.started = if renewed >> stage.index & 1 != 0 { pass.live } else { pass.started };
            if control.pass.started != 0 {
                random::hash(
                    isa.load_bits(&seeds).plus(isa.splat_bits(random::hash(u32::from(stage.index)))),
                )
                .store(&mut control.seeds);
                for lane in lanes_in::<P::Width>(control.pass.started) {
                    self.echoes[usize::from(stage.index)].iter_mut().for_each(|echo| echo[lane] = 0.0);
                }
            }
            let (control, lines) = (&control, lines.of(stage.node));
            match stage.node {
                Node::Osc(osc) => {
                    let (index, osc) = (usize::from(osc), &mut self.oscillators[usize::from(osc)]);
                    isa.enter(inlined!(|| osc.control(
                        isa,
                        index,
                        knobs.unit(index, docked),
                        control,
                        lines
                    )));
                }
                Node::Filter(filter) => {
                    let (values, filter) =
                        (knobs.unit(filter.into(), docked), &mut self.filters[usize::from(filter)]);
                    isa.enter(inlined!(|| filter.control(isa, values, control, lines)));
                }
                Node::Shaper(shaper) => {
                    self.shapers[usize::from(shaper)].control(
                        isa,
                        knobs.unit(shaper.into(), docked),
                        &control.pass,
                        &timing,
                    );
                }
            }
        }

        for &Edge { from, input, ring, pipe, .. } in &graph.edges {
            let Some(pipe) = pipe.map(usize::from) else { continue };
            let amount = knobs.unit(pipe, docked).all(isa, PipeKey::Amount);
            let source = self.oscillators.get(usize::from(from));
            let amount = match (input, source) {
                (Input::Phase, _) => amount * (1.0 / core::f32::consts::TAU),
                // The index is the deviation over the modulator's frequency.
                (Input::Frequency, Some(source)) => amount * isa.load(&source.frequency),
                (Input::Frequency, None) => amount * hertz_of(isa.load(&self.pitch)) * timing.tick,
                (Input::Cutoff, _) => amount.within(-1.0, 1.0) * SWEEP_OCTAVES,
                // A ring fades away with its modulator's switch, as if it were unplugged.
                (_, Some(_)) if ring => amount.within(-1.0, 1.0) * knobs.value(OscKey::On.of(from.into())),
                _ => amount.within(-1.0, 1.0),
            };
            self.amounts[pipe].aim(isa, pass, amount);
        }
    }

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
        let graph = setup.graph;
        let mut stages = graph.stages.as_slice();
        while let Some(first) = stages.first() {
            let (together, rest) = stages.split_at(usize::from(first.loop_length).clamp(1, stages.len()));
            let length = if first.loop_length > 0 { 1 } else { ticks.len().max(1) };
            for start in ticks.clone().step_by(length) {
                for stage in together {
                    self.render_stage(
                        isa,
                        setup,
                        stage,
                        start..start + length,
                        scratch,
                        lines.of(stage.node),
                    );
                }
            }
            stages = rest;
        }

        let Scratch { signals, work, .. } = scratch;
        let sound = match *graph.edges_out() {
            [] => return,
            [Edge { signal, pipe: None, .. }] => &signals[usize::from(signal)],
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
                &*work
            }
        };
        let mix = Mix {
            sound,
            envelopes: &self.modulators.amplitude,
            stereo: graph.stereo,
            live: self.live,
            ticks: ticks.clone(),
        };
        self.amplifier.mix(isa, mix, bus);
    }

    #[inline(always)]
    fn render_stage<I>(
        &mut self,
        isa: I,
        setup: &Setup<'_>,
        stage: &Stage,
        ticks: Ticks,
        scratch: &mut Scratch<P>,
        lines: &mut [f32],
    ) where
        I: Isa<Width = P::Width>,
    {
        let (Scratch { signals, work, spare, room }, stereo, index) =
            (scratch, setup.graph.stereo, usize::from(stage.index));
        let edges = setup.graph.edges_into(stage);
        let (before, [own, after @ ..]) = signals.split_at_mut(stage.signal.into()) else { return };
        let pipes = Pipes {
            edges,
            amounts: &self.amounts,
            signals: [before, after],
            echoes: &self.echoes,
            ticks: ticks.clone(),
        };
        let audio = audio_channels(stereo);
        if let Node::Osc(osc) = stage.node {
            let Signal([phase, frequency, sync]) = work;
            let mut pull = isa.splat(0.0);
            for pipe in edges.iter().filter(|edge| edge.input == Input::Sync).filter_map(|edge| edge.pipe) {
                pull += isa.load(&self.amounts[usize::from(pipe)].to).magnitude();
            }
            let mut inputs = Inputs::<P::Width> {
                phase: pipes.collect(isa, Input::Phase, MONO, phase).map(|block| &*block),
                frequency: pipes.collect(isa, Input::Frequency, MONO, frequency).map(|block| &*block),
                sync: pipes.collect(isa, Input::Sync, MONO, sync).map(|block| &*block),
                pull: Lanes::<P::Width>::default(),
                gain: pipes.collect(isa, Input::Gain, MONO, &mut spare[0]).map(|block| &*block),
                linger: (LINGER * setup.timing.tick_rate).max(2.0),
                looped: stage.loop_length > 0,
            };
            pull.lesser(isa.splat(1.0)).store(&mut inputs.pull);
            let table = setup.tables[usize::from(osc)];
            let call =
                Call { table, inputs, ticks: ticks.clone(), live: self.live, panned: stereo && stage.heard };
            self.oscillators[usize::from(osc)].play(isa, call, own, room);
        } else {
            for channel in audio.clone().filter(|_| stage.signal == stage.index) {
                if pipes.collect(isa, Input::Audio, channel, &mut own.0[channel]).is_none() {
                    own.0[channel][each(&ticks)].fill(Default::default());
                }
            }
            let [sweep, spare @ ..] = spare;
            let mut sweep = pipes.collect(isa, Input::Cutoff, MONO, sweep);
            if let Some(sweep) = &mut sweep {
                for tick in each(&ticks) {
                    exp2(isa.load(&sweep[tick]).sane().within(-12.0, 12.0)).store(&mut sweep[tick]);
                }
            }
            let signal = &mut own.0;
            let (channels, ticks) = (&mut signal[audio], &ticks);
            match stage.node {
                Node::Shaper(shaper) => {
                    let shaper = &mut self.shapers[usize::from(shaper)];
                    isa.enter(inlined!(|| shaper.process(isa, ticks, channels, &mut spare[0])));
                }
                Node::Filter(filter) | Node::Osc(filter) => {
                    let (filter, io) = (
                        &mut self.filters[usize::from(filter)],
                        Io { ticks: ticks.clone(), channels, sweep: sweep.as_deref() },
                    );
                    isa.enter(inlined!(|| filter.process(isa, io, spare, lines, P::LINE)));
                }
            }
            if stereo && stage.modulates {
                for tick in each(ticks) {
                    ((isa.load(&signal[1][tick]) + isa.load(&signal[2][tick])) * 0.5)
                        .store(&mut signal[MONO][tick]);
                }
            }
        }
        if stage.loop_length > 0 {
            let channels = if stereo { 3 } else { 1 };
            for (echo, channel) in self.echoes[index].iter_mut().zip(&own.0).take(channels) {
                bounded(isa.load(&channel[ticks.start])).store(echo);
            }
        }
    }
}

/// One pass over a group's units.
pub(crate) struct Update<'a, P: Profile> {
    pub graph: &'a Graph,
    pub pass: &'a Pass<P::Width>,
    pub renewed: u16,
    pub voices: &'a [Voice<P>],
}
