//! A MIDI file as a General MIDI module plays it: a part for each channel.

use wavedock_dsp::midi::Parser;
use wavedock_dsp::param::ReverbKey;
use wavedock_dsp::{Event, Expression, Key, Note, Notes};

use super::general_midi::{self, HI_HAT};
use super::{Arranger, Part};
use crate::mixer::{Lane, Move};
use crate::{Action, Error, Score};

const DRUM_CHANNEL: u8 = 9;

const BANK: u8 = 0;
const VOLUME: u8 = 7;
const PAN: u8 = 10;
const EXPRESSION: u8 = 11;
const REVERB: u8 = 91;
const RESET_CONTROLLERS: u8 = 121;

/// What General MIDI starts with.
const FIRST_VOLUME: f32 = 100.0 / 127.0;
const FIRST_REVERB: f32 = 40.0 / 127.0;

/// Follows one channel through a file.
#[derive(Default)]
struct Channel {
    number: u8,
    /// Whether programs and drum keys choose the sounds. If not, one preset plays the notes as they are.
    is_general: bool,
    program: u8,
    bank: u8,
    is_drums: bool,
    volume: f32,
    expression: f32,
    /// The presets that have had notes, and the place among them of the last note's.
    sounds: Vec<&'static str>,
    chosen: usize,
    /// A bit for each key whose last note was a drum's.
    struck: u128,
    events: Vec<crate::Event>,
    fader: Vec<Move>,
    pan: Vec<Move>,
    reverb: Vec<Move>,
}

impl Channel {
    fn read(score: &Score, number: u8, is_general: bool) -> Self {
        let (mut channel, mut parser) = (Self { number, is_general, ..Self::default() }, Parser::new());
        channel.reset(0.0);
        for event in score.events() {
            match event.action {
                Action::Midi([status, ..]) if status & 0x0f != number => {}
                Action::Tempo { .. } => channel.events.push(event.clone()),
                _ => event.action.parse(&mut parser).for_each(|parsed| channel.take(event.seconds, parsed)),
            }
        }
        // What this channel leaves down lasts as long as the whole piece.
        channel.push(score.seconds(), Event::NoteOff { notes: Notes::default(), velocity: 0.5 });
        channel
    }

    fn push(&mut self, seconds: f64, event: Event) {
        self.events.push(crate::Event::new(seconds, Action::Engine(event)));
    }

    fn reset(&mut self, seconds: f64) {
        (self.program, self.bank, self.is_drums) = (0, 0, self.number == DRUM_CHANNEL);
        self.set_loudness(seconds, FIRST_VOLUME, 1.0);
        self.pan.push(Move::jump(seconds, 0.0));
        self.reverb.push(Move::jump(seconds, FIRST_REVERB));
    }

    /// Each is 40 log(value / 127) decibels, as General MIDI recommends.
    fn set_loudness(&mut self, seconds: f64, volume: f32, expression: f32) {
        (self.volume, self.expression) = (volume, expression);
        self.fader.push(Move::jump(seconds, (volume * expression).powi(2)));
    }

    fn take(&mut self, seconds: f64, event: Event) {
        match event {
            Event::Control { number: VOLUME, value, .. } => {
                self.set_loudness(seconds, value, self.expression)
            }
            Event::Control { number: EXPRESSION, value, .. } => {
                self.set_loudness(seconds, self.volume, value)
            }
            Event::Control { number: PAN, value, .. } => {
                self.pan.push(Move::jump(seconds, (((value * 127.0).round() - 64.0) / 63.0).max(-1.0)));
            }
            Event::Control { number: REVERB, value, .. } => self.reverb.push(Move::jump(seconds, value)),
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
                let is_drums =
                    matches!(self.bank, 120 | 127) || self.number == DRUM_CHANNEL && self.bank != 121;
                (self.program, self.is_drums) = (number, is_drums);
            }
            Event::NoteOn { note, velocity } if self.is_general && self.is_drums => {
                self.strike(seconds, note, velocity)
            }
            Event::NoteOn { note, .. } if self.is_general => {
                self.struck &= !(1 << note.key);
                self.choose(seconds, general_midi::program(self.program));
                self.push(seconds, event);
            }
            Event::NoteOff { notes: Notes { key: Some(key), .. }, velocity }
                if self.struck >> key & 1 == 1 =>
            {
                self.push(seconds, Event::NoteOff { notes: drum_notes(key), velocity });
            }
            _ => self.push(seconds, event),
        }
    }

    fn choose(&mut self, seconds: f64, sound: &'static str) {
        let index = self.sounds.iter().position(|&known| known == sound).unwrap_or(self.sounds.len());
        if index == self.sounds.len() {
            self.sounds.push(sound);
        }
        if std::mem::replace(&mut self.chosen, index) != index {
            self.push(seconds, Event::Program { channel: self.number, number: index as u8 });
        }
    }

    fn strike(&mut self, seconds: f64, note: Note, velocity: f32) {
        let Some(drum) = general_midi::drum_on(note.key) else { return };
        self.struck |= 1 << note.key;
        for other in HI_HAT.into_iter().filter(|&other| HI_HAT.contains(&note.key) && other != note.key) {
            self.push(seconds, Event::Choke { notes: drum_notes(other) });
        }
        self.choose(seconds, drum.preset);
        let notes = drum_notes(note.key);
        self.push(seconds, Event::NoteOn { note: Note { key: drum.key, id: notes.id, ..note }, velocity });
        self.push(seconds, Event::Expression { notes, kind: Expression::Volume, value: drum.gain });
        self.push(seconds, Event::Expression { notes, kind: Expression::Pan, value: drum.pan });
    }
}

/// A drum is played at a key of its preset's, so the key that struck it becomes its id.
fn drum_notes(key: u8) -> Notes {
    Notes { id: Some(key.into()), ..Notes::default() }
}

impl Arranger<'_> {
    pub(super) fn add_channels(&mut self, score: &Score) -> Result<(), Error> {
        let mut hall = None;
        for number in score.channels() {
            let role = self.roles.iter().find(|role| role.midi_channel == Some(number));
            let cast = self.cast(role.map_or("", |role| &role.name), Some(number.into()), role)?;
            let channel = Channel::read(score, number - 1, cast.is_none());
            let mut presets = Vec::from_iter(cast);
            for name in &channel.sounds {
                let mut preset = general_midi::load(name)?;
                preset.set_value(ReverbKey::On.of(0), 0.0);
                presets.push(self.for_mixing(preset, role)?);
            }
            if presets.is_empty() || role.is_some_and(|role| role.is_muted) {
                continue;
            }

            let mut strip = role.map(|role| role.strip.clone()).unwrap_or_default();
            strip.fader = Lane::new(1.0, channel.fader);
            if !role.is_some_and(|role| role.is_panned) {
                strip.pan = Lane::new(0.0, channel.pan);
            }
            if channel.is_general {
                let hall = *hall.get_or_insert_with(|| {
                    self.effects.push(general_midi::hall());
                    self.effects.len() - 1
                });
                strip.sends.resize(hall, Lane::still(0.0));
                strip.sends.push(Lane::new(0.0, channel.reverb));
            }
            let sound = if channel.struck == 0 { &presets[0].info.name } else { "Drums" };
            let name = role.map_or_else(|| format!("{number:02} {sound}"), |role| role.name.clone());
            self.add(Part { name, presets, score: Score::from_events(channel.events), strip })?;
        }
        Ok(())
    }
}
