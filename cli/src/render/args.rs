//! The options of `wavedock render`, and the parsers for their values.

use std::path::PathBuf;

use clap::ValueHint;
use wavedock_presets::audio::Depth;

use crate::{firmware, patch};

#[derive(clap::Args)]
pub struct Args {
    /// MIDI files, Notelist scores (.nl), song files (.toml), or folders of them
    #[arg(value_name = "SONG", required_unless_present = "notes", conflicts_with = "notes")]
    pub songs: Vec<PathBuf>,
    /// Play these notes, a beat each, instead of a file: "C4 E4 G4 - C4+E4+G4:2@127"
    #[arg(long, allow_hyphen_values = true)]
    pub notes: Option<String>,
    /// One preset for everything, or a folder to render with each of its presets [default: the song's own sounds]
    #[arg(short, long, value_name = "NAME|FILE|FOLDER")]
    pub preset: Option<PathBuf>,
    /// A preset for one channel, instrument or part, such as 3="Slow Glass"; may be repeated
    #[arg(long = "part", value_name = "PART=PRESET", value_parser = part)]
    pub parts: Vec<(String, PathBuf)>,
    #[command(flatten)]
    pub changes: patch::Changes,
    /// The WAV file, the folder for several, or - for raw interleaved little-endian stereo [default: the song's name.wav]
    #[arg(short, long, value_name = "FILE|FOLDER")]
    pub output: Option<PathBuf>,
    /// Also write each part and each shared effect as a WAV file [default: in "NAME stems", beside the output]
    #[arg(long, value_name = "FOLDER", value_hint = ValueHint::DirPath)]
    pub stems: Option<Option<PathBuf>>,
    /// Also draw the waveform and the spectrogram [default: NAME.png, beside the output]
    #[arg(long, value_name = "FILE.png", value_parser = picture, value_hint = ValueHint::FilePath)]
    pub plot: Option<Option<PathBuf>>,
    /// Scale the sound to peak at -1 dBFS, or at DB, instead of limiting it; renders twice
    #[arg(long, value_name = "DB", num_args = 0..=1, require_equals = true, default_missing_value = "-1", value_parser = peak)]
    pub normalize: Option<f32>,
    /// The sample rate
    #[arg(long, value_name = "HZ", default_value = "48000", value_parser = rate)]
    pub rate: u32,
    /// The bit depth
    #[arg(long, default_value = "24")]
    bits: Bits,
    /// Render exactly this long [default: until the last note's tail has died away]
    #[arg(long, value_name = "S", value_parser = seconds, allow_negative_numbers = true)]
    pub seconds: Option<f64>,
    /// The seed of Notelist's random numbers [default: the song file's, or 0]
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,
    /// Threads to use; the sound does not depend on it [default: one for each core]
    #[arg(short = 'j', long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
    /// The block size, in samples; the sound does not depend on it
    #[arg(long, value_name = "N", default_value_t = 512, value_parser = clap::value_parser!(u32).range(1..=1 << 20))]
    pub block: u32,
    /// Print no progress, no summary and nothing that a score writes
    #[arg(short, long)]
    pub quiet: bool,
    #[command(flatten)]
    pub tables: firmware::Tables,
    /// The engine's capacities
    #[arg(long, default_value = "desktop", ignore_case = true)]
    pub profile: firmware::Profile,
}

impl Args {
    pub fn depth(&self) -> Depth {
        match self.bits {
            Bits::Int16 => Depth::Int16,
            Bits::Int24 => Depth::Int24,
            Bits::Float32 => Depth::Float32,
        }
    }
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Bits {
    /// Integers, dithered
    #[value(name = "16")]
    Int16,
    /// Integers
    #[value(name = "24")]
    Int24,
    /// Floating point
    #[value(name = "32")]
    Float32,
}

fn rate(text: &str) -> Result<u32, &'static str> {
    let text = text.to_lowercase();
    let number = text.trim_end_matches("hz").trim();
    let (number, scale) = number.strip_suffix('k').map_or((number, 1.0), |number| (number.trim(), 1e3));
    let rate = number.parse::<f64>().ok().map(|number| (number * scale).round());
    rate.filter(|rate| (1e3..=768e3).contains(rate))
        .map(|rate| rate as u32)
        .ok_or("give 1000 to 768000, such as 44100 or 44.1k")
}

fn seconds(text: &str) -> Result<f64, &'static str> {
    let seconds = text.trim_end_matches('s').trim().parse().ok();
    seconds
        .filter(|seconds| (0.0..=1e7).contains(seconds))
        .ok_or("give a number of seconds from 0 to 10000000, such as 2.5")
}

fn part(text: &str) -> Result<(String, PathBuf), &'static str> {
    let halves = text.split_once('=').map(|(part, preset)| (part.trim(), preset.trim()));
    let (part, preset) = halves
        .filter(|(part, preset)| !part.is_empty() && !preset.is_empty())
        .ok_or("write a channel or a name, = and a preset, such as 3=\"Slow Glass\"")?;
    Ok((part.parse().map_or(part.to_owned(), |channel: i64| channel.to_string()), preset.into()))
}

/// Accepts only a name that ends in `.png`, so that a song given right after `--plot` cannot be overwritten.
fn picture(text: &str) -> Result<PathBuf, &'static str> {
    if text.to_lowercase().ends_with(".png") {
        Ok(text.into())
    } else {
        Err("name a .png file, or put --plot after the songs")
    }
}

fn peak(text: &str) -> Result<f32, &'static str> {
    let decibels = text.to_lowercase().trim_end_matches("fs").trim_end_matches("db").trim().parse().ok();
    decibels
        .filter(|decibels| (-60.0..=0.0).contains(decibels))
        .ok_or("give decibels from -60 to 0, such as -3")
}
