//! The FM operator: a wavetable oscillator that plays one sine, with no unison or warp.
//!
//! A sine has no harmonics to band-limit, so it is computed by a polynomial, without a table or mipmaps. The
//! kernel can also feed the operator back into its own phase, so that such a loop need not be rendered a sample
//! at a time by the voice.

use super::over_voices::phase_input;
use super::{TRIANGULAR, Wavetable};
use crate::assets::Table;
use crate::primitives::{
    Line, Row, SampleRange, VoiceBlock, VoiceRamp, b_spline_times_6, indices, splat_index, vector_starts,
};
use crate::simd::math::{CYCLE, scaled_sine};
use crate::simd::{Bits, Float, Isa, Lanes, Width, inlined};
use crate::storage::Count;
use crate::voice::oscillator::PlayRequest;
use crate::voice::signal::limit_feedback;

/// An operator's feedback into its own phase.
pub(crate) struct SelfFeedback<W: Width> {
    /// The phase shift in cycles for an output of 1.
    amount: VoiceRamp<W>,
    /// The operator's output on the sample before the first one to be rendered.
    previous: Lanes<W>,
}

impl<W: Width> SelfFeedback<W> {
    /// Feedback with an amount of zero.
    #[inline(always)]
    pub fn after(previous: Lanes<W>) -> Self {
        Self { amount: VoiceRamp::default(), previous }
    }

    /// Adds the amount of one pipe.
    #[inline(always)]
    pub fn add_amount<I: Isa<Width = W>>(&mut self, isa: I, amount: &VoiceRamp<W>) {
        (isa.load(&self.amount.from) + isa.load(&amount.from)).store(&mut self.amount.from);
        (isa.load(&self.amount.to) + isa.load(&amount.to)).store(&mut self.amount.to);
    }
}

/// The amplitude of a table that is nothing but a sine that starts at zero. It is negative for an inverted one.
pub(super) fn sine_amplitude(table: &Table<'_>) -> Option<f32> {
    let [level] = table.levels() else { return None };
    if table.frames() != 1 || level.harmonics != 1 {
        return None;
    }
    let at_quarter = |quarter: usize| {
        let index = level.offset as usize + (quarter << (level.bits - 2));
        Some(b_spline_times_6(*table.coefficients().get(index..)?.first_chunk::<4>()?, 0.0))
    };
    let amplitude = at_quarter(1)?;
    let starts_at_zero = at_quarter(0)?.abs() + at_quarter(2)?.abs() <= 1e-5 * amplitude.abs();
    starts_at_zero.then_some(amplitude)
}

/// An integer phase in cycles, from -0.5 to 0.5.
#[inline(always)]
pub(super) fn signed_cycles<B: Bits>(phase: B) -> B::Float {
    phase.signed_to_float() * (1.0 / CYCLE)
}

impl<W: Width, U: Count> Wavetable<W, U> {
    /// Whether [`play_operator`](Self::play_operator) can render it, provided that it has no sync input.
    #[inline(always)]
    pub fn is_sine_operator(&self) -> bool {
        self.sine_amplitude.is_some() && self.count == 1 && self.warp == crate::param::Warp::Off
    }

    /// The operator's gain in every voice. The mip weight fades the sine out as it rises past the top of the band.
    #[inline(always)]
    fn operator_gain<I: Isa<Width = W>>(&self, isa: I, level: &VoiceRamp<W>) -> Line<I::F> {
        let weight = &self.mips.weights[0];
        let amplitude = self.sine_amplitude.unwrap_or(0.0);
        Line::between(
            isa.load(&level.from) * isa.load(&weight.from) * amplitude,
            isa.load(&level.to) * isa.load(&weight.to) * amplitude,
        )
    }

    /// One voice of the operator, scaled by the oscillator's `level`.
    #[inline(always)]
    pub fn operator_voice(&self, level: &VoiceRamp<W>, lane: usize) -> Option<OperatorVoice> {
        let copy = self.copies.first()?;
        let weight = &self.mips.weights[0];
        let amplitude = self.sine_amplitude?;
        Some(OperatorVoice {
            phase: copy.phase[lane],
            increment: copy.increment[lane],
            slope: copy.slope[lane],
            gain: [
                level.from[lane] * weight.from[lane] * amplitude,
                level.to[lane] * weight.to[lane] * amplitude,
            ],
        })
    }

    /// Renders every voice of the operator, one in each lane, scaled by the oscillator's `level`.
    #[inline(always)]
    pub fn play_operator<I: Isa<Width = W>>(
        &mut self,
        isa: I,
        request: &PlayRequest<'_, W>,
        level: &VoiceRamp<W>,
        output: &mut VoiceBlock<W>,
    ) {
        let gain = self.operator_gain(isa, level);
        let PlayRequest { inputs, samples, .. } = request;
        let copy = &mut self.copies[0];
        let slope = isa.load_bits(&copy.slope);
        let mut phase = copy.phase_at(isa, samples.start);
        let mut increment = isa
            .load_bits(&copy.increment)
            .wrapping_add(slope.wrapping_mul(isa.splat_bits(samples.start as u32)));
        // `drift` accumulates the phase that frequency modulation adds.
        let mut drift = isa.splat_bits(0);
        let mut next_cycles = inlined!(|n: usize| {
            let mut cycles = signed_cycles(phase.wrapping_add(drift));
            if let Some(modulation) = inputs.phase {
                cycles += isa.load(&modulation[n]).sanitize();
            }
            phase = phase.wrapping_add(increment);
            increment = increment.wrapping_add(slope);
            drift = drift.wrapping_add(phase_input(isa, inputs.frequency, n));
            cycles
        });
        if let Some(feedback) = &inputs.self_feedback {
            let amount = feedback.amount.line(isa);
            let mut previous = isa.load(&feedback.previous);
            for n in indices(samples) {
                let time = splat_index(isa, n);
                previous = scaled_sine(next_cycles(n) + previous * amount.at(time), gain.at(time));
                previous.store(&mut output[n]);
                previous = limit_quickly(previous);
            }
        } else {
            for n in indices(samples) {
                scaled_sine(next_cycles(n), gain.at(splat_index(isa, n))).store(&mut output[n]);
            }
        }
        isa.load_bits(&copy.phase).wrapping_add(drift).store(&mut copy.phase);
        self.finish(isa, samples);
    }
}

/// One voice of an operator during one control block, for rendering it over time.
pub(crate) struct OperatorVoice {
    phase: u32,
    increment: u32,
    slope: u32,
    /// At the start and the end of the block.
    gain: [f32; 2],
}

impl OperatorVoice {
    /// The modulated phase in cycles, for the vector of samples from `at`.
    #[inline(always)]
    fn cycles<I: Isa>(&self, isa: I, modulation: &Row, at: usize) -> I::F {
        let phase = (isa.count_from(at).truncate_to_int().wrapping_mul(isa.splat_bits(self.increment)))
            .wrapping_add(isa.load_bits(&TRIANGULAR[at..]).wrapping_mul(isa.splat_bits(self.slope)))
            .wrapping_add(isa.splat_bits(self.phase));
        signed_cycles(phase) + isa.load(&modulation.0[at..])
    }

    /// Renders it with a phase `modulation` in cycles.
    #[inline(always)]
    pub fn render<I: Isa>(&self, isa: I, modulation: &Row, samples: &SampleRange, output: &mut Row) {
        let gain = Line::between(isa.splat(self.gain[0]), isa.splat(self.gain[1]));
        for at in vector_starts::<I>(samples) {
            scaled_sine(self.cycles(isa, modulation, at), gain.at(isa.count_from(at)))
                .store(&mut output.0[at..]);
        }
    }

    /// Also adds its `previous` sample to its phase, scaled by an `amount` that ramps across the block.
    #[inline(always)]
    pub fn render_with_feedback<I: Isa>(
        &self,
        isa: I,
        modulation: &Row,
        amount: [f32; 2],
        previous: &mut f32,
        samples: &SampleRange,
        output: &mut Row,
    ) {
        // All that does not depend on the previous sample is vectorised first.
        let [gain, amount] = [self.gain, amount]
            .map(inlined!(|[from, to]: [f32; 2]| Line::between(isa.splat(from), isa.splat(to))));
        let mut gains = Row::default();
        let mut amounts = Row::default();
        for at in vector_starts::<I>(samples) {
            self.cycles(isa, modulation, at).store(&mut output.0[at..]);
            gain.at(isa.count_from(at)).store(&mut gains.0[at..]);
            amount.at(isa.count_from(at)).store(&mut amounts.0[at..]);
        }
        let mut sample = *previous;
        for n in indices(samples) {
            output.0[n] = scaled_sine(output.0[n] + sample * amounts.0[n], gains.0[n]);
            sample = limit_quickly(output.0[n]);
        }
        *previous = sample;
    }
}

/// [`limit_feedback`] for a finite signal. That leaves anything up to 1 as it is, and a branch keeps it off the
/// loop's critical path.
#[inline(always)]
fn limit_quickly<F: Float>(signal: F) -> F {
    if F::any(signal.splat(1.0).less_than(signal.abs())) {
        core::hint::cold_path();
        return limit_feedback(signal);
    }
    signal
}
