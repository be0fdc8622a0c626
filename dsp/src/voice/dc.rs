//! Removes the offset that an asymmetric curve or cycle leaves.

use crate::grid::{Block, Pass, Ticks, Timing, each};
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
    pub fn process<I: Isa<Width = W>>(&mut self, isa: I, ticks: &Ticks, block: &mut Block<W>) {
        let mut offset = isa.load(&self.offset);
        for tick in each(ticks) {
            let rest = isa.load(&block[tick]) - offset;
            offset += rest * self.share;
            rest.store(&mut block[tick]);
        }
        offset.store(&mut self.offset);
    }
}
