//! The microcontroller that `export` bakes for and `render` previews.

use std::num::NonZeroUsize;

use anyhow::{Result, anyhow};
use wavedock_presets::Preset;
use wavedock_presets::firmware::{Baked, Target};

use crate::terminal;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Profile {
    /// Everything that a preset can hold
    Desktop,
    /// The very samples that firmware with the stock profile plays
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

    /// Also tells the user whatever the preset loses.
    pub fn bake(&self, preset: &Preset, mut target: Target) -> Result<Baked> {
        target.table_bytes = self.table_size.map_or(target.table_bytes, |size| size * 1024);
        target.table_frames = self.table_frames;
        let baked = Baked::new(preset, &target).map_err(|error| {
            // An error is shown as one line, and a list reads better as several.
            let text = error.to_string();
            let mut lines = text.lines();
            let verdict = lines.next().unwrap_or_default().trim_end_matches(':');
            lines.for_each(|misfit| terminal::say(format_args!("error: {}", misfit.trim())));
            anyhow!("{verdict}")
        })?;
        baked.notes().iter().for_each(|note| terminal::say(format_args!("note: {note}")));
        Ok(baked)
    }
}
