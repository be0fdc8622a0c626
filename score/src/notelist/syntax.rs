//! A score as the parser hands it to the interpreter.

use std::rc::Rc;

use super::sources::Place;

pub struct Program {
    pub statements: Vec<Statement>,
    pub variables: usize,
    /// Each with the name that `play` knows it by. They may be played before they are written.
    pub sequences: Vec<(Expr, Statement)>,
}

pub struct Statement {
    pub place: Place,
    pub kind: Kind,
}

pub enum Kind {
    Block(Vec<Statement>),
    Voice(Expr, Box<Statement>),
    If(Expr, Box<Statement>, Option<Box<Statement>>),
    While(Expr, Box<Statement>),
    Loop(Expr, Box<Statement>),
    Play(Expr),
    Set(usize, Expr),
    Write(Expr),
    Tempo {
        beat: Expr,
        per_minute: Expr,
    },
    /// The unit, the start, the end and the steps.
    Init(Curve, Box<[Expr; 4]>),
    MaxParam(Expr),
    /// An instrument, and for each extra value of a note the targets that it goes to.
    Map(Expr, Vec<Vec<Target>>),
    InVoice(Direction),
}

/// A statement that needs a voice.
pub enum Direction {
    /// Pitches, rhythms, volumes and extra values, as far as they are given.
    Notes(Manner, Vec<Vec<Expr>>),
    Instrument(Expr),
    Channel(Expr),
    Volume(Expr),
    Transpose(Expr),
    Time(Expr),
    Mark(Expr),
    Sync(Expr),
    Param(Expr, Expr),
    /// Without an amount, each note's first extra value is the amount.
    Articulate(Articulation, Option<Expr>),
    /// The interval and the volume.
    Double(Option<(Expr, Option<Expr>)>),
    /// The effect, if the control has one, and one value to set, three to ramp or four to oscillate.
    Mixer(Control, Option<Expr>, Vec<Expr>),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Manner {
    InTurn,
    Chord,
    Sustained,
    Tied,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Articulation {
    Off,
    Fixed,
    Add,
    Percent,
}

#[derive(Clone, Copy)]
pub enum Curve {
    Line,
    Exponential,
    Logarithmic,
    Random,
}

#[derive(Clone, Copy)]
pub enum Control {
    Level,
    Pan,
    Send,
    EffectLevel,
    EffectPan,
}

pub struct Target {
    pub id: Expr,
    pub scale: Option<Expr>,
}

pub struct Expr {
    pub place: Place,
    pub term: Term,
}

pub enum Term {
    Number(f64),
    /// Its share of a whole note.
    Rhythm(f64),
    Text(Rc<str>),
    Variable(usize),
    Reading(Reading),
    Negative(Box<Expr>),
    Not(Box<Expr>),
    Random(Option<Box<[Expr; 2]>>),
    /// The unit and the steps.
    Generate(Box<[Expr; 2]>),
    /// Operators of one rank, from left to right. A list, so that a long sum is no deep tree.
    Chain(Box<Expr>, Vec<(Operator, Expr)>),
}

/// A built-in variable.
#[derive(Clone, Copy)]
pub enum Reading {
    Count,
    Time,
    Pitch,
    Duration,
    Volume,
}

#[derive(Clone, Copy)]
pub enum Operator {
    Paste,
    And,
    Or,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Equal,
    Unequal,
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
}

/// What `C4` is in arithmetic. It sounds as MIDI key 60.
pub const MIDDLE_C: i32 = 48;
/// What `R` is: so far below any pitch that it stays a rest when an interval is added.
pub const REST: f64 = -1e6;
