//! Key presses and releases: the choice of a voice, voice stealing, the mono and legato modes, and glide
//! (portamento).

use super::voice::{Cues, Expressions};
use super::{Voice, VoiceAllocator, VoiceState};
use crate::assets::Tuning;
use crate::midi::event::{Note, Notes};
use crate::param::{ChannelKey, Choose, GlideMode, Key, Knobs, Param, VoiceKey, VoiceMode};
use crate::primitives::random;
use crate::profile::Profile;
use crate::simd::math::curve;
use crate::storage::{Count, list};

/// The glide time when MIDI switches portamento on, but neither MIDI nor the preset gives a time.
const DEFAULT_GLIDE_SECONDS: f32 = 0.1;

/// The parts of the preset that voice allocation depends on.
pub(crate) struct PlaySettings<'a, P: Profile> {
    pub knobs: &'a Knobs<P>,
    /// Returns a parameter's modulated value, for the newest voice.
    pub modulated: &'a dyn Fn(Param) -> f32,
    pub tuning: Option<&'a Tuning>,
    /// Whether a string, a sample or a sequence plays. These cannot be retriggered without a click, so the
    /// old voice fades out and a new one takes over.
    pub has_per_voice_source: bool,
}

impl<P: Profile> PlaySettings<'_, P> {
    fn setting(&self, key: VoiceKey) -> f32 {
        setting(self.knobs, key)
    }

    fn pitch(&self, key: u8) -> Option<f32> {
        pitch_of(key, self.tuning)
    }
}

/// A voice parameter's target value, without smoothing. A host may set a parameter and send a note at the
/// same sample, and the note must see the new value.
fn setting<P: Profile>(knobs: &Knobs<P>, key: VoiceKey) -> f32 {
    knobs.get(key.of(0)).map_or(0.0, |knob| knob.setting)
}

/// How many notes can sound at once.
pub(super) fn polyphony<P: Profile>(knobs: &Knobs<P>) -> usize {
    let is_poly = VoiceMode::from_value(setting(knobs, VoiceKey::Mode)) == VoiceMode::Poly;
    if is_poly { (setting(knobs, VoiceKey::Polyphony) as usize).clamp(1, P::VOICES) } else { 1 }
}

/// A key's pitch as a fractional MIDI note, or `None` if the tuning leaves the key silent.
pub(super) fn pitch_of(key: u8, tuning: Option<&Tuning>) -> Option<f32> {
    tuning.map_or(Some(key.into()), |tuning| tuning.pitch(key))
}

impl<P: Profile> VoiceAllocator<P> {
    /// Handles a note-on.
    pub(super) fn key_down(&mut self, note: Note, velocity: f32, settings: &PlaySettings<'_, P>) {
        if settings.pitch(note.key).is_none() {
            self.ended.push(note);
            return;
        }
        let curve_amount = (settings.modulated)(VoiceKey::VelocityCurve.of(0))
            + (settings.modulated)(ChannelKey::VelocityCurve.of(note.channel.into()));
        let velocity = curve(velocity, 0.5 * curve_amount);
        list::retain(&mut self.held, |(held, _)| *held != note);
        if self.held.is_full() {
            let (oldest, _) = self.held[0];
            list::retain(&mut self.held, |(held, _)| *held != oldest);
        }
        self.held.push((note, velocity));
        let slot = self.play(note, velocity, settings);
        self.voices[slot].end_unreported = true;
    }

    /// Handles a note-off. In the mono and legato modes, the voice returns to the newest key that is still
    /// held.
    pub(super) fn keys_up(&mut self, notes: Notes, velocity: f32, settings: &PlaySettings<'_, P>) {
        list::retain(&mut self.held, |(note, _)| !notes.contains(*note));
        let is_released = |voice: &Voice<P>| voice.state == VoiceState::KeyDown && notes.contains(voice.note);
        if VoiceMode::from_value(settings.setting(VoiceKey::Mode)) != VoiceMode::Poly
            && self.newest().is_some_and(|slot| is_released(&self.voices[slot]))
            && let Some(&(note, velocity)) = self.held.last()
        {
            self.play(note, velocity, settings);
        }
        for voice in self.voices.iter_mut().filter(|voice| is_released(voice)) {
            voice.state = VoiceState::Sustained;
            voice.release_velocity = velocity;
            let is_mpe_member = self.channels.master_of(voice.note.channel).is_some();
            voice.controls_at_release =
                if is_mpe_member { Some(voice.mpe_controls(&self.channels)) } else { None };
        }
        self.release_unheld_voices();
    }

    /// Gives the note a voice, and returns its slot.
    fn play(&mut self, note: Note, velocity: f32, settings: &PlaySettings<'_, P>) -> usize {
        let mode = VoiceMode::from_value(settings.setting(VoiceKey::Mode));
        let target_pitch = settings.pitch(note.key).unwrap_or(note.key.into());
        let newest = self.newest();
        let glide_key = self.channels[note.channel].glide_from.take();
        let overlaps = self.voices.iter().any(|voice| voice.state == VoiceState::KeyDown);
        let seconds = self.glide_seconds(note.channel, glide_key.is_some(), overlaps, settings);
        let from = glide_key
            .and_then(|key| settings.pitch(key))
            .or(newest.map(|slot| self.voices[slot].pitch))
            .or(self.last_pitch);
        let pitch = if seconds > 0.0 { from.unwrap_or(target_pitch) } else { target_pitch };

        let (mut reused, is_legato) = self.voice_to_reuse(note, mode, glide_key, newest);
        if settings.has_per_voice_source
            && !is_legato
            && let Some(slot) = reused.take()
        {
            self.fade_out(slot);
        }
        self.steal_down_to(polyphony(settings.knobs) - 1, reused);

        let slot = reused.unwrap_or_else(|| self.free_slot());
        self.report_end(slot);
        self.keys_played += 1;
        let voice = &mut self.voices[slot];
        if reused.is_none() {
            *voice = Voice {
                seed: random::hash(self.keys_played as u32),
                cues: Cues { start: true, ..Cues::default() },
                ..Voice::idle()
            };
        } else if !is_legato {
            voice.cues = Cues { retrigger: !voice.cues.start, release: false, ..voice.cues };
        }
        if !is_legato {
            voice.velocity = velocity;
        }
        if voice.note != note {
            voice.expressions = Expressions::AT_REST;
            voice.sostenuto = voice.sostenuto && voice.note.key == note.key;
            voice.offsets.fill(0.0);
        }
        // In poly mode, a key that is played again stays at its pitch instead of gliding.
        voice.pitch = if reused.is_some() && voice.target_pitch == target_pitch && mode == VoiceMode::Poly {
            target_pitch
        } else {
            pitch
        };
        voice.note = note;
        voice.state = VoiceState::KeyDown;
        voice.order = self.keys_played;
        voice.target_pitch = target_pitch;
        voice.glide_rate = (target_pitch - pitch).abs() / seconds.max(1e-6);
        voice.release_velocity = 0.0;
        voice.controls_at_release = None;
        self.last_pitch = Some(target_pitch);
        self.cues_pending = true;
        slot
    }

    /// The sounding voice that a new note should take over, if any, and whether it continues legato instead
    /// of retriggering its envelopes. `glide_key` is the key named by portamento control (CC 84).
    fn voice_to_reuse(
        &self,
        note: Note,
        mode: VoiceMode,
        glide_key: Option<u8>,
        newest: Option<usize>,
    ) -> (Option<usize>, bool) {
        let voice_on_key = |key: u8| {
            self.voices.iter().position(|voice| {
                let is_on_key =
                    voice.has_note() && voice.note.channel == note.channel && voice.note.key == key;
                // A host can hold two notes on one key, if they have different ids.
                let is_another_note =
                    voice.state == VoiceState::KeyDown && key == note.key && voice.note.id != note.id;
                is_on_key && !is_another_note
            })
        };
        let is_down = |slot: usize| self.voices[slot].state == VoiceState::KeyDown;
        if let Some(slot) = glide_key.and_then(voice_on_key)
            && is_down(slot)
        {
            return (Some(slot), true);
        }
        match mode {
            VoiceMode::Poly => (voice_on_key(note.key), false),
            VoiceMode::Mono => (newest, false),
            VoiceMode::Legato => (newest, newest.is_some_and(is_down)),
        }
    }

    /// The glide time of a new note, or 0 for no glide. `forced` means that portamento control (CC 84) asked
    /// for one, and `overlaps` that another key is down.
    fn glide_seconds(
        &self,
        channel: u8,
        forced: bool,
        overlaps: bool,
        settings: &PlaySettings<'_, P>,
    ) -> f32 {
        let channel = &self.channels[channel];
        let preset_seconds = (settings.modulated)(VoiceKey::Glide.of(0));
        let only_when_held = GlideMode::from_value(settings.setting(VoiceKey::GlideMode)) == GlideMode::Held;
        let glides = forced || channel.glide.unwrap_or(preset_seconds > 0.0) && (overlaps || !only_when_held);
        if !glides {
            return 0.0;
        }
        let fallback = if preset_seconds > 0.0 { preset_seconds } else { DEFAULT_GLIDE_SECONDS };
        channel.glide_time.unwrap_or(fallback)
    }

    /// Steals voices until at most `limit` of them, not counting `spared`, have notes. Released voices go
    /// first, then those held by a pedal, and the oldest first within each.
    pub(super) fn steal_down_to(&mut self, limit: usize, spared: Option<usize>) {
        loop {
            let others = self
                .voices
                .iter()
                .enumerate()
                .filter(|(slot, voice)| voice.has_note() && Some(*slot) != spared);
            match others.clone().min_by_key(|(_, voice)| (voice.state, voice.order)) {
                Some((slot, _)) if others.count() > limit => self.fade_out(slot),
                _ => return,
            }
        }
    }

    /// The lowest idle slot, which packs the voices into few SIMD groups. If none is idle, it is the slot
    /// that has faded the most.
    fn free_slot(&self) -> usize {
        let faded = |slot: &usize| (self.voices[*slot].state, self.voices[*slot].fade.to_bits());
        let idle = self.voices.iter().position(|voice| voice.state == VoiceState::Idle);
        idle.or_else(|| (0..P::Slots::N).min_by_key(faded)).unwrap_or(0)
    }
}
