//! Arranges a MIDI file as a General MIDI sound module would play it, with one part for each channel.

use wavedock_dsp::midi::Parser;
use wavedock_dsp::param::ReverbKey;
use wavedock_dsp::{Event, Expression, Key, Note, Notes};

use super::general_midi::{self, HI_HAT};
use super::{Arranger, Part};
use crate::mixer::{Automation, FaderMove};
use crate::{Action, Error, Score};

/// MIDI channel 10, counted from 0.
const DRUM_CHANNEL: u8 = 9;

// MIDI controller numbers.
const BANK: u8 = 0;
const VOLUME: u8 = 7;
const PAN: u8 = 10;
const EXPRESSION: u8 = 11;
const REVERB: u8 = 91;
const RESET_CONTROLLERS: u8 = 121;

/// General MIDI's defaults for CC 7 and CC 91, scaled to the range 0 to 1.
const DEFAULT_VOLUME: f32 = 100.0 / 127.0;
const DEFAULT_REVERB: f32 = 40.0 / 127.0;

/// Follows one MIDI channel through a file, and collects its events and its mixer automation.
#[derive(Default)]
struct Channel {
    number: u8,
    /// Whether program changes and drum keys choose the presets. If not, one preset plays every note
    /// unchanged.
    is_general_midi: bool,
    program: u8,
    bank: u8,
    is_drums: bool,
    volume: f32,
    expression: f32,
    /// The names of the presets that have played a note on this channel.
    sounds: Vec<&'static str>,
    /// The index in `sounds` of the preset that played the latest note.
    current_sound: usize,
    /// Bit `k` is set if the latest note on key `k` was a drum hit.
    drum_keys: u128,
    events: Vec<crate::Event>,
    fader: Vec<FaderMove>,
    pan: Vec<FaderMove>,
    reverb: Vec<FaderMove>,
}

impl Channel {
    fn read(score: &Score, number: u8, is_general_midi: bool) -> Self {
        let mut channel = Self { number, is_general_midi, ..Self::default() };
        let mut parser = Parser::new();
        channel.reset(0.0);
        for event in score.events() {
            match event.action {
                Action::Midi([status, ..]) if status & 0x0f != number => {}
                Action::Tempo { .. } => channel.events.push(event.clone()),
                _ => {
                    for parsed in event.action.parse(&mut parser) {
                        channel.handle(event.seconds, parsed);
                    }
                }
            }
        }
        // A note that is never released lasts until the end of the whole piece, not only of this channel.
        channel.push(score.seconds(), Event::NoteOff { notes: Notes::default(), velocity: 0.5 });
        channel
    }

    fn push(&mut self, seconds: f64, event: Event) {
        self.events.push(crate::Event::new(seconds, Action::Engine(event)));
    }

    fn reset(&mut self, seconds: f64) {
        self.program = 0;
        self.bank = 0;
        self.is_drums = self.number == DRUM_CHANNEL;
        self.set_loudness(seconds, DEFAULT_VOLUME, 1.0);
        self.pan.push(FaderMove::jump(seconds, 0.0));
        self.reverb.push(FaderMove::jump(seconds, DEFAULT_REVERB));
    }

    /// Sets the fader from CC 7 and CC 11. Each gives a gain of 40 log10(value / 127) dB, as General MIDI
    /// recommends.
    fn set_loudness(&mut self, seconds: f64, volume: f32, expression: f32) {
        self.volume = volume;
        self.expression = expression;
        self.fader.push(FaderMove::jump(seconds, (volume * expression).powi(2)));
    }

    fn handle(&mut self, seconds: f64, event: Event) {
        match event {
            Event::Control { number: VOLUME, value, .. } => {
                self.set_loudness(seconds, value, self.expression)
            }
            Event::Control { number: EXPRESSION, value, .. } => {
                self.set_loudness(seconds, self.volume, value)
            }
            Event::Control { number: PAN, value, .. } => {
                self.pan.push(FaderMove::jump(seconds, (((value * 127.0).round() - 64.0) / 63.0).max(-1.0)));
            }
            Event::Control { number: REVERB, value, .. } => self.reverb.push(FaderMove::jump(seconds, value)),
            Event::Control { number: BANK, value, .. } => self.bank = (value * 127.0).round() as u8,
            Event::Control { number: RESET_CONTROLLERS, .. } => {
                self.set_loudness(seconds, self.volume, 1.0);
                self.push(seconds, event);
            }
            Event::SystemReset => {
                self.reset(seconds);
                self.push(seconds, event);
            }
            Event::Program { number, .. } => {
                // General MIDI 2 has its kits in bank 120 and its melodic sounds in 121; XG has its kits in 127.
                self.is_drums =
                    matches!(self.bank, 120 | 127) || (self.number == DRUM_CHANNEL && self.bank != 121);
                self.program = number;
            }
            Event::NoteOn { note, velocity } if self.is_general_midi && self.is_drums => {
                self.play_drum(seconds, note, velocity)
            }
            Event::NoteOn { note, .. } if self.is_general_midi => {
                self.drum_keys &= !(1 << note.key);
                self.select_sound(seconds, general_midi::program(self.program));
                self.push(seconds, event);
            }
            Event::NoteOff { notes: Notes { key: Some(key), .. }, velocity }
                if self.drum_keys >> key & 1 == 1 =>
            {
                self.push(seconds, Event::NoteOff { notes: drum_notes(key), velocity });
            }
            _ => self.push(seconds, event),
        }
    }

    /// Sends the notes that follow to the preset called `sound`, by a program change to its index in
    /// `sounds`.
    fn select_sound(&mut self, seconds: f64, sound: &'static str) {
        let index = self.sounds.iter().position(|&known| known == sound).unwrap_or(self.sounds.len());
        if index == self.sounds.len() {
            self.sounds.push(sound);
        }
        if self.current_sound != index {
            self.current_sound = index;
            self.push(seconds, Event::Program { channel: self.number, number: index as u8 });
        }
    }

    /// Plays a key of the General MIDI drum map. A key that has no drum is ignored.
    fn play_drum(&mut self, seconds: f64, note: Note, velocity: f32) {
        let Some(drum) = general_midi::drum_on(note.key) else { return };
        self.drum_keys |= 1 << note.key;
        if HI_HAT.contains(&note.key) {
            for other in HI_HAT.into_iter().filter(|&other| other != note.key) {
                self.push(seconds, Event::Choke { notes: drum_notes(other) });
            }
        }
        self.select_sound(seconds, drum.preset);
        let notes = drum_notes(note.key);
        self.push(seconds, Event::NoteOn { note: Note { key: drum.key, id: notes.id, ..note }, velocity });
        self.push(seconds, Event::Expression { notes, kind: Expression::Volume, value: drum.gain });
        self.push(seconds, Event::Expression { notes, kind: Expression::Pan, value: drum.pan });
    }
}

/// Selects the notes that a drum key started. A drum may play its preset on another key, so the key in the
/// file serves as the note id.
fn drum_notes(key: u8) -> Notes {
    Notes { id: Some(key.into()), ..Notes::default() }
}

impl Arranger<'_> {
    /// Adds one part for each MIDI channel that has notes. The General MIDI parts share one reverb.
    pub(super) fn add_channels(&mut self, score: &Score) -> Result<(), Error> {
        let mut shared_reverb = None;
        for number in score.channels() {
            let role = self.roles.iter().find(|role| role.midi_channel == Some(number));
            let assigned_preset =
                self.assigned_preset(role.map_or("", |role| &role.name), Some(number.into()), role)?;
            let channel = Channel::read(score, number - 1, assigned_preset.is_none());
            let mut presets = Vec::from_iter(assigned_preset);
            for name in &channel.sounds {
                let mut preset = general_midi::load(name)?;
                preset.set_value(ReverbKey::On.of(0), 0.0);
                presets.push(self.for_mixing(preset, role)?);
            }
            if presets.is_empty() || role.is_some_and(|role| role.is_muted) {
                continue;
            }

            let mut strip = role.map(|role| role.strip.clone()).unwrap_or_default();
            strip.fader = Automation::new(1.0, channel.fader);
            if !role.is_some_and(|role| role.is_panned) {
                strip.pan = Automation::new(0.0, channel.pan);
            }
            if channel.is_general_midi {
                let shared_reverb = *shared_reverb.get_or_insert_with(|| {
                    self.effects.push(general_midi::shared_reverb());
                    self.effects.len() - 1
                });
                strip.sends.resize(shared_reverb, Automation::constant(0.0));
                strip.sends.push(Automation::new(0.0, channel.reverb));
            }
            let sound = if channel.drum_keys == 0 { &presets[0].info.name } else { "Drums" };
            let name = role.map_or_else(|| format!("{number:02} {sound}"), |role| role.name.clone());
            self.add(Part { name, presets, score: Score::from_events(channel.events), strip })?;
        }
        Ok(())
    }
}
