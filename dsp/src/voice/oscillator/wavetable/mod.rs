//! The wavetable source: its state and its control-rate update.
//!
//! These kernels render it:
//!
//! | kernel | SIMD lanes hold | used for |
//! |---|---|---|
//! | `operator` | samples or voices | a single sine, which needs no table |
//! | `over_time` | samples of one voice | nearly everything else on the desktop |
//! | `over_voices` | voices | feedback loops, the moment of a sync reset, and FM in a full group of thin voices |
//! | `scalar` | one sample | an unmodulated table on a microcontroller |

mod hard_sync;
mod mipmap;
mod operator;
mod over_time;
mod over_voices;
mod scalar;
mod unison;

use hard_sync::SyncDetector;
use mipmap::MipSelector;
pub(crate) use operator::{OperatorVoice, SelfFeedback};
use over_time::ReducedRates;
pub(super) use over_time::TimeScratch;
use unison::UnisonPosition;

use super::{Inputs, Output, PlayRequest, Written, warp};
use crate::assets::Table;
use crate::param::{OscKey, Values, Warp};
use crate::primitives::{CONTROL_BLOCK, SampleRange, VoiceBlock, VoiceRamp, random};
use crate::simd::math::{CYCLE, cycles_to_phase, exp2};
use crate::simd::{Bits, Float, Isa, Lanes, Width, inlined, lanes_in};
use crate::storage::{Array, Count};
use crate::voice::ControlContext;

/// The triangular numbers `n × (n - 1) / 2`. If a phase increment grows by 1 in each sample, this is the
/// extra phase after `n` samples. It gives the phase at any sample of a pitch ramp in closed form.
const TRIANGULAR: [u32; CONTROL_BLOCK + 1] = {
    let mut sums = [0; CONTROL_BLOCK + 1];
    let mut n = 1;
    while n <= CONTROL_BLOCK {
        sums[n] = sums[n - 1] + n as u32 - 1;
        n += 1;
    }
    sums
};

/// One unison copy, for every voice of a group.
#[derive(Clone, Copy, Default)]
struct UnisonCopy<W: Width> {
    /// The phase at the first sample of the control block.
    phase: Lanes<W, u32>,
    /// The phase increment at that sample.
    increment: Lanes<W, u32>,
    /// How much the increment grows in each sample.
    slope: Lanes<W, u32>,
    /// Its frequency relative to the oscillator's. The last copy has the highest.
    ratio: Lanes<W>,
    /// In cycles per sample.
    frequency: VoiceRamp<W>,
    /// Its gain in the mid channel.
    gain: VoiceRamp<W>,
    /// Its gain in the side channel.
    side: VoiceRamp<W>,
    /// How far the last sync set the phase back.
    sync_jump: Lanes<W, u32>,
    /// The previous sample, before the warp shaped its value.
    last: Lanes<W>,
}

/// The wavetable source of one oscillator of a voice group. `U` is the most unison copies.
pub(super) struct Wavetable<W: Width, U: Count> {
    copies: Array<U, UnisonCopy<W>>,
    /// The number of copies being rendered, including any that is ramping out.
    count: usize,
    /// The number of copies that the unison parameter asks for.
    wanted: usize,
    /// Whether all the copies' gains are constant in this block, so that they need no ramping.
    gains_are_flat: bool,
    mips: MipSelector<W>,
    /// The wavetable position, in frames.
    frame: VoiceRamp<W>,
    warp: Warp,
    warp_strength: VoiceRamp<W>,
    sync: SyncDetector<W>,
    /// The phase parameter, in cycles.
    start_phase: VoiceRamp<W>,
    /// The part of every copy's increment that comes from a change of the phase parameter.
    phase_knob_increment: Lanes<W, u32>,
    /// Present if the table is a plain sine, which SIMD kernels compute rather than read.
    sine_amplitude: Option<f32>,
    /// Scalar profiles, which never oversample, leave this out.
    reduced_rates: Array<W::IfSimd, ReducedRates<W>>,
}

impl<W: Width, U: Count> Wavetable<W, U> {
    pub fn new() -> Self {
        Self {
            copies: U::array(|_| UnisonCopy::default()),
            count: 0,
            wanted: 0,
            gains_are_flat: false,
            mips: MipSelector::default(),
            frame: VoiceRamp::default(),
            warp: Warp::Off,
            warp_strength: VoiceRamp::default(),
            sync: SyncDetector::default(),
            start_phase: VoiceRamp::default(),
            phase_knob_increment: Default::default(),
            sine_amplitude: None,
            reduced_rates: W::IfSimd::array(|_| ReducedRates::default()),
        }
    }

    /// Updates whatever depends on a parameter that has changed. `frequency` is in cycles per sample.
    #[inline(always)]
    pub fn control<I>(
        &mut self,
        isa: I,
        values: &Values<'_, OscKey, W>,
        control: &ControlContext<'_, W>,
        table: &Table<'_>,
        frequency: I::F,
        frequency_changed: bool,
    ) where
        I: Isa<Width = W>,
    {
        let pass = &control.pass;
        let unison_changed =
            pass.needs_update(values, [OscKey::Unison, OscKey::Detune, OscKey::Blend, OscKey::Width]);
        if unison_changed {
            isa.enter(inlined!(|| self.update_unison(isa, values, control, frequency)));
        }
        let increments_changed = frequency_changed || unison_changed || values.any_changed([OscKey::Phase]);
        if increments_changed {
            self.tune(isa, values, control, frequency);
        }
        if increments_changed || values.any_changed([OscKey::WarpAmount]) || I::CUBIC && self.mips.is_settling
        {
            self.update_warp_and_mips(isa, values, control, table);
        }
        if let Some(rates) = self.reduced_rates.first_mut() {
            if pass.is_regular {
                rates.start_block();
            } else {
                rates.restart(pass.snapped);
                self.sine_amplitude = operator::sine_amplitude(table);
            }
        }
        if pass.needs_update(values, [OscKey::Position, OscKey::Stepped]) {
            let frame = values.vector(isa, OscKey::Position) * (table.frames() - 1) as f32;
            self.frame.set_target(
                isa,
                pass,
                if values.is_on(OscKey::Stepped) { frame.round() } else { frame },
            );
        }
        for lane in lanes_in::<W>(pass.started) {
            self.start_lane(values, control, lane);
            self.sync.start(lane);
        }
    }

    /// Sets each copy's detune ratio and gains. The gains are normalised, so that the whole stack has the
    /// power of one copy.
    #[inline(always)]
    fn update_unison<I: Isa<Width = W>>(
        &mut self,
        isa: I,
        values: &Values<'_, OscKey, W>,
        control: &ControlContext<'_, W>,
        frequency: I::F,
    ) {
        let pass = &control.pass;
        let unison = Float::min(values.unmodulated(OscKey::Unison), U::N as f32);
        let detune = values.vector(isa, OscKey::Detune) * (1.0 / 1200.0);
        let blend = values.vector(isa, OscKey::Blend);
        let width = values.vector(isa, OscKey::Width);
        // A copy that has just been removed is rendered for one more block, while its gain ramps to zero.
        let wanted = unison as usize + usize::from(unison > (unison as usize) as f32);
        let previous_count = self.count;
        let all_lanes_snap = pass.snapped == pass.live;
        self.count = wanted.max(if pass.is_regular {
            self.wanted
        } else if all_lanes_snap {
            0
        } else {
            previous_count
        });
        self.wanted = wanted;

        let gains = inlined!(|position: UnisonPosition| {
            let gain = blend * position.outer + position.middle;
            (gain, gain * width * position.pan)
        });
        let mut power = isa.splat(0.0);
        for index in 0..self.count {
            let (gain, side) = gains(UnisonPosition::of(index, unison));
            power += gain * gain + side * side;
        }
        let scale = power.max(isa.splat(0.25)).sqrt().recip();
        self.gains_are_flat = true;
        for (index, copy) in self.copies.iter_mut().enumerate().take(self.count) {
            let position = UnisonPosition::of(index, unison);
            let ratio = exp2(detune * position.pitch);
            let (gain, side) = gains(position);
            if index >= previous_count {
                copy.join(isa, control, index, frequency * ratio);
            }
            pass.write(isa, &mut copy.ratio, ratio);
            copy.gain.set_target(isa, pass, gain * scale);
            copy.side.set_target(isa, pass, side * scale);
            self.gains_are_flat &= copy.gain.is_flat() && copy.side.is_flat();
        }
    }

    /// Sets each copy's phase increment.
    #[inline(always)]
    fn tune<I: Isa<Width = W>>(
        &mut self,
        isa: I,
        values: &Values<'_, OscKey, W>,
        control: &ControlContext<'_, W>,
        frequency: I::F,
    ) {
        // Converting at half scale, and doubling afterwards, lets frequencies of up to one cycle per sample
        // fit a signed integer.
        const HALF: f32 = CYCLE / 2.0;
        let pass = &control.pass;
        self.start_phase.set_target(isa, pass, values.vector(isa, OscKey::Phase));
        // A change of the phase parameter is spread over the block, as a small change in frequency.
        let phase_shift = (self.start_phase.delta(isa) * (CYCLE / CONTROL_BLOCK as f32)).truncate_to_int();
        if W::LANES > 1 {
            phase_shift.store(&mut self.phase_knob_increment);
        }
        for copy in self.copies.iter_mut().take(self.count) {
            copy.frequency.set_target(isa, pass, (frequency * isa.load(&copy.ratio)).min(isa.splat(0.99)));
            ((isa.load(&copy.frequency.from) * HALF).truncate_to_int() << 1)
                .wrapping_add(phase_shift)
                .store(&mut copy.increment);
            (copy.frequency.delta(isa) * (CYCLE / CONTROL_BLOCK as f32))
                .truncate_to_int()
                .store(&mut copy.slope);
        }
    }

    /// Sets the warp's strength, and selects the mip level for the highest copy as the warp speeds it up.
    #[inline(always)]
    fn update_warp_and_mips<I: Isa<Width = W>>(
        &mut self,
        isa: I,
        values: &Values<'_, OscKey, W>,
        control: &ControlContext<'_, W>,
        table: &Table<'_>,
    ) {
        let pass = &control.pass;
        let Some(highest_copy) = self.copies.get(self.count.saturating_sub(1)) else { return };
        let mut highest = isa.load(&highest_copy.frequency.to);
        self.warp = values.choice(OscKey::Warp);
        if self.warp != Warp::Off {
            self.warp_strength.set_target(
                isa,
                pass,
                warp::strength(self.warp, values.vector(isa, OscKey::WarpAmount)),
            );
            highest *= warp::bandwidth_factor(self.warp, isa.load(&self.warp_strength.to), control.timing);
        }
        self.mips.control(isa, control, table, highest, self.warp != Warp::Off);
    }

    /// Sets the copies' start phases for a new note.
    fn start_lane(&mut self, values: &Values<'_, OscKey, W>, control: &ControlContext<'_, W>, lane: usize) {
        let seed = control.seeds[lane];
        let n = control.pass.offset as u32;
        let common =
            values.lane(OscKey::Phase, lane) + values.lane(OscKey::RandomPhase, lane) * seed.to_fraction();
        for (index, copy) in self.copies.iter_mut().enumerate().take(self.count) {
            let own = if index == 0 {
                0.0
            } else {
                values.lane(OscKey::Scatter, lane) * random::derive(seed, index).to_fraction()
            };
            copy.last[lane] = 0.0;
            // The stored phase is for the block's first sample, so it is wound back from the sample at which
            // the note starts.
            copy.phase[lane] =
                cycles_to_phase(common + own).wrapping_sub(copy.increment[lane].wrapping_mul(n));
        }
    }

    /// Whether the cycle is distorted or cut short, so that the output can have a DC offset.
    #[inline(always)]
    pub fn is_warped_or_synced(&self, inputs: &Inputs<'_, W>) -> bool {
        self.warp != Warp::Off || inputs.sync.is_some()
    }

    /// Renders with the cheapest kernel that supports the current settings.
    #[inline(always)]
    pub fn play<I>(
        &mut self,
        isa: I,
        table: &Table<'_>,
        request: &PlayRequest<'_, W>,
        output: &mut Output<'_, W>,
    ) -> Written
    where
        I: Isa<Width = W>,
    {
        let PlayRequest { inputs, samples, .. } = request;
        let mut written = Written::mid_side_if(self.count > 1);
        let morphs = table.frames() > 1;
        if const { W::LANES > 1 } && self.is_cheaper_over_time(request) {
            match inputs.sync {
                Some(sync) => self.play_synced(isa, table, request, sync, output),
                None => written = self.run_over_time(isa, table, request, samples, output),
            }
        } else if self.is_warped_or_synced(inputs) {
            self.run_warped(isa, table, request, samples, output);
        } else if const { W::LANES == 1 }
            && !inputs.move_phase()
            && self.gains_are_flat
            && self.frame.is_flat()
            && self.mips.is_slow()
        {
            written = if output.left.is_some() { Written::LeftAndRight } else { written };
            match morphs {
                true => isa.enter(inlined!(|| self.play_scalar::<I, true>(isa, table, samples, output))),
                false => isa.enter(inlined!(|| self.play_scalar::<I, false>(isa, table, samples, output))),
            }
        } else if morphs {
            isa.enter(inlined!(|| self.play_modulated::<I, true>(isa, table, inputs, samples, output)));
        } else {
            isa.enter(inlined!(|| self.play_modulated::<I, false>(isa, table, inputs, samples, output)));
        }
        self.finish(isa, samples);
        written
    }

    /// Whether vectorising over time is possible, and beats a kernel that pays for every lane of the group.
    #[inline(always)]
    fn is_cheaper_over_time(&self, request: &PlayRequest<'_, W>) -> bool {
        let inputs = &request.inputs;
        let voices = request.live.count_ones() as usize;
        if inputs.in_feedback_loop {
            false
        } else if inputs.sync.is_some() {
            // Each voice's resets interrupt all the others.
            voices <= W::LANES / 2
        } else if inputs.move_phase() && self.warp == Warp::Off && self.sine_amplitude.is_none() {
            // Transposing the modulation and the output costs a voice about as much as one more copy.
            voices * (self.count + 1) < W::LANES * self.count
        } else {
            true
        }
    }

    /// Renders with a sync input. Most of the time no voice is in a reset, and those stretches are vectorised over
    /// time. The few samples of each reset's crossfade go to the general kernel.
    #[inline(always)]
    fn play_synced<I: Isa<Width = W>>(
        &mut self,
        isa: I,
        table: &Table<'_>,
        request: &PlayRequest<'_, W>,
        sync: &VoiceBlock<W>,
        output: &mut Output<'_, W>,
    ) {
        let mut flags = Lanes::<W>::default();
        lanes_in::<W>(request.live).for_each(|lane| flags[lane] = 1.0);
        let live = isa.splat(0.0).less_than(isa.load(&flags));
        let end = request.samples.end.min(CONTROL_BLOCK);
        let mut n = request.samples.start;
        while n < end {
            let start = n;
            while n < end && !self.sync.is_busy(isa, isa.load(&sync[n]), live) {
                self.sync.skip::<I>(isa.load(&sync[n]));
                n += 1;
            }
            if n > start {
                self.run_over_time(isa, table, request, &(start..n), output);
            } else {
                self.run_warped(isa, table, request, &(n..n + 1), output);
                n += 1;
            }
        }
    }

    /// This and `run_warped` are not inlined, so that their kernels are compiled only once.
    fn run_over_time<I: Isa<Width = W>>(
        &mut self,
        isa: I,
        table: &Table<'_>,
        request: &PlayRequest<'_, W>,
        samples: &SampleRange,
        output: &mut Output<'_, W>,
    ) -> Written {
        isa.enter(inlined!(|| self.play_over_time(isa, table, request, samples, output)))
    }

    fn run_warped<I: Isa<Width = W>>(
        &mut self,
        isa: I,
        table: &Table<'_>,
        request: &PlayRequest<'_, W>,
        samples: &SampleRange,
        output: &mut Output<'_, W>,
    ) {
        let fade_samples = request.timing.sync_fade_samples;
        isa.enter(inlined!(|| self.play_warped(isa, table, &request.inputs, samples, fade_samples, output)));
    }

    /// If `samples` end the control block, moves every copy's phase on to the start of the next.
    #[inline(always)]
    pub fn finish<I: Isa<Width = W>>(&mut self, isa: I, samples: &SampleRange) {
        if samples.end == CONTROL_BLOCK {
            for copy in self.copies.iter_mut().take(self.count) {
                copy.phase_at(isa, CONTROL_BLOCK).store(&mut copy.phase);
            }
        }
    }
}

impl<W: Width> UnisonCopy<W> {
    /// Starts a new copy at zero gain and a random phase, in voices that may already be sounding.
    #[inline(always)]
    fn join<I: Isa<Width = W>>(
        &mut self,
        isa: I,
        control: &ControlContext<'_, W>,
        index: usize,
        frequency: I::F,
    ) {
        *self = Self::default();
        random::hash(isa.load_bits(&control.seeds).wrapping_add(isa.splat_bits(index as u32)))
            .store(&mut self.phase);
        frequency.min(isa.splat(0.99)).store(&mut self.frequency.from);
        self.frequency.to = self.frequency.from;
    }

    /// The phase at sample `n` of the block, without modulation.
    #[inline(always)]
    pub fn phase_at<I: Isa<Width = W>>(&self, isa: I, n: usize) -> I::U {
        let moved = isa.load_bits(&self.increment).wrapping_mul(isa.splat_bits(n as u32));
        isa.load_bits(&self.phase)
            .wrapping_add(moved)
            .wrapping_add(isa.load_bits(&self.slope).wrapping_mul(isa.splat_bits(TRIANGULAR[n])))
    }
}
