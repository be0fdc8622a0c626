//! Parses Notelist's statements.

use super::expression::is_reserved;
use super::{Parser, no_scripts};
use crate::notelist::lexer::Token;
use crate::notelist::sources::{Position, Result};
use crate::notelist::syntax::{
    Articulation, Control, Curve, Expr, Grouping, Kind, Statement, Target, VoiceStatement,
};

/// The words that start a statement, plus `end` and `else`.
#[rustfmt::skip]
pub(super) const KEYWORDS: [&str; 44] = [
    "artic", "begin", "call", "channel", "chnl", "double", "else", "end", "if", "include", "init", "instr",
    "instrument", "loop", "map", "mark", "maxparam", "middlec", "mixer", "note", "param", "play", "repeat", "script",
    "seq", "sequence", "set", "sus", "sustain", "sync", "sys", "system", "tempo", "tie", "time", "transpose", "var",
    "variable", "version", "voice", "vol", "volume", "while", "write",
];

/// An empty block. It stands for a statement that has its whole effect during parsing.
const NO_OP: Kind = Kind::Block(Vec::new());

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

    /// Parses a compound statement, which contains others and has no semicolon of its own. Any other keyword
    /// starts a simple statement.
    fn compound(&mut self, keyword: &str, place: Position) -> Result<Kind> {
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
                let condition = self.condition("then")?;
                let then = self.statement()?;
                // Scores often close a block with `end;`, and that semicolon must not detach the `else`.
                while self.accept(";")? {}
                let otherwise = if self.accept("else")? { Some(self.statement()?.into()) } else { None };
                Kind::If(condition, then.into(), otherwise)
            }
            "seq" | "sequence" => {
                let sequence = (self.nested(Self::value)?, self.statement()?);
                self.sequences.push(sequence);
                NO_OP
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

    /// Parses a statement that ends in a semicolon, up to that semicolon.
    fn simple(&mut self, keyword: &str, place: Position) -> Result<Kind> {
        Ok(match keyword {
            "" if self.peek() == ";" => NO_OP,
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
            // The version is ignored, because no version of the language changed the meaning of an older
            // score.
            "version" => {
                self.expression()?;
                NO_OP
            }
            "middlec" => match self.cursor.token {
                Token::Number(octave) if octave.fract() == 0.0 && octave < 100.0 => {
                    self.middle_octave = octave as i32;
                    self.advance()?;
                    NO_OP
                }
                _ => return Err(self.expected("the number of middle C's octave, such as 4")),
            },
            "var" | "variable" => {
                self.list(Self::declaration)?;
                NO_OP
            }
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
            _ => Kind::InVoice(self.voice_statement(keyword)?),
        })
    }

    /// Parses a statement that acts on a voice. Without a keyword, it is a note statement.
    fn voice_statement(&mut self, keyword: &str) -> Result<VoiceStatement> {
        Ok(match keyword {
            "instr" | "instrument" => VoiceStatement::Instrument(self.expression()?),
            "chnl" | "channel" => VoiceStatement::Channel(self.expression()?),
            "vol" | "volume" => VoiceStatement::Volume(self.expression()?),
            "transpose" => VoiceStatement::Transpose(self.expression()?),
            "time" => VoiceStatement::Time(self.expression()?),
            "mark" => VoiceStatement::Mark(self.expression()?),
            "sync" => VoiceStatement::Sync(self.expression()?),
            "param" => {
                let [index, value] =
                    self.expressions("which extra value to set, from 0, and what to set it to")?;
                VoiceStatement::Param(index, value)
            }
            "double" if self.accept("off")? => VoiceStatement::Double(None),
            "double" => {
                let interval = self.expression()?;
                let volume = if self.accept(",")? { Some(self.expression()?) } else { None };
                VoiceStatement::Double(Some((interval, volume)))
            }
            "artic" => self.articulation()?,
            "mixer" => self.mixer()?,
            "sus" | "sustain" => VoiceStatement::Notes(Grouping::Sustained, self.list(Self::group)?),
            "tie" => VoiceStatement::Notes(Grouping::Tied, self.list(Self::group)?),
            _ if self.peek() == "[" => VoiceStatement::Notes(Grouping::Chord, self.list(Self::group)?),
            _ => VoiceStatement::Notes(Grouping::Sequential, self.list(Self::group)?),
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
        let name = self.name()?;
        let next_index = self.variables.len();
        self.variables.entry(name).or_insert(next_index);
        Ok(())
    }

    /// Parses one item, or several in braces or square brackets.
    fn bracketed<T>(&mut self, mut item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let Some(closer) = self.accept_one(&[("{", "}"), ("[", "]")])? else { return Ok(vec![item(self)?]) };
        let mut items = self.list(&mut item)?;
        // Real scores leave out commas between literals. That is unambiguous, so it is accepted.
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
            let scale = if parser.accept(":")? { Some(parser.expression()?) } else { None };
            Ok(Target { id, scale })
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

    fn articulation(&mut self) -> Result<VoiceStatement> {
        use Articulation::*;
        let kind = self.expect_one(&[("fixed", Fixed), ("add", Add), ("percent", Percent), ("off", Off)])?;
        self.accept(",")?;
        let amount = if kind == Off || self.accept("param")? { None } else { Some(self.expression()?) };
        Ok(VoiceStatement::Articulate(kind, amount))
    }

    fn mixer(&mut self) -> Result<VoiceStatement> {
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
        let value_count = self.accept_one(&[("set", 1), ("ramp", 3), ("osc", 4)])?;
        self.accept(",")?;
        let values = match value_count {
            Some(3) => self.expressions::<3>("the start, the end and the time that the ramp takes")?.into(),
            Some(4) => self.expressions::<4>("the two ends, the time that it lasts and its rate")?.into(),
            _ => self.expressions::<1>("one value, or \"ramp\" and three")?.into(),
        };
        Ok(VoiceStatement::Mixer(control, effect, values))
    }
}
