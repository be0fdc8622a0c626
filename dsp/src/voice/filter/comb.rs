//! A feedback comb filter with a fractional delay. Each voice and channel has its own delay line.

use super::FilterIo;
use crate::primitives::{VoiceRamp, catmull_rom, indices, splat_index};
use crate::simd::math::smoothstep;
use crate::simd::{Bits, Float, Isa, Lanes, Width, lanes_in};
use crate::voice::{ControlContext, line_stride};

/// In samples. The interpolator reads two samples newer than the delay, and those must already have been
/// written.
const MIN_DELAY: f32 = 3.0;
/// The length of the input's fade-in.
const ONSET_SECONDS: f32 = 0.004;

/// Clamps a delay, in samples, to what a line of `length` can provide. NaN gives the minimum.
#[inline(always)]
pub(super) fn clamp_delay<F: Float>(delay: F, length: usize) -> F {
    F::select(delay.splat(MIN_DELAY).less_than(delay), delay, delay.splat(MIN_DELAY))
        .min(delay.splat(length as f32 - MIN_DELAY))
}

/// The input gain that compensates for feedback: a compromise between constant peak gain and constant
/// loudness.
#[inline(always)]
pub(super) fn input_gain<F: Float>(feedback: F) -> F {
    feedback.abs().one_minus().sqrt()
}

/// The comb filter of one voice group.
#[derive(Clone, Copy, Default)]
pub(super) struct Comb<W: Width> {
    /// In samples.
    delay: VoiceRamp<W>,
    feedback: VoiceRamp<W>,
    gain: VoiceRamp<W>,
    /// The input's fade-in, from 0 to 1. When the comb is switched in under a sounding note, a sudden start
    /// would echo as a series of clicks.
    onset: Lanes<W>,
    /// The index at which the next sample is written.
    head: usize,
}

impl<W: Width> Comb<W> {
    /// `lines` holds the left channel's line for each lane, then the right's.
    #[inline(always)]
    pub fn control<I: Isa<Width = W>>(
        &mut self,
        isa: I,
        control: &ControlContext<'_, W>,
        delay: I::F,
        feedback: I::F,
        lines: &mut [f32],
    ) {
        let pass = &control.pass;
        let length = control.line_length;
        for lane in lanes_in::<W>(pass.started) {
            lines
                .chunks_exact_mut(line_stride(length))
                .skip(lane)
                .step_by(W::LANES)
                .for_each(|line| line.fill(0.0));
            self.onset[lane] = if control.mid_note { 0.0 } else { 1.0 };
        }
        if pass.is_regular {
            (isa.load(&self.onset) + control.timing.block_seconds() / ONSET_SECONDS)
                .min(isa.splat(1.0))
                .store(&mut self.onset);
        }
        self.delay.set_target(isa, pass, clamp_delay(delay, length));
        self.feedback.set_target(isa, pass, feedback);
        self.gain.set_target(isa, pass, input_gain(feedback) * smoothstep(isa.load(&self.onset)));
    }

    #[inline(always)]
    pub fn process<I: Isa<Width = W>>(
        &mut self,
        isa: I,
        io: &mut FilterIo<'_, W>,
        lines: &mut [f32],
        length: usize,
    ) {
        let delay = self.delay.line(isa);
        let feedback = self.feedback.line(isa);
        let gain = self.gain.line(isa);
        let stride = line_stride(length);
        let mask = length.wrapping_sub(1);
        let starts = (isa.count_from(0) * stride as f32).truncate_to_int();
        for (channel, lines) in io.channels.iter_mut().zip(lines.chunks_exact_mut(stride * W::LANES)) {
            for (n, head) in indices(&io.samples).zip(self.head..) {
                let time = splat_index(isa, n);
                let head = head & mask;
                let delay = match io.cutoff_mod {
                    Some(sweep) => clamp_delay(delay.at(time) / isa.load(&sweep[n]), length),
                    None => delay.at(time),
                };
                let whole = delay.truncate_to_int();
                let oldest = isa.splat_bits((head + length - 2) as u32).wrapping_sub(whole)
                    & isa.splat_bits(mask as u32);
                let echo = catmull_rom(
                    isa.gather4(lines, starts.wrapping_add(oldest)),
                    (delay - whole.signed_to_float()).one_minus(),
                );
                let mut output = Lanes::<W>::default();
                (isa.load(&channel[n]) * gain.at(time) + echo * feedback.at(time))
                    .sanitize_and_flush()
                    .store(&mut output);
                for (line, &sample) in lines.chunks_exact_mut(stride).zip(output.iter()) {
                    // The first three samples are mirrored after the end, so that a four-point read never has
                    // to wrap.
                    line[head] = sample;
                    line[if head < 3 { length + head } else { head }] = sample;
                }
                channel[n] = output;
            }
        }
        self.head = (self.head + io.samples.len()) & mask;
    }
}
