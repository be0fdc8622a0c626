//! `cargo xtask bench`: what the engine and an instance of the plugin cost.

use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use clap::Parser;
use wavedock_dsp::{Engine, Event, Note};
use wavedock_presets::Preset;
use wavedock_tests::{Host, Message};

const RATE: u32 = 48_000;
const BLOCK: usize = 256;
const NOTES: u8 = 16;
/// The fastest of many short runs is the one that other programs disturbed least.
const RUNS: usize = 40;
const BLOCKS_PER_RUN: usize = 32;

const PLAIN: &str = include_str!("../../patches/plain.wavedock");
const SUPERSAW: &str = include_str!("../../patches/supersaw.wavedock");
const EFFECTS: &str = include_str!("../../patches/effects.toml");
const PATCHES: [(&str, &[&str]); 6] = [
    ("plain", &[PLAIN]),
    ("supersaw", &[SUPERSAW]),
    ("full", &[SUPERSAW, EFFECTS]),
    ("fm4", &[include_str!("../../patches/fm4.wavedock")]),
    ("matrix8", &[include_str!("../../patches/matrix8.wavedock")]),
    ("ladder", &[include_str!("../../patches/ladder.wavedock")]),
];

/// Measures the engine and the built CLAP.
#[derive(Parser)]
#[command(bin_name = "cargo xtask bench")]
struct Options {
    #[arg(hide = true)]
    clap: PathBuf,
    /// Only these. By default, all.
    #[arg(value_parser = PATCHES.map(|(name, _)| name).into_iter().chain(["effects", "instance"]).collect::<Vec<_>>())]
    parts: Vec<String>,
}

fn main() -> Result<()> {
    let options = Options::parse();
    let wanted = |name: &str| options.parts.is_empty() || options.parts.iter().any(|part| part == name);
    println!("{RATE} Hz, blocks of {BLOCK}, {NOTES} held notes, the best of {RUNS} runs");
    // First, while this process has no freed memory that the plugin could reuse.
    if wanted("instance") {
        instance(&options.clap)?;
    }
    for (name, text) in PATCHES.into_iter().filter(|(name, _)| wanted(name)) {
        let cost = nanoseconds_per_frame(text, NOTES)? / f64::from(NOTES);
        println!("{name:<10}{cost:>8.2} ns per voice-sample");
    }
    if wanted("effects") {
        let cost = nanoseconds_per_frame(&[PLAIN, EFFECTS], 1)? - nanoseconds_per_frame(&[PLAIN], 1)?;
        println!("{:<10}{cost:>8.2} ns per stereo frame, for chorus, delay and hall", "effects");
    }
    Ok(())
}

fn nanoseconds_per_frame(text: &[&str], notes: u8) -> Result<f64> {
    let preset = Preset::from_embedded(&text.concat())?;
    let mut engine = Engine::new(RATE as f32, Arc::new(preset.sound()));
    preset.values().for_each(|(param, value)| engine.set(param, value));
    (0..notes)
        .for_each(|note| engine.handle(Event::NoteOn { note: Note::new(0, 36 + 3 * note), velocity: 0.8 }));

    let (mut left, mut right, mut best) = ([0.0; BLOCK], [0.0; BLOCK], Duration::MAX);
    for _ in 0..RUNS {
        let start = Instant::now();
        (0..BLOCKS_PER_RUN).for_each(|_| engine.render(black_box(&mut left), black_box(&mut right)));
        best = best.min(start.elapsed());
    }
    let sounding = engine.sounding_voices() == usize::from(notes) && left.iter().any(|&sample| sample != 0.0);
    ensure!(sounding, "\"{}\" fell silent, so its time means nothing", preset.info.name);
    Ok(best.as_secs_f64() * 1e9 / (BLOCK * BLOCKS_PER_RUN) as f64)
}

/// From loading the library to the end of the first block. Later instances share code and tables.
fn instance(clap: &Path) -> Result<()> {
    let mut open = Vec::new();
    for (name, count) in [("first", 1), ("later", 10)] {
        let (before, start) = (resident_megabytes(), Instant::now());
        for _ in 0..count {
            let mut host = Host::open(clap)?;
            host.activate(RATE, BLOCK)?;
            host.play(&[(0, Message::On(0, 60)), (BLOCK - 1, Message::Choke(0))], BLOCK)?;
            open.push(host);
        }
        let milliseconds = start.elapsed().as_secs_f64() * 1e3 / f64::from(count);
        let grown =
            resident_megabytes().zip(before).map(|(after, before)| (after - before) / f64::from(count));
        let memory = grown.map_or(String::new(), |megabytes| format!(", then idles in {megabytes:.1} MB"));
        println!("{:<10}{milliseconds:>8.2} ms for a {name} one to open{memory}", "instance");
    }
    Ok(())
}

/// Known on Linux only.
fn resident_megabytes() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes = status.lines().find_map(|line| line.strip_prefix("VmRSS:")?.strip_suffix("kB"))?;
    Some(kibibytes.trim().parse::<f64>().ok()? * 1024.0 / 1e6)
}

#[test]
fn every_patch_is_a_preset() {
    for (name, text) in PATCHES {
        assert_eq!(Preset::from_embedded(&text.concat()).err(), None, "{name}");
    }
}
