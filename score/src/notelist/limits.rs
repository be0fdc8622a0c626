//! The resource limits of a Notelist score, which bound the time and the memory that running it can take.

/// The total size of the source text. A file counts each time that it is included.
pub const TEXT_BYTES: u64 = 8 << 20;
/// The number of source files, counted in the same way.
pub const FILES: usize = 1_000;
/// The depth to which blocks, brackets, includes and sequences may nest.
pub const NESTING: usize = 100;
/// The number of statements run plus expressions evaluated.
pub const STEPS: usize = 20_000_000;
/// The total number of notes, pitch changes in ties, mapped values, marks and mixer moves.
pub const EVENTS: usize = 1_000_000;
/// The number of voices, and separately the number of instruments.
pub const NAMES: usize = 1_000;
/// The number of values that may follow a note's volume.
pub const EXTRA_VALUES: usize = 100;
/// The length of one string.
pub const STRING_BYTES: usize = 1_000;
/// The number of `write` messages, and separately the number of warnings. Further ones are dropped.
pub const MESSAGES: usize = 1_000;
