//! The microcontroller options that `export --to firmware` and `render --profile embedded` share.

use std::num::NonZeroUsize;

use anyhow::{Result, anyhow};
use wavedock_presets::Preset;
use wavedock_presets::firmware::{Baked, Target};

use crate::terminal;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Profile {
    /// Everything that a preset can hold
    Desktop,
    /// Exactly the samples that firmware with the stock profile plays
    Embedded,
}

#[derive(clap::Args)]
#[command(next_help_heading = "For a microcontroller")]
pub struct Tables {
    /// The flash that each wavetable may take, in KiB [default: 36]
    #[arg(long, value_name = "KIB", value_parser = kibibytes)]
    table_size: Option<usize>,
    /// Keep only this many of a wavetable's frames, evenly spaced [default: all]
    #[arg(long, value_name = "N")]
    table_frames: Option<NonZeroUsize>,
}

fn kibibytes(text: &str) -> Result<usize, &'static str> {
    let text = text.to_lowercase();
    let number = ["kib", "kb", "k"].iter().find_map(|unit| text.strip_suffix(unit)).unwrap_or(&text);
    let size = number.trim().parse::<usize>().ok().filter(|size| (1..=16_384).contains(size));
    size.ok_or("give a whole number of KiB from 1 to 16384, such as 16")
}

impl Tables {
    pub fn are_given(&self) -> bool {
        self.table_size.is_some() || self.table_frames.is_some()
    }

    /// Builds a preset's firmware data for `target`, and prints a note for each thing that the preset loses.
    pub fn build(&self, preset: &Preset, mut target: Target) -> Result<Baked> {
        if let Some(kibibytes) = self.table_size {
            target.table_bytes = kibibytes * 1024;
        }
        target.table_frames = self.table_frames;
        let baked = Baked::new(preset, &target).map_err(|error| {
            // The error is a summary followed by a list of causes. Each cause is printed on its own line.
            let text = error.to_string();
            let mut lines = text.lines();
            let summary = lines.next().unwrap_or_default().trim_end_matches(':');
            for cause in lines {
                terminal::say(format_args!("error: {}", cause.trim()));
            }
            anyhow!("{summary}")
        })?;
        for note in baked.notes() {
            terminal::say(format_args!("note: {note}"));
        }
        Ok(baked)
    }
}
