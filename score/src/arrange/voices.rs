//! Arranges the notes of Notelist scores as parts: one for each instrument on each channel.

use std::collections::BTreeMap;

use wavedock_dsp::param::VoiceKey;
use wavedock_dsp::{Event, Expression, Key, Notes};
use wavedock_presets::internal::unknown;
use wavedock_presets::{ErrorKind, Preset};

use super::{Arranger, Part, general_midi};
use crate::mixer::{Automation, FaderMove};
use crate::notelist::{Fader, Note, Notelist, Route};
use crate::song::PartSettings;
use crate::{Action, Error, Score};

/// The channel strips that a `mixer` statement controls: those on its voice's channel, those of the voice's
/// instrument if it has no channel, or an effect's return.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum StripId {
    Channel(i64),
    Instrument(String),
    Effect(usize),
}

/// One control of a channel strip. A send has the index of its effect.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Control {
    Fader,
    Pan,
    Send(usize),
}

fn strip_id(instrument: &str, channel: Option<i64>) -> StripId {
    channel.map_or_else(|| StripId::Instrument(instrument.to_lowercase()), StripId::Channel)
}

impl Arranger<'_> {
    /// Adds a part for each pair of instrument and channel that has notes, with its mixer automation.
    pub(super) fn add_voices(&mut self, scores: Vec<Notelist>) -> Result<(), Error> {
        let mut moves: BTreeMap<(StripId, Control), Vec<FaderMove>> = BTreeMap::new();
        // Parts are in the order of their first notes, and keep the spelling that the first note's instrument
        // has.
        let mut parts = Vec::new();
        let mut part_indices = BTreeMap::new();
        for Notelist { notes, instruments, moves: written, .. } in scores {
            for (fader, motion) in written {
                if let Some(control) = self.control(&fader, &instruments) {
                    moves.entry(control).or_default().push(motion);
                }
            }
            for note in notes {
                let name = &instruments[note.route.instrument];
                let channel = note.route.channel;
                let part_index = *part_indices.entry((name.to_lowercase(), channel)).or_insert_with(|| {
                    parts.push((name.clone(), channel, Vec::new()));
                    parts.len() - 1
                });
                parts[part_index].2.push(note);
            }
        }

        let automations: BTreeMap<_, _> =
            moves.into_iter().map(|(key, moves)| (key, Automation::new(0.0, moves))).collect();
        let automate = |strip_id: &StripId, strip: &mut crate::mixer::Strip| {
            let sends = strip
                .sends
                .iter_mut()
                .enumerate()
                .map(|(index, automation)| (Control::Send(index), automation));
            for (control, automation) in
                sends.chain([(Control::Fader, &mut strip.fader), (Control::Pan, &mut strip.pan)])
            {
                if let Some(written) = automations.get(&(strip_id.clone(), control)) {
                    automation.follow(written);
                }
            }
        };
        for (index, effect) in self.effects.iter_mut().enumerate() {
            automate(&StripId::Effect(index), &mut effect.strip);
        }
        for (name, channel, notes) in parts {
            let key = name.to_lowercase();
            let role = self.roles.iter().find(|role| role.name.to_lowercase() == key);
            let mut preset = match self.assigned_preset(&name, channel, role)? {
                Some(preset) => preset,
                None => self.instrument(&name, role)?,
            };
            if role.is_some_and(|role| role.is_muted) {
                continue;
            }
            // A score's volumes are linear gains, so velocity must not scale the level a second time.
            preset.set_value(VoiceKey::Velocity.of(0), 0.0);
            let mut strip = role.map(|role| role.strip.clone()).unwrap_or_default();
            strip.sends.resize(self.effects.len(), Automation::constant(0.0));
            automate(&strip_id(&name, channel), &mut strip);

            // An instrument that plays on several channels gets the channel's number in each part's name.
            let is_shared = part_indices.keys().filter(|(other, _)| *other == key).count() > 1;
            let mut name = if name.is_empty() { preset.info.name.clone() } else { name };
            if is_shared && let Some(channel) = channel {
                name = format!("{name} {channel}");
            }
            self.add(Part { name, score: note_events(notes, &preset), presets: vec![preset], strip })?;
        }
        Ok(())
    }

    /// Loads the preset that an instrument is named after. The General MIDI piano replaces one that is not
    /// found.
    fn instrument(&mut self, name: &str, role: Option<&PartSettings>) -> Result<Preset, Error> {
        let fallback = general_midi::program(0);
        let preset = match self.library.load(name) {
            _ if name.is_empty() => general_midi::load(fallback)?,
            Err(error) if error.kind() == ErrorKind::NotFound => {
                let presets = self.library.entries().iter().map(|entry| &entry.info().name);
                let cause = unknown(
                    "a preset or a part",
                    name,
                    self.roles.iter().map(|role| &role.name).chain(presets),
                );
                self.warn(format!("{fallback} stands in for an instrument: {cause}"));
                general_midi::load(fallback)?
            }
            found => found?,
        };
        self.for_mixing(preset, role)
    }

    /// Resolves the control that a `mixer` statement names. Gives `None` if it names an unknown effect.
    fn control(&mut self, fader: &Fader, instruments: &[String]) -> Option<(StripId, Control)> {
        let of = |route: &Route| strip_id(&instruments[route.instrument], route.channel);
        Some(match fader {
            Fader::Level(route) => (of(route), Control::Fader),
            Fader::Pan(route) => (of(route), Control::Pan),
            Fader::Send(route, effect) => (of(route), Control::Send(self.effect(effect)?)),
            Fader::EffectLevel(effect) => (StripId::Effect(self.effect(effect)?), Control::Fader),
            Fader::EffectPan(effect) => (StripId::Effect(self.effect(effect)?), Control::Pan),
        })
    }

    /// The index of a send effect. Warns if the song has no such effect.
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

/// Converts a part's notes to engine events. Each note gets its own id, so that its expressions and its
/// note-off do not affect another note on the same key.
fn note_events(mut notes: Vec<Note>, preset: &Preset) -> Score {
    notes.sort_by(|a, b| a.tones[0].seconds.total_cmp(&b.tones[0].seconds));
    let mut events = Vec::with_capacity(3 * notes.len());
    let mut tempo = None;
    // The time of the latest tempo change, in seconds and in beats.
    let mut since = 0.0;
    let mut beat = 0.0;
    for (Note { tones, end, tempo: bpm, .. }, id) in notes.into_iter().zip(0..) {
        let first = &tones[0];
        if tempo != Some(bpm) {
            let seconds = if tempo.is_some() { first.seconds } else { 0.0 };
            beat += (seconds - since) * tempo.unwrap_or(0.0) / 60.0;
            since = seconds;
            tempo = Some(bpm);
            events.push(crate::Event::new(seconds, Action::Tempo { bpm, beat }));
        }
        let mut push =
            |seconds: f64, event| events.push(crate::Event::new(round_time(seconds), Action::Engine(event)));
        let note = wavedock_dsp::Note { channel: 0, key: first.key.clamp(0, 127) as u8, id: Some(id) };
        let notes = Notes::from(note);
        push(first.seconds, Event::NoteOn { note, velocity: first.velocity.min(1.0) });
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

/// Rounds a time to 10 ns. Sums of durations that should be equal differ by floating-point error, which could
/// put a note's end after the start of the next note.
fn round_time(seconds: f64) -> f64 {
    (seconds * 1e8).round() / 1e8
}
