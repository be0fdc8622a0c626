//! The delay lines of the reverb's feedback network, with their modulation and damping. The recursive filters
//! are vectorised with one line in each SIMD lane.

use super::design::{Design, LINES, MAX_SIZE};
use super::loss::Loss;
use crate::effects::effect::Controls;
use crate::primitives::{
    Arena, CONTROL_BLOCK, Crossfade, DelayLine, MonoBlock, Ramp, Span, flush_denormal, random,
};
use crate::simd::math::{cycles_to_phase, sine};
use crate::simd::{Bits, Float, Isa, Width, inlined};

/// The range of the rates of the lines' LFOs.
const SLOWEST_HERTZ: f32 = 0.31;
const FASTEST_HERTZ: f32 = 1.13;
/// The shortest time in which the modulation depth can cross its range.
const DEPTH_SLEW_SECONDS: f32 = 0.3;

/// Delay lines that each have their own LFO, all-pass interpolator and damping filter.
pub struct ModulatedLines {
    lines: [DelayLine; LINES],
    /// The largest modulation depth of any design, in samples.
    max_depth: f32,
    /// The modulation depth, in samples.
    depth: Ramp,
    /// Each line's LFO phase, and its increment for one control block.
    phases: [u32; LINES],
    increments: [u32; LINES],
    /// The previous output of each all-pass interpolator.
    interpolated: [f32; LINES],
    /// The previous output of each damping low-pass.
    damped: [f32; LINES],
}

impl ModulatedLines {
    pub fn new(sample_rate: f32, arena: &mut Arena) -> Self {
        let max_depth = Design::max_over_types(|design| design.modulation_depth) * sample_rate;
        let longest = |line: usize| {
            Design::max_over_types(|design| design.lengths[line]) * MAX_SIZE * sample_rate + max_depth
        };
        // Stepping by seven shuffles the rates, so that they are unrelated to the lines' lengths.
        let hertz = |line: usize| SLOWEST_HERTZ.lerp(FASTEST_HERTZ, (line * 7 % LINES) as f32 / LINES as f32);
        Self {
            lines: core::array::from_fn(|line| arena.delay_line(longest(line) as usize + 2 * CONTROL_BLOCK)),
            max_depth,
            depth: Ramp::default(),
            phases: core::array::from_fn(|line| random::hash(line as u32)),
            increments: core::array::from_fn(|line| {
                cycles_to_phase(hertz(line) * CONTROL_BLOCK as f32 / sample_rate)
            }),
            interpolated: [0.0; LINES],
            damped: [0.0; LINES],
        }
    }

    pub fn clear(&mut self) {
        self.lines.iter_mut().for_each(DelayLine::clear);
        self.interpolated = [0.0; LINES];
        self.damped = [0.0; LINES];
    }

    /// Advances the LFOs, and moves the modulation depth toward `depth_seconds`.
    pub fn begin_block(&mut self, controls: &Controls, depth_seconds: f32) {
        let limit = self.max_depth * controls.block_fraction(DEPTH_SLEW_SECONDS);
        self.depth.approach(depth_seconds * controls.sample_rate, limit, controls.jump);
        for (phase, increment) in self.phases.iter_mut().zip(self.increments) {
            *phase = phase.wrapping_add(increment);
        }
    }

    /// Reads one control block from every line, while the loss ramps from `before` to `after`. `size`
    /// converts the design's seconds to samples.
    #[inline(always)]
    pub fn read<I: Isa>(
        &mut self,
        isa: I,
        memory: &mut [f32],
        design: &Design,
        size: &Crossfade<f32>,
        [before, after]: &[Loss; 2],
        outputs: &mut [MonoBlock; LINES],
    ) {
        let lanes = I::Width::LANES;
        for first in (0..design.lines.min(LINES) / lanes).map(|group| group * lanes) {
            // The modulation is split into whole samples and a fraction from 0.3 to 1.3, where an all-pass
            // interpolator is most accurate. Unlike other interpolators, an all-pass loses no treble, so
            // modulation does not shorten the decay.
            let phase = isa.load_bits(&self.phases[first..]);
            let from = sine(phase.wrapping_sub(isa.load_bits(&self.increments[first..])).to_fraction())
                * self.depth.from;
            let to = sine(phase.to_fraction()) * self.depth.to;
            let whole = ((from + to) * 0.5 + 0.2).round();
            let from = (whole - from) / (from - whole + 2.0);
            let to = (whole - to) / (to - whole + 2.0);
            let mut coefficient = from;
            let coefficient_slope = (to - from) * (1.0 / CONTROL_BLOCK as f32);

            let mut delays = [[0; LINES]; 2];
            let mut previous = [0.0; LINES];
            for (delays, size) in delays.iter_mut().zip([size.old, size.new]) {
                let length = (isa.load(&design.lengths[first..]) * size).round();
                (length.max(isa.splat(self.max_depth + CONTROL_BLOCK as f32 + 2.0)) + whole)
                    .truncate_to_int()
                    .store(delays);
            }
            for lane in 0..lanes {
                let line = &self.lines[first + lane];
                let old = delays[0][lane] as usize;
                let new = delays[1][lane] as usize;
                outputs[first + lane] =
                    line.read_crossfaded(isa, memory, [old - 1, new - 1], size.old_weight());
                previous[lane] = line.window(memory, new)[0];
                if let Some(old_weight) = size.old_weight() {
                    previous[lane] = previous[lane].lerp(line.window(memory, old)[0], old_weight.from);
                }
            }

            // Transpose, so that each vector holds one sample of several lines. Then filter, and transpose
            // back.
            let mut samples = [isa.splat(0.0); CONTROL_BLOCK];
            for at in Span::WHOLE.vectors::<I>() {
                isa.transpose(
                    inlined!(|lane: usize| isa.load(&outputs[first + lane][at..])),
                    inlined!(|index: usize, values| samples[at + index] = values),
                );
            }
            let mut gain = isa.load(&before.gains[first..]);
            let pole = isa.load(&after.poles[first..]);
            let gain_slope = (isa.load(&after.gains[first..]) - gain) * (1.0 / CONTROL_BLOCK as f32);
            let mut previous = isa.load(&previous);
            let input_gain = pole.one_minus();
            let mut interpolated = isa.load(&self.interpolated[first..]);
            let mut damped = isa.load(&self.damped[first..]);
            for sample in &mut samples {
                coefficient += coefficient_slope;
                gain += gain_slope;
                interpolated = (*sample * coefficient + previous) - interpolated * coefficient;
                damped = interpolated * input_gain + damped * pole;
                previous = *sample;
                *sample = damped * gain;
            }
            flush_denormal(interpolated).store(&mut self.interpolated[first..]);
            flush_denormal(damped).store(&mut self.damped[first..]);
            for at in Span::WHOLE.vectors::<I>() {
                isa.transpose(
                    inlined!(|index: usize| samples[at + index]),
                    inlined!(|lane: usize, values: I::F| values.store(&mut outputs[first + lane][at..])),
                );
            }
        }
    }

    /// Writes one control block to each line that has an input.
    #[inline(always)]
    pub fn write(&mut self, memory: &mut [f32], inputs: &[MonoBlock]) {
        for (line, input) in self.lines.iter_mut().zip(inputs) {
            line.write(memory, input, Span::WHOLE);
            line.advance(Span::WHOLE);
        }
    }
}
