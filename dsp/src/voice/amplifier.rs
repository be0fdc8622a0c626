//! The end of each voice: its envelope, velocity, level and pan, and the mix of all the voices.

use super::Control;
use super::signal::{Signal, audio_channels};
use crate::grid::{Ramp, Row, Ticks, windows};
use crate::knobs::Values;
use crate::lanes::math::ease;
use crate::lanes::{Float, Isa, Lanes, Width, inlined, set_bits};
use crate::modulation::{CONTROLLER_LAG, follow};
use crate::param::VoiceKey;
use crate::player::Voice;
use crate::profile::Profile;

#[derive(Clone, Copy, Default)]
pub(crate) struct Amplifier<W: Width> {
    /// What the player gives, smoothed: a retriggered note's velocity must not jump in.
    loudness: Lanes<W>,
    pan: Lanes<W>,
    gains: [Ramp<W>; 2],
}

impl<W: Width> Amplifier<W> {
    #[inline(always)]
    pub fn control<I, P: Profile>(
        &mut self,
        isa: I,
        values: Values<'_, VoiceKey, W>,
        control: &Control<'_, W>,
        voices: &[Voice<P>],
    ) where
        I: Isa<Width = W>,
    {
        let pass = &control.pass;
        let (lanes, share) =
            if pass.advance { (pass.live, control.timing.lag(CONTROLLER_LAG)) } else { (pass.started, 1.0) };
        for lane in set_bits(lanes) {
            let voice = &voices[lane];
            // Squared, as General MIDI has it at full sensitivity.
            let touch = 1.0 - values.of(VoiceKey::Velocity, lane) * (1.0 - voice.velocity);
            self.loudness[lane] =
                follow(self.loudness[lane], touch * touch * voice.expressions.volume, share);
            self.pan[lane] = follow(self.pan[lane], voice.expressions.pan, share);
        }
        let mut fades = Lanes::<W>::default();
        fades.iter_mut().zip(voices).for_each(|(fade, voice)| *fade = voice.fade);
        let gain = isa.load(&self.loudness)
            * ease(isa.load(&fades))
            * values.all(isa, VoiceKey::Level)
            * control.law.centre();
        let [left, right] =
            control.law.gains((values.all(isa, VoiceKey::Pan) + isa.load(&self.pan)).within(-1.0, 1.0));
        self.gains[0].aim(isa, pass, gain * left);
        self.gains[1].aim(isa, pass, gain * right);
    }

    /// Adds the live lanes of `sound` to the left and right of `bus`.
    #[inline(always)]
    pub fn mix<I: Isa<Width = W>>(&self, isa: I, mix: Mix<'_, W>, bus: &mut [Row; 2]) {
        let Mix { sound, envelopes, stereo, live, ticks } = mix;
        for at in windows::<I>(&ticks) {
            let (time, mut rows) = (isa.count_from(at), [[isa.splat(0.0); 8]; 2]);
            for (rows, channel) in rows.iter_mut().zip(&sound.0[audio_channels(stereo)]) {
                isa.transpose(
                    inlined!(|tick: usize| isa.load(&channel[at + tick]).sane()),
                    inlined!(|lane: usize, row: I::F| rows[lane] = row),
                );
            }
            let mut sums = [isa.load(&bus[0].0[at..]), isa.load(&bus[1].0[at..])];
            for lane in set_bits(live).map(|lane| lane % W::LANES) {
                let envelope = isa.load(&envelopes[lane].0[at..]);
                for (side, sum) in sums.iter_mut().enumerate() {
                    let row = rows[if stereo { side } else { 0 }][lane];
                    *sum += row * envelope * self.gains[side].line_of(isa, lane).at(time);
                }
            }
            sums[0].store(&mut bus[0].0[at..]);
            sums[1].store(&mut bus[1].0[at..]);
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
