//! Turns Ctrl-C into an error, so that an unfinished file is removed on the way out.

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
    /// What a shell reports for a process that the signal ended.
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

/// The default watches nothing, and leaves signals to end the process at once.
#[derive(Default)]
pub struct Watch(Arc<AtomicUsize>);

impl Watch {
    /// Watches while `output` is written, unless it is a pipe or a device: a write to one of those
    /// may wait for ever, and leaves nothing to remove.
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

    pub fn check(&self) -> Result<(), Interrupted> {
        match self.0.load(Ordering::Relaxed) {
            0 => Ok(()),
            signal => Err(Interrupted { signal }),
        }
    }
}
