//! The bar while a render runs, and the line that sums it up.

use std::time::Instant;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::terminal;

pub struct Progress {
    /// Draws itself only on a terminal.
    bar: ProgressBar,
    quiet: bool,
    started: Instant,
    seconds: f64,
    peak: f32,
}

fn milliseconds(seconds: f64) -> u64 {
    (seconds * 1e3) as u64
}

impl Progress {
    pub fn start(expected_seconds: f64, quiet: bool) -> Self {
        let style =
            ProgressStyle::with_template("{wide_bar} {percent:>3}%, {eta} left").expect("a valid template");
        let bar =
            if quiet { ProgressBar::hidden() } else { ProgressBar::new(milliseconds(expected_seconds)) };
        let bar = bar.with_style(style).with_finish(ProgressFinish::AndClear);
        Self { bar, quiet, started: Instant::now(), seconds: 0.0, peak: 0.0 }
    }

    pub fn advance(&mut self, seconds: f64, channels: [&[f32]; 2]) {
        self.seconds = seconds;
        for channel in channels {
            // Magnitudes sort as their bits do, and a maximum of integers is one that the compiler vectorises.
            let loudest =
                channel.iter().fold(0, |peak, sample| sample.abs().to_bits().cast_signed().max(peak));
            self.peak = self.peak.max(f32::from_bits(loudest.cast_unsigned()));
        }
        self.bar.set_position(milliseconds(seconds));
    }

    /// Gives the peak.
    pub fn finish(self, name: &str) -> f32 {
        self.bar.finish_and_clear();
        if !self.quiet {
            let (seconds, decibels) = (self.seconds, 20.0 * self.peak.log10());
            let speed = seconds / self.started.elapsed().as_secs_f64();
            terminal::say(format_args!(
                "{name}: {seconds:.2} s, peak {decibels:.1} dBFS, {speed:.0}× real time"
            ));
        }
        self.peak
    }
}
