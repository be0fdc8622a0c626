//! The pitch, loudness and pan that playing gives each voice of a group. They are smoothed, so that
//! controllers and retriggered notes do not click.

use crate::midi::Voice;
use crate::modulation::SharedState;
use crate::param::{Values, VoiceKey};
use crate::primitives::{ChangeHistory, ControlPass, smooth_toward};
use crate::profile::Profile;
use crate::simd::{Float, Isa, Lanes, Width, lanes_in};
use crate::storage::Count;

/// The smoothed performance data of one voice group.
#[derive(Clone, Copy, Default)]
pub(crate) struct Performance<W: Width> {
    /// The semitones that pitch wheels and tuning messages add.
    transposition: Lanes<W>,
    /// The note's pitch with glide and transposition, as a fractional MIDI note.
    played_pitch: Lanes<W>,
    /// The same with the voice's tune parameter added.
    pub pitch: Lanes<W>,
    /// The linear gain from velocity, per-note volume and channel volume.
    pub loudness: Lanes<W>,
    /// The pan offset from per-note and channel pan.
    pub pan: Lanes<W>,
    /// The fade-out of a stolen voice, from 1 to 0.
    pub fade: Lanes<W>,
    pitch_history: ChangeHistory,
    gain_history: ChangeHistory,
    /// Whether any voice may still be gliding, fading or smoothing. If not, nothing changes until the next
    /// event.
    pub is_moving: bool,
}

/// What has changed recently, and so which ramps need new targets.
pub(crate) struct Changes {
    pub pitch: bool,
    pub gain: bool,
}

impl<W: Width> Performance<W> {
    #[inline(always)]
    pub fn control<I: Isa<Width = W>, P: Profile<Width = W>>(
        &mut self,
        isa: I,
        values: &Values<'_, VoiceKey, W>,
        shared: &SharedState<'_, P>,
        pass: &ControlPass<W>,
        voices: &[Voice<P>],
    ) -> Changes {
        use VoiceKey::{BendRange, MpeBendRange, Tune, Velocity};
        let is_moving = self.is_moving
            || shared.input_changed
            || pass.needs_update(values, [BendRange, MpeBendRange, Velocity]);
        let gain_changed = is_moving && self.smooth(values, shared, pass, voices);
        let before = isa.load(&self.pitch);
        let pitch = isa.load(&self.played_pitch) + values.vector(isa, Tune);
        pass.write(isa, &mut self.pitch, pitch);
        let pitch_changed = I::F::any(isa.splat(0.0).less_than((pitch - before).abs()));
        Changes {
            pitch: self.pitch_history.record(pass, pitch_changed),
            gain: self.gain_history.record(pass, gain_changed),
        }
    }

    /// Moves each voice one control block toward its targets. Returns whether a gain or a pan changed.
    fn smooth<P: Profile<Width = W>>(
        &mut self,
        values: &Values<'_, VoiceKey, W>,
        shared: &SharedState<'_, P>,
        pass: &ControlPass<W>,
        voices: &[Voice<P>],
    ) -> bool {
        let (lanes, coefficient) = if pass.is_regular {
            (pass.live, shared.timing.controller_smoothing)
        } else {
            (pass.started, 1.0)
        };
        let mut bending = false;
        let mut gain_changed = false;
        for lane in lanes_in::<W>(lanes) {
            let voice = &voices[lane];
            let knob = |key| values.lane(key, lane);
            let target =
                voice.transposition(shared.channels, knob(VoiceKey::BendRange), knob(VoiceKey::MpeBendRange));
            self.transposition[lane] = smooth_toward(self.transposition[lane], target, coefficient);
            self.played_pitch[lane] = voice.pitch + self.transposition[lane];
            bending |= self.transposition[lane] != target || voice.is_gliding();

            // At full sensitivity the gain is the square of the velocity, as General MIDI recommends.
            let touch = 1.0 - knob(VoiceKey::Velocity) * (1.0 - voice.velocity);
            let mut targets = [touch * touch * voice.expressions.volume, voice.expressions.pan, voice.fade];
            if P::Channels::N > 0 {
                let (gain, pan) = shared.mixer.voice_gain_and_pan(shared.channels, voice.note.channel);
                targets[0] *= gain;
                targets[1] += pan;
            }
            if [self.loudness[lane], self.pan[lane], self.fade[lane]] != targets {
                self.loudness[lane] = smooth_toward(self.loudness[lane], targets[0], coefficient);
                self.pan[lane] = smooth_toward(self.pan[lane], targets[1], coefficient);
                self.fade[lane] = voice.fade;
                gain_changed = true;
            }
        }
        self.is_moving = bending || gain_changed || !pass.is_regular;
        gain_changed
    }
}
