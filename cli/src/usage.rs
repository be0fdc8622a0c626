//! The error for combinations of options that are invalid, but that the argument parser cannot detect.

use std::fmt::{self, Display};

/// A usage error. It ends the command with the same exit status as the argument parser's own errors.
#[derive(Debug)]
pub struct BadUsage(pub String);

impl BadUsage {
    pub const EXIT_CODE: u8 = 2;

    /// Fails with `cause` unless `is_valid`.
    pub fn unless(is_valid: bool, cause: impl Display) -> Result<(), Self> {
        if is_valid { Ok(()) } else { Err(Self(cause.to_string())) }
    }
}

impl Display for BadUsage {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0)
    }
}

impl std::error::Error for BadUsage {}
