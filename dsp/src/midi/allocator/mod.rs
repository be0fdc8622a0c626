//! The voice allocator, which turns keys, pedals and controllers into the states of voices.
//!
//! It makes no sound. It leaves [`Cues`] on the voices, which the engine's voice bank acts on before the next
//! sample.

mod ended;
mod keys;
mod voice;

use core::mem::MaybeUninit;

use arrayvec::ArrayVec;
use ended::EndedNotes;
pub(crate) use keys::PlaySettings;
use voice::Cues;
pub(crate) use voice::{Voice, VoiceState};

use super::channel::{CHANNELS, cc};
use super::event::{Event, Note, Notes};
use super::mixer::ChannelMixer;
use super::zones::Channels;
use crate::assets::Tuning;
use crate::param::Knobs;
use crate::profile::Profile;
use crate::simd::Float;
use crate::storage::{Array, Count, in_place, list};

/// How many held keys the mono and legato modes remember, to return to when the newest is released.
const REMEMBERED_KEYS: usize = 16;

/// The notes being played, the voice slots that they occupy, and the state of the MIDI channels.
pub(crate) struct VoiceAllocator<P: Profile> {
    pub voices: Array<P::Slots, Voice<P>>,
    pub channels: Channels,
    pub mixer: ChannelMixer,
    /// Whether any voice has cues, or has started or ended, since the voice bank last looked.
    pub cues_pending: bool,
    /// Whether any note or controller data may have changed since the last control block. While it is false,
    /// voices skip reading them.
    pub input_changed: bool,
    /// The keys that are down, with their velocities. The newest is last.
    held: ArrayVec<(Note, f32), REMEMBERED_KEYS>,
    ended: EndedNotes<P>,
    /// Counts note starts. It orders the voices by age and seeds their randomness.
    keys_played: u64,
    /// The target pitch of the most recent note, which the next note can glide from.
    last_pitch: Option<f32>,
}

impl<P: Profile> VoiceAllocator<P> {
    pub fn new_in(place: &mut MaybeUninit<Self>) -> &mut Self {
        in_place!(place {
            mixer: ChannelMixer::OFF,
            cues_pending: false,
            input_changed: false,
            held: ArrayVec::new(),
            ended: EndedNotes::new(),
            keys_played: 0,
            last_pitch: None,
            ;
            voices: |place| P::Slots::array_in(place, |_| Voice::idle()),
            channels: Channels::new_in,
        })
    }

    /// Ends every voice at once, and resets all MIDI state.
    pub fn reset(&mut self) {
        for slot in 0..P::Slots::N {
            self.end(slot);
            self.voices[slot] = Voice::idle();
        }
        self.channels.reset();
        self.mixer.reset();
        self.held.clear();
        self.keys_played = 0;
        self.last_pitch = None;
        self.input_changed = true;
    }

    /// Restarts the held notes for a new preset, with its tuning and up to its polyphony. All other voices
    /// end.
    pub fn restart(&mut self, knobs: &Knobs<P>, tuning: Option<&Tuning>) {
        for slot in 0..P::Slots::N {
            let voice = &mut self.voices[slot];
            let is_held = voice.state > VoiceState::Released;
            match keys::pitch_of(voice.note.key, tuning) {
                Some(pitch) if is_held => {
                    voice.pitch = pitch;
                    voice.target_pitch = pitch;
                    voice.cues = Cues { start: true, ..Cues::default() };
                }
                _ => self.end(slot),
            }
        }
        self.steal_down_to(keys::polyphony(knobs), None);
        self.cues_pending = true;
    }

    /// Whether any note is waiting to start.
    pub fn is_starting(&self) -> bool {
        self.cues_pending && self.voices.iter().any(|voice| voice.cues.start)
    }

    pub fn pop_ended(&mut self) -> Option<Note> {
        self.ended.pop()
    }

    /// Frees a voice that has fallen silent.
    pub fn end(&mut self, slot: usize) {
        self.report_end(slot);
        let voice = &mut self.voices[slot];
        voice.state = VoiceState::Idle;
        voice.cues = Default::default();
        self.cues_pending = true;
    }

    /// Queues the voice's note as ended, unless that has been done already.
    fn report_end(&mut self, slot: usize) {
        if core::mem::take(&mut self.voices[slot].end_unreported) {
            self.ended.push(self.voices[slot].note);
        }
    }

    /// The slot of the most recently played voice that still has a note.
    pub fn newest(&self) -> Option<usize> {
        let with_notes = self.voices.iter().enumerate().filter(|(_, voice)| voice.has_note());
        with_notes.max_by_key(|(_, voice)| voice.order).map(|(slot, _)| slot)
    }

    /// The voices whose notes match `notes`.
    pub fn sounding(&mut self, notes: Notes) -> impl Iterator<Item = &mut Voice<P>> {
        self.voices.iter_mut().filter(move |voice| voice.has_note() && notes.contains(voice.note))
    }

    /// Handles a note or controller event. Returns whether it also asks for the effects' tails to be cleared.
    pub fn handle(&mut self, event: Event, settings: &PlaySettings<'_, P>) -> bool {
        let clears_tails = self.apply(event, settings);
        if P::Channels::N > 0 {
            self.mixer.observe(event, &self.channels);
        }
        clears_tails
    }

    fn apply(&mut self, event: Event, settings: &PlaySettings<'_, P>) -> bool {
        let usable = |channel: u8, value: f32| channel < CHANNELS && !value.is_nan();
        self.input_changed = true;
        match event {
            Event::NoteOn { note, velocity } if usable(note.channel, velocity) && note.key < 128 => {
                self.key_down(note, velocity.clamp(0.0, 1.0), settings);
            }
            // A note-off is obeyed even if its velocity is NaN, or the note would hang.
            Event::NoteOff { notes, velocity } => {
                self.keys_up(notes, Float::clamp(velocity, 0.0, 1.0), settings)
            }
            Event::Choke { notes } => self.choke(notes),
            Event::Expression { notes, kind, value } if !value.is_nan() => {
                self.sounding(notes).for_each(|voice| voice.expressions.set(kind, value));
            }
            Event::Control { channel, number, value } if usable(channel, value) && number < 128 => {
                self.control(channel, number, (value.clamp(0.0, 1.0) * 127.0 + 0.5) as u8, settings);
                return number == cc::ALL_SOUND_OFF && self.newest().is_none();
            }
            Event::Bend { channel, value } if usable(channel, value) => {
                self.channels[channel].bend = value.clamp(-1.0, 1.0)
            }
            Event::Pressure { channel, value } if usable(channel, value) => {
                self.channels[channel].pressure = value.clamp(0.0, 1.0);
            }
            Event::CoarseTuning(semitones) if !semitones.is_nan() => {
                self.channels.coarse_tuning = semitones.clamp(-64.0, 64.0)
            }
            Event::FineTuning(semitones) if !semitones.is_nan() => {
                self.channels.fine_tuning = semitones.clamp(-1.0, 1.0)
            }
            Event::SystemReset => {
                self.choke(Notes::default());
                self.channels.reset();
                return true;
            }
            _ => {}
        }
        false
    }

    /// Handles a control change. Registered parameters apply to the one channel, and other controllers on an
    /// MPE master apply to its whole zone.
    fn control(&mut self, channel: u8, number: u8, value: u8, settings: &PlaySettings<'_, P>) {
        if matches!(number, cc::DATA | cc::DATA_FINE | cc::NRPN_LOW..=cc::RPN_HIGH) {
            let range = self.channels[channel].bend_range;
            if let Some(members) = self.channels[channel].control(number, value) {
                self.set_zones(|channels| channels.configure_zone(channel, members));
            } else if self.channels[channel].bend_range != range {
                self.channels.share_bend_range(channel);
            }
            return;
        }
        if number == cc::SLIDE {
            self.channels[channel].slide = Some(value);
        }
        for channel in self.channels.affected_by(channel) {
            let was_down = self.channels[channel].is_down(cc::SOSTENUTO);
            self.channels[channel].control(number, value);
            let notes = Notes { channel: Some(channel), ..Notes::default() };
            match number {
                cc::SOSTENUTO if !was_down => self
                    .sounding(notes)
                    .for_each(|voice| voice.sostenuto = voice.state == VoiceState::KeyDown),
                cc::ALL_SOUND_OFF => self.choke(notes),
                cc::RESET => self.sounding(notes).for_each(|voice| voice.expressions.pressure = 0.0),
                // The channel mode messages, 124 to 127, also mean "all notes off".
                cc::ALL_NOTES_OFF.. => self.keys_up(notes, 0.5, settings),
                _ => {}
            }
        }
        if matches!(number, cc::SUSTAIN | cc::SOSTENUTO | cc::RESET) {
            self.release_unheld_voices();
        }
    }

    /// Changes the MPE zones. As MPE requires, a channel that enters or leaves a zone has its notes stopped
    /// and its controls reset. Otherwise a pedal that its master pressed could hold a note for ever.
    pub fn set_zones(&mut self, change: impl FnOnce(&mut Channels)) {
        let zones_before: [_; CHANNELS as usize] =
            core::array::from_fn(|channel| self.channels.zone_of(channel as u8));
        change(&mut self.channels);
        self.input_changed = true;
        for (channel, zone_before) in (0..).zip(zones_before) {
            if zone_before != self.channels.zone_of(channel) {
                self.choke(Notes { channel: Some(channel), ..Notes::default() });
                self.channels[channel].reset_for_new_role();
            }
        }
        if P::Channels::N > 0 {
            self.mixer.update(&self.channels);
        }
    }

    /// Releases every voice that neither a key nor a pedal holds. Every release goes through here.
    fn release_unheld_voices(&mut self) {
        for voice in self.voices.iter_mut().filter(|voice| voice.state == VoiceState::Sustained) {
            let channel = &self.channels[voice.note.channel];
            if !(channel.is_down(cc::SUSTAIN) || voice.sostenuto && channel.is_down(cc::SOSTENUTO)) {
                voice.state = VoiceState::Released;
                voice.cues.release = true;
                voice.sostenuto = false;
                self.cues_pending = true;
            }
        }
    }

    /// Fades out the matching notes, whatever holds them.
    fn choke(&mut self, notes: Notes) {
        list::retain(&mut self.held, |(note, _)| !notes.contains(*note));
        for slot in 0..P::Slots::N {
            if notes.contains(self.voices[slot].note) {
                self.fade_out(slot);
            }
        }
    }

    /// Takes a voice's note away with a short fade, or at once if it has not made a sound yet.
    fn fade_out(&mut self, slot: usize) {
        let voice = &mut self.voices[slot];
        if voice.cues.start {
            self.end(slot);
        } else if voice.has_note() {
            voice.state = VoiceState::Fading;
        }
    }
}
