//! Wavedock on the Electrosmith Daisy Seed: MIDI in on D14, and stereo out of the codec at 48 kHz.
//!
//! It has been built, but not run on hardware.

#![no_std]
#![no_main]

use core::mem::MaybeUninit;
use core::panic::PanicInfo;

use cortex_m::peripheral::{NVIC, SCB};
use cortex_m_rt::{ExceptionFrame, entry, exception};
use daisy::audio::{BLOCK_LENGTH, FS};
use daisy::hal::prelude::*;
use daisy::hal::serial::NoTx;
use daisy::pac::{Interrupt, Peripherals};
use wavedock_dsp::firmware::{Bank, Synth};
use wavedock_dsp::profile::Embedded;

const MIDI_BAUD: u32 = 31_250;
/// The bytes in the UART's hardware FIFO. It holds 5 ms of MIDI, and is emptied in every audio block of 0.67
/// ms.
const UART_QUEUE: usize = 16;

static BANK: Bank<Embedded> = Bank::new(&include!(concat!(env!("WAVEDOCK_BAKED"), "/daisy/bank.rs")));

#[entry]
fn main() -> ! {
    let mut core = cortex_m::Peripherals::take().unwrap();
    let device = Peripherals::take().unwrap();
    // The data cache is safe to enable, because the `daisy` crate cleans it around its DMA buffers.
    core.SCB.enable_icache();
    core.SCB.enable_dcache(&mut core.CPUID);

    let board = daisy::Board::take().unwrap();
    let clocks = daisy::board_freeze_clocks!(board, device);
    let pins = daisy::board_split_gpios!(board, clocks, device);
    let mut led = daisy::board_split_leds!(pins).USER;
    let audio = daisy::board_split_audio!(clocks, pins);

    // The pull-up keeps the line idle while no MIDI circuit is attached.
    let midi_pin = pins.GPIO.PIN_14.into_alternate::<7>().internal_pull_up(true);
    let uart =
        device.USART1.serial((NoTx, midi_pin), MIDI_BAUD.bps(), clocks.peripheral.USART1, &clocks.clocks);
    let (_, mut midi) = uart.unwrap().split();

    // The synth lives on the stack, which is in the fast, tightly coupled RAM.
    let mut memory = MaybeUninit::uninit();
    let synth = Synth::new_in(&mut memory, FS.to_Hz() as f32, &BANK, &mut []);

    // Audio is the only task, so no interrupt handler runs. The pending DMA interrupt just wakes the loop
    // below.
    cortex_m::interrupt::disable();
    let mut audio = audio.spawn().unwrap();
    loop {
        cortex_m::asm::wfi();
        // This fails if neither half of the DMA buffer is free yet, which is harmless: the loop sleeps again.
        _ = audio.handle_interrupt_dma1_str1(|frames| {
            for _ in 0..UART_QUEUE {
                match midi.read() {
                    Ok(byte) => synth.midi(byte),
                    Err(nb::Error::Other(_)) => synth.midi_error(),
                    Err(nb::Error::WouldBlock) => break,
                }
            }
            let mut left = [0.0; BLOCK_LENGTH];
            let mut right = [0.0; BLOCK_LENGTH];
            synth.render(&mut left, &mut right);
            for (frame, samples) in frames.iter_mut().zip(left.into_iter().zip(right)) {
                *frame = samples;
            }
        });
        // No wake-up is lost: if the next block is already due, the DMA's flag makes the interrupt pending
        // again.
        NVIC::unpend(Interrupt::DMA1_STR1);
        led.set_state((!synth.instrument().is_silent()).into());
    }
}

/// Resets the board. Halting would leave the DMA looping over the last block, as an endless buzz.
#[panic_handler]
fn panic(_: &PanicInfo<'_>) -> ! {
    SCB::sys_reset()
}

#[allow(unsafe_code, reason = "cortex-m-rt requires it of this handler")]
#[exception]
unsafe fn HardFault(_: &ExceptionFrame) -> ! {
    SCB::sys_reset()
}
