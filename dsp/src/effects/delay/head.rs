//! The delay's read head, which moves to a new delay time by a crossfade or by a tape-like glide.

use crate::effects::effect::Controls;
use crate::param::TimeChange;
use crate::primitives::{CONTROL_BLOCK, Crossfade, DelayLine, ModulatedTap, MonoBlock, Ramp, Span};
use crate::simd::{Float, Isa, inlined};

/// Times are in fixed point, because a float is too coarse to glide smoothly through four seconds of samples.
const FRACTION_BITS: u32 = 16;
/// One sample in that fixed-point format.
const SAMPLE: i64 = 1 << FRACTION_BITS;
const MIN_TIME: i64 = ModulatedTap::MIN_DELAY as i64 * SAMPLE;
const FADE_SECONDS: f32 = 0.05;
/// The time constant of a glide.
const GLIDE_SECONDS: f32 = 0.08;
/// The time that a glide takes to reach its top speed. A sudden change of pitch would click.
const ACCELERATION_SECONDS: f32 = 0.03;
/// In samples per control block, so that the exponential glide does arrive. It bends the pitch by only 0.1
/// cents.
const MIN_GLIDE_SPEED: f32 = 0.002;

/// The delay time. At rest it is a whole number of samples, so that the repeats lose no treble to
/// interpolation.
#[derive(Default)]
pub struct ReadHead {
    time: Crossfade<i64>,
    /// The time at the start of this block. It differs from `time.new` only during a glide.
    block_start: i64,
    /// The speed of the glide, in samples per control block.
    speed: f32,
    /// The time that was asked for in the previous block, in samples.
    last_target: f32,
}

impl ReadHead {
    /// Moves toward a delay of `samples`.
    pub fn begin_block(&mut self, controls: &Controls, samples: f32, change: TimeChange) {
        let whole = i64::from((samples + 0.5) as u32) * SAMPLE;
        let gliding = change == TimeChange::Glide && !controls.jump;
        self.time.follow(
            if gliding { self.time.new } else { whole },
            controls.block_fraction(FADE_SECONDS),
            controls.jump,
        );
        self.block_start = self.time.new;
        if gliding {
            // The target is rounded only while it stands still. Rounding a modulated time would add flutter.
            let target = if samples == self.last_target { whole } else { (samples * SAMPLE as f32) as i64 };
            let gap = target - self.time.new;
            let distance = gap.abs() as f32 / SAMPLE as f32;
            let wanted_speed = Float::clamp(
                distance * controls.block_fraction(GLIDE_SECONDS),
                MIN_GLIDE_SPEED,
                ModulatedTap::MAX_SLEW,
            );
            let wanted_speed = Float::min(wanted_speed, distance).copysign(gap as f32);
            let change = ModulatedTap::MAX_SLEW * controls.block_fraction(ACCELERATION_SECONDS);
            self.speed = Float::clamp(wanted_speed, self.speed - change, self.speed + change);
            self.time.new = (self.time.new + (self.speed * SAMPLE as f32) as i64).max(MIN_TIME);
        } else {
            self.speed = 0.0;
        }
        self.last_target = samples;
    }

    /// The shortest and the longest delay that this block reads, in whole samples.
    pub fn range(&self) -> [usize; 2] {
        let old = self.time.old;
        let before = self.block_start;
        let new = self.time.new;
        [old.min(before).min(new), old.max(before).max(new) + SAMPLE]
            .map(|time| (time >> FRACTION_BITS) as usize)
    }

    /// Reads the vectors that overlap `span`, at `tap / taps` of the delay time.
    #[inline(always)]
    #[expect(clippy::too_many_arguments)]
    pub fn read<I: Isa>(
        &self,
        isa: I,
        line: &DelayLine,
        memory: &mut [f32],
        tap: usize,
        taps: usize,
        block: &mut MonoBlock,
        span: Span,
    ) {
        let tap_time =
            |time: i64| if tap == taps { time } else { (time * tap as i64 / taps as i64).max(MIN_TIME) };
        read_between(isa, line, memory, [tap_time(self.block_start), tap_time(self.time.new)], block, span);
        if let Some(old_weight) = self.time.old_weight() {
            let mut old = [0.0; CONTROL_BLOCK];
            read_between(isa, line, memory, [tap_time(self.time.old); 2], &mut old, span);
            old_weight.blend(isa, block, &old, span);
        }
    }
}

/// Reads with a delay that ramps from `from` to `to` across the block. A constant, whole delay needs no
/// interpolation.
fn read_between<I: Isa>(
    isa: I,
    line: &DelayLine,
    memory: &mut [f32],
    [from, to]: [i64; 2],
    block: &mut MonoBlock,
    span: Span,
) {
    let whole = (from >> FRACTION_BITS) as usize;
    isa.enter(inlined!(|| {
        if from == to && from % SAMPLE == 0 {
            let window = line.window(memory, whole);
            for at in span.vectors::<I>() {
                isa.load(&window[at..]).store(&mut block[at..]);
            }
        } else {
            let rest = |time: i64| (time - whole as i64 * SAMPLE) as i32 as f32 / SAMPLE as f32;
            let reader = ModulatedTap::new(whole, Ramp { from: rest(from), to: rest(to) });
            let window = line.window(memory, reader.window_delay);
            reader.read(
                isa,
                window,
                span,
                inlined!(|at: usize, delayed: I::F| delayed.store(&mut block[at..])),
            );
        }
    }));
}
