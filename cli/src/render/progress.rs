//! The progress bar that is shown during a render.

use std::time::Instant;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

pub struct Progress {
    /// Counts samples, and draws itself only on a terminal.
    bar: ProgressBar,
    started: Instant,
}

impl Progress {
    pub fn start(expected_seconds: f64, rate: u32, hidden: bool) -> Self {
        let style =
            ProgressStyle::with_template("{wide_bar} {percent:>3}%, {eta} left").expect("a valid template");
        let samples = (expected_seconds * f64::from(rate)) as u64;
        let bar = if hidden { ProgressBar::hidden() } else { ProgressBar::new(samples) };
        Self { bar: bar.with_style(style).with_finish(ProgressFinish::AndClear), started: Instant::now() }
    }

    pub fn advance(&mut self, samples: usize) {
        self.bar.inc(samples as u64);
    }

    /// Removes the bar, and returns the elapsed time in seconds.
    pub fn finish(self) -> f64 {
        self.bar.finish_and_clear();
        self.started.elapsed().as_secs_f64()
    }
}
