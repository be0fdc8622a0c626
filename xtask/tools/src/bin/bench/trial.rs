//! Plays the same thing several times through the CLAP, and keeps each block's least time.
//!
//! A render repeats exactly, so whatever makes one replay of a block slower than another is the
//! machine's doing. The clock is the wall's: reading a thread's CPU time costs as much as a short block.

use std::f32::consts::TAU;
use std::fs;
use std::ops::Range;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use wavedock_dsp::Param;
use wavedock_presets::Preset;
use wavedock_tests::{Host, Message, Take};

pub const RATE: u32 = 48_000;
pub const SECOND: usize = RATE as usize;
/// Frames in a block, unless a section is about that.
pub const BLOCK: usize = 128;

/// Each moves the sound of every standard patch, or the macros of a factory preset.
const AUTOMATED: [&str; 10] = [
    "macro1.value",
    "macro2.value",
    "filter1.cutoff",
    "filter1.q",
    "osc1.level",
    "osc1.pan",
    "osc1.detune",
    "env1.sustain",
    "lfo1.rate",
    "master.gain",
];

#[derive(Clone)]
pub struct Bench {
    pub clap: PathBuf,
    pub replays: usize,
    /// Cheap trials are replayed for at least this long, as a few replays could all fall in one slow spell.
    pub patience: Duration,
    pub results: Option<PathBuf>,
}

/// A preset is loaded, and then this is played.
pub struct Scene {
    pub preset: Preset,
    pub messages: Vec<(usize, Message)>,
    pub frames: usize,
}

/// What one new instance goes through.
pub struct Trial {
    pub block: usize,
    pub scenes: Vec<Scene>,
}

/// The times of a trial's blocks, and what the plugin played in each scene.
pub struct Timing {
    block: usize,
    pub nanoseconds: Vec<f64>,
    pub takes: Vec<Take>,
}

impl Scene {
    /// A chord about middle C, held from the start. Its notes' ids count from zero.
    pub fn chord(preset: &Preset, notes: u8, frames: usize) -> Self {
        let step = if notes <= 16 { 3 } else { 1 };
        let on = |note: u8| (0, Message::On(note.into(), 60 + note * step - notes / 2 * step));
        Self { preset: preset.clone(), messages: (0..notes).map(on).collect(), frames }
    }

    pub fn with(mut self, messages: impl IntoIterator<Item = (usize, Message)>) -> Self {
        self.messages.extend(messages);
        self.messages.sort_by_key(|(frame, _)| *frame);
        self
    }

    /// Sways ten knobs about the preset's values, with a new value for each in every block.
    pub fn automated(self, block: usize) -> Self {
        let mut messages = Vec::new();
        for (id, speed) in AUTOMATED.into_iter().zip(5u8..) {
            let param = Param::from_id(id).expect("ids never change");
            let middle = param.spec().normalize(self.preset.get(param)).clamp(0.05, 0.95);
            messages.extend((0..self.frames).step_by(block).map(|frame| {
                let cycles = f32::from(speed) / 10.0 * frame as f32 / RATE as f32;
                (frame, Message::Value(param, (middle + 0.05 * (TAU * cycles).sin()).into()))
            }));
        }
        self.with(messages)
    }

    pub fn in_blocks_of(self, block: usize) -> Trial {
        Trial { block, scenes: vec![self] }
    }
}

impl Timing {
    /// Nanoseconds for each frame of this stretch, to the nearest block.
    pub fn per_frame(&self, frames: Range<usize>) -> f64 {
        let blocks = &self.nanoseconds[frames.start / self.block..frames.end / self.block];
        blocks.iter().sum::<f64>() / (blocks.len() * self.block) as f64
    }

    /// The same for the dearest window of this length in the stretch.
    pub fn dearest(&self, frames: Range<usize>, window: usize) -> f64 {
        let starts = (frames.start..=frames.end - window).step_by(window);
        starts.map(|start| self.per_frame(start..start + window)).fold(0.0, f64::max)
    }

    /// The same for a held chord, once its attack is over. It fails if a note has ended.
    pub fn held(&self) -> Result<f64> {
        let take = &self.takes[0];
        let sounds = take.left.iter().rev().take(self.block).any(|&sample| sample != 0.0);
        ensure!(sounds && take.ended.is_empty(), "the chord was not held, so its time means nothing");
        Ok(self.per_frame(SECOND / 10..take.left.len()))
    }
}

/// The share of a core, in percent, that so many nanoseconds for each frame are.
pub fn percent(per_frame: f64) -> f64 {
    per_frame * f64::from(RATE) / 1e7
}

impl Bench {
    /// For measurements that are too many to wait for.
    pub fn hurried(&self) -> Self {
        Self { patience: Duration::ZERO, ..self.clone() }
    }

    pub fn open(&self, preset: &Preset, block: usize) -> Result<Host> {
        let mut host = Host::open(&self.clap)?;
        host.load(preset)?;
        host.activate(RATE, block)?;
        Ok(host)
    }

    /// The trials take turns, so that a slow spell of the machine falls on them all.
    pub fn time(&self, trials: &[Trial]) -> Result<Vec<Timing>> {
        // An instance that reused the memory of a closed one would be spared its page faults.
        let mut used = Vec::new();
        let mut timings: Vec<Timing> = Vec::new();
        let start = Instant::now();
        for _ in (0..).take_while(|&replay| replay < self.replays || start.elapsed() < self.patience) {
            for (index, trial) in trials.iter().enumerate() {
                let (host, timing) = self.play(trial)?;
                used.push(host);
                match timings.get_mut(index) {
                    Some(least) => (least.nanoseconds.iter_mut().zip(timing.nanoseconds))
                        .for_each(|(least, time)| *least = least.min(time)),
                    None => timings.push(timing),
                }
            }
        }
        Ok(timings)
    }

    fn play(&self, trial: &Trial) -> Result<(Host, Timing)> {
        let mut host = self.open(&trial.scenes[0].preset, trial.block)?;
        let mut takes = Vec::new();
        for scene in &trial.scenes {
            if !takes.is_empty() {
                host.load(&scene.preset)?;
            }
            takes.push(host.play(&scene.messages, scene.frames)?);
        }
        let times = takes.iter().flat_map(|take| &take.block_times);
        let nanoseconds = times.map(|time| time.as_secs_f64() * 1e9).collect();
        Ok((host, Timing { block: trial.block, nanoseconds, takes }))
    }

    /// Writes a file into the folder of results, if there is one.
    pub fn keep(&self, name: &str, text: &str) -> Result<()> {
        Ok(self.results.iter().try_for_each(|folder| fs::write(folder.join(name), text))?)
    }
}
