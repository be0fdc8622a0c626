//! LFOs. A place in one is a count of cycles with 32 fractional bits.

use crate::assets::{Assets, LfoStep, Segment};
use crate::clock::Clock;
use crate::grid::STEP;
use crate::knobs::Values;
use crate::lanes::math::{CYCLE, ease};
use crate::lanes::{Bits, Float, Width};
use crate::param::{Division, LfoKey, LfoMode, LfoShape};
use crate::random;

const ONE_CYCLE: u64 = 1 << 32;

/// How far an LFO moves in `seconds`.
#[inline(always)]
fn travel<W: Width>(values: &Values<'_, LfoKey, W>, lane: usize, tempo: f32, seconds: f32) -> u64 {
    let hertz = if values.is_on(LfoKey::Sync) {
        tempo / (60.0 * values.choice::<Division>(LfoKey::Division).beats(values.choice(LfoKey::Feel)))
    } else {
        values.of(LfoKey::Rate, lane)
    };
    u64::from((hertz * seconds * CYCLE) as u32)
}

/// The place of a free-running LFO, which all voices share.
#[derive(Clone, Copy, Default)]
pub(crate) struct FreeLfo {
    /// At the end of the host's current step.
    end: u64,
    travel: u64,
}

impl FreeLfo {
    /// Moves on by a step of the host, after the clock has, at the rate that `lane` hears.
    pub fn advance<W: Width>(
        &mut self,
        values: &Values<'_, LfoKey, W>,
        lane: usize,
        clock: &Clock,
        sample_rate: f32,
    ) {
        self.travel = travel(values, lane, clock.tempo, STEP as f32 / sample_rate);
        self.end = self.end.wrapping_add(self.travel);
        self.follow(values, clock);
    }

    /// Locks to the song's position, if synced.
    pub fn follow<W: Width>(&mut self, values: &Values<'_, LfoKey, W>, clock: &Clock) {
        if values.is_on(LfoKey::Sync) {
            let pulses = values.choice::<Division>(LfoKey::Division).pulses(values.choice(LfoKey::Feel));
            self.end = (clock.position.0.wrapping_mul(96) / i64::from(pulses)) as u64;
        }
    }

    /// The place a `share` of the host's step before its end.
    pub fn before_end(&self, share: f32) -> u64 {
        self.end.wrapping_sub(u64::from((self.travel as u32 as f32 * share) as u32))
    }
}

/// What one LFO of every voice in a group has in common.
pub(crate) struct Setting<'a, W: Width> {
    pub values: Values<'a, LfoKey, W>,
    pub assets: &'a dyn Assets,
    pub index: usize,
    pub free_place: u64,
    pub tempo: f32,
    /// Whether its wave or place has just jumped, which must not be heard.
    pub disturbed: bool,
    /// The share of a jump that is made good in a step.
    pub healing: f32,
}

/// One voice's LFO.
#[derive(Clone, Copy, Default)]
pub(crate) struct Lfo {
    pub level: f32,
    /// Through the cycle, as last played.
    pub phase: f32,
    place: u64,
    /// Seconds since the note began.
    age: f32,
    /// What is left of the last jump.
    scar: f32,
    restarted: bool,
}

impl Lfo {
    /// Starts again under a sounding note.
    pub fn restart(&mut self) {
        *self = Self { level: self.level, restarted: true, ..Self::default() };
    }

    /// Moves on by `seconds`, which may be none.
    #[inline(always)]
    pub fn advance<W: Width>(&mut self, setting: &Setting<'_, W>, lane: usize, seed: u32, seconds: f32) {
        let values = &setting.values;
        self.age += seconds;
        let running = self.age - values.of(LfoKey::Delay, lane);
        let moved = travel(values, lane, setting.tempo, seconds.lesser(running));
        self.place = self.place.wrapping_add(moved);
        let (place, seed) = match values.choice(LfoKey::Mode) {
            LfoMode::Retrigger => (self.place, seed),
            LfoMode::Free => (setting.free_place, 0),
            LfoMode::OneShot => (self.place.min(ONE_CYCLE - 1), seed),
        };
        let place = place.wrapping_add(u64::from((values.of(LfoKey::Phase, lane) * CYCLE) as u32));
        let phase = (place as u32).to_fraction();
        let cycle = random::derive(seed, setting.index).wrapping_add((place >> 32) as u32);
        let wave = match values.choice(LfoKey::Shape) {
            LfoShape::Drawn => {
                let shape = setting.assets.lfo_shape(setting.index);
                shape.map_or(0.0, |shape| Segment::cycle_at(shape.segments, phase))
            }
            LfoShape::Steps => LfoStep::in_cycle(setting.assets.lfo_steps(setting.index), phase, cycle),
            shape => shape.in_cycle(phase, cycle),
        };
        let fade = values.of(LfoKey::Fade, lane);
        let level = match running {
            ..0.0 => 0.0,
            _ if running < fade => wave * ease(running / fade),
            _ => wave,
        };
        if core::mem::take(&mut self.restarted) || setting.disturbed {
            self.scar = self.level - level;
        }
        self.scar = if self.scar.abs() > 1e-6 { self.scar * (1.0 - setting.healing) } else { 0.0 };
        (self.level, self.phase) = (level + self.scar, phase);
    }
}
