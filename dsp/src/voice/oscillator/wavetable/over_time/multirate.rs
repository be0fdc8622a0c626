//! Oversamples each voice of an oscillator only as far as its pitch and its warp need.
//!
//! When any unit of a patch needs oversampling, the voice's filters, pipes and mix all run at the higher voice
//! rate. They are cheap, since a whole group of voices shares each SIMD operation. The oscillators are the
//! expensive part, because every unison copy of every voice is rendered on its own. So an oscillator whose
//! bandwidth allows it is rendered at half or a quarter of the voice rate, and the sum of its copies is
//! upsampled once.
//!
//! The upsamplers have linear phase, and the oscillator runs ahead by their delay. All rates therefore give the
//! same wave at the same time, and a short crossfade is enough to change between them. Only the phase can run
//! ahead: at a lower rate, a change of warp amount or table position is heard up to a millisecond later.

use super::sampling::Sampling;
use super::{Job, Rows, TimeScratch};
use crate::param::Warp;
use crate::primitives::{CONTROL_BLOCK, HalfBand, Row, Timing, Upsampler, vector_starts};
use crate::simd::math::smoothstep;
use crate::simd::{Float, Isa, Lanes, Width, inlined, lanes_in};
use crate::storage::Count;
use crate::voice::oscillator::wavetable::Wavetable;
use crate::voice::oscillator::{PlayRequest, warp};

/// Aliases above this frequency in hertz are harmless, as long as only linear filters follow.
const AUDIBLE_HERTZ: f32 = 20_290.0;
/// Only the `high` quality has a voice rate above this. It is given an octave more room, so that it is cleaner
/// than `normal` at every pitch.
const HIGH_QUALITY_HERTZ: f32 = 250_000.0;
/// The control blocks for which a lower rate must have been enough before it is used. This keeps a modulated
/// voice from changing rate again and again.
const HOLD_BLOCKS: u16 = 256;
/// Running ahead extrapolates the pitch, which overshoots when the pitch jumps. So a voice whose frequency
/// moves by more than this fraction in one block is rendered at the full rate.
const FASTEST_GLIDE: f32 = 0.005;
/// With fewer unwarped copies than this, upsampling would cost as much as it saves.
const FEWEST_PLAIN_COPIES: usize = 3;

/// The rate at which one voice is rendered.
#[derive(Clone, Copy, Default, PartialEq)]
struct Rate {
    /// How many times the voice rate is halved: 0, 1 or 2.
    halvings: u8,
    /// The filter of the first doubling. A second doubling has room for the short one.
    filter: HalfBand,
}

impl Rate {
    /// The lowest rate that renders a wave of this bandwidth, in hertz, without audible aliasing.
    fn for_bandwidth(bandwidth: f32, timing: &Timing, feeds_nonlinearity: bool) -> Self {
        let audible = Float::min(AUDIBLE_HERTZ, timing.sample_rate / 2.0);
        let bandwidth = if timing.voice_rate > HIGH_QUALITY_HERTZ { 2.0 * bandwidth } else { bandwidth };
        for halvings in [2, 1] {
            if 1 << halvings > timing.oversampling {
                continue;
            }
            let rate = timing.voice_rate / f32::from(1_u8 << halvings);
            let clean_band = rate * HalfBand::Short.passband();
            // Distortion would mix aliases and images down from wherever they lie, so then there must be none.
            let room = if feeds_nonlinearity { clean_band } else { rate - audible };
            if bandwidth <= room {
                let needs_long = Float::min(bandwidth, audible) > clean_band;
                return Self { halvings, filter: if needs_long { HalfBand::Long } else { HalfBand::Short } };
            }
        }
        Self::default()
    }

    /// Whether this rate can render whatever `other` can.
    fn covers(self, other: Self) -> bool {
        self.halvings < other.halvings
            || self.halvings == other.halvings
                && (self.filter == other.filter || self.filter == HalfBand::Long)
    }

    /// The delay of the upsamplers, in samples at the voice rate.
    fn delay(self) -> usize {
        match self.halvings {
            0 => 0,
            1 => 2 * self.filter.delay(),
            _ => 4 * self.filter.delay() + 2 * HalfBand::Short.delay(),
        }
    }
}

/// The state of one voice.
#[derive(Clone, Copy, Default)]
struct VoiceRate {
    rate: Rate,
    /// How many blocks in a row a lower rate would have been enough.
    blocks_in_excess: u16,
    /// Whether the side channel is in use.
    is_wide: bool,
    /// For the mid and side channels, the two doublings.
    upsamplers: [[Upsampler; 2]; 2],
}

/// The rates of one oscillator's voices, and their output for the current control block.
#[derive(Default)]
pub(in crate::voice::oscillator::wavetable) struct ReducedRates<W: Width> {
    voices: Lanes<W, VoiceRate>,
    /// An upsampler takes a whole block at once, so the block is kept for hosts that ask for it in parts.
    rows: Rows<W>,
    /// A bit for each voice whose rows hold the current block.
    rendered: u32,
    /// A bit for each voice whose state carries on from the previous block.
    running: u32,
}

impl<W: Width> ReducedRates<W> {
    /// Starts a control block.
    pub fn start_block(&mut self) {
        self.running = self.rendered;
        self.rendered = 0;
    }

    /// Discards the state of the voices in `lanes`, because their notes or their wiring have changed.
    pub fn restart(&mut self, lanes: u32) {
        self.running &= !lanes;
        self.rendered &= !lanes;
    }
}

impl<W: Width, U: Count> Wavetable<W, U> {
    /// Whether upsampling can cost less than it saves.
    #[inline(always)]
    pub(super) fn can_gain_from_lower_rate(&self) -> bool {
        self.warp != Warp::Off || self.count >= FEWEST_PLAIN_COPIES
    }

    /// Renders the whole block for each of the job's voices that does not have it yet, and returns the rows.
    #[inline(always)]
    pub(super) fn render_multirate<'a, I: Isa<Width = W>>(
        &'a mut self,
        isa: I,
        job: &Job<'_>,
        request: &PlayRequest<'_, W>,
        scratch: &'a mut TimeScratch<W>,
    ) -> &'a Rows<W> {
        let Some(&ReducedRates { rendered, running, .. }) = self.reduced_rates.first() else {
            return &scratch.rows;
        };
        let is_wide = self.count > 1;
        for lane in lanes_in::<W>(job.lanes & !rendered) {
            let bandwidth = self.bandwidth(lane, request.timing);
            let needed = Rate::for_bandwidth(bandwidth, request.timing, request.feeds_nonlinearity);
            let voice = &mut self.reduced_rates[0].voices[lane];
            let is_running = running >> lane & 1 != 0;
            let is_excessive = voice.rate.halvings < needed.halvings;
            voice.blocks_in_excess = if is_running && is_excessive { voice.blocks_in_excess + 1 } else { 0 };
            let must_change = !voice.rate.covers(needed)
                || voice.blocks_in_excess > HOLD_BLOCKS
                || voice.is_wide != is_wide;

            if is_running {
                self.render_block(isa, job, lane, 0, scratch);
                self.keep_rows(lane, scratch);
            }
            if must_change || !is_running {
                self.reduced_rates[0].voices[lane] =
                    VoiceRate { rate: needed, is_wide, ..VoiceRate::default() };
                // The upsamplers need the wave from as far before the block as they look beyond it.
                for blocks_ago in (0..=(2 * needed.delay()).div_ceil(CONTROL_BLOCK)).rev() {
                    self.render_block(isa, job, lane, blocks_ago, scratch);
                }
                if is_running {
                    for (old, new) in self.reduced_rates[0].rows.iter().zip(&mut scratch.rows) {
                        fade_in(isa, &old[lane], &mut new[lane]);
                    }
                }
                self.keep_rows(lane, scratch);
            }
        }
        self.reduced_rates[0].rendered |= job.lanes;
        &self.reduced_rates[0].rows
    }

    #[inline(always)]
    fn keep_rows(&mut self, lane: usize, scratch: &TimeScratch<W>) {
        for (kept, rows) in self.reduced_rates[0].rows.iter_mut().zip(&scratch.rows) {
            kept[lane] = rows[lane];
        }
    }

    /// The frequency in hertz above which a voice has nothing to speak of during this block. It is infinite if
    /// the voice should stay at the full rate for another reason.
    #[inline(always)]
    fn bandwidth(&self, lane: usize, timing: &Timing) -> f32 {
        let is_unwarped = self.is_unwarped(lane);
        let highest_copy = &self.copies[self.count.saturating_sub(1)].frequency;
        let (from, to) = (highest_copy.from[lane], highest_copy.to[lane]);
        if is_unwarped && self.count < FEWEST_PLAIN_COPIES || (to - from).abs() > FASTEST_GLIDE * from {
            return f32::INFINITY;
        }
        let fundamental = Float::max(from, to) * timing.voice_rate;
        let wave = warp::Spectrum { fundamental, top: fundamental * self.mips.harmonics[lane] };
        if is_unwarped {
            return wave.top;
        }
        let [at_start, at_end] = [self.warp_strength.from[lane], self.warp_strength.to[lane]];
        Float::max(warp::bandwidth(self.warp, at_start, wave), warp::bandwidth(self.warp, at_end, wave))
    }

    /// Renders one voice at its rate and upsamples it, which leaves a block at the voice rate in the scratch
    /// rows. That is the current block, or an earlier one as it would have been with the current parameters.
    fn render_block<I: Isa<Width = W>>(
        &mut self,
        isa: I,
        job: &Job<'_>,
        lane: usize,
        blocks_ago: usize,
        scratch: &mut TimeScratch<W>,
    ) {
        let VoiceRate { rate, is_wide, .. } = self.reduced_rates[0].voices[lane];
        let sampling = Sampling {
            stride: 1 << rate.halvings,
            lead: rate.delay() as i32 - (blocks_ago * CONTROL_BLOCK) as i32,
            is_frozen: blocks_ago > 0,
        };
        let job = Job { lanes: 1 << lane, samples: 0..CONTROL_BLOCK >> rate.halvings, sampling, ..*job };
        self.render_rows(isa, &job, scratch);
        if !is_wide {
            scratch.rows[1][lane] = Row::default();
        }
        if rate.halvings == 0 {
            return;
        }
        let channels = self.reduced_rates[0].voices[lane].upsamplers.iter_mut().zip(&mut scratch.rows);
        isa.enter(inlined!(|| {
            for ([first, second], rows) in channels.take(if is_wide { 2 } else { 1 }) {
                let mut last_filter = rate.filter;
                if rate.halvings == 2 {
                    first.process::<I, { CONTROL_BLOCK / 4 }>(isa, rate.filter, &mut rows[lane]);
                    last_filter = HalfBand::Short;
                }
                second.process::<I, { CONTROL_BLOCK / 2 }>(isa, last_filter, &mut rows[lane]);
            }
        }));
    }
}

/// Turns `new` into a crossfade from `old` to it, over one block.
#[inline(always)]
fn fade_in<I: Isa>(isa: I, old: &Row, new: &mut Row) {
    for at in vector_starts::<I>(&(0..CONTROL_BLOCK)) {
        let progress = smoothstep(isa.count_from(at) * (1.0 / CONTROL_BLOCK as f32));
        isa.load(&old.0[at..]).lerp(isa.load(&new.0[at..]), progress).store(&mut new.0[at..]);
    }
}
