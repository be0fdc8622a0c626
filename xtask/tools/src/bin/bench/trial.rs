//! Plays the same input through the CLAP several times, and keeps the shortest time of each block.
//!
//! A render repeats exactly, so any difference between replays of a block is noise from the machine. It uses
//! the wall clock, because reading a thread's CPU time costs as much as a short block.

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
/// The block size in frames, except in the sections that vary it.
pub const BLOCK: usize = 128;

/// The automated parameters. Each affects every standard patch, or is a macro of the factory presets.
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
    /// Cheap trials are replayed for at least this long, because a few quick replays could all happen while
    /// the machine is busy.
    pub min_duration: Duration,
    pub results: Option<PathBuf>,
}

/// A preset to load, and the messages to play after loading it.
pub struct Scene {
    pub preset: Preset,
    pub messages: Vec<(usize, Message)>,
    pub frames: usize,
}

/// The scenes that one new instance plays, and its block size.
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
    /// A chord around middle C, held from the start. Its note ids count from zero.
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

    /// Adds automation that moves ten parameters slowly around the preset's values, with a new value in every
    /// block.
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
    /// The mean cost over this range of frames, in nanoseconds for each frame. The range is rounded to
    /// blocks.
    pub fn per_frame(&self, frames: Range<usize>) -> f64 {
        let blocks = &self.nanoseconds[frames.start / self.block..frames.end / self.block];
        blocks.iter().sum::<f64>() / (blocks.len() * self.block) as f64
    }

    /// The cost of the most expensive `window` of frames in the range, in nanoseconds for each frame.
    pub fn most_expensive(&self, frames: Range<usize>, window: usize) -> f64 {
        let starts = (frames.start..=frames.end - window).step_by(window);
        starts.map(|start| self.per_frame(start..start + window)).fold(0.0, f64::max)
    }

    /// The cost of a held chord after its first 100 ms, in nanoseconds for each frame. It fails if a note has
    /// ended.
    pub fn held(&self) -> Result<f64> {
        let take = &self.takes[0];
        let sounds = take.left.iter().rev().take(self.block).any(|&sample| sample != 0.0);
        ensure!(sounds && take.ended.is_empty(), "the chord was not held, so its time means nothing");
        Ok(self.per_frame(SECOND / 10..take.left.len()))
    }
}

/// Converts nanoseconds for each frame to a percentage of one core.
pub fn percent(per_frame: f64) -> f64 {
    per_frame * f64::from(RATE) / 1e7
}

impl Bench {
    /// The same settings without a minimum duration, for sections with too many measurements to wait for.
    pub fn without_min_duration(&self) -> Self {
        Self { min_duration: Duration::ZERO, ..self.clone() }
    }

    pub fn open(&self, preset: &Preset, block: usize) -> Result<Host> {
        let mut host = Host::open(&self.clap)?;
        host.load(preset)?;
        host.activate(RATE, block)?;
        Ok(host)
    }

    /// Times each trial. Their replays are interleaved, so that a busy period of the machine affects them all
    /// alike.
    pub fn time(&self, trials: &[Trial]) -> Result<Vec<Timing>> {
        // Instances stay open, because a new one that reused a closed one's memory would avoid its page
        // faults.
        let mut used = Vec::new();
        let mut timings: Vec<Timing> = Vec::new();
        let start = Instant::now();
        let mut replays = 0;
        while replays < self.replays || start.elapsed() < self.min_duration {
            replays += 1;
            for (index, trial) in trials.iter().enumerate() {
                let (host, timing) = self.play(trial)?;
                used.push(host);
                match timings.get_mut(index) {
                    Some(best) => {
                        for (least, time) in best.nanoseconds.iter_mut().zip(timing.nanoseconds) {
                            *least = least.min(time);
                        }
                    }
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
    pub fn write_result(&self, name: &str, text: &str) -> Result<()> {
        if let Some(folder) = &self.results {
            fs::write(folder.join(name), text)?;
        }
        Ok(())
    }
}
