//! The syntax tree of a score, which the parser builds and the interpreter runs.

use std::rc::Rc;

use super::sources::Position;

pub struct Program {
    pub statements: Vec<Statement>,
    /// How many variables are declared.
    pub variables: usize,
    /// Each `seq` with its name. They are listed apart, so that `play` may come before the definition.
    pub sequences: Vec<(Expr, Statement)>,
}

pub struct Statement {
    pub place: Position,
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
    /// Defines a function generator: its number, its start and end values, and its number of steps.
    Init(Curve, Box<[Expr; 4]>),
    MaxParam(Expr),
    /// An instrument, and the parameters that each extra value of its notes sets.
    Map(Expr, Vec<Vec<Target>>),
    InVoice(VoiceStatement),
}

/// A statement that is only allowed inside a voice.
pub enum VoiceStatement {
    /// The columns of a note statement: pitches, durations, volumes and extra values. Later ones may be left
    /// out.
    Notes(Grouping, Vec<Vec<Expr>>),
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
    /// The interval and the volume of a doubling note, or `None` for `double off`.
    Double(Option<(Expr, Option<Expr>)>),
    /// The control, its effect if it has one, and its values: one to set, three to ramp or four to oscillate.
    Mixer(Control, Option<Expr>, Vec<Expr>),
}

/// How the notes of one statement are laid out in time.
#[derive(Clone, Copy, PartialEq)]
pub enum Grouping {
    /// One after another.
    Sequential,
    /// All start together, each with its own duration.
    Chord,
    /// They enter one after another, and end together.
    Sustained,
    /// One note, whose pitch and volume change.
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

/// A parameter id in a `map`, with the factor that scales its value.
pub struct Target {
    pub id: Expr,
    pub scale: Option<Expr>,
}

pub struct Expr {
    pub place: Position,
    pub term: Term,
}

pub enum Term {
    Number(f64),
    /// A duration, as a fraction of a whole note.
    Rhythm(f64),
    Text(Rc<str>),
    Variable(usize),
    BuiltIn(BuiltIn),
    Negative(Box<Expr>),
    Not(Box<Expr>),
    Random(Option<Box<[Expr; 2]>>),
    /// A call of `fgen`: the generator's number, and the steps to advance it by.
    Generate(Box<[Expr; 2]>),
    /// Operators of one precedence level, applied from left to right. It is a list and not a nested tree, so
    /// that a long sum cannot overflow the stack.
    Chain(Box<Expr>, Vec<(Operator, Expr)>),
}

/// A built-in variable.
#[derive(Clone, Copy)]
pub enum BuiltIn {
    Count,
    Time,
    Pitch,
    Duration,
    Volume,
}

#[derive(Clone, Copy)]
pub enum Operator {
    Concatenate,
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

/// The value of `C4` in arithmetic. It sounds as MIDI key 60.
pub const MIDDLE_C: i32 = 48;
/// The value of `R`. It is so far below every pitch that it stays a rest when an interval is added.
pub const REST: f64 = -1e6;
