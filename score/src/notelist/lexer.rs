//! The Notelist lexer, which splits a score's text into tokens.

use super::limits;
use super::sources::{Position, Result};

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    Number(f64),
    /// A duration such as `%4`, as a fraction of a whole note.
    Rhythm(f64),
    /// Semitones above C, and the octave if one is written.
    Pitch(i32, Option<u16>),
    Text(Box<str>),
    /// A keyword or a name, in lower case.
    Word(Box<str>),
    /// An operator or a punctuation mark.
    Symbol(&'static str),
    End,
}

/// The first match wins, so a symbol comes before any shorter one that is its prefix.
const SYMBOLS: [&str; 27] = [
    "::", "<=", ">=", "<>", "==", "&&", "||", ";", ",", ":", "(", ")", "{", "}", "[", "]", "+", "-", "*",
    "/", "^", "#", "<", ">", "=", "&", "|",
];

/// Reads one file, a token at a time.
#[derive(Clone, Copy)]
pub struct Lexer {
    /// The position just after the last token that was read.
    pub place: Position,
}

impl Lexer {
    pub fn new(file: u32) -> Self {
        Self { place: Position { file, offset: 0 } }
    }

    pub fn next(&mut self, text: &str) -> Result<(Token, Position)> {
        let rest = skip_blanks(&text[self.place.offset as usize..]);
        if rest.is_empty() {
            return Ok((Token::End, self.place));
        }
        let start = Position { offset: (text.len() - rest.len()) as u32, ..self.place };
        let (token, length) = token(rest).map_err(|cause| start.fault(cause))?;
        self.place.offset = start.offset + length as u32;
        Ok((token, start))
    }
}

/// Skips white space and comments. It also accepts a comment's quote after a word processor has curled it,
/// and skips the byte-order marks that remain when files are concatenated.
fn skip_blanks(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}'));
        if !text.starts_with(['!', '\'', '‘', '’']) {
            return text;
        }
        text = &text[text.find('\n').unwrap_or(text.len())..];
    }
}

/// The token at the start of `text`, and its length in bytes.
fn token(text: &str) -> std::result::Result<(Token, usize), String> {
    let first = text.chars().next().unwrap_or_default();
    match first {
        '0'..='9' | '.' => number(text)
            .map(|(value, length)| (Token::Number(value), length))
            .ok_or("this is not a number".into()),
        '%' => match number(&text[1..]) {
            Some((parts, length)) if parts > 0.0 => Ok((Token::Rhythm(1.0 / parts), length + 1)),
            _ => Err("a rhythm is % and a number above 0, such as %4 for a quarter note".into()),
        },
        '"' | '“' | '„' | '”' => quoted(text, first),
        '~' => Ok((Token::Word("not".into()), 1)),
        '−' | '–' => Ok((Token::Symbol("-"), first.len_utf8())),
        _ if first.is_alphabetic() => Ok(pitch(text).unwrap_or_else(|| word(text))),
        _ => match SYMBOLS.iter().find(|symbol| text.starts_with(**symbol)) {
            Some(symbol) => Ok((Token::Symbol(symbol), symbol.len())),
            None => Err(format!("the character {first:?} has no meaning here")),
        },
    }
}

fn number(text: &str) -> Option<(f64, usize)> {
    let length = text.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(text.len());
    Some((text[..length].parse().ok().filter(|number: &f64| number.is_finite())?, length))
}

fn is_in_word(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

fn word(text: &str) -> (Token, usize) {
    let length = text.find(|letter| !is_in_word(letter)).unwrap_or(text.len());
    (Token::Word(text[..length].to_lowercase().into()), length)
}

/// Reads a pitch such as `C#4`. The accidental `x` is a double sharp, and `d` a double flat.
fn pitch(text: &str) -> Option<(Token, usize)> {
    let mut letters = text.chars();
    let natural = crate::notes::semitones_above_c(letters.next()?)?;
    let after_letter = letters.as_str();
    let (shift, rest) = match letters.next() {
        Some('#' | '♯') => (1, letters.as_str()),
        Some('b' | 'B' | '♭') => (-1, letters.as_str()),
        Some('x' | 'X') => (2, letters.as_str()),
        Some('d' | 'D') => (-2, letters.as_str()),
        _ => (0, after_letter),
    };
    let after = rest.trim_start_matches(|c: char| c.is_ascii_digit());
    let digits = &rest[..rest.len() - after.len()];
    let octave = if digits.is_empty() { None } else { Some(digits.parse().ok()?) };
    // A longer word, such as `add`, only starts like a pitch.
    if after.starts_with(is_in_word) {
        return None;
    }
    Some((Token::Pitch(natural + shift, octave), text.len() - after.len()))
}

/// Reads a string literal that starts with the quote `opener`. It must end on the same line.
fn quoted(text: &str, opener: char) -> std::result::Result<(Token, usize), String> {
    let mut inside = String::new();
    let mut letters = text.char_indices().skip(1).peekable();
    while let Some((offset, letter)) = letters.next().filter(|&(_, letter)| letter != '\n') {
        if letter == '"' || opener != '"' && matches!(letter, '“' | '”') {
            return Ok((Token::Text(inside.into()), offset + letter.len_utf8()));
        }
        // A backslash escapes only a quote or a backslash. Any other is kept, because Windows paths contain
        // them.
        let escaped = letters.next_if(|&(_, next)| letter == '\\' && matches!(next, '"' | '\\'));
        inside.push(escaped.map_or(letter, |(_, next)| next));
        if inside.len() > limits::STRING_BYTES {
            return Err(format!("a text may be {} bytes long", limits::STRING_BYTES));
        }
    }
    Err("this text has no closing quote on its line".into())
}
