//! The emulated board's UART, and the measurement of instruction counts and stack use.

#![allow(unsafe_code, reason = "registers and the stack are reached by address")]

use core::arch::asm;

use cortex_m::peripheral::SYST;
use cortex_m::peripheral::syst::SystClkSource;
use cortex_m_rt::STACK_PAINT_VALUE;

/// UART0, an Arm CMSDK APB UART.
pub struct Uart(());

impl Uart {
    const DATA: *mut u32 = 0x4000_4000 as _;
    const STATE: *mut u32 = 0x4000_4004 as _;
    const CONTROL: *mut u32 = 0x4000_4008 as _;
    const DIVIDER: *mut u32 = 0x4000_4010 as _;
    /// The receiver's bit. In `STATE` it means that a byte is waiting, and in `CONTROL` it enables the
    /// receiver.
    const RECEIVER: u32 = 1 << 1;

    pub fn open() -> Self {
        // SAFETY: these are the UART's registers on this board, and nothing else uses them.
        unsafe {
            Self::DIVIDER.write_volatile(25_000_000 / 31_250);
            Self::CONTROL.write_volatile(Self::RECEIVER);
        }
        Self(())
    }

    /// Waits for a byte.
    pub fn read(&mut self) -> u8 {
        // SAFETY: as in `open`.
        unsafe {
            while Self::STATE.read_volatile() & Self::RECEIVER == 0 {}
            Self::DATA.read_volatile() as u8
        }
    }
}

/// Counts SysTick ticks. Under QEMU's `-icount`, they are proportional to the instructions that are executed.
pub struct Stopwatch(SYST);

impl Stopwatch {
    const MAX_COUNT: u32 = (1 << 24) - 1;

    pub fn take() -> Option<Self> {
        let mut timer = cortex_m::Peripherals::take()?.SYST;
        timer.set_clock_source(SystClkSource::Core);
        timer.set_reload(Self::MAX_COUNT);
        timer.enable_counter();
        Some(Self(timer))
    }

    /// The ticks that `work` takes, rounded up.
    pub fn time(&mut self, work: impl FnOnce()) -> u32 {
        self.0.clear_current();
        cortex_m::asm::isb();
        work();
        cortex_m::asm::isb();
        (SYST::get_current().wrapping_neg() & Self::MAX_COUNT) + 1
    }
}

/// Runs a loop of exactly two instructions `iterations` times, to calibrate the stopwatch.
pub fn spin(iterations: u32) {
    // SAFETY: the loop touches only its own register and the flags.
    unsafe { asm!("2: subs {0}, #1", "bne 2b", inout(reg) iterations => _, options(nomem, nostack)) }
}

/// The most stack that has been used, in bytes. The stack is filled with a pattern at reset, and this finds
/// the deepest word that was overwritten.
pub fn stack_peak() -> u32 {
    unsafe extern "C" {
        static _stack_start: u32;
        static _stack_end: u32;
    }
    let top = &raw const _stack_start;
    let mut word = &raw const _stack_end;
    // SAFETY: the linker script puts RAM between the two symbols.
    while word < top && unsafe { word.read_volatile() } == STACK_PAINT_VALUE {
        word = word.wrapping_add(1);
    }
    (top.addr() - word.addr()) as u32
}
