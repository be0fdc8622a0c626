//! Tokens to statements, by recursive descent.

mod expression;
mod statement;

use std::collections::BTreeMap;
use std::fmt::Display;

use super::lexer::{Lexer, Token};
use super::limits;
use super::sources::{Fault, Place, Result, Sources};
use super::syntax::{Expr, Program, Statement};

struct Parser<'a> {
    sources: &'a mut Sources,
    cursor: Cursor,
    depth: usize,
    variables: BTreeMap<Box<str>, usize>,
    sequences: Vec<(Expr, Statement)>,
    /// The octave that `middlec` gave to middle C.
    middle_octave: i32,
    /// That of the last pitch written with one, counted from middle C's.
    octave: i32,
}

/// The token that comes next in one file.
struct Cursor {
    lexer: Lexer,
    token: Token,
    place: Place,
    /// The end of the token before, which is where something that is missing belongs.
    gap: Place,
}

impl Cursor {
    fn start(sources: &Sources, file: u32) -> Result<Self> {
        let mut lexer = Lexer::new(file);
        let (token, place) = lexer.next(sources.text(file))?;
        Ok(Self { lexer, token, place, gap: place })
    }
}

pub fn program(sources: &mut Sources) -> Result<Program> {
    let cursor = Cursor::start(sources, 0)?;
    let (variables, sequences) = Default::default();
    let mut parser = Parser { sources, cursor, depth: 0, variables, sequences, middle_octave: 4, octave: 0 };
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

    fn include(&mut self, name: &str, place: Place) -> Result<Vec<Statement>> {
        let file = self.sources.include(name, place)?;
        let outer = std::mem::replace(&mut self.cursor, Cursor::start(self.sources, file)?);
        let statements = self.file()?;
        self.cursor = outer;
        Ok(statements)
    }

    fn advance(&mut self) -> Result<Token> {
        let cursor = &mut self.cursor;
        cursor.gap = cursor.lexer.place;
        let (token, place) = cursor.lexer.next(self.sources.text(cursor.place.file))?;
        cursor.place = place;
        Ok(std::mem::replace(&mut cursor.token, token))
    }

    /// The next token if it is a word or a sign, else nothing.
    fn peek(&self) -> &str {
        match &self.cursor.token {
            Token::Word(word) => word,
            Token::Sign(sign) => sign,
            _ => "",
        }
    }

    fn accept(&mut self, word_or_sign: &str) -> Result<bool> {
        if self.peek() == word_or_sign { self.advance().map(|_| true) } else { Ok(false) }
    }

    fn expect(&mut self, sign: &str) -> Result<()> {
        if self.accept(sign)? {
            Ok(())
        } else {
            Err(self.cursor.gap.fault(format_args!("expected \"{sign}\" here")))
        }
    }

    fn expected(&self, what: impl Display) -> Fault {
        self.cursor.place.fault(format_args!("expected {what}"))
    }

    /// Takes the next word if it is one of these.
    fn accept_one<T: Copy>(&mut self, choices: &[(&str, T)]) -> Result<Option<T>> {
        let found = choices.iter().find(|(word, _)| *word == self.peek());
        found.map(|&(_, meaning)| self.advance().map(|_| meaning)).transpose()
    }

    fn expect_one<T: Copy>(&mut self, choices: &[(&str, T)]) -> Result<T> {
        let words: Vec<&str> = choices.iter().map(|&(word, _)| word).collect();
        self.accept_one(choices)?.ok_or_else(|| self.expected(format_args!("one of {}", words.join(", "))))
    }

    /// One or more, with commas between them.
    fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.accept(",")? {
            items.push(item(self)?);
        }
        items.shrink_to_fit();
        Ok(items)
    }

    /// Every recursion passes through here, so none can overflow the stack.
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

fn no_scripts(place: Place, keyword: &str) -> Fault {
    place.fault(format_args!(
        "\"{keyword}\" is refused: it hands text to a script engine, and playing a score must never run a program"
    ))
}
