//! A group of voices, one in each lane: its units, and their control.

use super::amplifier::Amplifier;
use super::filter::Filter;
use super::graph::{Edge, Graph, Input};
use super::oscillator::Oscillator;
use super::performance::Performance;
use super::shaper::Shaper;
use super::signal::{Echo, MONO};
use super::{Control, Lines};
use crate::grid::{Pass, Ramp};
use crate::lanes::math::hertz_of;
use crate::lanes::{Bits, Float, Isa, Lanes, inlined, lanes_in};
use crate::modulation::{Modulators, Shared};
use crate::param::{Key, MasterKey, Node, OscKey, PipeKey};
use crate::player::Voice;
use crate::profile::{Array, Count, Profile};
use crate::random;

/// The octaves that a full-scale signal at full amount sweeps a cutoff.
const SWEEP_OCTAVES: f32 = 4.0;

type OscillatorOf<P> = Oscillator<<P as Profile>::Width, <P as Profile>::Unison, <P as Profile>::Struck>;

pub(crate) struct Group<P: Profile> {
    /// A bit for each lane with a voice.
    pub live: u32,
    pub modulators: Modulators<P>,
    pub performance: Performance<P::Width>,
    pub(super) oscillators: Array<P::Oscillators, OscillatorOf<P>>,
    pub(super) filters: Array<P::Filters, Filter<P::Width>>,
    pub(super) shapers: Array<P::Shapers, Shaper<P::Width>>,
    pub(super) amounts: Array<P::Pipes, Ramp<P::Width>>,
    pub(super) echoes: Array<P::Nodes, Echo<P::Width>>,
    pub(super) amplifier: Amplifier<P::Width>,
}

impl<P: Profile> Group<P> {
    pub fn new() -> Self {
        Self {
            live: 0,
            modulators: Modulators::new(),
            performance: Performance::default(),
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

    /// Where a sounding voice is in an oscillator's sample or sequence.
    #[cfg(feature = "std")]
    pub fn source_place(&self, osc: usize, lane: usize) -> Option<f32> {
        self.oscillators.get(osc).filter(|_| self.live >> lane & 1 != 0)?.place(lane)
    }

    /// Gives the right channel the left's past, when a mono patch turns stereo.
    pub fn widen(&mut self) {
        self.filters.iter_mut().for_each(Filter::widen);
        self.shapers.iter_mut().for_each(Shaper::widen);
        self.amplifier.blockers[1] = self.amplifier.blockers[0];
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
        let Shared { knobs, ref timing, tempo, assets, .. } = *shared;
        let docked = &*self.modulators.docked;
        let voice_values = knobs.unit(0, docked);
        let moves = self.performance.control(isa, &voice_values, shared, pass, voices);
        let mut seeds = Lanes::<P::Width, u32>::default();
        seeds.iter_mut().zip(voices).for_each(|(seed, voice)| *seed = voice.seed);
        let law = knobs.choice(MasterKey::PanLaw.of(0));
        let mut control = Control {
            pass: *pass,
            timing,
            tempo,
            assets,
            pitch: self.performance.pitch,
            seeds,
            line: P::LINE,
            law,
            resumed: renewed != 0,
            pitch_moves: moves.pitch,
        };
        self.amplifier.control(isa, voice_values, &control, (&self.performance, moves.gain));

        for stage in &graph.stages {
            if !pass.advance {
                control.pass.started = if renewed >> stage.index & 1 != 0 { pass.live } else { pass.started };
                random::hash(
                    isa.load_bits(&seeds).plus(isa.splat_bits(random::hash(u32::from(stage.index)))),
                )
                .store(&mut control.seeds);
                for lane in lanes_in::<P::Width>(control.pass.started) {
                    self.echoes[usize::from(stage.index)].iter_mut().for_each(|echo| echo[lane] = 0.0);
                }
            }
            // Each kernel finds its own lines, and so sees when the profile has none.
            let (control, node) = (&control, stage.node);
            match stage.node {
                Node::Osc(osc) => {
                    let (index, osc) = (usize::from(osc), &mut self.oscillators[usize::from(osc)]);
                    isa.enter(inlined!(|| osc.control(
                        isa,
                        index,
                        knobs.unit(index, docked),
                        control,
                        lines.of(node)
                    )));
                }
                Node::Filter(filter) => {
                    let (values, filter) =
                        (knobs.unit(filter.into(), docked), &mut self.filters[usize::from(filter)]);
                    isa.enter(inlined!(|| filter.control(isa, values, control, lines.of(node))));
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

        for &Edge { from, input, ring, pipe, .. } in
            if graph.has_pipes { graph.edges.as_slice() } else { &[] }
        {
            let Some(pipe) = pipe.map(usize::from) else { continue };
            let amount = knobs.unit(pipe, docked).all(isa, PipeKey::Amount);
            let source = self.oscillators.get(usize::from(from));
            let amount = match (input, source) {
                (Input::Phase, _) => amount * (1.0 / core::f32::consts::TAU),
                // The index is the deviation over the modulator's frequency.
                (Input::Frequency, Some(source)) => amount * isa.load(&source.frequency),
                (Input::Frequency, None) => amount * hertz_of(isa.load(&control.pitch)) * timing.tick,
                (Input::Cutoff, _) => amount.within(-1.0, 1.0) * SWEEP_OCTAVES,
                // A ring fades away with its modulator's switch, as if it were unplugged.
                (_, Some(_)) if ring => amount.within(-1.0, 1.0) * knobs.value(OscKey::On.of(from.into())),
                _ => amount.within(-1.0, 1.0),
            };
            self.amounts[pipe].aim(isa, pass, amount);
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
