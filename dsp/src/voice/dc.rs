//! Removes the offset that an asymmetric curve or cycle leaves.

use crate::grid::{Block, Pass, STEP, Ticks, Timing, each};
use crate::lanes::{Float, Isa, Lanes, Width};

const CORNER_HERTZ: f32 = 5.0;

/// A one-pole high-pass below hearing.
#[derive(Clone, Copy, Default)]
pub(crate) struct DcBlocker<W: Width> {
    offset: Lanes<W>,
    share: f32,
}

impl<W: Width> DcBlocker<W> {
    #[inline(always)]
    pub fn control<I: Isa<Width = W>>(&mut self, isa: I, pass: &Pass<W>, timing: &Timing) {
        pass.renew(isa, &mut self.offset);
        self.share = core::f32::consts::TAU * CORNER_HERTZ * timing.tick;
    }

    #[inline(always)]
    pub fn tick<I: Isa<Width = W>>(&mut self, isa: I, input: I::F) -> I::F {
        let rest = input - isa.load(&self.offset);
        (isa.load(&self.offset) + rest * self.share).store(&mut self.offset);
        rest
    }

    #[inline(always)]
    pub fn process<I: Isa<Width = W>>(&mut self, isa: I, ticks: &Ticks, block: &mut Block<W>) {
        // A copy, which the compiler can keep in registers.
        let mut blocker = *self;
        for tick in each(ticks) {
            blocker.tick(isa, isa.load(&block[tick])).store(&mut block[tick]);
        }
        *self = blocker;
        if ticks.end == STEP {
            isa.load(&self.offset).settled().store(&mut self.offset);
        }
    }
}
