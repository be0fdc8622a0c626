//! The Notelist parser, which builds the syntax tree from tokens by recursive descent.

mod expression;
mod statement;

use std::collections::BTreeMap;
use std::fmt::Display;

use super::lexer::{Lexer, Token};
use super::limits;
use super::sources::{Fault, Position, Result, Sources};
use super::syntax::{Expr, Program, Statement};

struct Parser<'a> {
    sources: &'a mut Sources,
    cursor: Cursor,
    /// The current nesting depth.
    depth: usize,
    /// The index of each declared variable, by name.
    variables: BTreeMap<Box<str>, usize>,
    sequences: Vec<(Expr, Statement)>,
    /// The octave number of middle C, which `middlec` sets.
    middle_octave: i32,
    /// The octave of the last pitch that named one, relative to middle C's. A pitch without an octave uses
    /// it.
    octave: i32,
}

/// The parser's position in one file, with one token of lookahead.
struct Cursor {
    lexer: Lexer,
    token: Token,
    place: Position,
    /// The end of the previous token. An error about a missing token points here.
    previous_end: Position,
}

impl Cursor {
    fn start(sources: &Sources, file: u32) -> Result<Self> {
        let mut lexer = Lexer::new(file);
        let (token, place) = lexer.next(sources.text(file))?;
        Ok(Self { lexer, token, place, previous_end: place })
    }
}

pub fn program(sources: &mut Sources) -> Result<Program> {
    let cursor = Cursor::start(sources, 0)?;
    let mut parser = Parser {
        sources,
        cursor,
        depth: 0,
        variables: BTreeMap::new(),
        sequences: Vec::new(),
        middle_octave: 4,
        octave: 0,
    };
    let statements = parser.file()?;
    Ok(Program { statements, variables: parser.variables.len(), sequences: parser.sequences })
}

impl Parser<'_> {
    fn file(&mut self) -> Result<Vec<Statement>> {
        let mut statements = Vec::new();
        while self.cursor.token != Token::End {
            statements.push(self.statement()?);
        }
        Ok(statements)
    }

    fn include(&mut self, name: &str, place: Position) -> Result<Vec<Statement>> {
        let file = self.sources.include(name, place)?;
        let outer = std::mem::replace(&mut self.cursor, Cursor::start(self.sources, file)?);
        let statements = self.file()?;
        self.cursor = outer;
        Ok(statements)
    }

    /// Consumes the lookahead token and returns it.
    fn advance(&mut self) -> Result<Token> {
        let cursor = &mut self.cursor;
        cursor.previous_end = cursor.lexer.place;
        let (token, place) = cursor.lexer.next(self.sources.text(cursor.place.file))?;
        cursor.place = place;
        Ok(std::mem::replace(&mut cursor.token, token))
    }

    /// The text of the next token if it is a word or a symbol, or else the empty string.
    fn peek(&self) -> &str {
        match &self.cursor.token {
            Token::Word(word) => word,
            Token::Symbol(symbol) => symbol,
            _ => "",
        }
    }

    /// Consumes the next token if it is this word or symbol, and returns whether it was.
    fn accept(&mut self, word_or_symbol: &str) -> Result<bool> {
        let is_next = self.peek() == word_or_symbol;
        if is_next {
            self.advance()?;
        }
        Ok(is_next)
    }

    fn expect(&mut self, symbol: &str) -> Result<()> {
        if self.accept(symbol)? {
            Ok(())
        } else {
            Err(self.cursor.previous_end.fault(format_args!("expected \"{symbol}\" here")))
        }
    }

    fn expected(&self, what: impl Display) -> Fault {
        self.cursor.place.fault(format_args!("expected {what}"))
    }

    /// Consumes the next token if it is one of `choices`, and returns the value that is paired with it.
    fn accept_one<T: Copy>(&mut self, choices: &[(&str, T)]) -> Result<Option<T>> {
        let Some(&(_, meaning)) = choices.iter().find(|(word, _)| *word == self.peek()) else {
            return Ok(None);
        };
        self.advance()?;
        Ok(Some(meaning))
    }

    fn expect_one<T: Copy>(&mut self, choices: &[(&str, T)]) -> Result<T> {
        let words: Vec<&str> = choices.iter().map(|&(word, _)| word).collect();
        self.accept_one(choices)?.ok_or_else(|| self.expected(format_args!("one of {}", words.join(", "))))
    }

    /// Parses one or more comma-separated items.
    fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.accept(",")? {
            items.push(item(self)?);
        }
        items.shrink_to_fit();
        Ok(items)
    }

    /// Runs `inner` one level deeper. Every recursive rule goes through here, so no score can overflow the
    /// stack.
    fn nested<T>(&mut self, inner: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth == limits::NESTING {
            return Err(self.cursor.place.fault(format_args!("nested more than {} deep", limits::NESTING)));
        }
        self.depth += 1;
        let result = inner(self);
        self.depth -= 1;
        result
    }
}

fn no_scripts(place: Position, keyword: &str) -> Fault {
    place.fault(format_args!(
        "\"{keyword}\" is refused: it hands text to a script engine, and playing a score must never run a program"
    ))
}
