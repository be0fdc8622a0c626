//! Notelist's notes as parts: one for each instrument on each channel.

use std::collections::BTreeMap;

use wavedock_dsp::param::VoiceKey;
use wavedock_dsp::{Event, Expression, Key, Notes};
use wavedock_presets::internal::unknown;
use wavedock_presets::{ErrorKind, Preset};

use super::{Arranger, Part, general_midi};
use crate::mixer::{Lane, Move};
use crate::notelist::{Fader, Note, Notelist, Route};
use crate::song::Role;
use crate::{Action, Error, Score};

/// What a `mixer` statement reaches: its voice's channel, or its instrument if it has no channel.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Reach {
    Channel(i64),
    Instrument(String),
    Effect(usize),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Control {
    Fader,
    Pan,
    Send(usize),
}

fn reach(instrument: &str, channel: Option<i64>) -> Reach {
    channel.map_or_else(|| Reach::Instrument(instrument.to_lowercase()), Reach::Channel)
}

impl Arranger<'_> {
    pub(super) fn add_voices(&mut self, scores: Vec<Notelist>) -> Result<(), Error> {
        let mut moves: BTreeMap<(Reach, Control), Vec<Move>> = BTreeMap::new();
        // In the order of their first notes, under the spelling that those have.
        let (mut parts, mut places) = (Vec::new(), BTreeMap::new());
        for Notelist { notes, instruments, moves: written, .. } in scores {
            for (fader, motion) in written {
                if let Some(control) = self.control(&fader, &instruments) {
                    moves.entry(control).or_default().push(motion);
                }
            }
            for note in notes {
                let (name, channel) = (&instruments[note.route.instrument], note.route.channel);
                let place = *places.entry((name.to_lowercase(), channel)).or_insert_with(|| {
                    parts.push((name.clone(), channel, Vec::new()));
                    parts.len() - 1
                });
                parts[place].2.push(note);
            }
        }

        let lanes: BTreeMap<_, _> =
            moves.into_iter().map(|(key, moves)| (key, Lane::new(0.0, moves))).collect();
        let automate = |reach: &Reach, strip: &mut crate::mixer::Strip| {
            let sends = strip.sends.iter_mut().enumerate().map(|(index, lane)| (Control::Send(index), lane));
            for (control, lane) in
                sends.chain([(Control::Fader, &mut strip.fader), (Control::Pan, &mut strip.pan)])
            {
                lanes.get(&(reach.clone(), control)).inspect(|moves| lane.follow(moves));
            }
        };
        for (index, effect) in self.effects.iter_mut().enumerate() {
            automate(&Reach::Effect(index), &mut effect.strip);
        }
        for (name, channel, notes) in parts {
            let key = name.to_lowercase();
            let role = self.roles.iter().find(|role| role.name.to_lowercase() == key);
            let mut preset = match self.cast(&name, channel, role)? {
                Some(preset) => preset,
                None => self.instrument(&name, role)?,
            };
            if role.is_some_and(|role| role.is_muted) {
                continue;
            }
            // A score's volumes are linear gains, so velocity must not scale the level a second time.
            preset.set_value(VoiceKey::Velocity.of(0), 0.0);
            let mut strip = role.map(|role| role.strip.clone()).unwrap_or_default();
            strip.sends.resize(self.effects.len(), Lane::still(0.0));
            automate(&reach(&name, channel), &mut strip);

            let is_shared = places.keys().filter(|(other, _)| *other == key).nth(1).is_some();
            let name = if name.is_empty() { preset.info.name.clone() } else { name };
            let name =
                channel.filter(|_| is_shared).map_or(name.clone(), |channel| format!("{name} {channel}"));
            self.add(Part { name, score: perform(notes, &preset), presets: vec![preset], strip })?;
        }
        Ok(())
    }

    fn instrument(&mut self, name: &str, role: Option<&Role>) -> Result<Preset, Error> {
        let stand_in = general_midi::program(0);
        let preset = match self.library.load(name) {
            _ if name.is_empty() => general_midi::load(stand_in)?,
            Err(error) if error.kind() == ErrorKind::NotFound => {
                let presets = self.library.entries().iter().map(|entry| &entry.info().name);
                let cause = unknown(
                    "a preset or a part",
                    name,
                    self.roles.iter().map(|role| &role.name).chain(presets),
                );
                self.warn(format!("{stand_in} stands in for an instrument: {cause}"));
                general_midi::load(stand_in)?
            }
            found => found?,
        };
        self.for_mixing(preset, role)
    }

    fn control(&mut self, fader: &Fader, instruments: &[String]) -> Option<(Reach, Control)> {
        let of = |route: &Route| reach(&instruments[route.instrument], route.channel);
        Some(match fader {
            Fader::Level(route) => (of(route), Control::Fader),
            Fader::Pan(route) => (of(route), Control::Pan),
            Fader::Send(route, effect) => (of(route), Control::Send(self.effect(effect)?)),
            Fader::EffectLevel(effect) => (Reach::Effect(self.effect(effect)?), Control::Fader),
            Fader::EffectPan(effect) => (Reach::Effect(self.effect(effect)?), Control::Pan),
        })
    }

    fn effect(&mut self, name_or_number: &str) -> Option<usize> {
        let named = self.effects.iter().position(|effect| effect.name.to_lowercase() == name_or_number);
        let found = named.or(name_or_number.parse().ok().filter(|&index| index < self.effects.len()));
        if found.is_none() {
            self.warn(format!(
                "the mixer has no effect \"{name_or_number}\"; a song file's [effects] would add it"
            ));
        }
        found
    }
}

/// Each note has an id, so that its values and its end reach no other note on its key.
fn perform(mut notes: Vec<Note>, preset: &Preset) -> Score {
    notes.sort_by(|a, b| a.tones[0].seconds.total_cmp(&b.tones[0].seconds));
    let mut events = Vec::with_capacity(3 * notes.len());
    let (mut since, mut tempo, mut beat) = (0.0, None, 0.0);
    for (Note { tones, end, tempo: bpm, .. }, id) in notes.into_iter().zip(0..) {
        let first = &tones[0];
        if tempo != Some(bpm) {
            let seconds = if tempo.is_some() { first.seconds } else { 0.0 };
            beat += (seconds - since) * tempo.unwrap_or(0.0) / 60.0;
            (since, tempo) = (seconds, Some(bpm));
            events.push(crate::Event::new(seconds, Action::Tempo { bpm, beat }));
        }
        let mut push =
            |seconds: f64, event| events.push(crate::Event::new(on_grid(seconds), Action::Engine(event)));
        let note = wavedock_dsp::Note { channel: 0, key: first.key.clamp(0, 127) as u8, id: Some(id) };
        let notes = Notes::from(note);
        push(first.seconds, Event::NoteOn { note, velocity: first.touch.min(1.0) });
        for tone in tones.iter().filter(|tone| tone.seconds <= end) {
            push(tone.seconds, Event::Expression { notes, kind: Expression::Volume, value: tone.gain });
            let bend = tone.key - i32::from(note.key);
            if bend != 0 || tones.len() > 1 {
                push(tone.seconds, Event::Expression { notes, kind: Expression::Tuning, value: bend as f32 });
            }
            for &(param, value) in &tone.values {
                let spec = param.spec();
                let offset = spec.normalize(spec.clamp(value)) - spec.normalize(preset.get(param));
                push(tone.seconds, Event::NoteOffset { notes, param, offset });
            }
        }
        push(end, Event::NoteOff { notes, velocity: 0.5 });
    }
    Score::from_events(events)
}

/// Sums of rhythms that should be equal differ in their last bits, which could put a note's end
/// after the start of the next.
fn on_grid(seconds: f64) -> f64 {
    (seconds * 1e8).round() / 1e8
}
