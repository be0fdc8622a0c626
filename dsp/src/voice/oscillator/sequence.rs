//! Plays a wave sequence: steps of waves or noise, each fading into the next.

use super::Strike;
use super::reader::{Reader, faded, level_for};
use crate::assets::{Length, MAX_STEPS, Step, Table};
use crate::grid::{Row, STEP};
use crate::lanes::math::{ease, exp2, phase_of};
use crate::lanes::{Bits, Float, Isa, Width};
use crate::param::{Looping, OscKey};
use crate::random;

const SHORTEST_STEP: f32 = 0.001;
const SHORTEST_FADE: f32 = 0.000_5;

#[derive(Clone, Copy, Default)]
pub(super) struct Sequencer {
    index: u8,
    /// The host's samples since the step began, whole and in part: the count must not drift.
    elapsed: u32,
    fraction: f32,
    /// Of this step's wave and the next's, which sets out from the same phase.
    phases: [u32; 2],
    counter: u32,
    /// The step that plays plus the share of it gone, for the editor.
    pub place: f32,
}

impl Sequencer {
    pub fn start<W: Width>(strike: &Strike<'_, W>) -> Self {
        let phase = strike.knob(OscKey::Phase) + strike.knob(OscKey::RandomPhase) * strike.seed.to_fraction();
        Self { phases: [phase_of(phase); 2], counter: strike.seed, ..Self::default() }
    }

    #[inline(always)]
    pub fn play<I: Isa>(&mut self, isa: I, strike: &Strike<'_, I::Width>, row: &mut Row) {
        let repeats = strike.values.choice::<Looping>(OscKey::Loop) != Looping::Off;
        let find = |index: u8| {
            strike.assets.step(strike.osc, index.into()).filter(|_| usize::from(index) < MAX_STEPS)
        };
        let found = |index: u8| {
            find(index)
                .map(|step| (index, step))
                .or_else(|| find(0).filter(|_| repeats).map(|step| (0, step)))
        };
        let (rate, factor) = (strike.timing.sample_rate, strike.timing.factor as f32);
        *row = Row::default();
        let mut tick = strike.tick;
        while tick < STEP {
            let Some((index, step)) = found(self.index) else { return };
            let next = found(index + 1);
            let seconds = match step.length {
                Length::Seconds(seconds) => seconds,
                Length::Synced(division, feel) => division.beats(feel) * 60.0 / strike.tempo,
            };
            let length = seconds.within(SHORTEST_STEP, 3_600.0) * rate;
            let left = ((length - self.elapsed as f32) - self.fraction) * factor;
            let fade = (step.crossfade * length).max(SHORTEST_FADE * rate).min(length) * factor;
            let ticks = (libm::ceilf(left) as usize).clamp(1, STEP - tick);
            self.place = f32::from(index) + (self.elapsed as f32 / length).min(0.999);
            let fading = left - fade < ticks as f32;

            let mut waves = [
                Wave::of(isa, strike, Some(step)),
                Wave::of(isa, strike, next.map(|next| next.1).filter(|_| fading)),
            ];
            for offset in (0..ticks).step_by(I::Width::LANES) {
                let time = isa.count_from(offset);
                let (share, mut sum) = (ease((time + (fade - left)) * (1.0 / fade)), isa.splat(0.0));
                for ((wave, phase), share) in
                    waves.iter_mut().zip(self.phases).zip([share.taken_from(1.0), share])
                {
                    if wave.level != 0.0 {
                        sum += wave.at(isa, phase, self.counter, time.to_signed()) * share;
                    }
                }
                sum.store(&mut row.0[tick + offset..]);
            }
            tick += ticks;
            row.0[tick..].fill(0.0);

            let phase = |wave: usize| self.phases[wave].plus(waves[wave].increment.times(ticks as u32));
            self.phases = [phase(0), phase(usize::from(fading))];
            self.counter = self.counter.wrapping_add(ticks as u32);
            let over = ticks as f32 - left;
            let passed = if over < 0.0 {
                self.fraction + ticks as f32 / factor
            } else {
                (self.index, self.elapsed, self.phases[0]) =
                    (next.map_or(index + 1, |next| next.0), 0, self.phases[1]);
                over.min(1.0) / factor
            };
            (self.elapsed, self.fraction) = (self.elapsed + passed as u32, passed - (passed as u32) as f32);
        }
    }
}

/// What one step plays.
struct Wave<'a, I: Isa> {
    /// With the place among its frames and their number; none for noise.
    table: Option<(Reader<'a, I>, f32, usize)>,
    increment: u32,
    level: f32,
}

impl<'a, I: Isa> Wave<'a, I> {
    #[inline(always)]
    fn of(isa: I, strike: &Strike<'_, I::Width>, step: Option<Step<Table<'a>>>) -> Self {
        let Some(step) = step else { return Self { table: None, increment: 0, level: 0.0 } };
        let frequency = (strike.frequency * exp2(step.pitch / 12.0)).within(1e-12, 0.99);
        let (increment, level) = (phase_of(frequency), step.level.within(0.0, 1.0));
        let Some(table) = step.table else {
            return Self {
                table: None,
                increment,
                level: level * 0.7 * (strike.timing.tick_rate / 48_000.0).root(),
            };
        };
        let room = strike.timing.ceiling * strike.timing.tick / frequency;
        let band = table.levels()[level_for(table.levels(), room, 0)];
        let frame = step.position.within(0.0, 1.0) * (table.frames() - 1) as f32;
        let audible = if room < 2.0 { 1.0 - faded(1.0, room) } else { 1.0 };
        Self {
            table: Some((Reader::new(isa, &table, band), frame, table.frames())),
            increment,
            level: level * audible,
        }
    }

    #[inline(always)]
    fn at(&self, isa: I, phase: u32, counter: u32, ticks: I::U) -> I::F {
        let phase = ticks.times(isa.splat_bits(self.increment)).plus(isa.splat_bits(phase));
        let wave = match self.table {
            Some((reader, frame, frames)) => reader.read(phase, isa.splat(frame), frames),
            None => random::bipolar(random::hash(ticks.plus(isa.splat_bits(counter)))),
        };
        wave * self.level
    }
}
