//! The phase that sweeps a chorus, a flanger or a phaser.

use crate::Beats;
use crate::effects::effect::Controls;
use crate::lanes::math::{CYCLE, phase_of};
use crate::lanes::{Bits, Float};
use crate::param::{Division, Key};

/// How fast a synced sweep may run ahead or behind, in hertz, to regain its place after the song's
/// position leaps. To leap with it would click.
const CATCH_UP: f32 = 1.0;
/// The time for the spread to cross its range.
const SPREAD_SECONDS: f32 = 0.1;

#[derive(Clone, Copy, Default)]
pub struct Lfo {
    phase: u32,
    /// How far the right side leads, in cycles.
    lead: super::Ramp,
}

impl Lfo {
    /// Gives the phases of the left and the right side at the end of this step, in cycles.
    pub fn step<K: Key>(
        &mut self,
        controls: &Controls,
        [rate, sync, division, feel, spread]: [K; 5],
    ) -> [f32; 2] {
        let seconds = controls.pace(1.0);
        if controls.is_on(sync) {
            let pulses = controls.choice::<Division>(division).pulses(controls.choice(feel));
            let place = place_in_cycle(controls.position, pulses);
            let error = place.minus(self.phase).signed_to_float() / CYCLE;
            let pull = error.within(-CATCH_UP * seconds, CATCH_UP * seconds);
            self.phase = if controls.jump { place } else { self.phase.plus(phase_of(pull)) };
            self.phase = self.phase.plus(phase_of(seconds * controls.tempo * (96.0 / 60.0) / pulses as f32));
        } else {
            self.phase = self.phase.plus(phase_of(seconds * controls.get(rate)));
        }
        self.lead.approach(0.5 * controls.get(spread), 0.5 * controls.pace(SPREAD_SECONDS), controls.jump);
        let left = self.phase.to_fraction();
        [left, left + self.lead.to]
    }
}

/// The phase at `position` of a cycle that lasts `pulses` 96ths of a beat.
fn place_in_cycle(position: Beats, pulses: u32) -> u32 {
    let pulses = i64::from(pulses);
    // That many beats are 96 whole cycles, and dropping them keeps the product in range.
    (position.0.rem_euclid(pulses * Beats::ONE) * 96 / pulses) as u32
}
