//! The end of each voice: its envelope, velocity, level and pan, and the mix of all the voices.

use super::Control;
use super::dc::DcBlocker;
use super::performance::Performance;
use super::signal::{MONO, Signal};
use crate::grid::{Ramp, Row, Ticks, windows};
use crate::knobs::Values;
use crate::lanes::math::ease;
use crate::lanes::{Float, Isa, Lanes, Width, inlined, lanes_in};
use crate::param::VoiceKey;

#[derive(Clone, Copy, Default)]
pub(crate) struct Amplifier<W: Width> {
    pub blockers: [DcBlocker<W>; 2],
    gains: [Ramp<W>; 2],
}

impl<W: Width> Amplifier<W> {
    #[inline(always)]
    pub fn control<I: Isa<Width = W>>(
        &mut self,
        isa: I,
        values: Values<'_, VoiceKey, W>,
        control: &Control<'_, W>,
        (played, moves): (&Performance<W>, bool),
    ) {
        let pass = &control.pass;
        if !pass.advance {
            self.blockers.iter_mut().for_each(|blocker| blocker.control(isa, pass, control.timing));
        }
        if !moves && !values.move_any([VoiceKey::Level, VoiceKey::Pan]) {
            return;
        }
        let gain = isa.load(&played.loudness)
            * ease(isa.load(&played.fade))
            * values.all(isa, VoiceKey::Level)
            * control.law.centre();
        let [left, right] =
            control.law.gains((values.all(isa, VoiceKey::Pan) + isa.load(&played.pan)).within(-1.0, 1.0));
        self.gains[0].aim(isa, pass, gain * left);
        self.gains[1].aim(isa, pass, gain * right);
    }

    /// Adds the live lanes of `sound` to the left and right of `bus`.
    #[inline(always)]
    pub fn mix<I: Isa<Width = W>>(&self, isa: I, mix: Mix<'_, W>, bus: &mut [Row; 2]) {
        if self.gains[0].is_flat() && self.gains[1].is_flat() {
            self.add::<I, true>(isa, mix, bus)
        } else {
            self.add::<I, false>(isa, mix, bus)
        }
    }

    #[inline(always)]
    fn add<I: Isa<Width = W>, const FLAT: bool>(&self, isa: I, mix: Mix<'_, W>, bus: &mut [Row; 2]) {
        let Mix { sound, envelopes, stereo, live, ticks } = mix;
        let channels = if stereo { [&sound.0[1], &sound.0[2]] } else { [&sound.0[MONO]; 2] };
        // A copy, which the compiler knows that the bus cannot overwrite.
        let (gains, [left, right]) = (self.gains, bus);
        for at in windows::<I>(&ticks) {
            let (time, mut rows) = (isa.count_from(at), [[isa.splat(0.0); 8]; 2]);
            // One lane has nothing to transpose, so it costs less to read a mono sound twice.
            let sides = if stereo || W::LANES == 1 { 2 } else { 1 };
            for side in 0..sides {
                isa.transpose(
                    inlined!(|tick: usize| isa.load(&channels[side][at + tick])),
                    inlined!(|lane: usize, row: I::F| rows[side][lane] = row),
                );
            }
            let mut sums = (isa.load(&left.0[at..]), isa.load(&right.0[at..]));
            for lane in lanes_in::<W>(if W::LANES == 1 { 1 } else { live }) {
                let envelope = isa.load(&envelopes[lane].0[at..]);
                sums.0 += rows[0][lane] * envelope * gains[0].line_of(isa, lane).unless::<FLAT>(time);
                sums.1 += rows[sides - 1][lane] * envelope * gains[1].line_of(isa, lane).unless::<FLAT>(time);
            }
            sums.0.store(&mut left.0[at..]);
            sums.1.store(&mut right.0[at..]);
        }
    }
}

/// What a group brings to the mix.
pub(crate) struct Mix<'a, W: Width> {
    pub sound: &'a Signal<W>,
    pub envelopes: &'a Lanes<W, Row>,
    pub stereo: bool,
    pub live: u32,
    pub ticks: Ticks,
}
