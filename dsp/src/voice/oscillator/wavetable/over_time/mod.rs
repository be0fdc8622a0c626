//! The wavetable kernels that are vectorised over time: one SIMD lane for each sample.
//!
//! Voices are rendered one at a time, each into a row, and the rows are then transposed into the output. No lane
//! is ever idle, so a single note with many unison copies costs no more for each copy than a big chord.
//!
//! `plain` renders a table as it is, and `modulated` renders it with a warp or with audio-rate modulation.
//! `multirate` runs either of them at a lower rate than the voice's, where the note's bandwidth allows.

mod modulated;
mod multirate;
mod plain;
mod sampling;

use modulated::ReadBuffers;
pub(super) use multirate::ReducedRates;
use plain::ReadPositions;
use sampling::Sampling;

use super::Wavetable;
use super::over_voices::phase_input;
use crate::assets::Table;
use crate::primitives::{Row, SampleRange, VoiceBlock, deinterleave, indices, interleave};
use crate::simd::{Bits, Float, Isa, Lanes, Width, inlined, lanes_in};
use crate::storage::Count;
use crate::voice::oscillator::{Inputs, Output, PlayRequest, Written, warp};

const MAX_UNISON: usize = 16;

/// Two output channels for each voice: mid and side, or left and right.
type Rows<W> = [Lanes<W, Row>; 2];

/// The working buffers of these kernels.
pub struct TimeScratch<W: Width> {
    rows: Rows<W>,
    /// What the pipes add to each voice's phase, as the bits of an integer phase.
    phase_offsets: Lanes<W, Row>,
    /// The same, before it is transposed into rows.
    interleaved_offsets: VoiceBlock<W>,
    positions: ReadPositions,
    reads: ReadBuffers,
}

impl<W: Width> TimeScratch<W> {
    pub fn new() -> Self {
        Self {
            rows: Default::default(),
            phase_offsets: Default::default(),
            interleaved_offsets: Default::default(),
            positions: ReadPositions::new(),
            reads: ReadBuffers::new(),
        }
    }
}

/// What a kernel is to render into the scratch rows.
struct Job<'a> {
    table: &'a Table<'a>,
    /// A bit for each voice.
    lanes: u32,
    /// The indices in the rows. At a reduced rate a block has fewer of them.
    samples: SampleRange,
    sampling: Sampling,
    /// Whether the scratch's `phase_offsets` apply.
    is_modulated: bool,
    /// Whether to write left and right, rather than mid and side. Only the plain kernel can.
    panned: bool,
    /// The length of the crossfade that anti-aliases a jump, in samples at the voice rate.
    fade_samples: f32,
}

impl<W: Width, U: Count> Wavetable<W, U> {
    /// Renders `samples`, during which any sync input is idle.
    #[inline(always)]
    pub fn play_over_time<I: Isa<Width = W>>(
        &mut self,
        isa: I,
        table: &Table<'_>,
        request: &PlayRequest<'_, W>,
        samples: &SampleRange,
        output: &mut Output<'_, W>,
    ) -> Written {
        let Some(scratch) = output.scratch.over_time.first_mut() else { return Written::Mid };
        let PlayRequest { ref inputs, live, timing, .. } = *request;
        let wide = self.count > 1;
        let is_modulated = inputs.phase.or(inputs.frequency).is_some();
        let is_multirate = timing.oversampling > 1 && !inputs.move_phase() && self.can_gain_from_lower_rate();
        let is_plain = !is_modulated && !self.is_warped_or_synced(inputs) && self.sine_amplitude.is_none();
        let job = Job {
            table,
            lanes: live,
            samples: samples.clone(),
            sampling: Sampling::FULL_RATE,
            is_modulated,
            panned: wide && output.left.is_some() && is_plain && !is_multirate,
            fade_samples: timing.sync_fade_samples,
        };

        let rows = if is_multirate {
            self.render_multirate(isa, &job, request, scratch)
        } else {
            let drift = if is_modulated {
                gather_phase_offsets(isa, inputs, samples, scratch)
            } else {
                isa.splat_bits(0)
            };
            self.render_rows(isa, &job, scratch);
            if inputs.frequency.is_some() {
                for copy in self.copies.iter_mut().take(self.count) {
                    isa.load_bits(&copy.phase).wrapping_add(drift).store(&mut copy.phase);
                }
            }
            &scratch.rows
        };

        let first = match output.left.as_deref_mut() {
            Some(left) if job.panned => left,
            _ => &mut *output.mid,
        };
        interleave(isa, &rows[0], live, samples, first);
        if wide {
            interleave(isa, &rows[1], live, samples, output.side);
        }
        if job.panned { Written::LeftAndRight } else { Written::mid_side_if(wide) }
    }

    /// Renders each of the job's voices with the cheaper kernel that can do it. This function is not inlined,
    /// so that each kernel is compiled once for an instruction set, however many places call it.
    fn render_rows<I: Isa<Width = W>>(&mut self, isa: I, job: &Job<'_>, scratch: &mut TimeScratch<W>) {
        let mut plain_lanes = 0;
        if !job.is_modulated && self.sine_amplitude.is_none() {
            for lane in lanes_in::<W>(job.lanes) {
                plain_lanes |= u32::from(self.is_unwarped(lane)) << lane;
            }
        }
        let other_lanes = job.lanes & !plain_lanes;
        if plain_lanes != 0 {
            isa.enter(inlined!(|| self.render_plain(isa.widest(), job, plain_lanes, scratch)));
        }
        if other_lanes != 0 {
            isa.enter(inlined!(|| self.render_modulated(isa.widest(), job, other_lanes, scratch)));
        }
    }

    /// Whether the warp does nothing to a voice during this block.
    #[inline(always)]
    fn is_unwarped(&self, lane: usize) -> bool {
        warp::is_neutral(self.warp, self.warp_strength.from[lane])
            && warp::is_neutral(self.warp, self.warp_strength.to[lane])
    }
}

/// Sums the phase and frequency inputs into one phase offset for each sample, which all of a voice's copies
/// share. Returns the phase that frequency modulation has added by the end of `samples`.
#[inline(always)]
fn gather_phase_offsets<I: Isa>(
    isa: I,
    inputs: &Inputs<'_, I::Width>,
    samples: &SampleRange,
    scratch: &mut TimeScratch<I::Width>,
) -> I::U {
    let mut drift = isa.splat_bits(0);
    for n in indices(samples) {
        let offset = drift.wrapping_add(phase_input(isa, inputs.phase, n));
        offset.bits_as_float().store(&mut scratch.interleaved_offsets[n]);
        drift = drift.wrapping_add(phase_input(isa, inputs.frequency, n));
    }
    deinterleave(isa, &scratch.interleaved_offsets, samples, &mut scratch.phase_offsets);
    drift
}
