//! Values and the operators between them.

use wavedock_presets::internal::unknown;

use super::statement::KEYWORDS;
use super::{Parser, no_scripts};
use crate::notelist::lexer::Token;
use crate::notelist::sources::{Place, Result};
use crate::notelist::syntax::{Expr, MIDDLE_C, Operator, REST, Reading, Term};

/// From the loosest to the tightest.
const RANKS: [&[(&str, Operator)]; 5] = {
    use Operator::*;
    [
        &[("::", Paste), ("#", Paste)],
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

const READINGS: [(&str, Reading); 5] = [
    ("count", Reading::Count),
    ("curtime", Reading::Time),
    ("curpit", Reading::Pitch),
    ("curdur", Reading::Duration),
    ("curvol", Reading::Volume),
];

/// How many of each fill a whole note. `E` is a pitch, so it cannot be the eighth.
const RHYTHM_LETTERS: [(&str, f64); 7] =
    [("w", 1.0), ("h", 2.0), ("q", 4.0), ("ei", 8.0), ("i", 8.0), ("s", 16.0), ("t", 32.0)];

/// Whether a word has a meaning that a variable may not take over.
pub(super) fn is_reserved(word: &str) -> bool {
    KEYWORDS.contains(&word)
        || READINGS.iter().any(|&(name, _)| name == word)
        || ["r", "rand", "fgen", "eval", "not", "and", "or", "then", "do", "off"].contains(&word)
}

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Result<Expr> {
        self.chain(0)
    }

    /// Exactly so many, with commas between them.
    pub(super) fn expressions<const N: usize>(&mut self, what: &str) -> Result<[Expr; N]> {
        let place = self.cursor.place;
        self.list(Self::expression)?.try_into().map_err(|_| place.fault(format_args!("expected {what}")))
    }

    fn chain(&mut self, rank: usize) -> Result<Expr> {
        let Some(operators) = RANKS.get(rank) else { return self.nested(Self::value) };
        let (first, mut rest) = (self.chain(rank + 1)?, Vec::new());
        while let Some(operator) = self.accept_one(operators)? {
            rest.push((operator, self.chain(rank + 1)?));
        }
        Ok(if rest.is_empty() {
            first
        } else {
            Expr { place: first.place, term: Term::Chain(first.into(), rest) }
        })
    }

    pub(super) fn value(&mut self) -> Result<Expr> {
        let place = self.cursor.place;
        if let Some(letter) = self.rhythm_letter()? {
            return Ok(Expr { place, term: letter });
        }
        let term = match self.advance()? {
            Token::Number(number) => Term::Number(number),
            Token::Rhythm(share) => Term::Rhythm(share),
            Token::Text(text) => Term::Text(text.into()),
            Token::Pitch(semitones, octave) => {
                self.octave = octave.map_or(self.octave, |octave| i32::from(octave) - self.middle_octave);
                Term::Number(f64::from(MIDDLE_C + 12 * self.octave + semitones))
            }
            Token::Sign("(") => {
                let inner = self.expression()?;
                self.expect(")")?;
                inner.term
            }
            Token::Sign("-") => Term::Negative(self.nested(Self::value)?.into()),
            Token::Sign("+") => self.nested(Self::value)?.term,
            Token::Word(word) => self.named(&word, place)?,
            Token::Sign(_) | Token::End => return Err(place.fault("expected a value")),
        };
        Ok(Expr { place, term })
    }

    /// A variable of the same name comes first. The lexer would take a dot for the start of a number.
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

    fn named(&mut self, word: &str, place: Place) -> Result<Term> {
        if let Some(&(_, reading)) = READINGS.iter().find(|&&(name, _)| name == word) {
            return Ok(Term::Reading(reading));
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

    pub(super) fn variable(&self, name: &str, place: Place) -> Result<usize> {
        self.variables.get(name).copied().ok_or_else(|| {
            let builtin = KEYWORDS.into_iter().chain(READINGS.map(|(name, _)| name));
            let names = self.variables.keys().map(|name| &**name).chain(builtin);
            place.fault(unknown("a keyword, a pitch, or a variable declared with \"var\"", name, names))
        })
    }
}
