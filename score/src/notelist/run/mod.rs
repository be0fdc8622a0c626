//! The Notelist interpreter, which walks the syntax tree and collects notes and mixer moves.

mod generator;
mod map;
mod value;
mod voice;

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Display;

use wavedock_presets::internal::unknown;

use super::sources::{Position, Result, Sources};
use super::syntax::{Expr, Kind, Program, Statement};
use super::{Notelist, limits};
use generator::Generator;
use map::Map;
use value::Value;
use voice::Voice;

struct Interpreter<'a> {
    sources: &'a Sources,
    output: Notelist,
    sequences: BTreeMap<String, &'a Statement>,
    variables: Vec<Value>,
    /// The number and the state of the voice whose statements are running. It is taken out of `voices`
    /// meanwhile.
    voice: Option<(i64, Voice)>,
    voices: BTreeMap<i64, Voice>,
    /// Each instrument's index, by its name in lower case.
    instruments: BTreeMap<String, usize>,
    /// The `map` of each instrument that has one, by the instrument's index.
    maps: BTreeMap<usize, Map>,
    /// The time of each `mark`, in seconds.
    marks: BTreeMap<String, f64>,
    generators: [Option<Generator>; 10],
    random: fastrand::Rng,
    /// The length of a whole note at the current tempo, in seconds.
    whole_note: f64,
    /// How many extra values a note may have, which `maxparam` sets.
    extra_values: usize,
    /// The iteration of the innermost `loop`, counted from 0.
    count: f64,
    /// The subjects that have had a warning.
    warned: BTreeSet<String>,
    // These three are checked against `limits`.
    steps: usize,
    events: usize,
    depth: usize,
}

pub fn run(program: &Program, sources: &Sources, seed: u64) -> Result<Notelist> {
    let mut interpreter = Interpreter {
        sources,
        output: Notelist { instruments: vec![String::new()], files: sources.paths(), ..Notelist::default() },
        sequences: BTreeMap::new(),
        variables: vec![Value::Number(0.0); program.variables],
        voice: None,
        voices: BTreeMap::new(),
        instruments: [(String::new(), 0)].into(),
        maps: BTreeMap::new(),
        marks: BTreeMap::new(),
        generators: Default::default(),
        random: fastrand::Rng::with_seed(seed),
        whole_note: 4.0,
        extra_values: 10,
        count: 0.0,
        warned: BTreeSet::new(),
        steps: 0,
        events: 0,
        depth: 0,
    };
    for (name, body) in &program.sequences {
        let key = interpreter.key(name)?;
        if interpreter.sequences.insert(key, body).is_some() {
            return Err(name.place.fault("there is already a sequence of this name"));
        }
    }
    for statement in &program.statements {
        interpreter.run(statement)?;
    }
    Ok(interpreter.output)
}

/// Adds `amount` to a resource counter, and fails once the counter passes its limit.
fn spend(spent: &mut usize, amount: usize, limit: usize, what: &str, place: Position) -> Result<()> {
    *spent += amount;
    if *spent > limit {
        return Err(
            place.fault(format_args!("more than {limit} {what}, the limit for a score; is a loop endless?"))
        );
    }
    Ok(())
}

impl Interpreter<'_> {
    fn spend_steps(&mut self, steps: usize, place: Position) -> Result<()> {
        spend(&mut self.steps, steps, limits::STEPS, "steps", place)
    }

    fn spend_events(&mut self, events: usize, place: Position) -> Result<()> {
        spend(&mut self.events, events, limits::EVENTS, "events", place)
    }

    /// Adds a warning, unless there has been one on the same subject.
    fn warn(&mut self, subject: &str, place: Position, warning: impl FnOnce() -> String) {
        if self.warned.len() < limits::MESSAGES && self.warned.insert(subject.to_owned()) {
            self.output.warnings.push(format!("{}: {}", self.sources.locate(place), warning()));
        }
    }

    fn run(&mut self, statement: &Statement) -> Result<()> {
        self.spend_steps(1, statement.place)?;
        if self.depth == limits::NESTING {
            let cause =
                format_args!("nested more than {} deep; does a sequence play itself?", limits::NESTING);
            return Err(statement.place.fault(cause));
        }
        self.depth += 1;
        self.execute(&statement.kind, statement.place)?;
        self.depth -= 1;
        Ok(())
    }

    fn execute(&mut self, kind: &Kind, place: Position) -> Result<()> {
        match kind {
            Kind::Block(statements) => {
                for statement in statements {
                    self.run(statement)?;
                }
            }
            Kind::Voice(number, body) => self.in_voice(number, body)?,
            Kind::If(condition, then, otherwise) => {
                if self.number(condition)? != 0.0 {
                    self.run(then)?;
                } else if let Some(otherwise) = otherwise {
                    self.run(otherwise)?;
                }
            }
            Kind::While(condition, body) => {
                while self.number(condition)? != 0.0 {
                    self.run(body)?;
                }
            }
            Kind::Loop(iterations, body) => {
                let outer = self.count;
                for iteration in 0..self.integer(iterations)? {
                    self.count = iteration as f64;
                    self.run(body)?;
                }
                self.count = outer;
            }
            Kind::Play(name) => {
                let key = self.key(name)?;
                let missing = || name.place.fault(unknown("a sequence", &key, self.sequences.keys()));
                self.run(*self.sequences.get(&key).ok_or_else(missing)?)?;
            }
            Kind::Set(variable, value) => self.variables[*variable] = self.evaluate(value)?,
            Kind::Write(text) => self.write(text)?,
            Kind::Tempo { beat, per_minute } => {
                let beat = self.positive(beat, "the beat")?;
                let per_minute = self.positive(per_minute, "the tempo")?;
                self.whole_note = beat * 60.0 / per_minute;
            }
            Kind::Init(curve, arguments) => {
                let [unit, start, end, steps] = &**arguments;
                let unit = self.generator_unit(unit)?;
                let start = self.number(start)?;
                let end = self.number(end)?;
                self.generators[unit] = Some(Generator::new(*curve, start, end, self.number(steps)?));
            }
            Kind::MaxParam(count) => {
                self.extra_values = self.up_to(count, limits::EXTRA_VALUES, "maxparam")?
            }
            Kind::Map(instrument, targets) => self.map(instrument, targets)?,
            Kind::InVoice(direction) => self.execute_in_voice(direction, place)?,
        }
        Ok(())
    }

    /// Runs `body` in the voice with this number, which continues from where it last stopped.
    fn in_voice(&mut self, number: &Expr, body: &Statement) -> Result<()> {
        let place = number.place;
        let number = self.integer(number)?;
        if self.voice.is_some() {
            return Err(place.fault("a voice cannot start inside another; is an \"end\" missing?"));
        }
        let voice = self.voices.remove(&number).unwrap_or_default();
        check_names(self.voices.len(), "voices", place)?;
        self.voice = Some((number, voice));
        self.run(body)?;
        if let Some((number, voice)) = self.voice.take() {
            self.voices.insert(number, voice);
        }
        Ok(())
    }

    fn write(&mut self, text: &Expr) -> Result<()> {
        let value = self.evaluate(text)?;
        if self.output.messages.len() < limits::MESSAGES {
            self.output.messages.push(value.to_string().replace("\\n", "\n").trim_end().to_owned());
        } else {
            self.warn("write", text.place, || {
                format!("only the first {} writes are shown", limits::MESSAGES)
            });
        }
        Ok(())
    }

    /// The index of the instrument called `name`. A new name is added to the list.
    fn instrument(&mut self, name: &Expr) -> Result<usize> {
        let place = name.place;
        let name = self.name(name)?;
        let key = name.to_lowercase();
        let names = &mut self.output.instruments;
        if !self.instruments.contains_key(&key) {
            check_names(names.len() - 1, "instruments", place)?;
            self.instruments.insert(key.clone(), names.len());
            names.push(name);
        }
        Ok(self.instruments[&key])
    }
}

/// Fails if one more voice or instrument, beside `others`, would pass the limit.
fn check_names(others: usize, what: impl Display, place: Position) -> Result<()> {
    if others >= limits::NAMES {
        return Err(place.fault(format_args!("more than {} {what}, the limit for a score", limits::NAMES)));
    }
    Ok(())
}
