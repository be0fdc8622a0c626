//! Which voice a key gets: stealing, mono and legato, and glide.

use super::voice::{Cues, Expressions};
use super::{Player, State, Voice};
use crate::assets::Tuning;
use crate::event::{Note, Notes};
use crate::knobs::Knobs;
use crate::lanes::math::curve;
use crate::list;
use crate::param::{ChannelKey, Choose, GlideMode, Key, Param, VoiceKey, VoiceMode};
use crate::profile::{Count, Profile};
use crate::random;

/// The glide, in seconds, when MIDI asks for one and neither it nor the preset says how long.
const DEFAULT_GLIDE: f32 = 0.1;

/// What the preset says about playing.
pub(crate) struct Rules<'a, P: Profile> {
    pub knobs: &'a Knobs<P>,
    /// A knob with its mods, as the newest voice hears it.
    pub sounding: &'a dyn Fn(Param) -> f32,
    pub tuning: Option<&'a Tuning>,
    /// Whether a string, a sample or a sequence plays. These cannot start again without a click, so
    /// a new voice takes over from the old.
    pub strikes: bool,
}

impl<P: Profile> Rules<'_, P> {
    fn setting(&self, key: VoiceKey) -> f32 {
        setting(self.knobs, key)
    }

    fn pitch(&self, key: u8) -> Option<f32> {
        pitch_of(key, self.tuning)
    }
}

/// Hosts set parameters and send notes at the same sample, so this is the setting itself.
fn setting<P: Profile>(knobs: &Knobs<P>, key: VoiceKey) -> f32 {
    knobs.get(key.of(0)).map_or(0.0, |knob| knob.setting)
}

/// How many notes can sound at once.
pub(super) fn polyphony<P: Profile>(knobs: &Knobs<P>) -> usize {
    let is_poly = VoiceMode::from_value(setting(knobs, VoiceKey::Mode)) == VoiceMode::Poly;
    if is_poly { (setting(knobs, VoiceKey::Polyphony) as usize).clamp(1, P::VOICES) } else { 1 }
}

pub(super) fn pitch_of(key: u8, tuning: Option<&Tuning>) -> Option<f32> {
    tuning.map_or(Some(key.into()), |tuning| tuning.pitch(key))
}

impl<P: Profile> Player<P> {
    pub(super) fn key_down(&mut self, note: Note, velocity: f32, rules: &Rules<'_, P>) {
        if rules.pitch(note.key).is_none() {
            return self.ended.push(note);
        }
        let bend = (rules.sounding)(VoiceKey::VelocityCurve.of(0))
            + (rules.sounding)(ChannelKey::VelocityCurve.of(note.channel.into()));
        let velocity = curve(velocity, 0.5 * bend);
        list::retain(&mut self.held, |(held, _)| *held != note);
        let forgotten = self.held.first().filter(|_| self.held.is_full()).map(|(oldest, _)| *oldest);
        list::retain(&mut self.held, |(held, _)| Some(*held) != forgotten);
        self.held.push((note, velocity));
        let slot = self.play(note, velocity, rules);
        self.voices[slot].owes_end = true;
    }

    pub(super) fn keys_up(&mut self, notes: Notes, velocity: f32, rules: &Rules<'_, P>) {
        list::retain(&mut self.held, |(note, _)| !notes.contains(*note));
        let lifts = |voice: &Voice<P>| voice.state == State::Down && notes.contains(voice.note);
        if VoiceMode::from_value(rules.setting(VoiceKey::Mode)) != VoiceMode::Poly
            && self.newest().is_some_and(|slot| lifts(&self.voices[slot]))
            && let Some(&(note, velocity)) = self.held.last()
        {
            self.play(note, velocity, rules);
        }
        for voice in self.voices.iter_mut().filter(|voice| lifts(voice)) {
            (voice.state, voice.release_velocity) = (State::Pedalled, velocity);
            voice.frozen =
                self.channels.master_of(voice.note.channel).map(|_| voice.gestures(&self.channels));
        }
        self.follow_pedals();
    }

    /// Gives the note a voice, and returns its slot.
    fn play(&mut self, note: Note, velocity: f32, rules: &Rules<'_, P>) -> usize {
        let mode = VoiceMode::from_value(rules.setting(VoiceKey::Mode));
        let goal = rules.pitch(note.key).unwrap_or(note.key.into());
        let (newest, glide_key) = (self.newest(), self.channels[note.channel].glide_from.take());
        let overlaps = self.voices.iter().any(|voice| voice.state == State::Down);
        let seconds = self.glide_seconds(note.channel, glide_key.is_some(), overlaps, rules);
        let from = glide_key
            .and_then(|key| rules.pitch(key))
            .or(newest.map(|slot| self.voices[slot].pitch))
            .or(self.last_pitch);
        let pitch = from.filter(|_| seconds > 0.0).unwrap_or(goal);

        let on_key = |key: u8| {
            let there = |voice: &Voice<P>| {
                voice.has_note() && (voice.note.channel, voice.note.key) == (note.channel, key)
            };
            // Two ids on one key, both down, are two notes.
            self.voices.iter().position(|voice| {
                there(voice) && (voice.state != State::Down || key != note.key || voice.note.id == note.id)
            })
        };
        let is_down = |slot: &usize| self.voices[*slot].state == State::Down;
        let (mut reused, carries_on) = match (mode, glide_key.and_then(on_key).filter(is_down)) {
            (_, Some(slot)) => (Some(slot), true),
            (VoiceMode::Poly, _) => (on_key(note.key), false),
            _ => (newest, mode == VoiceMode::Legato && newest.as_ref().is_some_and(is_down)),
        };
        if let Some(slot) = reused.take_if(|_| rules.strikes && !carries_on) {
            self.fade_out(slot);
        }
        self.make_room(polyphony(rules.knobs) - 1, reused);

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
        } else if !carries_on {
            voice.cues = Cues { retrigger: !voice.cues.start, release: false, ..voice.cues };
        }
        if !carries_on {
            voice.velocity = velocity;
        }
        if voice.note != note {
            (voice.expressions, voice.caught) =
                (Expressions::AT_REST, voice.caught && voice.note.key == note.key);
            voice.offsets.fill(0.0);
        }
        // A key that is struck again stays at its pitch.
        voice.pitch =
            if reused.is_some() && voice.goal == goal && mode == VoiceMode::Poly { goal } else { pitch };
        (voice.note, voice.state, voice.order) = (note, State::Down, self.keys_played);
        (voice.goal, voice.glide) = (goal, (goal - pitch).abs() / seconds.max(1e-6));
        (voice.release_velocity, voice.frozen) = (0.0, None);
        (self.last_pitch, self.stirred) = (Some(goal), true);
        slot
    }

    fn glide_seconds(&self, channel: u8, forced: bool, overlaps: bool, rules: &Rules<'_, P>) -> f32 {
        let (channel, own) = (&self.channels[channel], (rules.sounding)(VoiceKey::Glide.of(0)));
        let fingered = GlideMode::from_value(rules.setting(VoiceKey::GlideMode)) == GlideMode::Held;
        let glides = forced || channel.glide.unwrap_or(own > 0.0) && (overlaps || !fingered);
        if glides { channel.glide_time.unwrap_or(if own > 0.0 { own } else { DEFAULT_GLIDE }) } else { 0.0 }
    }

    /// Steals until at most `room` voices besides `spared` have notes: released first, then pedalled, the oldest of each.
    pub(super) fn make_room(&mut self, room: usize, spared: Option<usize>) {
        loop {
            let others = self
                .voices
                .iter()
                .enumerate()
                .filter(|(slot, voice)| voice.has_note() && Some(*slot) != spared);
            match others.clone().min_by_key(|(_, voice)| (voice.state, voice.order)) {
                Some((slot, _)) if others.count() > room => self.fade_out(slot),
                _ => return,
            }
        }
    }

    /// The lowest idle slot, which keeps voices in few groups; or else the one that has faded most.
    fn free_slot(&self) -> usize {
        let faded = |slot: &usize| (self.voices[*slot].state, self.voices[*slot].fade.to_bits());
        let idle = self.voices.iter().position(|voice| voice.state == State::Idle);
        idle.or_else(|| (0..P::Slots::N).min_by_key(faded)).unwrap_or(0)
    }
}
