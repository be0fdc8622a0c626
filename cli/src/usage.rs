//! Options that make no sense together, where the argument parser cannot tell.

use std::fmt::{self, Display};

/// Ends the command with the parser's own exit status.
#[derive(Debug)]
pub struct BadUsage(pub String);

impl BadUsage {
    pub const EXIT_CODE: u8 = 2;

    pub fn unless(holds: bool, cause: impl Display) -> Result<(), Self> {
        if holds { Ok(()) } else { Err(Self(cause.to_string())) }
    }
}

impl Display for BadUsage {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0)
    }
}

impl std::error::Error for BadUsage {}
