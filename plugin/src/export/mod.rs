//! The entry points of the CLAP and the VST3.
//!
//! They pass most of a host's calls on to nice-plug, and step in where nice-plug departs from a format's
//! specification or lacks a feature. `docs/plugin.md` lists each case.
#![expect(unsafe_code, reason = "both formats are C interfaces")]

mod clap;
mod ids;
mod vst3;

use std::sync::Arc;

use crate::shared::link::Link;
use crate::shared::patch::Patch;

/// Makes one of nice-plug's wrappers, after the table of parameter ids, which the audio thread must not build.
fn wrap_with<W>(patch: &Arc<Patch>, link: &Arc<Link>, wrap: impl FnOnce() -> W) -> W {
    ids::prepare();
    crate::wrapped::wrap_with(patch, link, wrap)
}
