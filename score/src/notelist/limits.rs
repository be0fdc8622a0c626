//! What a score may ask for, so that any score ends soon and in little memory.

/// Of all its text, with a file counted each time that it is included.
pub const TEXT_BYTES: u64 = 8 << 20;
pub const FILES: usize = 1_000;
/// Blocks, brackets, includes and sequences within each other.
pub const NESTING: usize = 100;
/// Statements run, plus values worked out.
pub const STEPS: usize = 20_000_000;
/// Notes, steps of ties, mapped values, marks and mixer moves.
pub const EVENTS: usize = 1_000_000;
/// Of voices, and likewise of instruments.
pub const NAMES: usize = 1_000;
/// After a note's volume.
pub const EXTRA_VALUES: usize = 100;
/// Of one text.
pub const STRING_BYTES: usize = 1_000;
/// Lines from `write`, and likewise warnings. Any more are dropped.
pub const MESSAGES: usize = 1_000;
