//! `cargo xtask play`: hosts the installed CLAP, and records it playing a MIDI file.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Result, ensure};
use clap::Parser;
use wavedock_presets::audio::{Depth, WavWriter};
use wavedock_presets::{AtomicFile, Library, Preset};
use wavedock_score::Score;
use wavedock_tests::{DEMO_PRESET, Host, demo_song, messages};

/// The recording stops this long after the last note, even if the sound has not died away.
const LONGEST_TAIL_SECONDS: usize = 60;

/// Plays a MIDI file through the installed CLAP into a 32-bit float WAV.
#[derive(Parser)]
#[command(bin_name = "cargo xtask play")]
struct Options {
    #[arg(hide = true)]
    clap: PathBuf,
    /// A MIDI file. By default, the demo song.
    song: Option<PathBuf>,
    /// A preset's name or file.
    #[arg(short, long, default_value = DEMO_PRESET)]
    preset: String,
    #[arg(short, long, default_value = "played.wav")]
    output: PathBuf,
    #[arg(long, default_value_t = 48_000, value_parser = clap::value_parser!(u32).range(8_000..=384_000))]
    rate: u32,
    /// Frames in each call of the plugin.
    #[arg(long, default_value_t = 512, value_parser = clap::value_parser!(u16).range(1..))]
    block: u16,
}

fn main() -> ExitCode {
    match play(&Options::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn play(options: &Options) -> Result<()> {
    let score = match &options.song {
        Some(song) => Score::open(song)?,
        None => Score::from_midi(&demo_song())?,
    };
    let preset = match Path::new(&options.preset) {
        file if file.is_file() => Preset::open(file)?,
        _ => Library::open().load(&options.preset)?,
    };
    let mut host = Host::open(&options.clap)?;
    host.load(&preset)?;
    host.activate(options.rate, options.block.into())?;

    let mut wav = WavWriter::new(AtomicFile::create(&options.output)?, options.rate, Depth::Float32)?;
    let mut messages = messages(&score, options.rate).into_iter().peekable();
    let second = options.rate as usize;
    let last_note = score.seconds() as usize;
    let mut seconds = 0;
    let mut peak = 0f32;
    while seconds <= last_note + LONGEST_TAIL_SECONDS {
        let start = seconds * second;
        let due = std::iter::from_fn(|| messages.next_if(|(frame, _)| *frame < start + second));
        let take =
            host.play(&due.map(|(frame, message)| (frame - start, message)).collect::<Vec<_>>(), second)?;
        wav.write(&take.left, &take.right)?;
        peak = take.left.iter().chain(&take.right).fold(peak, |peak, sample| sample.abs().max(peak));
        seconds += 1;
        if seconds > last_note && take.may_sleep {
            break;
        }
    }
    ensure!(peak > 0.0 || score.note_count() == 0, "{} played only silence", options.clap.display());
    wav.finish()?.commit()?;

    let notes = score.note_count();
    let name = &preset.info.name;
    let output = options.output.display();
    println!("Played {notes} notes of \"{name}\" through {}", options.clap.display());
    println!("Wrote {output}: {seconds} s, peaking at {:.1} dBFS", 20.0 * peak.log10());
    Ok(())
}
