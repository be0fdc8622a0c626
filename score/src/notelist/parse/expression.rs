//! Parses expressions: literals, variables, function calls and binary operators.

use wavedock_presets::internal::unknown;

use super::statement::KEYWORDS;
use super::{Parser, no_scripts};
use crate::notelist::lexer::Token;
use crate::notelist::sources::{Position, Result};
use crate::notelist::syntax::{BuiltIn, Expr, MIDDLE_C, Operator, REST, Term};

/// The binary operators, from the lowest precedence to the highest. All are left-associative.
const PRECEDENCE_LEVELS: [&[(&str, Operator)]; 5] = {
    use Operator::*;
    [
        &[("::", Concatenate), ("#", Concatenate)],
        &[("&", And), ("&&", And), ("and", And), ("|", Or), ("||", Or), ("or", Or)],
        &[
            ("<", Less),
            ("<=", AtMost),
            (">", Greater),
            (">=", AtLeast),
            ("=", Equal),
            ("==", Equal),
            ("<>", Unequal),
        ],
        &[("+", Add), ("-", Subtract)],
        &[("*", Multiply), ("/", Divide), ("^", Power)],
    ]
};

const BUILT_IN_VARIABLES: [(&str, BuiltIn); 5] = [
    ("count", BuiltIn::Count),
    ("curtime", BuiltIn::Time),
    ("curpit", BuiltIn::Pitch),
    ("curdur", BuiltIn::Duration),
    ("curvol", BuiltIn::Volume),
];

/// The letters that name durations, each with how many of it fill a whole note. An eighth is `i` or `ei`,
/// because `e` is a pitch.
const RHYTHM_LETTERS: [(&str, f64); 7] =
    [("w", 1.0), ("h", 2.0), ("q", 4.0), ("ei", 8.0), ("i", 8.0), ("s", 16.0), ("t", 32.0)];

/// Whether a word is part of the language, and so cannot name a variable.
pub(super) fn is_reserved(word: &str) -> bool {
    KEYWORDS.contains(&word)
        || BUILT_IN_VARIABLES.iter().any(|&(name, _)| name == word)
        || ["r", "rand", "fgen", "eval", "not", "and", "or", "then", "do", "off"].contains(&word)
}

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Result<Expr> {
        self.chain(0)
    }

    /// Parses exactly `N` comma-separated expressions. `what` describes them for the error message.
    pub(super) fn expressions<const N: usize>(&mut self, what: &str) -> Result<[Expr; N]> {
        let place = self.cursor.place;
        self.list(Self::expression)?.try_into().map_err(|_| place.fault(format_args!("expected {what}")))
    }

    /// Parses a run of operands that are joined by the operators of one precedence level.
    fn chain(&mut self, level: usize) -> Result<Expr> {
        let Some(operators) = PRECEDENCE_LEVELS.get(level) else { return self.nested(Self::value) };
        let first = self.chain(level + 1)?;
        let mut rest = Vec::new();
        while let Some(operator) = self.accept_one(operators)? {
            rest.push((operator, self.chain(level + 1)?));
        }
        Ok(if rest.is_empty() {
            first
        } else {
            Expr { place: first.place, term: Term::Chain(first.into(), rest) }
        })
    }

    /// Parses one operand: a literal, a name, a unary operator or an expression in brackets.
    pub(super) fn value(&mut self) -> Result<Expr> {
        let place = self.cursor.place;
        if let Some(letter) = self.rhythm_letter()? {
            return Ok(Expr { place, term: letter });
        }
        let term = match self.advance()? {
            Token::Number(number) => Term::Number(number),
            Token::Rhythm(fraction) => Term::Rhythm(fraction),
            Token::Text(text) => Term::Text(text.into()),
            Token::Pitch(semitones, octave) => {
                self.octave = octave.map_or(self.octave, |octave| i32::from(octave) - self.middle_octave);
                Term::Number(f64::from(MIDDLE_C + 12 * self.octave + semitones))
            }
            Token::Symbol("(") => {
                let inner = self.expression()?;
                self.expect(")")?;
                inner.term
            }
            Token::Symbol("-") => Term::Negative(self.nested(Self::value)?.into()),
            Token::Symbol("+") => self.nested(Self::value)?.term,
            Token::Word(word) => self.named(&word, place)?,
            Token::Symbol(_) | Token::End => return Err(place.fault("expected a value")),
        };
        Ok(Expr { place, term })
    }

    /// Parses a duration letter such as `q` or `q.`, unless a variable has that name. The dot is read here,
    /// because the lexer would take it for the start of a number.
    fn rhythm_letter(&mut self) -> Result<Option<Term>> {
        let is_meant = |letter: &str| letter == self.peek() && !self.variables.contains_key(letter);
        let Some(&(_, parts)) = RHYTHM_LETTERS.iter().find(|(letter, _)| is_meant(letter)) else {
            return Ok(None);
        };
        let after = &mut self.cursor.lexer.place;
        let dotted = self.sources.text(after.file)[after.offset as usize..].starts_with('.');
        after.offset += u32::from(dotted);
        self.advance()?;
        Ok(Some(Term::Rhythm(if dotted { 1.5 } else { 1.0 } / parts)))
    }

    /// Parses the operand that starts with `word`: a rest, a function call or a variable.
    fn named(&mut self, word: &str, place: Position) -> Result<Term> {
        if let Some(&(_, built_in)) = BUILT_IN_VARIABLES.iter().find(|&&(name, _)| name == word) {
            return Ok(Term::BuiltIn(built_in));
        }
        Ok(match word {
            "r" => Term::Number(REST),
            "not" => Term::Not(self.nested(Self::value)?.into()),
            "eval" => return Err(no_scripts(place, word)),
            "rand" if !self.accept("(")? || self.accept(")")? => Term::Random(None),
            "rand" => Term::Random(Some(self.arguments("the lowest and the highest value")?)),
            "fgen" => {
                self.expect("(")?;
                Term::Generate(self.arguments("a generator's number and the steps to move it by")?)
            }
            _ if is_reserved(word) => {
                return Err(place.fault(format_args!("expected a value before \"{word}\"")));
            }
            _ => Term::Variable(self.variable(word, place)?),
        })
    }

    fn arguments(&mut self, what: &str) -> Result<Box<[Expr; 2]>> {
        let arguments = self.expressions(what)?;
        self.expect(")")?;
        Ok(arguments.into())
    }

    /// The index of a declared variable. The error suggests a similar name.
    pub(super) fn variable(&self, name: &str, place: Position) -> Result<usize> {
        self.variables.get(name).copied().ok_or_else(|| {
            let builtin = KEYWORDS.into_iter().chain(BUILT_IN_VARIABLES.map(|(name, _)| name));
            let names = self.variables.keys().map(|name| &**name).chain(builtin);
            place.fault(unknown("a keyword, a pitch, or a variable declared with \"var\"", name, names))
        })
    }
}
