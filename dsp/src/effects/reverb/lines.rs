//! The reverb's delay lines, with their modulation and loss. Each line is one lane.

use super::design::{Design, LARGEST, LINES};
use super::loss::Loss;
use crate::effects::effect::Controls;
use crate::effects::parts::{Arena, Block, Crossfade, Ramp, Ring, STEP, Span, flushed};
use crate::lanes::math::{phase_of, sine};
use crate::lanes::{Bits, Float, Isa, Width, inlined};
use crate::random;

/// The range of the lines' modulation rates.
const SLOWEST_HERTZ: f32 = 0.31;
const FASTEST_HERTZ: f32 = 1.13;
/// The time for the modulation's depth to cross its range.
const SWING_SECONDS: f32 = 0.3;

pub struct Lines {
    rings: [Ring; LINES],
    /// The most that any design swings, in samples.
    most_swing: f32,
    swing: Ramp,
    phases: [u32; LINES],
    increments: [u32; LINES],
    /// The last outputs of the interpolators and of the low-passes.
    interpolated: [f32; LINES],
    damped: [f32; LINES],
}

impl Lines {
    pub fn new(sample_rate: f32, arena: &mut Arena) -> Self {
        let most_swing = Design::most(|design| design.swing) * sample_rate;
        let longest =
            |line: usize| Design::most(|design| design.lengths[line]) * LARGEST * sample_rate + most_swing;
        // A stride of seven keeps the rates in no order of the lengths.
        let hertz =
            |line: usize| SLOWEST_HERTZ.toward(FASTEST_HERTZ, (line * 7 % LINES) as f32 / LINES as f32);
        Self {
            rings: core::array::from_fn(|line| arena.ring(longest(line) as usize + 2 * STEP)),
            most_swing,
            swing: Ramp::default(),
            phases: core::array::from_fn(|line| random::hash(line as u32)),
            increments: core::array::from_fn(|line| phase_of(hertz(line) * STEP as f32 / sample_rate)),
            interpolated: [0.0; LINES],
            damped: [0.0; LINES],
        }
    }

    pub fn clear(&mut self) {
        self.rings.iter_mut().for_each(Ring::clear);
        (self.interpolated, self.damped) = ([0.0; LINES], [0.0; LINES]);
    }

    pub fn step(&mut self, controls: &Controls, swing_seconds: f32) {
        let limit = self.most_swing * controls.pace(SWING_SECONDS);
        self.swing.approach(swing_seconds * controls.sample_rate, limit, controls.jump);
        for (phase, increment) in self.phases.iter_mut().zip(self.increments) {
            *phase = phase.plus(increment);
        }
    }

    /// What comes out of the lines over a whole step, while their loss moves from one to the other.
    /// `size` is in samples for each second of the design.
    #[inline(always)]
    pub fn read<I: Isa>(
        &mut self,
        isa: I,
        memory: &mut [f32],
        (design, size): (&Design, &Crossfade<f32>),
        [before, after]: &[Loss; 2],
        outputs: &mut [Block; LINES],
    ) {
        let lanes = I::Width::LANES;
        for first in (0..design.lines.min(LINES) / lanes).map(|group| group * lanes) {
            // The modulation is whole samples, and an all-pass for 0.3 to 1.3 more, where its
            // error is least. Unlike other interpolators it loses no treble, so the decay is as set.
            let phase = isa.load_bits(&self.phases[first..]);
            let from =
                sine(phase.minus(isa.load_bits(&self.increments[first..])).to_fraction()) * self.swing.from;
            let to = sine(phase.to_fraction()) * self.swing.to;
            let whole = ((from + to) * 0.5 + 0.2).nearest();
            let (from, to) = ((whole - from) / (from - whole + 2.0), (whole - to) / (to - whole + 2.0));
            let (mut coefficient, coefficient_slope) = (from, (to - from) * (1.0 / STEP as f32));

            let (mut delays, mut previous) = ([[0; LINES]; 2], [0.0; LINES]);
            for (delays, size) in delays.iter_mut().zip([size.old, size.new]) {
                let length = (isa.load(&design.lengths[first..]) * size).nearest();
                (length.greater(isa.splat(self.most_swing + STEP as f32 + 2.0)) + whole)
                    .to_signed()
                    .store(delays);
            }
            for lane in 0..lanes {
                let (ring, old, new) =
                    (&self.rings[first + lane], delays[0][lane] as usize, delays[1][lane] as usize);
                outputs[first + lane] = ring.read_fading(isa, memory, [old - 1, new - 1], size.remnant());
                previous[lane] = ring.window(memory, new)[0];
                if let Some(remnant) = size.remnant() {
                    previous[lane] = previous[lane].toward(ring.window(memory, old)[0], remnant.from);
                }
            }

            let mut samples = [isa.splat(0.0); STEP];
            for at in Span::WHOLE.vectors::<I>() {
                isa.transpose(
                    inlined!(|lane: usize| isa.load(&outputs[first + lane][at..])),
                    inlined!(|index: usize, values| samples[at + index] = values),
                );
            }
            let (mut gain, pole) = (isa.load(&before.gains[first..]), isa.load(&after.poles[first..]));
            let gain_slope = (isa.load(&after.gains[first..]) - gain) * (1.0 / STEP as f32);
            let (mut previous, open) = (isa.load(&previous), pole.taken_from(1.0));
            let (mut interpolated, mut damped) =
                (isa.load(&self.interpolated[first..]), isa.load(&self.damped[first..]));
            for sample in &mut samples {
                coefficient += coefficient_slope;
                gain += gain_slope;
                interpolated = (*sample * coefficient + previous) - interpolated * coefficient;
                damped = interpolated * open + damped * pole;
                (previous, *sample) = (*sample, damped * gain);
            }
            flushed(interpolated).store(&mut self.interpolated[first..]);
            flushed(damped).store(&mut self.damped[first..]);
            for at in Span::WHOLE.vectors::<I>() {
                isa.transpose(
                    inlined!(|index: usize| samples[at + index]),
                    inlined!(|lane: usize, values: I::F| values.store(&mut outputs[first + lane][at..])),
                );
            }
        }
    }

    /// Feeds a whole step to each of the first lines.
    #[inline(always)]
    pub fn write(&mut self, memory: &mut [f32], inputs: &[Block]) {
        for (ring, input) in self.rings.iter_mut().zip(inputs) {
            ring.write(memory, input, Span::WHOLE);
            ring.finish(Span::WHOLE);
        }
    }
}
