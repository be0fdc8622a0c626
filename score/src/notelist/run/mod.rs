//! Runs a score's statements.

mod generator;
mod map;
mod value;
mod voice;

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Display;

use wavedock_presets::internal::unknown;

use super::sources::{Place, Result, Sources};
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
    /// The voice whose statements are running. The others wait in `voices`.
    voice: Option<(i64, Voice)>,
    voices: BTreeMap<i64, Voice>,
    /// By an instrument's name in lower case.
    instruments: BTreeMap<String, usize>,
    maps: BTreeMap<usize, Map>,
    marks: BTreeMap<String, f64>,
    generators: [Option<Generator>; 10],
    random: fastrand::Rng,
    /// The seconds that a whole note lasts.
    whole_note: f64,
    extra_values: usize,
    /// The innermost `loop`'s turn.
    count: f64,
    warned: BTreeSet<String>,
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
    program.statements.iter().try_for_each(|statement| interpreter.run(statement))?;
    Ok(interpreter.output)
}

fn spend(spent: &mut usize, amount: usize, limit: usize, what: &str, place: Place) -> Result<()> {
    *spent += amount;
    if *spent > limit {
        return Err(
            place.fault(format_args!("more than {limit} {what}, the limit for a score; is a loop endless?"))
        );
    }
    Ok(())
}

impl Interpreter<'_> {
    fn spend_steps(&mut self, steps: usize, place: Place) -> Result<()> {
        spend(&mut self.steps, steps, limits::STEPS, "steps", place)
    }

    fn spend_events(&mut self, events: usize, place: Place) -> Result<()> {
        spend(&mut self.events, events, limits::EVENTS, "events", place)
    }

    /// Warns of each subject only once.
    fn warn(&mut self, subject: &str, place: Place, warning: impl FnOnce() -> String) {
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
        self.obey(&statement.kind, statement.place)?;
        self.depth -= 1;
        Ok(())
    }

    fn obey(&mut self, kind: &Kind, place: Place) -> Result<()> {
        match kind {
            Kind::Block(statements) => statements.iter().try_for_each(|statement| self.run(statement))?,
            Kind::Voice(number, body) => self.in_voice(number, body)?,
            Kind::If(condition, then, _) if self.number(condition)? != 0.0 => self.run(then)?,
            Kind::If(_, _, otherwise) => otherwise.iter().try_for_each(|otherwise| self.run(otherwise))?,
            Kind::While(condition, body) => {
                while self.number(condition)? != 0.0 {
                    self.run(body)?;
                }
            }
            Kind::Loop(turns, body) => {
                let outer = self.count;
                for turn in 0..self.whole(turns)? {
                    self.count = turn as f64;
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
                let (beat, per_minute) =
                    (self.positive(beat, "the beat")?, self.positive(per_minute, "the tempo")?);
                self.whole_note = beat * 60.0 / per_minute;
            }
            Kind::Init(curve, arguments) => {
                let [unit, start, end, steps] = &**arguments;
                let (unit, start, end) = (self.generator_unit(unit)?, self.number(start)?, self.number(end)?);
                self.generators[unit] = Some(Generator::new(*curve, start, end, self.number(steps)?));
            }
            Kind::MaxParam(count) => {
                self.extra_values = self.up_to(count, limits::EXTRA_VALUES, "maxparam")?
            }
            Kind::Map(instrument, targets) => self.map(instrument, targets)?,
            Kind::InVoice(direction) => self.direct(direction, place)?,
        }
        Ok(())
    }

    fn in_voice(&mut self, number: &Expr, body: &Statement) -> Result<()> {
        let (place, number) = (number.place, self.whole(number)?);
        if self.voice.is_some() {
            return Err(place.fault("a voice cannot start inside another; is an \"end\" missing?"));
        }
        let voice = self.voices.remove(&number).unwrap_or_default();
        check_names(self.voices.len(), "voices", place)?;
        self.voice = Some((number, voice));
        self.run(body)?;
        self.voices.extend(self.voice.take());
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

    /// The number of the instrument that `name` names.
    fn instrument(&mut self, name: &Expr) -> Result<usize> {
        let (place, name) = (name.place, self.name(name)?);
        let (key, names) = (name.to_lowercase(), &mut self.output.instruments);
        if !self.instruments.contains_key(&key) {
            check_names(names.len() - 1, "instruments", place)?;
            self.instruments.insert(key.clone(), names.len());
            names.push(name);
        }
        Ok(self.instruments[&key])
    }
}

fn check_names(others: usize, what: impl Display, place: Place) -> Result<()> {
    if others >= limits::NAMES {
        return Err(place.fault(format_args!("more than {} {what}, the limit for a score", limits::NAMES)));
    }
    Ok(())
}
