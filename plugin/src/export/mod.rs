//! The entry points of the CLAP and the VST3.
//!
//! They pass most of a host's calls on to nice-plug, and step in where nice-plug departs from a format's
//! specification or lacks a feature. `docs/plugin.md` lists each case.
#![expect(unsafe_code, reason = "both formats are C interfaces")]

mod clap;
mod ids;
mod vst3;

use std::cell::Cell;
use std::sync::Arc;

use crate::link::Link;
use crate::patch::Patch;

thread_local! {
    static NEXT_SHARED: Cell<Option<(Arc<Patch>, Arc<Link>)>> = const { Cell::new(None) };
}

/// Makes one of nice-plug's wrappers around a plugin that has this patch and link.
///
/// A wrapper makes its plugin through `Default` and keeps it to itself, so they are passed in a thread-local.
fn wrap_with<W>(patch: &Arc<Patch>, link: &Arc<Link>, wrap: impl FnOnce() -> W) -> W {
    ids::prepare();
    NEXT_SHARED.set(Some((patch.clone(), link.clone())));
    wrap()
}

/// The patch and the link for a plugin that is being made.
pub fn next_shared() -> (Arc<Patch>, Arc<Link>) {
    NEXT_SHARED.take().unwrap_or_default()
}
