//! The LFO phase that sweeps the chorus, the flanger and the phaser.

use crate::effects::effect::Controls;
use crate::midi::Beats;
use crate::param::{Division, Key};
use crate::primitives::Ramp;
use crate::simd::math::{CYCLE, cycles_to_phase};
use crate::simd::{Bits, Float};

/// After the song position jumps, a synced LFO runs this much faster or slower until it is in phase again.
/// Jumping with the song would click.
const MAX_CATCH_UP_HERTZ: f32 = 1.0;
/// The shortest time in which the stereo spread can cross its range.
const SPREAD_SECONDS: f32 = 0.1;

/// A phase accumulator with an offset for the right channel. It runs freely or locks to the song.
#[derive(Clone, Copy, Default)]
pub struct StereoLfo {
    phase: u32,
    /// How far the right channel leads, in cycles.
    lead: Ramp,
}

impl StereoLfo {
    /// Advances by one control block, and returns the left and right phases at its end, in cycles. The array
    /// holds the effect's keys for the LFO's five parameters.
    pub fn advance<K: Key>(
        &mut self,
        controls: &Controls,
        [rate, sync, division, feel, spread]: [K; 5],
    ) -> [f32; 2] {
        let seconds = controls.block_fraction(1.0);
        if controls.is_on(sync) {
            let pulses = controls.choice::<Division>(division).pulses(controls.choice(feel));
            let song_phase = phase_at(controls.position, pulses);
            let error = song_phase.wrapping_sub(self.phase).signed_to_float() / CYCLE;
            let correction = Float::clamp(error, -MAX_CATCH_UP_HERTZ * seconds, MAX_CATCH_UP_HERTZ * seconds);
            self.phase =
                if controls.jump { song_phase } else { self.phase.wrapping_add(cycles_to_phase(correction)) };
            self.phase = self
                .phase
                .wrapping_add(cycles_to_phase(seconds * controls.tempo * (96.0 / 60.0) / pulses as f32));
        } else {
            self.phase = self.phase.wrapping_add(cycles_to_phase(seconds * controls.get(rate)));
        }
        self.lead.approach(
            0.5 * controls.get(spread),
            0.5 * controls.block_fraction(SPREAD_SECONDS),
            controls.jump,
        );
        let left = self.phase.to_fraction();
        [left, left + self.lead.to]
    }
}

/// The phase, at a song position, of a cycle that lasts `pulses` 96ths of a beat.
fn phase_at(position: Beats, pulses: u32) -> u32 {
    let pulses = i64::from(pulses);
    // `pulses` beats are exactly 96 cycles, so they can be dropped. That keeps the product from overflowing.
    (position.0.rem_euclid(pulses * Beats::ONE) * 96 / pulses) as u32
}
