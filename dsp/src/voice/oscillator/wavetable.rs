//! The wavetable source's state and control. `free`, `still` and `piped` play it.

use super::levels::Levels;
use super::piped::SyncInput;
use super::unison::Seat;
use super::{Inputs, Output, Written, warp};
use crate::assets::Table;
use crate::grid::{Ramp, STEP, Ticks};
use crate::knobs::Values;
use crate::lanes::math::{CYCLE, exp2, phase_of};
use crate::lanes::{Bits, Float, Isa, Lanes, Width, inlined, lanes_in};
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
    /// To the oscillator's frequency. The last copy's is the greatest.
    ratio: Lanes<W>,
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
    wanted: usize,
    /// Whether their gains stand still this step, which spares ramping them.
    pub steady: bool,
    pub levels: Levels<W>,
    pub frame: Ramp<W>,
    pub warp: Warp,
    pub amount: Ramp<W>,
    pub sync: SyncInput<W>,
    /// The phase knob.
    pub start: Ramp<W>,
}

impl<W: Width, U: Count> Wavetable<W, U> {
    pub fn new() -> Self {
        let (levels, frame, amount, sync, start) = Default::default();
        Self {
            copies: U::array(|_| Unison::default()),
            count: 0,
            wanted: 0,
            steady: false,
            levels,
            frame,
            warp: Warp::Off,
            amount,
            sync,
            start,
        }
    }

    /// Takes the frequency in cycles a tick, and whether that has moved lately.
    #[inline(always)]
    pub fn control<I>(
        &mut self,
        isa: I,
        values: &Values<'_, OscKey, W>,
        control: &Control<'_, W>,
        table: &Table<'_>,
        (frequency, moves): (I::F, bool),
    ) where
        I: Isa<Width = W>,
    {
        let pass = &control.pass;
        let spreads = pass.needs(values, [OscKey::Unison, OscKey::Detune, OscKey::Blend, OscKey::Width]);
        if spreads {
            isa.enter(inlined!(|| self.spread(isa, values, control, frequency)));
        }
        if moves || spreads || values.move_any([OscKey::Phase, OscKey::WarpAmount]) {
            self.tune(isa, values, control, table, frequency);
        }
        if pass.needs(values, [OscKey::Position, OscKey::Stepped]) {
            let frame = values.all(isa, OscKey::Position) * (table.frames() - 1) as f32;
            self.frame.aim(isa, pass, if values.is_on(OscKey::Stepped) { frame.nearest() } else { frame });
        }
        for lane in lanes_in::<W>(pass.started) {
            self.start_lane(values, control, lane);
            self.sync.start(lane);
        }
    }

    /// Gives each copy its ratio and gains, which keep them all together as loud as one.
    #[inline(always)]
    fn spread<I: Isa<Width = W>>(
        &mut self,
        isa: I,
        values: &Values<'_, OscKey, W>,
        control: &Control<'_, W>,
        frequency: I::F,
    ) {
        let (pass, unison) = (&control.pass, values.plain(OscKey::Unison).lesser(U::N as f32));
        let (detune, blend) =
            (values.all(isa, OscKey::Detune) * (1.0 / 1200.0), values.all(isa, OscKey::Blend));
        let width = values.all(isa, OscKey::Width);
        // A copy that has just left takes one more step to ramp to zero.
        let (wanted, known) = (unison as usize + usize::from(unison > (unison as usize) as f32), self.count);
        let alone = pass.snapped == pass.live;
        self.count = wanted.max(if pass.advance {
            self.wanted
        } else if alone {
            0
        } else {
            known
        });
        self.wanted = wanted;

        let gains = inlined!(|seat: Seat| {
            let gain = blend * seat.outer + seat.middle;
            (gain, gain * width * seat.pan)
        });
        let mut power = isa.splat(0.0);
        for index in 0..self.count {
            let (gain, side) = gains(Seat::of(index, unison));
            power += gain * gain + side * side;
        }
        let scale = power.greater(isa.splat(0.25)).root().dividing(1.0);
        self.steady = true;
        for (index, copy) in self.copies.iter_mut().enumerate().take(self.count) {
            let seat = Seat::of(index, unison);
            let (ratio, (gain, side)) = (exp2(detune * seat.pitch), gains(seat));
            if index >= known {
                copy.join(isa, control, index, frequency * ratio);
            }
            pass.write(isa, &mut copy.ratio, ratio);
            copy.gain.aim(isa, pass, gain * scale);
            copy.side.aim(isa, pass, side * scale);
            self.steady &= copy.gain.is_flat() && copy.side.is_flat();
        }
    }

    /// Sets each copy's speed, and the table's level for the fastest.
    #[inline(always)]
    fn tune<I: Isa<Width = W>>(
        &mut self,
        isa: I,
        values: &Values<'_, OscKey, W>,
        control: &Control<'_, W>,
        table: &Table<'_>,
        frequency: I::F,
    ) {
        // Half of a phase's range, so that a frequency of up to a cycle a tick fits a signed integer.
        const HALF: f32 = CYCLE / 2.0;
        let (pass, mut highest) = (&control.pass, frequency);
        self.start.aim(isa, pass, values.all(isa, OscKey::Phase));
        let turn = (self.start.rise(isa) * (CYCLE / STEP as f32)).to_signed();
        for copy in self.copies.iter_mut().take(self.count) {
            highest = (frequency * isa.load(&copy.ratio)).lesser(isa.splat(0.99));
            copy.frequency.aim(isa, pass, highest);
            ((isa.load(&copy.frequency.from) * HALF).to_signed() << 1).plus(turn).store(&mut copy.increment);
            (copy.frequency.rise(isa) * (CYCLE / STEP as f32)).to_signed().store(&mut copy.slope);
        }
        self.warp = values.choice(OscKey::Warp);
        if self.warp != Warp::Off {
            self.amount.aim(isa, pass, warp::strength(self.warp, values.all(isa, OscKey::WarpAmount)));
            highest *= warp::brightening(self.warp, isa.load(&self.amount.to), control.timing);
        }
        self.levels.control(isa, control, table, highest);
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

    /// Whether it has a warp or is synced.
    #[inline(always)]
    pub fn jumps(&self, inputs: &Inputs<'_, W>) -> bool {
        self.warp != Warp::Off || inputs.sync.is_some()
    }

    /// Plays in the cheapest way that can.
    #[inline(always)]
    pub fn play<I>(
        &mut self,
        isa: I,
        table: &Table<'_>,
        inputs: &Inputs<'_, W>,
        (live, ticks): (u32, &Ticks),
        output: &mut Output<'_, W>,
    ) -> Written
    where
        I: Isa<Width = W>,
    {
        let (mut written, morphs) = (Written::wide_if(self.count > 1), table.frames() > 1);
        let free = !inputs.looped && inputs.phase.or(inputs.frequency).is_none();
        if self.jumps(inputs) {
            isa.enter(inlined!(|| self.play_warped(isa, table, inputs, ticks, output)));
        } else if const { W::LANES > 1 } && free {
            written = isa.enter(inlined!(|| self.play_free(isa, table, live, ticks, output)));
        } else if const { W::LANES == 1 }
            && free
            && self.steady
            && self.frame.is_flat()
            && self.levels.is_slow()
        {
            written = if output.left.is_some() { Written::LeftAndRight } else { written };
            match morphs {
                true => isa.enter(inlined!(|| self.play_still::<I, true>(isa, table, ticks, output))),
                false => isa.enter(inlined!(|| self.play_still::<I, false>(isa, table, ticks, output))),
            }
        } else if morphs {
            isa.enter(inlined!(|| self.play_modulated::<I, true>(isa, table, inputs, ticks, output)));
        } else {
            isa.enter(inlined!(|| self.play_modulated::<I, false>(isa, table, inputs, ticks, output)));
        }
        for copy in self.copies.iter_mut().take(if ticks.end == STEP { self.count } else { 0 }) {
            copy.phase_at(isa, STEP).store(&mut copy.phase);
        }
        written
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
