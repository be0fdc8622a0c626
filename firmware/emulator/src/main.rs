//! Wavedock on QEMU's mps2-an386, a Cortex-M4. MIDI comes from UART0, and audio leaves by semihosting.
//!
//! An emulated UART has no timing, so the file `cues` says how many MIDI bytes to read before each block of
//! samples. That makes every run identical. All numbers are little-endian.
//!
//! | file | holds |
//! |---|---|
//! | `cues` | for each block: its samples (u32), its MIDI bytes (u32), a tempo or 0 (f32), the beat (i64) |
//! | `output` | for each block: SysTick's ticks (u32), sounding voices (u32), left and right (f32s) |
//! | `summary` | a calibration loop's instructions (u32) and ticks (u32), the stack's peak in bytes (u32) |

#![no_std]
#![no_main]

mod board;

use core::mem::MaybeUninit;
use core::panic::PanicInfo;

use cortex_m_rt::{ExceptionFrame, entry, exception};
use semihosting::fs::File;
use semihosting::io::{self, Read, Write};
use semihosting::process::exit;
use wavedock_dsp::firmware::{Bank, Synth};
use wavedock_dsp::profile::Embedded;
use wavedock_dsp::{Beats, Event};

use board::{Stopwatch, Uart};

const SAMPLE_RATE: f32 = 48_000.0;
/// The most samples in a cue.
const BLOCK: usize = 96;
/// The most MIDI bytes in a cue.
const BYTES: usize = 32;

static BANK: Bank<Embedded> = Bank::new(&include!(concat!(env!("WAVEDOCK_BAKED"), "/emulator/bank.rs")));

/// The exit codes that `cargo xtask embedded` explains.
#[repr(i32)]
enum Exit {
    Done = 0,
    Panic = 101,
    Fault = 102,
    Files = 103,
}

#[entry]
fn main() -> ! {
    let Some(memory) = cortex_m::singleton!(: MaybeUninit<Synth<Embedded>> = MaybeUninit::uninit()) else {
        exit(Exit::Panic as i32)
    };
    let synth = Synth::new_in(memory, SAMPLE_RATE, &BANK, &mut []);
    exit(play(synth).map_or(Exit::Files, |()| Exit::Done) as i32)
}

#[inline(never)]
fn play(synth: &mut Synth<Embedded>) -> io::Result<()> {
    let mut cues = File::open(c"cues")?;
    let mut output = File::create(c"output")?;
    let mut uart = Uart::open();
    let mut stopwatch = Stopwatch::take().ok_or(io::ErrorKind::Other)?;
    let mut cue = [[0; 4]; 5];
    let mut midi = [0; BYTES];
    let mut audio = [[0.0; BLOCK]; 2];
    while cues.read_exact(cue.as_flattened_mut()).is_ok() {
        let [samples, bytes, tempo, beat_low, beat_high] = cue.map(u32::from_le_bytes);
        let [left, right] = audio.each_mut().map(|channel| &mut channel[..samples as usize]);
        let midi = &mut midi[..bytes as usize];
        midi.fill_with(|| uart.read());

        let ticks = stopwatch.time(|| {
            for &byte in midi.iter() {
                synth.midi(byte);
            }
            if tempo != 0 {
                let beat = Beats(i64::from(beat_high) << 32 | i64::from(beat_low));
                synth.instrument().handle(Event::Tempo(f32::from_bits(tempo)));
                synth.instrument().handle(Event::Position(beat));
            }
            synth.render(left, right);
        });

        output.write_all(bytemuck::cast_slice(&[ticks, synth.instrument().sounding_voices() as u32]))?;
        output.write_all(bytemuck::cast_slice(left))?;
        output.write_all(bytemuck::cast_slice(right))?;
    }
    const ITERATIONS: u32 = 500_000;
    let summary = [2 * ITERATIONS, stopwatch.time(|| board::spin(ITERATIONS)), board::stack_peak()];
    File::create(c"summary")?.write_all(bytemuck::cast_slice(&summary))
}

/// Exits without a message, because formatting code would add to the flash size that is being measured.
#[panic_handler]
fn panic(_: &PanicInfo<'_>) -> ! {
    exit(Exit::Panic as i32)
}

#[allow(unsafe_code, reason = "cortex-m-rt requires it of this handler")]
#[exception]
unsafe fn HardFault(_: &ExceptionFrame) -> ! {
    exit(Exit::Fault as i32)
}
