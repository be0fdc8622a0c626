//! A voice group: the state of every unit for one SIMD vector of voices, and its control-rate update.

use super::amplifier::Amplifier;
use super::filter::Filter;
use super::graph::{Edge, Graph, Input};
use super::oscillator::Oscillator;
use super::performance::Performance;
use super::shaper::Shaper;
use super::signal::{FeedbackSample, MONO};
use super::{ControlContext, DelayMemory};
use crate::midi::Voice;
use crate::modulation::{Modulators, SharedState};
use crate::param::{Key, MasterKey, Node, OscKey, PipeKey};
use crate::primitives::{ControlPass, VoiceRamp, random};
use crate::profile::Profile;
use crate::simd::math::pitch_to_hertz;
use crate::simd::{Bits, Float, Isa, Lanes, inlined, lanes_in};
use crate::storage::{Array, Count};

/// How far a full-scale signal moves a cutoff, through a pipe at full amount.
const CUTOFF_PIPE_OCTAVES: f32 = 4.0;

type OscillatorOf<P> = Oscillator<<P as Profile>::Width, <P as Profile>::Unison, <P as Profile>::Struck>;

/// The audio state of as many voices as a SIMD vector has lanes.
pub(crate) struct VoiceGroup<P: Profile> {
    /// A bit for each lane with a voice.
    pub live: u32,
    pub modulators: Modulators<P>,
    pub performance: Performance<P::Width>,
    pub(super) oscillators: Array<P::Oscillators, OscillatorOf<P>>,
    pub(super) filters: Array<P::Filters, Filter<P::Width>>,
    pub(super) shapers: Array<P::Shapers, Shaper<P::Width>>,
    /// Each pipe's amount, converted to the unit of the input that it feeds.
    pub(super) pipe_amounts: Array<P::Pipes, VoiceRamp<P::Width>>,
    /// Each node's previous sample, for the edges that close feedback loops.
    pub(super) feedback: Array<P::Nodes, FeedbackSample<P::Width>>,
    pub(super) amplifier: Amplifier<P::Width>,
}

impl<P: Profile> VoiceGroup<P> {
    pub fn new() -> Self {
        Self {
            live: 0,
            modulators: Modulators::new(),
            performance: Performance::default(),
            oscillators: P::Oscillators::array(|_| Oscillator::new()),
            filters: P::Filters::array(|_| Filter::default()),
            shapers: P::Shapers::array(|_| Shaper::default()),
            pipe_amounts: P::Pipes::array(|_| VoiceRamp::default()),
            feedback: P::Nodes::array(|_| Default::default()),
            amplifier: Amplifier::default(),
        }
    }

    /// Whether a one-shot sample is still playing in this voice, which postpones its release.
    pub fn delays_release(&self, graph: &Graph, lane: usize) -> bool {
        let is_playing_one_shot = |node: Node| match node {
            Node::Osc(osc) => self.oscillators[usize::from(osc)].delays_release(lane),
            Node::Filter(_) | Node::Shaper(_) => false,
        };
        graph.has_per_voice_source && graph.stages.iter().any(|stage| is_playing_one_shot(stage.node))
    }

    /// A voice's position in an oscillator's sample or sequence, for the editor.
    #[cfg(feature = "std")]
    pub fn source_position(&self, osc: usize, lane: usize) -> Option<f32> {
        if self.live >> lane & 1 == 0 {
            return None;
        }
        self.oscillators.get(osc)?.source_position(lane)
    }

    /// Gives the right channel the same state as the left, when a mono patch becomes stereo.
    pub fn copy_left_to_right(&mut self) {
        self.filters.iter_mut().for_each(Filter::copy_left_to_right);
        self.shapers.iter_mut().for_each(Shaper::copy_left_to_right);
        self.amplifier.dc_blockers[1] = self.amplifier.dc_blockers[0];
        self.feedback.iter_mut().for_each(|previous| *previous = [previous[MONO]; 3]);
    }

    /// Runs a control pass over every unit. The modulators must have had the same pass first.
    #[inline(always)]
    pub fn control<I>(
        &mut self,
        isa: I,
        shared: &SharedState<'_, P>,
        update: GroupUpdate<'_, P>,
        mut lines: DelayMemory<'_, P>,
    ) where
        I: Isa<Width = P::Width>,
    {
        let GroupUpdate { graph, pass, restarted_nodes, voices } = update;
        let SharedState { knobs, ref timing, tempo, assets, .. } = *shared;
        let docked = &*self.modulators.docked;
        let voice_values = knobs.unit(0, docked);
        let changes = self.performance.control(isa, &voice_values, shared, pass, voices);
        let mut seeds = Lanes::<P::Width, u32>::default();
        seeds.iter_mut().zip(voices).for_each(|(seed, voice)| *seed = voice.seed);
        let pan_law = knobs.choice(MasterKey::PanLaw.of(0));
        let mut control = ControlContext {
            pass: *pass,
            timing,
            tempo,
            assets,
            pitch: self.performance.pitch,
            seeds,
            line_length: P::LINE,
            pan_law,
            mid_note: restarted_nodes != 0,
            pitch_changed: changes.pitch,
            ultrasound_matters: graph.has_shaper || graph.has_pipes,
        };
        self.amplifier.control(isa, voice_values, &control, &self.performance, changes.gain);

        for stage in &graph.stages {
            if !pass.is_regular {
                control.pass.started =
                    if restarted_nodes >> stage.index & 1 != 0 { pass.live } else { pass.started };
                random::hash(
                    isa.load_bits(&seeds).wrapping_add(isa.splat_bits(random::hash(u32::from(stage.index)))),
                )
                .store(&mut control.seeds);
                for lane in lanes_in::<P::Width>(control.pass.started) {
                    self.feedback[usize::from(stage.index)]
                        .iter_mut()
                        .for_each(|previous| previous[lane] = 0.0);
                }
            }
            // The delay lines are looked up inside each kernel, so that the compiler can see when a profile
            // has none and drop the code that uses them.
            let control = &control;
            let node = stage.node;
            match stage.node {
                Node::Osc(osc) => {
                    let index = usize::from(osc);
                    let osc = &mut self.oscillators[usize::from(osc)];
                    isa.enter(inlined!(|| osc.control(
                        isa,
                        index,
                        knobs.unit(index, docked),
                        control,
                        lines.of_node(node)
                    )));
                }
                Node::Filter(filter) => {
                    let values = knobs.unit(filter.into(), docked);
                    let filter = &mut self.filters[usize::from(filter)];
                    isa.enter(inlined!(|| filter.control(isa, values, control, lines.of_node(node))));
                }
                Node::Shaper(shaper) => {
                    self.shapers[usize::from(shaper)].control(
                        isa,
                        knobs.unit(shaper.into(), docked),
                        &control.pass,
                        timing,
                    );
                }
            }
        }

        if !graph.has_pipes {
            return;
        }
        for &Edge { from, input, ring, pipe, .. } in &graph.edges {
            let Some(pipe) = pipe.map(usize::from) else { continue };
            let amount = knobs.unit(pipe, docked).vector(isa, PipeKey::Amount);
            let source = self.oscillators.get(usize::from(from));
            let amount = match (input, source) {
                // A phase modulation index is in radians, and the oscillator takes cycles.
                (Input::Phase, _) => amount * (1.0 / core::f32::consts::TAU),
                // An FM index is the frequency deviation divided by the modulator's frequency. A filter or a
                // shaper has no frequency, so the note's is used.
                (Input::Frequency, Some(source)) => amount * isa.load(&source.frequency),
                (Input::Frequency, None) => {
                    amount * pitch_to_hertz(isa.load(&control.pitch)) * timing.voice_period
                }
                (Input::Cutoff, _) => amount.clamp(-1.0, 1.0) * CUTOFF_PIPE_OCTAVES,
                // When a ring modulator is switched off, its amount fades too. Otherwise its silence would
                // mute the carrier.
                (_, Some(_)) if ring => amount.clamp(-1.0, 1.0) * knobs.value(OscKey::On.of(from.into())),
                _ => amount.clamp(-1.0, 1.0),
            };
            self.pipe_amounts[pipe].set_target(isa, pass, amount);
        }
    }
}

/// The inputs of one control pass over a group's units.
pub(crate) struct GroupUpdate<'a, P: Profile> {
    pub graph: &'a Graph,
    pub pass: &'a ControlPass<P::Width>,
    /// A bit for each node that restarts in every lane, because the wiring has changed.
    pub restarted_nodes: u16,
    pub voices: &'a [Voice<P>],
}
