//! Where the delay reads, and how that moves.

use crate::effects::effect::Controls;
use crate::effects::parts::{Block, Crossfade, Ramp, Ring, STEP, Span, Sweep};
use crate::lanes::{Float, Isa, inlined};
use crate::param::TimeChange;

/// Times are in fixed point, since a float cannot glide smoothly through four seconds of samples.
const FRACTION_BITS: u32 = 16;
const SAMPLE: i64 = 1 << FRACTION_BITS;
const SHORTEST: i64 = Sweep::SHORTEST as i64 * SAMPLE;
const FADE_SECONDS: f32 = 0.05;
/// The time constant of a glide.
const GLIDE_SECONDS: f32 = 0.08;
/// The time that a glide takes to reach its top speed, since a leap in pitch ticks.
const RUN_UP_SECONDS: f32 = 0.03;
/// The least that a glide moves in a step, so that it arrives. It bends the pitch by 0.1 cents.
const CREEP: f32 = 0.002;

/// At rest the time is a whole number of samples, so that repeats lose nothing to interpolation.
#[derive(Default)]
pub struct Head {
    time: Crossfade<i64>,
    /// The time at the start of the step, while it glides.
    before: i64,
    /// In samples a step.
    speed: f32,
    asked: f32,
}

impl Head {
    pub fn step(&mut self, controls: &Controls, samples: f32, change: TimeChange) {
        let whole = i64::from((samples + 0.5) as u32) * SAMPLE;
        let gliding = change == TimeChange::Glide && !controls.jump;
        self.time.follow(
            if gliding { self.time.new } else { whole },
            controls.pace(FADE_SECONDS),
            controls.jump,
        );
        self.before = self.time.new;
        if gliding {
            // Rounding a time that is being modulated would add flutter.
            let target = if samples == self.asked { whole } else { (samples * SAMPLE as f32) as i64 };
            let gap = target - self.time.new;
            let distance = gap.abs() as f32 / SAMPLE as f32;
            let stride = (distance * controls.pace(GLIDE_SECONDS)).within(CREEP, Sweep::FASTEST);
            let stride = stride.lesser(distance).copysign(gap as f32);
            let change = Sweep::FASTEST * controls.pace(RUN_UP_SECONDS);
            self.speed = stride.within(self.speed - change, self.speed + change);
            self.time.new = (self.time.new + (self.speed * SAMPLE as f32) as i64).max(SHORTEST);
        } else {
            self.speed = 0.0;
        }
        self.asked = samples;
    }

    /// The shortest and the longest delay that this step reads at, in whole samples.
    pub fn range(&self) -> [usize; 2] {
        let (old, before, new) = (self.time.old, self.before, self.time.new);
        [old.min(before).min(new), old.max(before).max(new) + SAMPLE]
            .map(|time| (time >> FRACTION_BITS) as usize)
    }

    /// Reads the vectors that cover `span` at `tap / taps` of the time.
    #[inline(always)]
    pub fn read<I: Isa>(
        &self,
        isa: I,
        (ring, memory): (&Ring, &mut [f32]),
        (tap, taps): (usize, usize),
        block: &mut Block,
        span: Span,
    ) {
        let share =
            |time: i64| if tap == taps { time } else { (time * tap as i64 / taps as i64).max(SHORTEST) };
        read_between(isa, (ring, memory), [share(self.before), share(self.time.new)], block, span);
        if let Some(remnant) = self.time.remnant() {
            let mut old = [0.0; STEP];
            read_between(isa, (ring, memory), [share(self.time.old); 2], &mut old, span);
            remnant.blend(isa, block, &old, span);
        }
    }
}

fn read_between<I: Isa>(
    isa: I,
    (ring, memory): (&Ring, &mut [f32]),
    [from, to]: [i64; 2],
    block: &mut Block,
    span: Span,
) {
    let whole = (from >> FRACTION_BITS) as usize;
    isa.enter(inlined!(|| {
        if from == to && from % SAMPLE == 0 {
            let window = ring.window(memory, whole);
            for at in span.vectors::<I>() {
                isa.load(&window[at..]).store(&mut block[at..]);
            }
        } else {
            let rest = |time: i64| (time - whole as i64 * SAMPLE) as i32 as f32 / SAMPLE as f32;
            let sweep = Sweep::new(whole, Ramp { from: rest(from), to: rest(to) });
            let window = ring.window(memory, sweep.reach);
            sweep.read(isa, window, span, inlined!(|at: usize, late: I::F| late.store(&mut block[at..])));
        }
    }));
}
