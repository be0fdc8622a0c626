//! Turns Ctrl-C and SIGTERM into an error, so that unfinished files are removed before the program exits.

use std::fmt;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use signal_hook::consts::{SIGINT, SIGTERM};

#[derive(Debug)]
pub struct Interrupted {
    signal: usize,
}

impl Interrupted {
    /// The exit status that a shell reports for a process that this signal killed.
    pub fn exit_code(&self) -> u8 {
        128 + self.signal as u8
    }
}

impl fmt::Display for Interrupted {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("interrupted; no unfinished file was kept")
    }
}

impl std::error::Error for Interrupted {}

/// Records the number of a signal that has arrived, or 0. The default installs no handler, so a signal ends
/// the process at once.
#[derive(Default)]
pub struct SignalWatch(Arc<AtomicUsize>);

impl SignalWatch {
    /// Catches signals while `output` is written, unless it is a pipe or a device. A write to one of those
    /// may block for ever, and leaves no file to remove.
    pub fn over(output: &Path) -> anyhow::Result<Self> {
        if output.exists() && !output.is_file() { Ok(Self::default()) } else { Self::start() }
    }

    pub fn start() -> anyhow::Result<Self> {
        let watch = Self::default();
        for signal in [SIGINT, SIGTERM] {
            signal_hook::flag::register_usize(signal, Arc::clone(&watch.0), signal as usize)?;
        }
        Ok(watch)
    }

    /// Fails if a signal has arrived.
    pub fn check(&self) -> Result<(), Interrupted> {
        match self.0.load(Ordering::Relaxed) {
            0 => Ok(()),
            signal => Err(Interrupted { signal }),
        }
    }
}
