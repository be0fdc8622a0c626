//! A four-pole ladder. Its loop is solved without a delay and then saturated, as in Zavalishin's
//! "The Art of VA Filter Design", so it oscillates at exactly its cutoff.

use super::{Io, swept};
use crate::grid::{Pass, Ramp, each, time_of};
use crate::lanes::math::tanh;
use crate::lanes::{Float, Isa, Lanes, Width};

/// The level that the loop saturates at.
const HEADROOM: f32 = 2.0;
/// The share of the bass, lost to feedback, that is made up.
pub(super) const MAKE_UP: f32 = 0.5;

#[derive(Clone, Copy, Default)]
pub(super) struct Ladder<W: Width> {
    g: Ramp<W>,
    feedback: Ramp<W>,
    drive: Ramp<W>,
    pub states: [[Lanes<W>; 4]; 2],
}

impl<W: Width> Ladder<W> {
    #[inline(always)]
    pub fn control<I: Isa<Width = W>>(
        &mut self,
        isa: I,
        pass: &Pass<W>,
        g: I::F,
        feedback: I::F,
        drive: I::F,
    ) {
        self.g.aim(isa, pass, g);
        self.feedback.aim(isa, pass, feedback);
        self.drive.aim(isa, pass, drive * (feedback * MAKE_UP + 1.0));
        for states in &mut self.states {
            let mut energy = isa.splat(0.0);
            for state in states.iter_mut() {
                pass.renew(isa, state);
                energy += isa.load(state).magnitude();
            }
            // A circuit's noise would start the oscillation; here a silent loop needs a push.
            let stalled = energy.below(isa.splat(1e-6)) & isa.splat(4.0).below(feedback);
            let pushed = Float::select(stalled, isa.splat(0.05), isa.load(&states[0]));
            pass.write(isa, &mut states[0], pushed);
        }
    }

    #[inline(always)]
    pub fn process<I: Isa<Width = W>, const CHANNELS: usize>(&mut self, isa: I, io: &mut Io<'_, W>) {
        let Some(channels) = io.channels.first_chunk_mut::<CHANNELS>() else { return };
        let (g, feedback, drive) = (self.g.line(isa), self.feedback.line(isa), self.drive.line(isa));
        let mut states = [[isa.splat(0.0); 4]; CHANNELS];
        for (state, stored) in states.as_flattened_mut().iter_mut().zip(self.states.as_flattened()) {
            *state = isa.load(stored);
        }
        for tick in each(&io.ticks) {
            let time = time_of(isa, tick);
            let (g, feedback) = (swept(isa, g.at(time), io.sweep, tick), feedback.at(time));
            // Each pole gives `pass × input + hold × state`.
            let hold = (g + 1.0).dividing(1.0);
            let pass = g * hold;
            let square = pass * pass;
            let scale = (feedback * square * square + 1.0).dividing(1.0 / HEADROOM);
            for (channel, poles) in channels.iter_mut().zip(&mut states) {
                let held = ((poles[0] * pass + poles[1]) * square + (poles[2] * pass + poles[3]))
                    * (hold * feedback);
                let mut signal = tanh((isa.load(&channel[tick]) * drive.at(time) - held) * scale) * HEADROOM;
                for pole in poles {
                    signal = pass * signal + hold * *pole;
                    *pole = signal + signal - *pole;
                }
                signal.store(&mut channel[tick]);
            }
        }
        for (state, stored) in states.as_flattened().iter().zip(self.states.as_flattened_mut()) {
            state.store(stored);
        }
    }
}
