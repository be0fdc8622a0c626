//! Renders the FM operators of a group that has only a few voices, vectorised over time.
//!
//! With one voice in each SIMD lane, a single note would pay for a whole group. Here each voice of each sine
//! operator is a row of consecutive samples, and one operator reads another's row directly. Only an operator that
//! some other kind of unit listens to is transposed into the usual block.

use super::graph::{Graph, Input, Stage};
use super::signal::{MONO, Signal};
use super::{Scratch, VoiceGroup};
use crate::param::{Kind, Node};
use crate::primitives::{Row, SampleRange, VoiceRamp, indices, interleave, vector_starts};
use crate::profile::Profile;
use crate::simd::{Float, Isa, Lanes, Width, lanes_in};

/// Above this many voices, a voice in each lane is cheaper.
const MOST_VOICES: u32 = 4;

/// The output of each oscillator that is rendered here.
pub(super) type OperatorRows<W> = [Lanes<W, Row>; Kind::Osc.count()];

impl<P: Profile> VoiceGroup<P> {
    /// A bit for each node that [`run_sparse_operator`](Self::run_sparse_operator) is to render.
    #[inline(always)]
    pub(super) fn sparse_operators(&self, graph: &Graph) -> u16 {
        let voices = self.live.count_ones();
        if P::Width::LANES == 1 || voices > MOST_VOICES {
            return 0;
        }
        let mut nodes = 0;
        for stage in &graph.stages {
            let Node::Osc(osc) = stage.node else { continue };
            if self.oscillators[usize::from(osc)].is_sine_operator()
                && stage.inputs & !(1 << Input::Phase as u8) == 0
            {
                // Feedback cannot be vectorised over time, so a second voice would double its cost.
                let is_eligible =
                    stage.loop_length == 0 || voices == 1 && self.is_self_modulating_operator(graph, stage);
                nodes |= u16::from(is_eligible) << stage.index;
            }
        }
        nodes
    }

    /// Renders one of the `sparse` nodes. An oscillator's node index is its own number.
    #[inline(always)]
    pub(super) fn run_sparse_operator<I: Isa<Width = P::Width>>(
        &mut self,
        isa: I,
        graph: &Graph,
        stage: &Stage,
        sparse: u16,
        samples: &SampleRange,
        scratch: &mut Scratch<P>,
    ) {
        let Some(rows) = scratch.operator_rows.first_mut() else { return };
        let osc = usize::from(stage.index);
        for lane in lanes_in::<P::Width>(self.live) {
            let mut modulation = Row::default();
            let mut feedback = [0.0; 2];
            for edge in graph.edges_into(stage) {
                let Some(amount) = edge.pipe.map(|pipe| &self.pipe_amounts[usize::from(pipe)]) else {
                    continue;
                };
                if edge.delayed {
                    feedback = [feedback[0] + amount.from[lane], feedback[1] + amount.to[lane]];
                } else if sparse >> edge.from & 1 != 0 {
                    add_scaled(
                        isa,
                        &rows[usize::from(edge.from)][lane],
                        amount,
                        lane,
                        samples,
                        &mut modulation,
                    );
                } else {
                    let source = row_of(&scratch.signals[usize::from(edge.signal)], lane, samples);
                    add_scaled(isa, &source, amount, lane, samples, &mut modulation);
                }
            }
            let Some(operator) = self.oscillators[osc].operator_voice(lane) else { return };
            let output = &mut rows[osc][lane];
            if stage.loop_length > 0 {
                let previous = &mut self.feedback[osc][MONO][lane];
                operator.render_with_feedback(isa, &modulation, feedback, previous, samples, output);
            } else {
                operator.render(isa, &modulation, samples, output);
            }
        }
        self.oscillators[osc].finish_operator(isa, samples);

        if graph.is_read_outside(stage, sparse) {
            let signal = &mut scratch.signals[usize::from(stage.signal)];
            interleave(isa, &rows[osc], self.live, samples, &mut signal.0[MONO]);
            if graph.stereo && stage.feeds_audio {
                self.oscillators[osc].pan_mono(isa, samples, signal);
            }
        }
    }
}

/// Adds `source`, scaled by one voice's `amount`, to `sum`.
#[inline(always)]
fn add_scaled<I: Isa>(
    isa: I,
    source: &Row,
    amount: &VoiceRamp<I::Width>,
    lane: usize,
    samples: &SampleRange,
    sum: &mut Row,
) {
    let amount = amount.line_of(isa, lane);
    for at in vector_starts::<I>(samples) {
        (isa.load(&sum.0[at..]) + isa.load(&source.0[at..]) * amount.at(isa.count_from(at)))
            .store(&mut sum.0[at..]);
    }
}

/// One voice of a unit's mono output. An unstable unit's NaN is removed here, so that the operators never see one.
#[inline(always)]
fn row_of<W: Width>(signal: &Signal<W>, lane: usize, samples: &SampleRange) -> Row {
    let mut row = Row::default();
    for n in indices(samples) {
        row.0[n] = signal.0[MONO][n][lane].sanitize();
    }
    row
}
