//! Evaluates expressions.

use std::fmt;
use std::rc::Rc;

use super::Interpreter;
use super::voice::Voice;
use crate::notelist::limits;
use crate::notelist::sources::{Position, Result};
use crate::notelist::syntax::{BuiltIn, Expr, Operator, Term};

/// The tolerance of comparisons and of rounding down. It makes `0.1 + 0.2 = 0.3` true, and keeps a pitch that
/// should be a whole number from being rounded down by a semitone.
const TOLERANCE: f64 = 1e-9;
/// The extra cost of a string, counted against the limit on steps, because strings are slower than numbers.
const TEXT_STEPS: usize = 16;

#[derive(Clone)]
pub enum Value {
    Number(f64),
    Text(Rc<str>),
}

impl Value {
    /// The value as a number. A string is converted if it spells one.
    fn number(&self, place: Position) -> Result<f64> {
        match self {
            Self::Number(number) => Ok(*number),
            Self::Text(text) => {
                let number = text.trim().parse().ok().filter(|number: &f64| number.is_finite());
                number.ok_or_else(|| {
                    place.fault(format_args!("expected a number, but this is the text \"{text}\""))
                })
            }
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) if number.abs() < 1e9 => {
                // Rounds to six decimals. Adding zero turns -0 into 0.
                write!(out, "{}", (number * 1e6).round() / 1e6 + 0.0)
            }
            Self::Number(number) => write!(out, "{number:e}"),
            Self::Text(text) => out.write_str(text),
        }
    }
}

pub fn round_down(number: f64) -> i64 {
    (number + TOLERANCE).floor() as i64
}

/// Applies a binary operator. Two strings are compared as numbers if both spell one, and otherwise as text.
fn operate(operator: Operator, left: &Value, right: &Value, place: Position) -> Result<Value> {
    let truth = |holds: bool| Ok(Value::Number(holds.into()));
    let numbers = || Ok((left.number(place)?, right.number(place)?));
    let arithmetic =
        |work: fn(f64, f64) -> f64| numbers().map(|(left, right)| Value::Number(work(left, right)));
    let order = || match (left, right, numbers()) {
        (_, _, Ok((left, right))) if (left - right).abs() <= TOLERANCE => Ok(std::cmp::Ordering::Equal),
        (Value::Text(left), Value::Text(right), Err(_)) => Ok(left.cmp(right)),
        (_, _, numbers) => numbers.map(|(left, right)| left.total_cmp(&right)),
    };
    match operator {
        Operator::Concatenate => match format!("{left}{right}") {
            text if text.len() <= limits::STRING_BYTES => Ok(Value::Text(text.into())),
            _ => Err(place.fault(format_args!("a text may be {} bytes long", limits::STRING_BYTES))),
        },
        Operator::And => numbers().and_then(|(left, right)| truth(left != 0.0 && right != 0.0)),
        Operator::Or => numbers().and_then(|(left, right)| truth(left != 0.0 || right != 0.0)),
        Operator::Less => truth(order()?.is_lt()),
        Operator::AtMost => truth(order()?.is_le()),
        Operator::Greater => truth(order()?.is_gt()),
        Operator::AtLeast => truth(order()?.is_ge()),
        Operator::Equal => truth(order()?.is_eq()),
        Operator::Unequal => truth(order()?.is_ne()),
        Operator::Add => arithmetic(|left, right| left + right),
        Operator::Subtract => arithmetic(|left, right| left - right),
        Operator::Multiply => arithmetic(|left, right| left * right),
        Operator::Divide if numbers()?.1 == 0.0 => Err(place.fault("division by zero")),
        Operator::Divide => arithmetic(|left, right| left / right),
        Operator::Power => arithmetic(f64::powf),
    }
}

impl Interpreter<'_> {
    pub(super) fn evaluate(&mut self, expression: &Expr) -> Result<Value> {
        let value = self.term(&expression.term)?;
        let steps = match &value {
            Value::Number(number) if number.is_finite() => 1,
            Value::Number(_) => return Err(expression.place.fault("this is too large, or no number at all")),
            Value::Text(text) => TEXT_STEPS + text.len() / 8,
        };
        self.spend_steps(steps, expression.place)?;
        Ok(value)
    }

    fn term(&mut self, term: &Term) -> Result<Value> {
        Ok(Value::Number(match term {
            Term::Number(number) => *number,
            Term::Rhythm(fraction) => fraction * self.whole_note,
            Term::Text(text) => return Ok(Value::Text(Rc::clone(text))),
            Term::Variable(index) => return Ok(self.variables[*index].clone()),
            Term::BuiltIn(built_in) => self.built_in(*built_in),
            Term::Negative(operand) => -self.number(operand)?,
            Term::Not(operand) => (self.number(operand)? == 0.0).into(),
            Term::Random(None) => self.random.f64(),
            Term::Random(Some(ends)) => {
                let low = self.number(&ends[0])?;
                let high = self.number(&ends[1])?;
                low + (high - low) * self.random.f64()
            }
            Term::Generate(arguments) => {
                let [unit, steps] = &**arguments;
                let index = self.generator_unit(unit)?;
                let steps = self.number(steps)?;
                let missing = || unit.place.fault(format_args!("generator {index} has had no \"init\""));
                self.generators[index].as_mut().ok_or_else(missing)?.next(steps, &mut self.random)
            }
            Term::Chain(first, rest) => {
                let mut left = self.evaluate(first)?;
                for (operator, right) in rest {
                    if matches!(operator, Operator::Concatenate) {
                        self.spend_steps(TEXT_STEPS, right.place)?;
                    }
                    left = operate(*operator, &left, &self.evaluate(right)?, right.place)?;
                }
                return Ok(left);
            }
        }))
    }

    /// The value of a built-in variable. Outside a voice, it is that of a new voice.
    fn built_in(&self, built_in: BuiltIn) -> f64 {
        let new = Voice::default();
        let voice = self.voice.as_ref().map_or(&new, |(_, voice)| voice);
        match built_in {
            BuiltIn::Count => self.count,
            BuiltIn::Time => voice.now,
            BuiltIn::Pitch => voice.last.pitch,
            BuiltIn::Duration => voice.last.rhythm.unwrap_or(self.whole_note / 4.0),
            BuiltIn::Volume => voice.last.volume,
        }
    }

    pub(super) fn number(&mut self, expression: &Expr) -> Result<f64> {
        self.evaluate(expression)?.number(expression.place)
    }

    pub(super) fn integer(&mut self, expression: &Expr) -> Result<i64> {
        self.number(expression).map(round_down)
    }

    pub(super) fn positive(&mut self, expression: &Expr, what: &str) -> Result<f64> {
        let number = self.number(expression)?;
        if number <= TOLERANCE {
            return Err(expression.place.fault(format_args!("{what} must be above 0")));
        }
        Ok(number)
    }

    pub(super) fn seconds(&mut self, expression: &Expr) -> Result<f64> {
        match self.number(expression)? {
            seconds if seconds < -TOLERANCE => Err(expression.place.fault("a time cannot be negative")),
            seconds if seconds > 1e9 => Err(expression.place.fault("this time is longer than 30 years")),
            seconds => Ok(seconds.max(0.0)),
        }
    }

    /// Evaluates a whole number from 0 to `most`. `what` names it in the error message.
    pub(super) fn up_to(&mut self, expression: &Expr, most: usize, what: &str) -> Result<usize> {
        let number = usize::try_from(self.integer(expression)?).ok().filter(|&number| number <= most);
        number.ok_or_else(|| expression.place.fault(format_args!("{what} runs from 0 to {most}")))
    }

    pub(super) fn generator_unit(&mut self, expression: &Expr) -> Result<usize> {
        self.up_to(expression, self.generators.len() - 1, "a generator's number")
    }

    pub(super) fn name(&mut self, expression: &Expr) -> Result<String> {
        self.spend_steps(TEXT_STEPS, expression.place)?;
        Ok(self.evaluate(expression)?.to_string().trim().to_owned())
    }

    /// Evaluates a name to the lower-case form by which it is looked up.
    pub(super) fn key(&mut self, expression: &Expr) -> Result<String> {
        Ok(self.name(expression)?.to_lowercase())
    }
}
