//! The wavetable source's state and control. `free` and `piped` play it.

use super::levels::Levels;
use super::unison::Seat;
use super::warp;
use crate::assets::Table;
use crate::grid::{Ramp, STEP};
use crate::knobs::Values;
use crate::lanes::math::{exp2, phase_of};
use crate::lanes::{Bits, Float, Isa, Lanes, Width, set_bits};
use crate::param::{OscKey, Warp};
use crate::profile::{Array, Count};
use crate::random;
use crate::voice::Control;

/// `n × (n - 1) / 2`: how much phase an increment that rises by one each tick has gained by tick `n`.
pub(super) const TRIANGULAR: [u32; STEP + 1] = {
    let (mut sums, mut tick) = ([0; STEP + 1], 1);
    while tick <= STEP {
        sums[tick] = sums[tick - 1] + tick as u32 - 1;
        tick += 1;
    }
    sums
};

/// One unison copy in every voice of a group.
#[derive(Clone, Copy, Default)]
pub(super) struct Unison<W: Width> {
    /// At the step's first tick. The increment then rises by `slope` each tick.
    pub phase: Lanes<W, u32>,
    pub increment: Lanes<W, u32>,
    pub slope: Lanes<W, u32>,
    /// Cycles a tick.
    pub frequency: Ramp<W>,
    pub gain: Ramp<W>,
    pub side: Ramp<W>,
    /// How far behind the phase is, since it was last synced, from where it would have been.
    pub jump: Lanes<W, u32>,
    /// The last tick of a warped wave.
    pub last: Lanes<W>,
}

pub(super) struct Wavetable<W: Width, U: Count> {
    pub copies: Array<U, Unison<W>>,
    /// How many copies sound.
    pub count: usize,
    /// Whether their gains stand still this step, which spares ramping them.
    pub steady: bool,
    pub levels: Levels<W>,
    pub frame: Ramp<W>,
    pub warp: Warp,
    pub amount: Ramp<W>,
    pub sync: super::piped::Sync<W>,
    /// The phase knob.
    pub start: Ramp<W>,
}

impl<W: Width, U: Count> Wavetable<W, U> {
    pub fn new() -> Self {
        let (levels, frame, amount, sync, start) = Default::default();
        Self {
            copies: U::array(|_| Unison::default()),
            count: 0,
            steady: false,
            levels,
            frame,
            warp: Warp::Off,
            amount,
            sync,
            start,
        }
    }

    /// Takes the frequency in cycles a tick. Returns the gain that keeps the copies as loud as one.
    #[inline(always)]
    pub fn control<I>(
        &mut self,
        isa: I,
        values: &Values<'_, OscKey, W>,
        control: &Control<'_, W>,
        table: &Table<'_>,
        frequency: I::F,
    ) -> I::F
    where
        I: Isa<Width = W>,
    {
        let pass = &control.pass;
        let unison = values.plain(OscKey::Unison).min(U::N as f32);
        let (detune, blend) =
            (values.all(isa, OscKey::Detune) * (1.0 / 1200.0), values.all(isa, OscKey::Blend));
        let width = values.all(isa, OscKey::Width);
        self.start.aim(isa, pass, values.all(isa, OscKey::Phase));
        let turn = phase_of(self.start.rise(isa) * (1.0 / STEP as f32));

        let count = unison as usize + usize::from(unison > (unison as usize) as f32);
        let known = core::mem::replace(&mut self.count, count);
        let (mut power, mut change, mut highest) = (isa.splat(0.0), isa.splat(0.0), frequency);
        for (index, copy) in self.copies.iter_mut().enumerate().take(count) {
            let seat = Seat::of(index, unison);
            let frequency = if count > 1 { frequency * exp2(detune * seat.pitch) } else { frequency };
            let gain = blend * seat.outer + seat.middle;
            let side = gain * width * seat.pan;
            if index >= known {
                copy.join(isa, control, index, frequency);
            }
            copy.frequency.aim(isa, pass, frequency.lesser(isa.splat(0.99)));
            copy.gain.aim(isa, pass, gain);
            copy.side.aim(isa, pass, side);
            phase_of(isa.load(&copy.frequency.from)).plus(turn).store(&mut copy.increment);
            phase_of(copy.frequency.rise(isa) * (1.0 / STEP as f32)).store(&mut copy.slope);
            change += copy.gain.rise(isa).magnitude() + copy.side.rise(isa).magnitude();
            power += gain * gain + side * side;
            highest = highest.greater(frequency);
        }
        self.steady = !I::F::any(isa.splat(0.0).below(change));
        for lane in set_bits(pass.started) {
            self.start_lane(values, control, lane);
        }

        self.warp = values.choice(OscKey::Warp);
        if self.warp != Warp::Off {
            let amount = values.all(isa, OscKey::WarpAmount);
            self.amount.aim(isa, pass, warp::strength(self.warp, amount));
            highest *= warp::brightening(self.warp, isa.load(&self.amount.to), &control.timing);
        }
        let frame = values.all(isa, OscKey::Position) * (table.frames() - 1) as f32;
        self.frame.aim(isa, pass, if values.is_on(OscKey::Stepped) { frame.nearest() } else { frame });
        self.levels.control(isa, control, table, highest);
        self.sync.control(isa, pass);
        power.greater(isa.splat(0.25)).root().dividing(1.0)
    }

    fn start_lane(&mut self, values: &Values<'_, OscKey, W>, control: &Control<'_, W>, lane: usize) {
        let (seed, tick) = (control.seeds[lane], control.pass.tick as u32);
        let common =
            values.of(OscKey::Phase, lane) + values.of(OscKey::RandomPhase, lane) * seed.to_fraction();
        for (index, copy) in self.copies.iter_mut().enumerate().take(self.count) {
            let own = if index == 0 {
                0.0
            } else {
                values.of(OscKey::Scatter, lane) * random::derive(seed, index).to_fraction()
            };
            copy.last[lane] = 0.0;
            // The phase is kept for the step's first tick, which is before the note.
            copy.phase[lane] = phase_of(common + own).minus(copy.increment[lane].times(tick));
        }
    }

    /// Moves the phases on to the next step.
    #[inline(always)]
    pub fn end_step<I: Isa<Width = W>>(&mut self, isa: I) {
        for copy in self.copies.iter_mut().take(self.count) {
            copy.phase_at(isa, STEP).store(&mut copy.phase);
        }
    }
}

impl<W: Width> Unison<W> {
    /// Comes in silently, under voices that are already sounding.
    #[inline(always)]
    fn join<I: Isa<Width = W>>(&mut self, isa: I, control: &Control<'_, W>, index: usize, frequency: I::F) {
        *self = Self::default();
        random::hash(isa.load_bits(&control.seeds).plus(isa.splat_bits(index as u32))).store(&mut self.phase);
        frequency.lesser(isa.splat(0.99)).store(&mut self.frequency.from);
        self.frequency.to = self.frequency.from;
    }

    #[inline(always)]
    pub fn phase_at<I: Isa<Width = W>>(&self, isa: I, tick: usize) -> I::U {
        let moved = isa.load_bits(&self.increment).times(isa.splat_bits(tick as u32));
        isa.load_bits(&self.phase)
            .plus(moved)
            .plus(isa.load_bits(&self.slope).times(isa.splat_bits(TRIANGULAR[tick])))
    }
}
