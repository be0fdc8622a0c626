//! The sound of the voices.

pub(crate) mod shaper;
