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
/// The UART's own queue holds 5 ms of MIDI, and is emptied for every block of 0.67 ms.
const UART_QUEUE: usize = 16;

static BANK: Bank<Embedded> = Bank::new(&include!(concat!(env!("WAVEDOCK_BAKED"), "/daisy/bank.rs")));

#[entry]
fn main() -> ! {
    let (mut core, device) = (cortex_m::Peripherals::take().unwrap(), Peripherals::take().unwrap());
    // `daisy` cleans the data cache around its DMA buffers.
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

    // On the stack, which is in the tightly coupled RAM.
    let mut place = MaybeUninit::uninit();
    let synth = Synth::new_in(&mut place, FS.to_Hz() as f32, &BANK, &mut []);

    // There is only one job, so the DMA's interrupt is never taken: it only ends the sleep below.
    cortex_m::interrupt::disable();
    let mut audio = audio.spawn().unwrap();
    loop {
        cortex_m::asm::wfi();
        // A wake that finds neither half of the buffer free is an error that needs no answer.
        _ = audio.handle_interrupt_dma1_str1(|frames| {
            for _ in 0..UART_QUEUE {
                match midi.read() {
                    Ok(byte) => synth.midi(byte),
                    Err(nb::Error::Other(_)) => synth.midi_error(),
                    Err(nb::Error::WouldBlock) => break,
                }
            }
            let (mut left, mut right) = ([0.0; BLOCK_LENGTH], [0.0; BLOCK_LENGTH]);
            synth.render(&mut left, &mut right);
            frames.iter_mut().zip(left.into_iter().zip(right)).for_each(|(frame, samples)| *frame = samples);
        });
        // If the next block is due already, the DMA's flag makes it pend again at once.
        NVIC::unpend(Interrupt::DMA1_STR1);
        led.set_state((!synth.instrument().is_silent()).into());
    }
}

/// Halting would leave the DMA to buzz on the last block for ever.
#[panic_handler]
fn panic(_: &PanicInfo<'_>) -> ! {
    SCB::sys_reset()
}

#[allow(unsafe_code, reason = "cortex-m-rt requires it of this handler")]
#[exception]
unsafe fn HardFault(_: &ExceptionFrame) -> ! {
    SCB::sys_reset()
}
