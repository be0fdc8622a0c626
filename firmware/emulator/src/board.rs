//! The board's UART, and the means to measure time and stack.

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
    /// The receiver's bit: full in the state, enabled in the control.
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

/// SysTick, which under `-icount` follows the instructions that are run.
pub struct Stopwatch(SYST);

impl Stopwatch {
    const FULL: u32 = (1 << 24) - 1;

    pub fn take() -> Option<Self> {
        let mut timer = cortex_m::Peripherals::take()?.SYST;
        timer.set_clock_source(SystClkSource::Core);
        timer.set_reload(Self::FULL);
        timer.enable_counter();
        Some(Self(timer))
    }

    /// The ticks that `work` takes, rounded up.
    pub fn time(&mut self, work: impl FnOnce()) -> u32 {
        self.0.clear_current();
        cortex_m::asm::isb();
        work();
        cortex_m::asm::isb();
        (SYST::get_current().wrapping_neg() & Self::FULL) + 1
    }
}

/// Runs exactly two instructions for each lap.
pub fn spin(laps: u32) {
    // SAFETY: the loop touches only its own register and the flags.
    unsafe { asm!("2: subs {0}, #1", "bne 2b", inout(reg) laps => _, options(nomem, nostack)) }
}

/// How far down the stack has ever been written, since it was painted at reset.
pub fn stack_peak() -> u32 {
    unsafe extern "C" {
        static _stack_start: u32;
        static _stack_end: u32;
    }
    let (top, mut word) = (&raw const _stack_start, &raw const _stack_end);
    // SAFETY: the linker script puts RAM between the two symbols.
    while word < top && unsafe { word.read_volatile() } == STACK_PAINT_VALUE {
        word = word.wrapping_add(1);
    }
    (top.addr() - word.addr()) as u32
}
