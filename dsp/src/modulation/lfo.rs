//! LFOs. An LFO's position is a count of cycles in fixed point, with 32 fractional bits.

use crate::assets::{Assets, LfoStep, Segment};
use crate::midi::Clock;
use crate::param::{Division, LfoKey, LfoMode, LfoShape, Values};
use crate::primitives::{CONTROL_BLOCK, random};
use crate::simd::math::{CYCLE, smoothstep};
use crate::simd::{Bits, Float, Width};

const ONE_CYCLE: u64 = 1 << 32;

/// How far an LFO's position moves in `seconds`.
#[inline(always)]
fn position_increment<W: Width>(
    values: &Values<'_, LfoKey, W>,
    lane: usize,
    tempo: f32,
    seconds: f32,
) -> u64 {
    let hertz = if values.is_on(LfoKey::Sync) {
        tempo / (60.0 * values.choice::<Division>(LfoKey::Division).beats(values.choice(LfoKey::Feel)))
    } else {
        values.lane(LfoKey::Rate, lane)
    };
    u64::from((hertz * seconds * CYCLE) as u32)
}

/// The position of a free-running LFO, which all voices share.
#[derive(Clone, Copy, Default)]
pub(crate) struct FreeLfo {
    /// The position at the end of the host's current control block.
    end: u64,
    /// How far it moves in that block.
    increment: u64,
}

impl FreeLfo {
    /// Advances by one of the host's control blocks, at the rate of the voice in `lane`. The clock must have
    /// advanced first.
    pub fn advance<W: Width>(
        &mut self,
        values: &Values<'_, LfoKey, W>,
        lane: usize,
        clock: &Clock,
        sample_rate: f32,
    ) {
        self.increment = position_increment(values, lane, clock.tempo, CONTROL_BLOCK as f32 / sample_rate);
        self.end = self.end.wrapping_add(self.increment);
        self.lock_to_clock(values, clock);
    }

    /// Takes the position from the song position, if the LFO is synced.
    pub fn lock_to_clock<W: Width>(&mut self, values: &Values<'_, LfoKey, W>, clock: &Clock) {
        if values.is_on(LfoKey::Sync) {
            let pulses = values.choice::<Division>(LfoKey::Division).pulses(values.choice(LfoKey::Feel));
            self.end = (clock.position.0.wrapping_mul(96) / i64::from(pulses)) as u64;
        }
    }

    /// The position at a `fraction` of the host's control block before that block's end.
    pub fn before_end(&self, fraction: f32) -> u64 {
        self.end.wrapping_sub(u64::from((self.increment as u32 as f32 * fraction) as u32))
    }
}

/// The inputs of one LFO that are the same for every voice in a group.
pub(crate) struct LfoContext<'a, W: Width> {
    pub values: Values<'a, LfoKey, W>,
    pub assets: &'a dyn Assets,
    pub index: usize,
    /// The shared position, which applies in free-running mode.
    pub free_position: u64,
    pub tempo: f32,
    /// Whether its shape or position has just jumped. The jump is then smoothed, so that it does not click.
    pub jumped: bool,
    /// The fraction of a jump's offset that decays in each control block.
    pub smoothing: f32,
}

/// One voice's LFO.
#[derive(Clone, Copy, Default)]
pub(crate) struct Lfo {
    /// The output, from -1 to 1.
    pub level: f32,
    /// The phase of the output, from 0 to 1, for the editor.
    pub phase: f32,
    position: u64,
    /// Seconds since the note began.
    age: f32,
    /// An offset that cancels the last jump in the output, and then decays to zero.
    jump_offset: f32,
    restarted: bool,
}

impl Lfo {
    /// Restarts the LFO in a voice that is already sounding, without a jump in its output.
    pub fn restart(&mut self) {
        *self = Self { level: self.level, restarted: true, ..Self::default() };
    }

    /// Advances by `seconds`, which may be zero, and computes the output.
    #[inline(always)]
    pub fn advance<W: Width>(&mut self, context: &LfoContext<'_, W>, lane: usize, seed: u32, seconds: f32) {
        let values = &context.values;
        self.age += seconds;
        // The time since the LFO's delay ended. It is negative until then.
        let running = self.age - values.lane(LfoKey::Delay, lane);
        let moved = position_increment(values, lane, context.tempo, Float::min(seconds, running));
        self.position = self.position.wrapping_add(moved);
        let (position, seed) = match values.choice(LfoKey::Mode) {
            LfoMode::Retrigger => (self.position, seed),
            LfoMode::Free => (context.free_position, 0),
            LfoMode::OneShot => (self.position.min(ONE_CYCLE - 1), seed),
        };
        let position = position.wrapping_add(u64::from((values.lane(LfoKey::Phase, lane) * CYCLE) as u32));
        let phase = (position as u32).to_fraction();
        let cycle = random::derive(seed, context.index).wrapping_add((position >> 32) as u32);
        let wave = match values.choice(LfoKey::Shape) {
            LfoShape::Drawn => {
                let shape = context.assets.lfo_shape(context.index);
                shape.map_or(0.0, |shape| Segment::cycle_at(shape.segments, phase))
            }
            LfoShape::Steps => LfoStep::in_cycle(context.assets.lfo_steps(context.index), phase, cycle),
            shape => shape.in_cycle(phase, cycle),
        };
        let fade = values.lane(LfoKey::Fade, lane);
        let level = match running {
            ..0.0 => 0.0,
            _ if running < fade => wave * smoothstep(running / fade),
            _ => wave,
        };
        if core::mem::take(&mut self.restarted) || context.jumped {
            self.jump_offset = self.level - level;
        }
        self.jump_offset =
            if self.jump_offset.abs() > 1e-6 { self.jump_offset * (1.0 - context.smoothing) } else { 0.0 };
        self.level = level + self.jump_offset;
        self.phase = phase;
    }
}
