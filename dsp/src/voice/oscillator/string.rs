//! A Karplus-Strong string whose loop is a fixed number of points, read at a variable speed.
//!
//! The loop filter is symmetric, so every partial takes exactly that many points to come round. The
//! string is then in tune at any pitch, damping and sample rate, and bends by changing its speed.

use core::f32::consts::{LOG2_E, PI};

use super::Strike;
use super::reader::spline;
use crate::grid::{Row, STEP};
use crate::lanes::math::{exp2, sine};
use crate::lanes::{Bits, Float, Isa, Width};
use crate::param::OscKey;
use crate::random;
use crate::voice::LINE_GUARD;

/// The fewest points a second in the loop, which keeps the reader's images out of the way.
const LOWEST_RATE: f32 = 64_000.0;
const SHORTEST: u32 = 32;
/// The loop filter is a triangle that reaches this far each way.
const REACH: usize = 8;
const WIDTH: f32 = REACH as f32 + 1.0;
const VARIANCE: f32 = (WIDTH * WIDTH - 1.0) / 6.0;
/// The extra decay at 3 kHz with full damping, in nepers a second.
const FULL_DAMPING: f32 = 40.0;
/// Points are made a vector at a time, and the same ones whatever the vector's width.
const BATCH: u32 = 8;

#[derive(Clone, Copy, Default)]
pub(super) struct PluckedString {
    /// Points in the loop: a power of two.
    length: u32,
    /// The points made so far.
    made: u32,
    /// The reader's place among them, and its fraction of the way to the next.
    place: u32,
    fraction: f32,
}

impl PluckedString {
    /// Fills the loop with a fundamental and filtered noise. `line` is a ring with a guard after it.
    pub fn pluck<W: Width>(strike: &Strike<'_, W>, line: &mut [f32]) -> Self {
        let Some(ring) = line.len().checked_sub(LINE_GUARD) else { return Self::default() };
        let hertz = (strike.frequency * strike.timing.tick_rate).max(1.0);
        let length = ((LOWEST_RATE / hertz) as u32).next_power_of_two().max(SHORTEST).min(ring as u32 / 2);
        // The points before the loop's first are its last, so the filter finds them in place.
        let (lead, points) = (2 * BATCH as usize, length as usize);
        let share = |corner: f32| 1.0 - exp2(-2.0 * PI * LOG2_E * corner / (hertz * length as f32));
        let tone = share(hertz * exp2(7.0 * strike.knob(OscKey::Brightness) - 1.0));
        let shares = [tone, share(4.0 * hertz + 16_000.0 * tone), share(14_000.0), share(14_000.0)];
        let (mut poles, burst) = ([0.0_f32; 4], &mut line[lead..lead + points]);
        // Twice round, so that the filter's end meets its start.
        for point in (0..2 * points).map(|point| point % points) {
            let white = random::bipolar(random::hash(strike.seed.wrapping_add(point as u32)));
            burst[point] = poles.iter_mut().zip(shares).fold(white, |input, (pole, share)| {
                *pole += (input - *pole) * share;
                *pole
            });
        }
        let turn = |point: usize, shift: f32| sine(point as f32 / length as f32 + shift);
        let mean = |of: &dyn Fn(usize) -> f32| (0..points).map(of).sum::<f32>() / length as f32;
        // Noise may have any fundamental, so its own is replaced by one that every note shares.
        let own = [
            mean(&|point| burst[point]),
            mean(&|point| burst[point] * turn(point, 0.0)),
            mean(&|point| burst[point] * turn(point, 0.25)),
        ];
        let overtones = |point: usize, sample: f32| {
            sample - own[0] - 2.0 * (own[1] * turn(point, 0.0) + own[2] * turn(point, 0.25))
        };
        burst.iter_mut().enumerate().for_each(|(point, sample)| *sample = overtones(point, *sample));
        let level = (0.15 + 0.2 * strike.knob(OscKey::Brightness))
            / mean(&|point| burst[point] * burst[point]).max(1e-20).root();
        burst
            .iter_mut()
            .enumerate()
            .for_each(|(point, sample)| *sample = (*sample * level + 0.45 * turn(point, 0.0)) / 6.0);
        line.copy_within(points..points + lead, 0);
        Self { length, made: (lead + points) as u32, place: lead as u32 - 1, fraction: 0.0 }
    }

    #[inline(always)]
    pub fn play<I: Isa>(&mut self, isa: I, strike: &Strike<'_, I::Width>, line: &mut [f32], row: &mut Row) {
        if self.length == 0 {
            return *row = Row::default();
        }
        let ring = line.len() - LINE_GUARD;
        let speed = (strike.frequency * self.length as f32).min((ring / (2 * STEP)) as f32 - 1.0);
        let travel = self.fraction + speed * (STEP - strike.tick) as f32;
        self.make(isa, strike, line, self.place.wrapping_add(travel as u32 + 4));

        // A fundamental past the ceiling would only alias.
        let audible = super::reader::faded(strike.frequency, strike.timing.ceiling * strike.timing.tick)
            .taken_from(1.0);
        for tick in (strike.tick..STEP).step_by(I::Width::LANES) {
            let ahead = isa.count_from(tick - strike.tick) * speed + self.fraction;
            let whole = ahead.to_signed();
            let index = whole.plus(isa.splat_bits(self.place)) & isa.splat_bits(ring as u32 - 1);
            (spline(isa.gather4(line, index), ahead - whole.signed_to_float()) * audible)
                .store(&mut row.0[tick..]);
        }
        (self.place, self.fraction) =
            (self.place.wrapping_add(travel as u32), travel - (travel as u32) as f32);
    }

    /// Runs the loop until it has made the point `needed`.
    #[inline(always)]
    fn make<I: Isa>(&mut self, isa: I, strike: &Strike<'_, I::Width>, line: &mut [f32], needed: u32) {
        let (own, others) = self.taps(strike);
        let ring = line.len() - LINE_GUARD;
        while needed.wrapping_sub(self.made) as i32 > 0 {
            let to = self.made as usize & (ring - 1);
            let from = self.made.wrapping_sub(self.length + REACH as u32) as usize & (ring - 1);
            for offset in (0..BATCH as usize).step_by(I::Width::LANES) {
                let past = &line[from + offset..][..2 * REACH + I::Width::LANES];
                let mut smooth = isa.load(&past[REACH..]) * WIDTH;
                for tap in 0..REACH {
                    smooth +=
                        (isa.load(&past[tap..]) + isa.load(&past[2 * REACH - tap..])) * (tap + 1) as f32;
                }
                let points = (isa.load(&past[REACH..]) * own + smooth * others).settled();
                points.store(&mut line[to + offset..]);
                if to < LINE_GUARD {
                    points.store(&mut line[ring + to + offset..]);
                }
            }
            self.made = self.made.wrapping_add(BATCH);
        }
    }

    /// The gains of a point itself and of the triangle around it.
    #[inline(always)]
    fn taps<W: Width>(&self, strike: &Strike<'_, W>) -> (f32, f32) {
        let (hertz, length) = ((strike.frequency * strike.timing.tick_rate).max(0.01), self.length as f32);
        let kept = exp2(-60.0 / 6.020_6 / (strike.knob(OscKey::Decay) * hertz));
        let damping = strike.knob(OscKey::Damping);
        let wanted = FULL_DAMPING * damping * damping * hertz * length * length
            / (3_000.0 * 3_000.0 * 2.0 * PI * PI * VARIANCE);
        let response = sine(0.5 * WIDTH / length) / (WIDTH * sine(0.5 / length));
        let loss = (1.0 - response * response).max(1e-6);
        // The filter may not take more from the fundamental than its decay allows.
        let share = wanted.min(1.0).min(0.9 * (1.0 - kept) / loss);
        let gain = kept / (1.0 - share * loss);
        (gain * (1.0 - share), gain * share / (WIDTH * WIDTH))
    }
}
