//! Turns keys, pedals and controllers into voices.

mod channel;
mod ended;
mod keys;
mod mixer;
mod voice;

use core::mem::MaybeUninit;

use arrayvec::ArrayVec;
pub(crate) use channel::Channels;
use channel::{CHANNELS, cc};
use ended::EndedNotes;
pub(crate) use keys::Rules;
pub(crate) use mixer::ChannelMixer;
use voice::Cues;
pub(crate) use voice::{State, Voice};

use crate::assets::Tuning;
use crate::event::{Event, Note, Notes};
use crate::in_place::in_place;
use crate::knobs::Knobs;
use crate::lanes::Float;
use crate::list;
use crate::profile::{Array, Count, Profile};

/// The keys that mono and legato can return to.
const REMEMBERED_KEYS: usize = 16;

pub(crate) struct Player<P: Profile> {
    pub voices: Array<P::Slots, Voice<P>>,
    pub channels: Channels,
    pub mixer: ChannelMixer,
    /// Whether any voice has cues or has changed its state.
    pub stirred: bool,
    /// Whether anything that a voice reads may have changed since the last step.
    pub played: bool,
    /// The keys that are down and their velocities, the newest last.
    held: ArrayVec<(Note, f32), REMEMBERED_KEYS>,
    ended: EndedNotes<P>,
    keys_played: u64,
    /// The pitch that the last note ended on.
    last_pitch: Option<f32>,
}

impl<P: Profile> Player<P> {
    pub fn new_in(place: &mut MaybeUninit<Self>) -> &mut Self {
        in_place!(place {
            mixer: ChannelMixer::OFF,
            stirred: false,
            played: false,
            held: ArrayVec::new(),
            ended: EndedNotes::new(),
            keys_played: 0,
            last_pitch: None,
            ;
            voices: |place| P::Slots::array_in(place, |_| Voice::idle()),
            channels: Channels::new_in,
        })
    }

    /// Ends every voice at once and forgets all that was played.
    pub fn reset(&mut self) {
        for slot in 0..P::Slots::N {
            self.end(slot);
            self.voices[slot] = Voice::idle();
        }
        self.channels.reset();
        self.mixer.reset();
        self.held.clear();
        (self.keys_played, self.last_pitch, self.played) = (0, None, true);
    }

    /// For a new preset: starts the held notes again, in its tuning and as many as it plays, and ends the rest.
    pub fn restart(&mut self, knobs: &Knobs<P>, tuning: Option<&Tuning>) {
        for slot in 0..P::Slots::N {
            let voice = &mut self.voices[slot];
            match keys::pitch_of(voice.note.key, tuning).filter(|_| voice.state > State::Released) {
                Some(pitch) => {
                    (voice.pitch, voice.goal, voice.cues) =
                        (pitch, pitch, Cues { start: true, ..Cues::default() })
                }
                None => self.end(slot),
            }
        }
        self.make_room(keys::polyphony(knobs), None);
        self.stirred = true;
    }

    /// Whether a note waits to start.
    pub fn is_starting(&self) -> bool {
        self.stirred && self.voices.iter().any(|voice| voice.cues.start)
    }

    pub fn pop_ended(&mut self) -> Option<Note> {
        self.ended.pop()
    }

    /// Frees a voice that has fallen silent.
    pub fn end(&mut self, slot: usize) {
        self.report_end(slot);
        let voice = &mut self.voices[slot];
        (voice.state, voice.cues) = (State::Idle, Default::default());
        self.stirred = true;
    }

    fn report_end(&mut self, slot: usize) {
        if core::mem::take(&mut self.voices[slot].owes_end) {
            self.ended.push(self.voices[slot].note);
        }
    }

    /// The slot of the newest voice with a note.
    pub fn newest(&self) -> Option<usize> {
        let with_notes = self.voices.iter().enumerate().filter(|(_, voice)| voice.has_note());
        with_notes.max_by_key(|(_, voice)| voice.order).map(|(slot, _)| slot)
    }

    pub fn sounding(&mut self, notes: Notes) -> impl Iterator<Item = &mut Voice<P>> {
        self.voices.iter_mut().filter(move |voice| voice.has_note() && notes.contains(voice.note))
    }

    /// Takes the events that are about playing. Returns whether the effects' tails should go too.
    pub fn handle(&mut self, event: Event, rules: &Rules<'_, P>) -> bool {
        let clears_tails = self.apply(event, rules);
        if P::Channels::N > 0 {
            self.mixer.observe(event, &self.channels);
        }
        clears_tails
    }

    fn apply(&mut self, event: Event, rules: &Rules<'_, P>) -> bool {
        let usable = |channel: u8, value: f32| channel < CHANNELS && !value.is_nan();
        self.played = true;
        match event {
            Event::NoteOn { note, velocity } if usable(note.channel, velocity) && note.key < 128 => {
                self.key_down(note, velocity.clamp(0.0, 1.0), rules);
            }
            // Even a broken velocity must let the key go.
            Event::NoteOff { notes, velocity } => self.keys_up(notes, velocity.within(0.0, 1.0), rules),
            Event::Choke { notes } => self.choke(notes),
            Event::Expression { notes, kind, value } if !value.is_nan() => {
                self.sounding(notes).for_each(|voice| voice.expressions.set(kind, value));
            }
            Event::Control { channel, number, value } if usable(channel, value) && number < 128 => {
                self.control(channel, number, (value.clamp(0.0, 1.0) * 127.0 + 0.5) as u8, rules);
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

    fn control(&mut self, channel: u8, number: u8, value: u8, rules: &Rules<'_, P>) {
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
        for channel in self.channels.reach(channel) {
            let was_down = self.channels[channel].is_down(cc::SOSTENUTO);
            self.channels[channel].control(number, value);
            let notes = Notes { channel: Some(channel), ..Notes::default() };
            match number {
                cc::SOSTENUTO if !was_down => {
                    self.sounding(notes).for_each(|voice| voice.caught = voice.state == State::Down)
                }
                cc::ALL_SOUND_OFF => self.choke(notes),
                cc::RESET => self.sounding(notes).for_each(|voice| voice.expressions.pressure = 0.0),
                // The channel-mode messages after it imply it.
                cc::ALL_NOTES_OFF.. => self.keys_up(notes, 0.5, rules),
                _ => {}
            }
        }
        if matches!(number, cc::SUSTAIN | cc::SOSTENUTO | cc::RESET) {
            self.follow_pedals();
        }
    }

    /// Changes the MPE zones. As MPE requires, a channel that enters or leaves a zone has its notes stopped
    /// and its controls reset. Otherwise a pedal that its master pressed could hold a note for ever.
    pub fn set_zones(&mut self, change: impl FnOnce(&mut Channels)) {
        let zones_before: [_; CHANNELS as usize] =
            core::array::from_fn(|channel| self.channels.zone_of(channel as u8));
        change(&mut self.channels);
        self.played = true;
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

    /// Releases every voice that neither a key nor a pedal holds. All releases go through here.
    fn follow_pedals(&mut self) {
        for voice in self.voices.iter_mut().filter(|voice| voice.state == State::Pedalled) {
            let channel = &self.channels[voice.note.channel];
            if !(channel.is_down(cc::SUSTAIN) || voice.caught && channel.is_down(cc::SOSTENUTO)) {
                (voice.state, voice.cues.release, voice.caught) = (State::Released, true, false);
                self.stirred = true;
            }
        }
    }

    fn choke(&mut self, notes: Notes) {
        list::retain(&mut self.held, |(note, _)| !notes.contains(*note));
        for slot in 0..P::Slots::N {
            if notes.contains(self.voices[slot].note) {
                self.fade_out(slot);
            }
        }
    }

    /// Takes a voice's note away: at once if it has yet to make a sound.
    fn fade_out(&mut self, slot: usize) {
        let voice = &mut self.voices[slot];
        if voice.cues.start {
            self.end(slot);
        } else if voice.has_note() {
            voice.state = State::Fading;
        }
    }
}
