//! What the player gives each voice of a group, smoothed: a retriggered note must not jump.

use crate::grid::{Motion, Pass};
use crate::knobs::Values;
use crate::lanes::{Float, Isa, Lanes, Width, lanes_in};
use crate::modulation::{Shared, follow};
use crate::param::VoiceKey;
use crate::player::Voice;
use crate::profile::{Count, Profile};

#[derive(Clone, Copy, Default)]
pub(crate) struct Performance<W: Width> {
    /// What the wheels and tuning messages add to each pitch.
    transposition: Lanes<W>,
    /// As MIDI notes: without the voice's tune knob, and with it.
    played: Lanes<W>,
    pub pitch: Lanes<W>,
    pub loudness: Lanes<W>,
    pub pan: Lanes<W>,
    pub fade: Lanes<W>,
    pitch_motion: Motion,
    gain_motion: Motion,
    /// Whether a voice may still be on its way somewhere. If not, only the player can move it.
    pub astir: bool,
}

/// What has changed lately, so that the ramps that follow it need aiming.
pub(crate) struct Moves {
    pub pitch: bool,
    pub gain: bool,
}

impl<W: Width> Performance<W> {
    #[inline(always)]
    pub fn control<I: Isa<Width = W>, P: Profile<Width = W>>(
        &mut self,
        isa: I,
        values: &Values<'_, VoiceKey, W>,
        shared: &Shared<'_, P>,
        pass: &Pass<W>,
        voices: &[Voice<P>],
    ) -> Moves {
        use VoiceKey::{BendRange, MpeBendRange, Tune, Velocity};
        let astir = self.astir || shared.played || pass.needs(values, [BendRange, MpeBendRange, Velocity]);
        let turned = astir && self.follow(values, shared, pass, voices);
        let (before, pitch) = (isa.load(&self.pitch), isa.load(&self.played) + values.all(isa, Tune));
        pass.write(isa, &mut self.pitch, pitch);
        let bent = I::F::any(isa.splat(0.0).below((pitch - before).magnitude()));
        Moves { pitch: self.pitch_motion.note(pass, bent), gain: self.gain_motion.note(pass, turned) }
    }

    /// Returns whether a gain has changed.
    fn follow<P: Profile<Width = W>>(
        &mut self,
        values: &Values<'_, VoiceKey, W>,
        shared: &Shared<'_, P>,
        pass: &Pass<W>,
        voices: &[Voice<P>],
    ) -> bool {
        let (lanes, share) =
            if pass.advance { (pass.live, shared.timing.follow) } else { (pass.started, 1.0) };
        let (mut bending, mut turned) = (false, false);
        for lane in lanes_in::<W>(lanes) {
            let (voice, knob) = (&voices[lane], |key| values.of(key, lane));
            let goal =
                voice.transposition(shared.channels, knob(VoiceKey::BendRange), knob(VoiceKey::MpeBendRange));
            self.transposition[lane] = follow(self.transposition[lane], goal, share);
            self.played[lane] = voice.pitch + self.transposition[lane];
            bending |= self.transposition[lane] != goal || voice.is_gliding();

            // Squared, as General MIDI has it at full sensitivity.
            let touch = 1.0 - knob(VoiceKey::Velocity) * (1.0 - voice.velocity);
            let mut goals = [touch * touch * voice.expressions.volume, voice.expressions.pan, voice.fade];
            if P::Channels::N > 0 {
                let (gain, pan) = shared.mixer.voice_gain_and_pan(shared.channels, voice.note.channel);
                goals[0] *= gain;
                goals[1] += pan;
            }
            if [self.loudness[lane], self.pan[lane], self.fade[lane]] != goals {
                self.loudness[lane] = follow(self.loudness[lane], goals[0], share);
                self.pan[lane] = follow(self.pan[lane], goals[1], share);
                (self.fade[lane], turned) = (voice.fade, true);
            }
        }
        self.astir = bending || turned || !pass.advance;
        turned
    }
}
