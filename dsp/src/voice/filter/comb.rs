//! A feedback comb, on a delay line for each voice and channel.

use super::Io;
use crate::grid::{Ramp, each, time_of};
use crate::lanes::math::ease;
use crate::lanes::{Bits, Float, Isa, Lanes, Width, lanes_in};
use crate::voice::{Control, line_stride};

/// The interpolator reads two ticks ahead of the delay.
const SHORTEST: f32 = 3.0;
/// In seconds.
const ONSET: f32 = 0.004;

/// The delay that a line of `length` can give.
#[inline(always)]
pub(super) fn reachable<F: Float>(delay: F, length: usize) -> F {
    F::select(delay.like(SHORTEST).below(delay), delay, delay.like(SHORTEST))
        .lesser(delay.like(length as f32 - SHORTEST))
}

/// A compromise between equal peaks and equal loudness as the feedback rises.
#[inline(always)]
pub(super) fn input_gain<F: Float>(feedback: F) -> F {
    feedback.magnitude().taken_from(1.0).root()
}

/// The Catmull-Rom spline, `t` of the way from the second point to the third. It never amplifies.
#[inline(always)]
pub(super) fn catmull_rom<F: Float>([a, b, c, d]: [F; 4], t: F) -> F {
    let cubic = (b - c) * 3.0 + (d - a);
    b + t * 0.5 * (c - a + t * ((a + c - b - b - cubic) + t * cubic))
}

#[derive(Clone, Copy, Default)]
pub(super) struct Comb<W: Width> {
    delay: Ramp<W>,
    feedback: Ramp<W>,
    gain: Ramp<W>,
    /// From 0 to 1: the input fades in on a note already sounding, or its edge would echo.
    onset: Lanes<W>,
    /// Where the next tick is written.
    head: usize,
}

impl<W: Width> Comb<W> {
    /// `lines` holds the left channel's line for each lane, then the right's.
    #[inline(always)]
    pub fn control<I: Isa<Width = W>>(
        &mut self,
        isa: I,
        control: &Control<'_, W>,
        delay: I::F,
        feedback: I::F,
        lines: &mut [f32],
    ) {
        let (pass, length) = (&control.pass, control.line);
        for lane in lanes_in::<W>(pass.started) {
            lines
                .chunks_exact_mut(line_stride(length))
                .skip(lane)
                .step_by(W::LANES)
                .for_each(|line| line.fill(0.0));
            self.onset[lane] = if control.resumed { 0.0 } else { 1.0 };
        }
        if pass.advance {
            (isa.load(&self.onset) + control.timing.step() / ONSET)
                .lesser(isa.splat(1.0))
                .store(&mut self.onset);
        }
        self.delay.aim(isa, pass, reachable(delay, length));
        self.feedback.aim(isa, pass, feedback);
        self.gain.aim(isa, pass, input_gain(feedback) * ease(isa.load(&self.onset)));
    }

    #[inline(always)]
    pub fn process<I: Isa<Width = W>>(
        &mut self,
        isa: I,
        io: &mut Io<'_, W>,
        lines: &mut [f32],
        length: usize,
    ) {
        let (delay, feedback, gain) = (self.delay.line(isa), self.feedback.line(isa), self.gain.line(isa));
        let (stride, mask) = (line_stride(length), length.wrapping_sub(1));
        let starts = (isa.count_from(0) * stride as f32).to_signed();
        for (channel, lines) in io.channels.iter_mut().zip(lines.chunks_exact_mut(stride * W::LANES)) {
            for (tick, head) in each(&io.ticks).zip(self.head..) {
                let (time, head) = (time_of(isa, tick), head & mask);
                let delay = match io.sweep {
                    Some(sweep) => reachable(delay.at(time) / isa.load(&sweep[tick]), length),
                    None => delay.at(time),
                };
                let whole = delay.to_signed();
                let oldest =
                    isa.splat_bits((head + length - 2) as u32).minus(whole) & isa.splat_bits(mask as u32);
                let echo = catmull_rom(
                    isa.gather4(lines, starts.plus(oldest)),
                    (delay - whole.signed_to_float()).taken_from(1.0),
                );
                let mut output = Lanes::<W>::default();
                (isa.load(&channel[tick]) * gain.at(time) + echo * feedback.at(time))
                    .settled()
                    .store(&mut output);
                for (line, &sample) in lines.chunks_exact_mut(stride).zip(output.iter()) {
                    // The start is repeated after the end, so that four in a row never wrap.
                    line[head] = sample;
                    line[if head < 3 { length + head } else { head }] = sample;
                }
                channel[tick] = output;
            }
        }
        self.head = (self.head + io.ticks.len()) & mask;
    }
}
