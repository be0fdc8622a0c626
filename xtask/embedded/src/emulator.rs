//! Runs the firmware under QEMU, and reads what it wrote.

use std::fs::{self, File};
use std::path::Path;
use std::process::{Child, Command, ExitStatus};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};

use crate::cues::{BLOCK, Cue, CueSheet};

const QEMU: &str = "qemu-system-arm";
const OPTIONS: &str = "-machine mps2-an386 -display none -monitor none \
    -chardev stdio,id=midi,signal=off -serial chardev:midi \
    -semihosting-config enable=on,target=native -icount shift=0,sleep=off";
/// Firmware that writes nothing for this long has hung.
const TIMEOUT: Duration = Duration::from_secs(60);

/// The work of one audio callback, including its MIDI.
#[derive(Clone, Copy, Default)]
pub struct Block {
    pub instructions: u64,
    /// The number of sounding voices, summed over the block's samples.
    pub voice_samples: u64,
}

pub struct Recording {
    pub audio: [Vec<f32>; 2],
    pub blocks: Vec<Block>,
    pub stack_bytes: usize,
}

/// Plays the cues on the firmware. `output` is `target/embedded`, where `cargo xtask` unpacks QEMU if the
/// machine has none.
pub fn play(firmware: &Path, sheet: &CueSheet, output: &Path) -> Result<Recording> {
    let folder = output.join("emulator");
    fs::write(folder.join("cues"), sheet.cues.iter().flat_map(|cue| cue.to_bytes()).collect::<Vec<_>>())?;
    fs::write(folder.join("midi"), &sheet.midi)?;

    let unpacked = output.join("qemu").join(QEMU);
    let mut qemu = Command::new(if unpacked.exists() { &unpacked } else { Path::new(QEMU) });
    qemu.args(OPTIONS.split_whitespace()).arg("-kernel").arg(firmware);
    qemu.current_dir(&folder).stdin(File::open(folder.join("midi"))?);
    let status = wait(qemu.spawn().context("could not start QEMU")?, &folder.join("output"))?;
    match status.code() {
        Some(0) => {}
        Some(101) => bail!("the firmware panicked"),
        Some(102) => bail!("the firmware met a hard fault"),
        Some(103) => bail!("the firmware could not read or write its files in {}", folder.display()),
        _ => bail!("QEMU failed ({status})"),
    }

    let [instructions, ticks, stack_bytes] = words(&folder.join("summary"))?[..] else {
        bail!("the firmware's summary is cut short");
    };
    let per_tick = (f64::from(instructions) / f64::from(ticks)).round() as u64;
    let (audio, blocks) = read(&words(&folder.join("output"))?, &sheet.cues, per_tick)?;
    Ok(Recording { audio, blocks, stack_bytes: stack_bytes as usize })
}

/// Waits for QEMU to exit, and kills it if the `output` file stops growing.
fn wait(mut qemu: Child, output: &Path) -> Result<ExitStatus> {
    let mut length = None;
    let mut since = Instant::now();
    loop {
        if let Some(status) = qemu.try_wait()? {
            return Ok(status);
        }
        let now = output.metadata().map(|file| file.len()).ok();
        if now != length {
            length = now;
            since = Instant::now();
        } else if since.elapsed() > TIMEOUT {
            qemu.kill()?;
            qemu.wait()?;
            bail!("the firmware hung");
        }
        std::thread::sleep(Duration::from_millis(50));
    }
}

fn words(path: &Path) -> Result<Vec<u32>> {
    Ok(fs::read(path)?.as_chunks().0.iter().copied().map(u32::from_le_bytes).collect())
}

/// Parses the firmware's `output` file. `per_tick` is the number of instructions in one SysTick tick.
fn read(mut words: &[u32], cues: &[Cue], per_tick: u64) -> Result<([Vec<f32>; 2], Vec<Block>)> {
    let mut audio = [Vec::new(), Vec::new()];
    let mut blocks: Vec<Block> = Vec::new();
    for cue in cues {
        let Some([ticks, voices, samples @ ..]) = words.split_off(..2 + 2 * cue.samples) else {
            bail!("the firmware's output is cut short");
        };
        let index = audio[0].len() / BLOCK;
        blocks.resize(index + 1, Block::default());
        blocks[index].instructions += u64::from(*ticks) * per_tick;
        blocks[index].voice_samples += u64::from(*voices) * cue.samples as u64;
        let (left, right) = samples.split_at(cue.samples);
        for (channel, samples) in audio.iter_mut().zip([left, right]) {
            channel.extend(samples.iter().copied().map(f32::from_bits));
        }
    }
    ensure!(audio.iter().flatten().all(|sample| sample.is_finite()), "the firmware's audio is not finite");
    Ok((audio, blocks))
}
