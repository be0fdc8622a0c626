//! The plucked string source: a Karplus-Strong string whose loop has a fixed number of points, and is
//! resampled to set the pitch.
//!
//! The loop filter is a symmetric FIR, so it has linear phase, and every partial takes exactly the loop's
//! length to come round. The string is therefore in tune at any pitch, damping and sample rate, and bends by
//! changing its playback speed.

use core::f32::consts::{LOG2_E, PI};

use super::{Status, VoiceContext, VoiceSource};
use crate::param::OscKey;
use crate::primitives::{CONTROL_BLOCK, Row, b_spline_times_6, random};
use crate::simd::math::{exp2, sine};
use crate::simd::{Bits, Float, Isa, Width};
use crate::voice::LINE_GUARD;
use crate::voice::oscillator::reader::fade_out_amount;

/// The fewest loop points per second. It keeps the interpolator's images far above the audible band.
const MIN_POINT_RATE: f32 = 64_000.0;
const MIN_LOOP_POINTS: u32 = 32;
/// The loop filter mixes each point with a triangular average, which spans this many points on each side.
const FILTER_RADIUS: usize = 8;
/// The triangle's central weight. All its weights sum to the square of this.
const WIDTH: f32 = FILTER_RADIUS as f32 + 1.0;
/// The triangle's variance, in points squared, which sets how its loss grows with frequency.
const VARIANCE: f32 = (WIDTH * WIDTH - 1.0) / 6.0;
/// The extra decay rate at 3 kHz with full damping, in nepers per second.
const FULL_DAMPING: f32 = 40.0;
/// Points are computed in batches of this size, whatever the SIMD width, so that every width gives the same
/// result.
const BATCH: u32 = 8;

/// One voice's string. Its points are in the oscillator's delay line.
#[derive(Clone, Copy, Default)]
pub(super) struct PluckedString {
    /// The number of points in the loop: a power of two.
    length: u32,
    /// The number of points computed so far.
    write_index: u32,
    /// The playback position, in whole points.
    read_index: u32,
    /// The rest of the playback position, from 0 to 1.
    fraction: f32,
}

impl VoiceSource for PluckedString {
    fn start<W: Width>(context: &VoiceContext<'_, W>, line: &mut [f32]) -> Option<Self> {
        Some(Self::pluck(context, line))
    }

    #[inline(always)]
    fn play<I: Isa>(
        &mut self,
        isa: I,
        context: &VoiceContext<'_, I::Width>,
        line: &mut [f32],
        [mid, _]: [&mut Row; 2],
    ) -> Status {
        self.render(isa, context, line, mid);
        Status::Playing
    }
}

impl PluckedString {
    /// Fills the loop with the excitation: a sine at the fundamental plus low-passed noise. `line` is a
    /// circular buffer followed by guard points. Without a line, the string is silent.
    fn pluck<W: Width>(context: &VoiceContext<'_, W>, line: &mut [f32]) -> Self {
        let Some(buffer_length) = line.len().checked_sub(LINE_GUARD) else { return Self::default() };
        let hertz = (context.frequency * context.timing.voice_rate).max(1.0);
        let length = ((MIN_POINT_RATE / hertz) as u32)
            .next_power_of_two()
            .max(MIN_LOOP_POINTS)
            .min(buffer_length as u32 / 2);
        // The loop is preceded by a copy of its last points, which the loop filter reads on its first pass.
        let lead = 2 * BATCH as usize;
        let points = length as usize;
        let coefficient = |corner: f32| 1.0 - exp2(-2.0 * PI * LOG2_E * corner / (hertz * length as f32));
        let tone = coefficient(hertz * exp2(7.0 * context.knob(OscKey::Brightness) - 1.0));
        let coefficients =
            [tone, coefficient(4.0 * hertz + 16_000.0 * tone), coefficient(14_000.0), coefficient(14_000.0)];
        let mut poles = [0.0_f32; 4];
        let burst = &mut line[lead..lead + points];
        // The noise is filtered twice round the loop, so that its end joins its start smoothly.
        for point in (0..2 * points).map(|point| point % points) {
            let white = random::bipolar(random::hash(context.seed.wrapping_add(point as u32)));
            burst[point] = poles.iter_mut().zip(coefficients).fold(white, |input, (pole, coefficient)| {
                *pole += (input - *pole) * coefficient;
                *pole
            });
        }
        let fundamental = |point: usize, shift: f32| sine(point as f32 / length as f32 + shift);
        let mean = |of: &dyn Fn(usize) -> f32| (0..points).map(of).sum::<f32>() / length as f32;
        // The noise has a random DC offset and fundamental. Both are measured and removed, and a fixed
        // fundamental is added, so that every note is equally strong.
        let [dc, in_phase, quadrature] = [
            mean(&|point| burst[point]),
            mean(&|point| burst[point] * fundamental(point, 0.0)),
            mean(&|point| burst[point] * fundamental(point, 0.25)),
        ];
        let overtones = |point: usize, sample: f32| {
            sample - dc - 2.0 * (in_phase * fundamental(point, 0.0) + quadrature * fundamental(point, 0.25))
        };
        burst.iter_mut().enumerate().for_each(|(point, sample)| *sample = overtones(point, *sample));
        let level = (0.15 + 0.2 * context.knob(OscKey::Brightness))
            / Float::sqrt(mean(&|point| burst[point] * burst[point]).max(1e-20));
        burst
            .iter_mut()
            .enumerate()
            .for_each(|(point, sample)| *sample = (*sample * level + 0.45 * fundamental(point, 0.0)) / 6.0);
        line.copy_within(points..points + lead, 0);
        Self { length, write_index: (lead + points) as u32, read_index: lead as u32 - 1, fraction: 0.0 }
    }

    /// Renders to the end of the control block.
    #[inline(always)]
    fn render<I: Isa>(
        &mut self,
        isa: I,
        context: &VoiceContext<'_, I::Width>,
        line: &mut [f32],
        row: &mut Row,
    ) {
        if self.length == 0 {
            *row = Row::default();
            return;
        }
        let buffer_length = line.len() - LINE_GUARD;
        let speed =
            (context.frequency * self.length as f32).min((buffer_length / (2 * CONTROL_BLOCK)) as f32 - 1.0);
        let travel = self.fraction + speed * (CONTROL_BLOCK - context.offset) as f32;
        self.run_loop(isa, context, line, self.read_index.wrapping_add(travel as u32 + 4));

        // A fundamental above the highest partial allowed would only alias, so it fades out.
        let audible = 1.0
            - fade_out_amount(
                context.frequency,
                context.timing.max_partial_hertz * context.timing.voice_period,
            );
        for n in (context.offset..CONTROL_BLOCK).step_by(I::Width::LANES) {
            let ahead = isa.count_from(n - context.offset) * speed + self.fraction;
            let whole = ahead.truncate_to_int();
            let index = whole.wrapping_add(isa.splat_bits(self.read_index))
                & isa.splat_bits(buffer_length as u32 - 1);
            (b_spline_times_6(isa.gather4(line, index), ahead - whole.signed_to_float()) * audible)
                .store(&mut row.0[n..]);
        }
        self.read_index = self.read_index.wrapping_add(travel as u32);
        self.fraction = travel - (travel as u32) as f32;
    }

    /// Runs the feedback loop until the point with index `needed` has been computed.
    #[inline(always)]
    fn run_loop<I: Isa>(
        &mut self,
        isa: I,
        context: &VoiceContext<'_, I::Width>,
        line: &mut [f32],
        needed: u32,
    ) {
        let (direct_gain, triangle_gain) = self.loop_gains(context);
        let buffer_length = line.len() - LINE_GUARD;
        while needed.wrapping_sub(self.write_index) as i32 > 0 {
            let to = self.write_index as usize & (buffer_length - 1);
            let from = self.write_index.wrapping_sub(self.length + FILTER_RADIUS as u32) as usize
                & (buffer_length - 1);
            for offset in (0..BATCH as usize).step_by(I::Width::LANES) {
                let past = &line[from + offset..][..2 * FILTER_RADIUS + I::Width::LANES];
                let mut smooth = isa.load(&past[FILTER_RADIUS..]) * WIDTH;
                for tap in 0..FILTER_RADIUS {
                    smooth += (isa.load(&past[tap..]) + isa.load(&past[2 * FILTER_RADIUS - tap..]))
                        * (tap + 1) as f32;
                }
                let points = (isa.load(&past[FILTER_RADIUS..]) * direct_gain + smooth * triangle_gain)
                    .sanitize_and_flush();
                points.store(&mut line[to + offset..]);
                if to < LINE_GUARD {
                    points.store(&mut line[buffer_length + to + offset..]);
                }
            }
            self.write_index = self.write_index.wrapping_add(BATCH);
        }
    }

    /// The loop filter's gains for a point itself and for the triangular sum around it.
    #[inline(always)]
    fn loop_gains<W: Width>(&self, context: &VoiceContext<'_, W>) -> (f32, f32) {
        let hertz = (context.frequency * context.timing.voice_rate).max(0.01);
        let length = self.length as f32;
        // The fundamental's gain on each trip round the loop, which makes it fall by 60 dB in the decay time.
        let loop_gain = exp2(-60.0 / 6.020_6 / (context.knob(OscKey::Decay) * hertz));
        let damping = context.knob(OscKey::Damping);
        // The amount of the triangular filter that gives the damping's extra decay at 3 kHz.
        let wanted = FULL_DAMPING * damping * damping * hertz * length * length
            / (3_000.0 * 3_000.0 * 2.0 * PI * PI * VARIANCE);
        // The triangular filter's gain at the fundamental is the square of this.
        let response = sine(0.5 * WIDTH / length) / (WIDTH * sine(0.5 / length));
        let loss = (1.0 - response * response).max(1e-6);
        // The damping must not take more from the fundamental than its decay time allows.
        let amount = wanted.min(1.0).min(0.9 * (1.0 - loop_gain) / loss);
        let gain = loop_gain / (1.0 - amount * loss);
        (gain * (1.0 - amount), gain * amount / (WIDTH * WIDTH))
    }
}
