//! `wavedock render`

mod progress;
mod sink;

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use wavedock_presets::audio::Depth;
use wavedock_presets::firmware::Target;
use wavedock_score::{Instrument, Player, Score};

use crate::{firmware, patch, terminal};
use progress::Progress;
use sink::Sink;

/// A damaged file can ask for years. Longer than this must be asked for with `--seconds`.
const MAX_SCORE_HOURS: f64 = 24.0;
/// Samples to a write: as floats, what a pipe holds.
const CHUNK: usize = 8_192;

#[derive(clap::Args)]
pub struct Args {
    /// A MIDI file
    #[arg(required_unless_present = "notes", conflicts_with = "notes")]
    song: Option<PathBuf>,
    /// Play these notes, a beat each, instead of a file: "C4 E4 G4 - C4+E4+G4:2@127"
    #[arg(long, allow_hyphen_values = true)]
    notes: Option<String>,
    /// A preset's name or file [default: the empty preset, a plain saw]
    #[arg(short, long, value_name = "NAME|FILE")]
    preset: Option<PathBuf>,
    #[command(flatten)]
    changes: patch::Changes,
    /// The WAV file to write, or - for raw interleaved little-endian stereo [default: the song's name.wav]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Samples a second
    #[arg(long, value_name = "HZ", default_value = "48000", value_parser = rate)]
    rate: u32,
    /// Bits to a sample
    #[arg(long, default_value = "24")]
    bits: Bits,
    /// Render exactly this long [default: until the last note's tail has died away]
    #[arg(long, value_name = "S", value_parser = seconds, allow_negative_numbers = true)]
    seconds: Option<f64>,
    /// Samples asked of the engine at a time; the sound does not depend on it
    #[arg(long, value_name = "N", default_value_t = 512, value_parser = clap::value_parser!(u32).range(1..=1 << 20))]
    block: u32,
    /// Print no progress and no summary
    #[arg(short, long)]
    quiet: bool,
    #[command(flatten)]
    tables: firmware::Tables,
    /// The engine's capacities
    #[arg(long, default_value = "desktop", ignore_case = true)]
    profile: firmware::Profile,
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

pub fn run(args: &Args) -> Result<()> {
    let score = read_score(args)?;
    let preset = patch::load(args.preset.as_deref(), &args.changes)?;
    if args.profile == firmware::Profile::Embedded {
        return record(args, &score, args.tables.bake(&preset, Target::default())?.preview(args.rate as f32));
    }
    ensure!(!args.tables.are_given(), "--table-size and --table-frames are for --profile embedded");
    record(args, &score, preset.engine(args.rate as f32))
}

fn record(args: &Args, score: &Score, mut engine: impl Instrument) -> Result<()> {
    let depth = match args.bits {
        Bits::Int16 => Depth::Int16,
        Bits::Int24 => Depth::Int24,
        Bits::Float32 => Depth::Float32,
    };
    let mut sink = Sink::open(&output_path(args)?, args.rate, depth)?;
    let mut player = Player::new(score, args.rate);
    if let Some(seconds) = args.seconds {
        player = player.lasting(seconds);
    }
    let mut progress = Progress::start(args.seconds.unwrap_or(score.seconds()), args.quiet);
    stream(&mut player, &mut engine, args.block as usize, &mut sink, &mut progress)?;
    let name = sink.finish()?;

    let peak = progress.finish(&name);
    if player.was_faded() {
        terminal::warn(
            "the sound would not die away, so it was faded out; --seconds sets a length of your own",
        );
    }
    if peak > 1.0 && depth != Depth::Float32 {
        terminal::warn(
            "the sound was clipped; lower master.gain, switch master.limiter on, or use --bits 32",
        );
    }
    if peak == 0.0 {
        terminal::warn(if score.notes() == 0 { "the score has no notes" } else { "the render is silent" });
    }
    Ok(())
}

fn read_score(args: &Args) -> Result<Score> {
    let Some(song) = &args.song else {
        return Ok(Score::from_notes(args.notes.as_deref().unwrap_or_default())?);
    };
    let (score, name) = (Score::open(song)?, song.display());
    score.warnings().iter().for_each(|warning| terminal::warn(format_args!("{name}: {warning}")));
    let hours = score.seconds() / 3600.0;
    ensure!(
        hours <= MAX_SCORE_HOURS || args.seconds.is_some(),
        "{name}: it lasts {hours:.0} hours, so it may be damaged; give --seconds to render it anyway"
    );
    Ok(score)
}

/// Replaces a file only if it is named, and never one of the inputs.
fn output_path(args: &Args) -> Result<PathBuf> {
    let Some(output) = &args.output else {
        let name = args.song.as_deref().and_then(Path::file_name).unwrap_or("notes".as_ref());
        let output = Path::new(name).with_extension("wav");
        ensure!(!output.exists(), "{} exists already; name it after -o to replace it", output.display());
        return Ok(output);
    };
    let is_output =
        |input: &PathBuf| matches!((input.canonicalize(), output.canonicalize()), (Ok(a), Ok(b)) if a == b);
    ensure!(!args.song.iter().chain(&args.preset).any(is_output), "{} is also an input", output.display());
    Ok(output.clone())
}

fn stream(
    player: &mut Player,
    instrument: &mut impl Instrument,
    block: usize,
    sink: &mut Sink,
    progress: &mut Progress,
) -> Result<()> {
    let length = (CHUNK / block).max(1) * block;
    let (mut left, mut right) = (vec![0.0; length], vec![0.0; length]);
    loop {
        let blocks = left.chunks_mut(block).zip(right.chunks_mut(block));
        let count: usize = blocks.map(|(left, right)| player.play(instrument, left, right)).sum();
        sink.write(&left[..count], &right[..count])?;
        progress.advance(player.seconds(), [&left[..count], &right[..count]]);
        if count < length {
            return Ok(());
        }
    }
}
