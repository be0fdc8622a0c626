//! The state of a Notelist voice, and the statements that play notes in it or change it.

use wavedock_presets::internal::unknown;

use super::Interpreter;
use super::value::round_down;
use crate::mixer::FaderMove;
use crate::notelist::sources::{Position, Result};
use crate::notelist::syntax::{Articulation, Control, Expr, Grouping, MIDDLE_C, REST, VoiceStatement};
use crate::notelist::{Fader, Note, Route, Tone, limits};

pub struct Voice {
    /// The voice's own time, in seconds.
    pub now: f64,
    pub last: NoteValues,
    route: Route,
    /// In percent.
    volume: f64,
    /// In semitones.
    transposition: f64,
    /// The kind and the amount. Without an amount, each note's first extra value gives it.
    articulation: (Articulation, Option<f64>),
    /// While notes are doubled, the interval in semitones, and the double's own volume if it has one.
    double: Option<(f64, Option<f64>)>,
}

/// The values of the latest note. Each carries over to later notes until a statement gives a new one.
pub struct NoteValues {
    pub pitch: f64,
    /// The duration in seconds. `None` means a quarter note.
    pub rhythm: Option<f64>,
    pub volume: f64,
    extras: Vec<Option<f64>>,
}

impl Default for Voice {
    fn default() -> Self {
        Self {
            now: 0.0,
            last: NoteValues { pitch: MIDDLE_C.into(), rhythm: None, volume: 100.0, extras: Vec::new() },
            route: Route::default(),
            volume: 100.0,
            transposition: 0.0,
            articulation: (Articulation::Off, None),
            double: None,
        }
    }
}

impl NoteValues {
    /// Sets one column of a note statement: 0 is the pitch, 1 the duration, 2 the volume, and the rest are
    /// extra values.
    fn set(&mut self, column: usize, value: f64) {
        match column {
            0 => self.pitch = value,
            1 => self.rhythm = Some(value),
            2 => self.volume = value,
            _ => {
                self.extras.resize(self.extras.len().max(column - 2), None);
                self.extras[column - 3] = Some(value);
            }
        }
    }
}

impl Voice {
    /// How long a note sounds after articulation, in seconds, if its written duration is `rhythm` seconds.
    fn articulate(&self, rhythm: f64) -> f64 {
        let (kind, amount) = self.articulation;
        let seconds = match (kind, amount.or(self.last.extras.first().copied().flatten())) {
            (Articulation::Fixed, Some(seconds)) => seconds,
            (Articulation::Add, Some(seconds)) => rhythm + seconds,
            (Articulation::Percent, Some(percent)) => rhythm * percent / 100.0,
            _ => rhythm,
        };
        seconds.clamp(0.0, 1e9)
    }

    /// The extra values that go to the instrument's map. The first is left out if articulation uses it.
    fn mapped_extras(&self) -> &[Option<f64>] {
        let is_first_taken = self.articulation.0 != Articulation::Off && self.articulation.1.is_none();
        let first = if is_first_taken { 1 } else { 0 };
        self.last.extras.get(first..).unwrap_or_default()
    }
}

impl Interpreter<'_> {
    fn voice(&mut self, place: Position) -> Result<&mut Voice> {
        let outside = || place.fault("this belongs in a voice, such as: voice 1 begin ... end");
        self.voice.as_mut().map(|(_, voice)| voice).ok_or_else(outside)
    }

    /// Runs a statement that acts on the current voice.
    pub(super) fn execute_in_voice(&mut self, statement: &VoiceStatement, place: Position) -> Result<()> {
        match statement {
            VoiceStatement::Notes(grouping, groups) => self.play(*grouping, groups, place)?,
            VoiceStatement::Instrument(name) => {
                self.voice(place)?.route.instrument = self.instrument(name)?
            }
            VoiceStatement::Channel(number) => self.voice(place)?.route.channel = Some(self.integer(number)?),
            VoiceStatement::Volume(volume) => self.voice(place)?.volume = self.number(volume)?,
            VoiceStatement::Transpose(interval) => {
                self.voice(place)?.transposition = self.number(interval)?
            }
            VoiceStatement::Time(seconds) => self.voice(place)?.now = self.seconds(seconds)?,
            VoiceStatement::Mark(name) => {
                let key = self.key(name)?;
                let now = self.voice(place)?.now;
                self.spend_events(1 + key.len() / 32, place)?;
                self.marks.insert(key, now);
            }
            VoiceStatement::Sync(name) => {
                let key = self.key(name)?;
                let missing =
                    || name.place.fault(unknown("a mark set before this line", &key, self.marks.keys()));
                self.voice(place)?.now = *self.marks.get(&key).ok_or_else(missing)?;
            }
            VoiceStatement::Param(index, value) => {
                let index = self.up_to(index, limits::EXTRA_VALUES - 1, "an extra value's place")?;
                let value = self.number(value)?;
                if self.has_room(index + 1, place) {
                    self.voice(place)?.last.set(3 + index, value);
                }
            }
            VoiceStatement::Articulate(kind, amount) => {
                self.voice(place)?.articulation = (*kind, self.optional(amount)?)
            }
            VoiceStatement::Double(None) => self.voice(place)?.double = None,
            VoiceStatement::Double(Some((interval, volume))) => {
                self.voice(place)?.double = Some((self.number(interval)?, self.optional(volume)?));
            }
            VoiceStatement::Mixer(control, effect, values) => {
                self.mix(*control, effect.as_ref(), values, place)?
            }
        }
        Ok(())
    }

    fn optional(&mut self, expression: &Option<Expr>) -> Result<Option<f64>> {
        expression.as_ref().map(|expression| self.number(expression)).transpose()
    }

    /// Whether `maxparam` allows this many extra values. Warns if it does not.
    fn has_room(&mut self, extra_values: usize, place: Position) -> bool {
        let most = self.extra_values;
        if extra_values > most {
            self.warn("maxparam", place, || {
                format!("extra values past the first {most} are ignored; raise maxparam")
            });
        }
        extra_values <= most
    }

    /// Runs a note statement. `groups` has one list for each column: pitches, durations, volumes, extra
    /// values.
    fn play(&mut self, grouping: Grouping, groups: &[Vec<Expr>], place: Position) -> Result<()> {
        let mut columns = Vec::with_capacity(groups.len());
        for (column, group) in groups.iter().enumerate() {
            let value = |item| if column == 1 { self.seconds(item) } else { self.number(item) };
            columns.push(group.iter().map(value).collect::<Result<Vec<f64>>>()?);
        }
        // The longest of the first three columns gives the number of notes, because real scores leave spare
        // extra values at the end of a phrase. Extra values make notes only when those columns each hold one
        // value.
        let longest = |columns: &[Vec<f64>]| columns.iter().map(Vec::len).max().unwrap_or(0);
        let phrase = longest(&columns[..columns.len().min(3)]);
        let count = if phrase > 1 { phrase } else { longest(&columns) };
        if !self.has_room(columns.len().saturating_sub(3), place) {
            columns.truncate(3 + self.extra_values);
        }

        let start = self.voice(place)?.now;
        let quarter = self.whole_note / 4.0;
        let mut onset = start;
        let mut end = start;
        // In a tie, these collect the tones and the note-off time of the note and of its double.
        let mut tied: [(Vec<Tone>, f64); 2] = Default::default();
        for index in 0..count {
            let voice = self.voice(place)?;
            for (column, values) in columns.iter().enumerate() {
                if let Some(&value) = values.get(index) {
                    voice.last.set(column, value);
                }
            }
            let rhythm = voice.last.rhythm.unwrap_or(quarter);
            (onset, end) = match grouping {
                Grouping::Sequential => (end, end + rhythm),
                Grouping::Chord => (start, end.max(start + rhythm)),
                Grouping::Sustained | Grouping::Tied if index == 0 => (start, start + rhythm),
                Grouping::Sustained | Grouping::Tied => (onset + rhythm, end),
            };
            let span = if grouping == Grouping::Chord { rhythm } else { (end - onset).max(0.0) };
            let stop = onset + voice.articulate(span);
            for (tone, (tones, tie_end)) in self.tones(onset, place)?.into_iter().zip(&mut tied) {
                match tone {
                    Some(tone) if grouping != Grouping::Tied => self.add_note(vec![tone], stop, place)?,
                    Some(tone) if tones.is_empty() => {
                        tones.push(tone);
                        *tie_end = stop;
                    }
                    Some(tone) => tones.push(tone),
                    // A rest within a tie silences the note until the next pitch.
                    None => {
                        if let Some(last) = tones.last() {
                            tones.push(Tone { seconds: onset, gain: 0.0, values: [].into(), ..*last });
                        }
                    }
                }
            }
        }
        for (tones, stop) in tied.into_iter().filter(|(tones, _)| !tones.is_empty()) {
            self.add_note(tones, stop, place)?;
        }
        self.voice(place)?.now = end;
        Ok(())
    }

    /// Makes a tone from the voice's latest values, and a second one if the voice is doubled. A rest gives
    /// neither.
    fn tones(&mut self, seconds: f64, place: Position) -> Result<[Option<Tone>; 2]> {
        let Some((_, voice)) = self.voice.as_ref().filter(|(_, voice)| voice.last.pitch > REST / 2.0) else {
            return Ok([None, None]);
        };
        let map = self.maps.get(&voice.route.instrument);
        let tone = |(interval, volume): (f64, Option<f64>)| {
            let velocity = volume.unwrap_or(voice.last.volume).max(0.0) / 100.0;
            let pitch = round_down(voice.last.pitch + voice.transposition + interval).clamp(-1_000, 1_000);
            Tone {
                seconds,
                key: pitch as i32 - MIDDLE_C + 60,
                velocity: velocity as f32,
                gain: (velocity * voice.volume.max(0.0) / 100.0) as f32,
                values: map.map(|map| map.apply(voice.mapped_extras())).unwrap_or_default(),
            }
        };
        let tones = [Some((0.0, None)), voice.double].map(|part| part.map(tone));
        self.spend_events(tones.iter().flatten().map(|tone| 1 + tone.values.len()).sum(), place)?;
        Ok(tones)
    }

    fn add_note(&mut self, tones: Vec<Tone>, end: f64, place: Position) -> Result<()> {
        let route = self.voice(place)?.route;
        self.output.notes.push(Note { route, tones: tones.into(), end, tempo: 240.0 / self.whole_note });
        Ok(())
    }

    /// Runs a `mixer` statement. A value outside the control's range is clamped, with a warning.
    fn mix(
        &mut self,
        control: Control,
        effect: Option<&Expr>,
        values: &[Expr],
        place: Position,
    ) -> Result<()> {
        let &mut Voice { now, route, .. } = self.voice(place)?;
        let effect = effect.map(|effect| self.key(effect)).transpose()?.unwrap_or_default();
        self.spend_events(1 + effect.len() / 32, place)?;
        let (fader, range) = match control {
            Control::Level => (Fader::Level(route), 0.0..=4.0),
            Control::Pan => (Fader::Pan(route), -1.0..=1.0),
            Control::Send => (Fader::Send(route, effect), 0.0..=4.0),
            Control::EffectLevel => (Fader::EffectLevel(effect), 0.0..=4.0),
            Control::EffectPan => (Fader::EffectPan(effect), -1.0..=1.0),
        };
        let mut position = |value: &Expr| match self.number(value)? {
            number if range.contains(&number) => Ok(number as f32),
            number => {
                let low = *range.start();
                let high = *range.end();
                let warning =
                    || format!("this mixer control runs from {low} to {high}, so {number} is held to that");
                self.warn("mixer range", value.place, warning);
                Ok(number.clamp(low, high) as f32)
            }
        };
        let mut motion = FaderMove::jump(now, position(&values[0])?);
        if let [_, to, seconds, rate @ ..] = values {
            motion.to = position(to)?;
            motion.duration = self.seconds(seconds)?;
            motion.hertz = rate.first().map(|rate| self.positive(rate, "the rate")).transpose()?;
        }
        self.output.moves.push((fader, motion));
        Ok(())
    }
}
