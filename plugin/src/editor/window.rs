//! What the editor keeps between openings, and shares between the host's thread and the window's.

use std::sync::atomic::Ordering;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use atomic_float::AtomicF64;
use baseview::dpi::LogicalSize;
use nice_plug::editor::dpi::NativeSize;

use super::zoom;
use crate::shared::link::Link;
use crate::shared::patch::Patch;

/// The sizes that the host's main thread shares with the window, which on X11 has a thread of its own.
#[derive(Default)]
pub struct Sizes {
    /// The size that the open window has, or is about to have.
    pub window: Option<LogicalSize<f64>>,
    /// The smallest size at the open window's zoom.
    pub min: LogicalSize<f64>,
    /// What the host was told before the window existed, when its screen and scale factor were a guess.
    pub predicted: Option<NativeSize<u32>>,
    /// Whether the main thread should ask the host to resize its frame to `window`.
    pub must_tell_host: bool,
}

/// The plugin's editor, as nice-plug sees it. Each opening makes a new window, so that a closed
/// editor holds no memory.
#[derive(Clone)]
pub struct Window {
    pub(super) patch: Arc<Patch>,
    pub(super) link: Arc<Link>,
    /// The system's scale factor, in physical pixels per logical pixel, on the screen where the window last was.
    pub(super) scale: Arc<AtomicF64>,
    sizes: Arc<Mutex<Sizes>>,
}

impl Window {
    pub(crate) fn new(patch: Arc<Patch>, link: Arc<Link>) -> Self {
        if let Some(zoom) = zoom::load() {
            patch.editor_zoom.store(zoom);
        }
        Self { patch, link, scale: Arc::new(1.0.into()), sizes: Arc::default() }
    }

    pub(super) fn scale(&self) -> f64 {
        self.scale.load(Ordering::Relaxed)
    }

    pub(super) fn sizes(&self) -> MutexGuard<'_, Sizes> {
        self.sizes.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
