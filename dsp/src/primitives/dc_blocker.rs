//! A DC blocker, which removes the offset that asymmetric distortion or modulation leaves.

use super::{CONTROL_BLOCK, ControlPass, SampleRange, Timing, VoiceBlock, indices};
use crate::simd::{Float, Isa, Lanes, Width};

const CORNER_HERTZ: f32 = 5.0;

/// A one-pole high-pass filter below the audible range, for each voice of a group.
#[derive(Clone, Copy, Default)]
pub(crate) struct DcBlocker<W: Width> {
    /// The running estimate of the DC offset.
    offset: Lanes<W>,
    coefficient: f32,
}

impl<W: Width> DcBlocker<W> {
    /// Cleans the state, and sets the coefficient for the current voice rate.
    #[inline(always)]
    pub fn control<I: Isa<Width = W>>(&mut self, isa: I, pass: &ControlPass<W>, timing: &Timing) {
        pass.clean_state(isa, &mut self.offset);
        self.coefficient = core::f32::consts::TAU * CORNER_HERTZ * timing.voice_period;
    }

    #[inline(always)]
    pub fn process_sample<I: Isa<Width = W>>(&mut self, isa: I, input: I::F) -> I::F {
        let output = input - isa.load(&self.offset);
        (isa.load(&self.offset) + output * self.coefficient).store(&mut self.offset);
        output
    }

    /// Filters part of a block in place.
    #[inline(always)]
    pub fn process<I: Isa<Width = W>>(&mut self, isa: I, samples: &SampleRange, block: &mut VoiceBlock<W>) {
        // The compiler can keep a local copy in registers.
        let mut blocker = *self;
        for n in indices(samples) {
            blocker.process_sample(isa, isa.load(&block[n])).store(&mut block[n]);
        }
        *self = blocker;
        if samples.end == CONTROL_BLOCK {
            isa.load(&self.offset).sanitize_and_flush().store(&mut self.offset);
        }
    }

    /// Filters two channels in one loop. Each sample waits for the one before it, so with SIMD the second
    /// channel takes no extra time.
    #[inline(always)]
    pub fn process_pair<I: Isa<Width = W>>(
        pair: &mut [Self; 2],
        isa: I,
        samples: &SampleRange,
        [first, second]: [&mut VoiceBlock<W>; 2],
    ) {
        if W::LANES == 1 {
            for (blocker, block) in pair.iter_mut().zip([first, second]) {
                blocker.process(isa, samples, block);
            }
            return;
        }
        let mut blockers = *pair;
        for n in indices(samples) {
            blockers[0].process_sample(isa, isa.load(&first[n])).store(&mut first[n]);
            blockers[1].process_sample(isa, isa.load(&second[n])).store(&mut second[n]);
        }
        *pair = blockers;
        if samples.end == CONTROL_BLOCK {
            for blocker in pair {
                isa.load(&blocker.offset).sanitize_and_flush().store(&mut blocker.offset);
            }
        }
    }
}
