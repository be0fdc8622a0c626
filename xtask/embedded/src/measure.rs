//! `cargo xtask embedded`: plays a song on the emulated Cortex-M4, compares it with the preview, and reports
//! its cost.

use std::ffi::{OsStr, OsString};
use std::fs::{self, File};
use std::io::BufWriter;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use serde_json::{Map, Value, json};
use wavedock_presets::audio::{Depth, WavWriter};
use wavedock_score::{Action, Event, Score};

use crate::cues::{BLOCK, CueSheet, RATE};
use crate::emulator::{self, Recording};
use crate::image::Image;
use crate::project::{self, Project, Tables};

/// Eight notes over three octaves, held for two seconds.
const CHORD: &str = "C3+G3+C4+E4+G4+B4+D5+A5:4";
/// The largest difference between the emulator's audio and the preview's, relative to the peak.
const MAX_ERROR_DB: f64 = -90.0;
/// The limits on the report's figures, which apply only to the reference patch and chord.
const BUDGETS: [(&str, f64); 4] = [
    ("instructions_per_voice_sample", 288.0),
    ("flash_bytes", 131_072.0),
    ("ram_bytes", 32_768.0),
    ("error_db", MAX_ERROR_DB),
];
/// The `error_db` of bit-identical audio, because JSON has no infinity.
const IDENTICAL_DB: f64 = -200.0;

#[derive(clap::Args)]
pub struct Args {
    /// A preset's name or file [default: firmware/emulator/reference.wavedock]
    preset: Option<OsString>,
    /// A MIDI file [default: a chord of eight notes]
    #[arg(conflicts_with = "notes")]
    song: Option<PathBuf>,
    /// Play these notes instead, written as for `wavedock render`
    #[arg(long, allow_hyphen_values = true)]
    notes: Option<String>,
    #[command(flatten)]
    tables: Tables,
}

pub fn run(project: &Project, args: &Args) -> Result<()> {
    let output = project.output();
    let wav = output.join("emulator.wav");
    let report_file = output.join("report.json");
    // The old results are removed first, so that they cannot be mistaken for those of a run that fails.
    _ = fs::remove_file(&wav);
    _ = fs::remove_file(&report_file);

    let reference = project.firmware().join("emulator/reference.wavedock").into_os_string();
    let preset = args.preset.as_ref().unwrap_or(&reference);
    let score = match &args.song {
        Some(song) => Score::open(song)?,
        None => Score::from_notes(args.notes.as_deref().unwrap_or(CHORD))?,
    };
    project.export_bank("emulator", std::slice::from_ref(preset), &args.tables)?;
    // The first render only finds the length. It releases hanging notes by itself, which the firmware would
    // not, so the comparison uses a second one of fixed length.
    let length = preview(project, args, preset, None)?.len() / 2;
    let expected = preview(project, args, preset, Some(length))?;

    let firmware = project.build("emulator", &[])?;
    let recording = emulator::play(&firmware, &CueSheet::new(&score, length), &output)?;
    let mut writer = WavWriter::new(BufWriter::new(File::create(&wav)?), RATE, Depth::Float32)?;
    writer.write(&recording.audio[0], &recording.audio[1])?;
    writer.finish()?.into_inner()?;

    let report = report(&recording, &Image::open(&firmware)?, &expected);
    fs::write(&report_file, format!("{:#}\n", json!(report)))?;
    let is_reference = args.preset.is_none()
        && args.song.is_none()
        && args.notes.is_none()
        && args.tables.flags().is_empty();
    let is_within = |key: &str, limit: f64| report[key].as_f64().is_some_and(|value| value <= limit);
    for (key, value) in &report {
        let remark = match BUDGETS.into_iter().find(|(name, _)| name == key) {
            Some((_, budget)) if is_reference => {
                format!(
                    "  {} the budget of {budget}",
                    if is_within(key, budget) { "meets" } else { "MISSES" }
                )
            }
            _ => String::new(),
        };
        println!("{key:<44}{:>10}{remark}", value.to_string());
    }
    println!("Wrote {} and {}", wav.display(), report_file.display());
    if is_reference {
        survive_noise(&firmware, &output)?;
    }
    ensure!(is_within("error_db", MAX_ERROR_DB), "the emulator's audio differs from the preview's");
    let is_met = |(key, budget): (&str, f64)| is_within(key, budget);
    ensure!(!is_reference || BUDGETS.into_iter().all(is_met), "the firmware misses a budget");
    Ok(())
}

/// The interleaved samples of `wavedock render --profile embedded`.
fn preview(project: &Project, args: &Args, preset: &OsStr, length: Option<usize>) -> Result<Vec<f32>> {
    let mut render = project.wavedock();
    render.args(["render", "--profile=embedded", "--bits=32", "--output=-", "--quiet"]);
    render.arg(format!("--rate={RATE}")).args(args.tables.flags()).arg("--preset").arg(preset);
    if let Some(length) = length {
        render.arg(format!("--seconds={}", length as f64 / f64::from(RATE)));
    }
    match &args.song {
        Some(song) => render.arg("--").arg(song),
        None => render.arg("--notes").arg(args.notes.as_deref().unwrap_or(CHORD)),
    };
    Ok(project::run(&mut render)?.as_chunks().0.iter().copied().map(f32::from_le_bytes).collect())
}

fn report(recording: &Recording, image: &Image, expected: &[f32]) -> Map<String, Value> {
    let tenths = |number: f64| json!((number * 10.0).round() / 10.0);
    let sounding = || recording.blocks.iter().filter(|block| block.voice_samples > 0);
    let instructions: u64 = sounding().map(|block| block.instructions).sum();
    let voice_samples: u64 = sounding().map(|block| block.voice_samples).sum();
    let voices = sounding().map(|block| block.voice_samples.div_ceil(BLOCK as u64)).max().unwrap_or(0);
    let worst = recording.blocks.iter().map(|block| block.instructions).max().unwrap_or(0);

    let [left, right] = &recording.audio;
    let played = left.iter().zip(right).flat_map(|(left, right)| [left, right]);
    let error = played.zip(expected).map(|(played, expected)| (played - expected).abs()).fold(0.0, f32::max);
    let peak = expected.iter().map(|sample| sample.abs()).fold(f32::MIN_POSITIVE, f32::max);

    let figures = [
        ("instructions_per_voice_sample", tenths(instructions as f64 / voice_samples as f64)),
        ("worst_block_instructions", json!(worst)),
        ("worst_block_instructions_per_voice_sample", tenths(worst as f64 / (voices as f64 * BLOCK as f64))),
        ("block_samples", json!(BLOCK)),
        ("voices", json!(voices)),
        ("flash_bytes", json!(image.flash.len())),
        ("ram_bytes", json!(image.static_bytes + recording.stack_bytes)),
        ("ram_static_bytes", json!(image.static_bytes)),
        ("ram_stack_bytes", json!(recording.stack_bytes)),
        ("error_db", tenths((20.0 * (f64::from(error) / f64::from(peak)).log10()).max(IDENTICAL_DB))),
    ];
    figures.into_iter().map(|(key, value)| (key.to_owned(), value)).collect()
}

/// Checks that noise on the UART leaves no note stuck. It holds a note with the pedal down, sends one second
/// of random bytes at MIDI's speed, and then plays another note.
fn survive_noise(firmware: &Path, output: &Path) -> Result<()> {
    const BYTES_A_SECOND: u32 = 3_125;
    let mut random = fastrand::Rng::with_seed(1);
    let noise = (0..BYTES_A_SECOND).map(|index| {
        Event::new(0.25 + f64::from(index) / f64::from(BYTES_A_SECOND), Action::SysEx([random.u8(..)].into()))
    });
    let played = [(0.0, [0xB0, 64, 127]), (0.0, [0x90, 60, 100]), (2.0, [0x90, 64, 100])];
    let events = played.map(|(seconds, message)| Event::new(seconds, Action::Midi(message)));
    let quarter = RATE as usize / 4;
    let sheet = CueSheet::new(&Score::from_events(noise.chain(events).collect()), 9 * quarter);
    let [left, _] = emulator::play(firmware, &sheet, output)?.audio;
    let sounds: Vec<bool> =
        left.chunks(quarter).map(|part| part.iter().any(|&sample| sample != 0.0)).collect();
    ensure!(!sounds[7], "noise on the UART left a note sounding");
    ensure!(sounds[0] && sounds[8], "the firmware did not play both before and after noise on the UART");
    println!("A second of noise on the UART left no note sounding, and the next one played.");
    Ok(())
}
