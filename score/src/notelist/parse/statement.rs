//! Statements.

use super::expression::is_reserved;
use super::{Parser, no_scripts};
use crate::notelist::lexer::Token;
use crate::notelist::sources::{Place, Result};
use crate::notelist::syntax::{
    Articulation, Control, Curve, Direction, Expr, Kind, Manner, Statement, Target,
};

/// The words that start a statement, or end one that holds others.
#[rustfmt::skip]
pub(super) const KEYWORDS: [&str; 44] = [
    "artic", "begin", "call", "channel", "chnl", "double", "else", "end", "if", "include", "init", "instr",
    "instrument", "loop", "map", "mark", "maxparam", "middlec", "mixer", "note", "param", "play", "repeat", "script",
    "seq", "sequence", "set", "sus", "sustain", "sync", "sys", "system", "tempo", "tie", "time", "transpose", "var",
    "variable", "version", "voice", "vol", "volume", "while", "write",
];

const NOTHING: Kind = Kind::Block(Vec::new());

impl Parser<'_> {
    pub(super) fn statement(&mut self) -> Result<Statement> {
        let place = self.cursor.place;
        let keyword = KEYWORDS.into_iter().find(|&keyword| keyword == self.peek());
        if keyword.is_some() {
            self.advance()?;
        }
        let kind = self.nested(|parser| parser.compound(keyword.unwrap_or_default(), place))?;
        Ok(Statement { place, kind })
    }

    /// A statement that holds others, and so has no semicolon of its own; or else a simple one.
    fn compound(&mut self, keyword: &str, place: Place) -> Result<Kind> {
        Ok(match keyword {
            "begin" => {
                let mut statements = Vec::new();
                while !self.accept("end")? {
                    if self.cursor.token == Token::End {
                        return Err(place.fault("this \"begin\" has no \"end\""));
                    }
                    statements.push(self.statement()?);
                }
                Kind::Block(statements)
            }
            "voice" => Kind::Voice(self.nested(Self::value)?, self.statement()?.into()),
            "loop" | "repeat" => Kind::Loop(self.expression()?, self.statement()?.into()),
            "while" => Kind::While(self.condition("do")?, self.statement()?.into()),
            "if" => {
                let (condition, then) = (self.condition("then")?, self.statement()?);
                // `end;` is a common way to close a block.
                while self.accept(";")? {}
                let otherwise = if self.accept("else")? { Some(self.statement()?.into()) } else { None };
                Kind::If(condition, then.into(), otherwise)
            }
            "seq" | "sequence" => {
                let sequence = (self.nested(Self::value)?, self.statement()?);
                self.sequences.push(sequence);
                NOTHING
            }
            "end" => return Err(place.fault("this \"end\" has no \"begin\"")),
            "else" => return Err(place.fault("this \"else\" has no \"if\"")),
            _ => {
                let kind = self.simple(keyword, place)?;
                self.expect(";")?;
                kind
            }
        })
    }

    fn condition(&mut self, optional_word: &str) -> Result<Expr> {
        let condition = self.expression()?;
        self.accept(optional_word)?;
        Ok(condition)
    }

    fn simple(&mut self, keyword: &str, place: Place) -> Result<Kind> {
        Ok(match keyword {
            "" if self.peek() == ";" => NOTHING,
            "system" | "sys" => {
                return Err(place.fault("\"system\" is refused: playing a score must never run a program"));
            }
            "script" | "call" => return Err(no_scripts(place, keyword)),
            "include" => {
                let Token::Text(name) = self.cursor.token.clone() else {
                    return Err(self.expected("a file's name in quotes"));
                };
                self.advance()?;
                Kind::Block(self.include(&name, place)?)
            }
            // No version of the language changed the meaning of an older score.
            "version" => self.expression().map(|_| NOTHING)?,
            "middlec" => match self.cursor.token {
                Token::Number(octave) if octave.fract() == 0.0 && octave < 100.0 => {
                    self.middle_octave = octave as i32;
                    self.advance().map(|_| NOTHING)?
                }
                _ => return Err(self.expected("the number of middle C's octave, such as 4")),
            },
            "var" | "variable" => self.list(Self::declaration).map(|_| NOTHING)?,
            "set" => {
                let place = self.cursor.place;
                let name = self.name()?;
                let variable = self.variable(&name, place)?;
                self.expect("=")?;
                Kind::Set(variable, self.expression()?)
            }
            "tempo" => {
                let [beat, per_minute] =
                    self.expressions("the beat and how many fill a minute, such as 4, 120")?;
                Kind::Tempo { beat, per_minute }
            }
            "init" => self.generator()?,
            "map" => {
                let instrument = self.nested(Self::value)?;
                self.accept(",")?;
                Kind::Map(instrument, if self.peek() == ";" { Vec::new() } else { self.list(Self::targets)? })
            }
            "maxparam" => Kind::MaxParam(self.expression()?),
            "write" => Kind::Write(self.expression()?),
            "play" => Kind::Play(self.expression()?),
            _ => Kind::InVoice(self.direction(keyword)?),
        })
    }

    fn direction(&mut self, keyword: &str) -> Result<Direction> {
        Ok(match keyword {
            "instr" | "instrument" => Direction::Instrument(self.expression()?),
            "chnl" | "channel" => Direction::Channel(self.expression()?),
            "vol" | "volume" => Direction::Volume(self.expression()?),
            "transpose" => Direction::Transpose(self.expression()?),
            "time" => Direction::Time(self.expression()?),
            "mark" => Direction::Mark(self.expression()?),
            "sync" => Direction::Sync(self.expression()?),
            "param" => {
                let [index, value] =
                    self.expressions("which extra value to set, from 0, and what to set it to")?;
                Direction::Param(index, value)
            }
            "double" if self.accept("off")? => Direction::Double(None),
            "double" => {
                let interval = self.expression()?;
                Direction::Double(Some((interval, self.accept(",")?.then(|| self.expression()).transpose()?)))
            }
            "artic" => self.articulation()?,
            "mixer" => self.mixer()?,
            "sus" | "sustain" => Direction::Notes(Manner::Sustained, self.list(Self::group)?),
            "tie" => Direction::Notes(Manner::Tied, self.list(Self::group)?),
            _ if self.peek() == "[" => Direction::Notes(Manner::Chord, self.list(Self::group)?),
            _ => Direction::Notes(Manner::InTurn, self.list(Self::group)?),
        })
    }

    fn name(&mut self) -> Result<Box<str>> {
        let place = self.cursor.place;
        match self.advance()? {
            Token::Word(word) if is_reserved(&word) => Err(place.fault("a keyword cannot name a variable")),
            Token::Word(word) => Ok(word),
            Token::Pitch(..) => Err(place.fault("this is a pitch, so it cannot name a variable")),
            _ => Err(place.fault("expected a variable's name")),
        }
    }

    fn declaration(&mut self) -> Result<()> {
        let (name, next) = (self.name()?, self.variables.len());
        self.variables.entry(name).or_insert(next);
        Ok(())
    }

    /// One item, or several in braces or square brackets.
    fn bracketed<T>(&mut self, mut item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let Some(closer) = self.accept_one(&[("{", "}"), ("[", "]")])? else { return Ok(vec![item(self)?]) };
        let mut items = self.list(&mut item)?;
        // Real scores leave out commas here, which can mean only one thing.
        while matches!(self.cursor.token, Token::Number(_) | Token::Rhythm(_) | Token::Pitch(..)) {
            items.extend(self.list(&mut item)?);
        }
        self.expect(closer)?;
        Ok(items)
    }

    fn group(&mut self) -> Result<Vec<Expr>> {
        self.bracketed(Self::expression)
    }

    fn targets(&mut self) -> Result<Vec<Target>> {
        self.bracketed(|parser| {
            let id = parser.expression()?;
            Ok(Target { id, scale: parser.accept(":")?.then(|| parser.expression()).transpose()? })
        })
    }

    fn generator(&mut self) -> Result<Kind> {
        use Curve::*;
        let unit = self.expression()?;
        self.accept(",")?;
        let curve =
            self.expect_one(&[("line", Line), ("exp", Exponential), ("log", Logarithmic), ("rand", Random)])?;
        self.accept(",")?;
        let [start, end, steps] = self.expressions("the start, the end and the number of steps")?;
        Ok(Kind::Init(curve, [unit, start, end, steps].into()))
    }

    fn articulation(&mut self) -> Result<Direction> {
        use Articulation::*;
        let kind = self.expect_one(&[("fixed", Fixed), ("add", Add), ("percent", Percent), ("off", Off)])?;
        self.accept(",")?;
        let amount = if kind == Off || self.accept("param")? { None } else { Some(self.expression()?) };
        Ok(Direction::Articulate(kind, amount))
    }

    fn mixer(&mut self) -> Result<Direction> {
        use Control::*;
        let control = self.expect_one(&[
            ("level", Level),
            ("in", Level),
            ("vol", Level),
            ("volume", Level),
            ("pan", Pan),
            ("send", Send),
            ("fxin", EffectLevel),
            ("fxpan", EffectPan),
        ])?;
        self.accept(",")?;
        let effect = if matches!(control, Level | Pan) { None } else { Some(self.nested(Self::value)?) };
        self.accept(",")?;
        let motion = self.accept_one(&[("set", 1), ("ramp", 3), ("osc", 4)])?;
        self.accept(",")?;
        let values = match motion {
            Some(3) => self.expressions::<3>("the start, the end and the time that the ramp takes")?.into(),
            Some(4) => self.expressions::<4>("the two ends, the time that it lasts and its rate")?.into(),
            _ => self.expressions::<1>("one value, or \"ramp\" and three")?.into(),
        };
        Ok(Direction::Mixer(control, effect, values))
    }
}
