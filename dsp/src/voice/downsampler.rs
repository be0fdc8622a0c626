//! Decimates the oversampled mix of the voices to the host's rate, with a cascade of polyphase half-band
//! filters.

use crate::primitives::{CONTROL_BLOCK, GENTLE, Row, STEEP, SampleRange, StereoDecimator};
use crate::simd::Float;
use crate::simd::math::smoothstep;

/// The number of the host's control blocks over which a newly started stage fades in.
const FADE_BLOCKS: u8 = 8;

/// One stereo stage that halves the rate, with `N` sections in each all-pass chain.
#[derive(Clone, Copy, Default)]
struct Stage<const N: usize> {
    decimator: StereoDecimator<N>,
    /// The blocks left in its fade-in. The filter delays the signal slightly, so switching it in under
    /// sounding notes would click. The output therefore crossfades from every other input sample, which is
    /// what played before the rate rose.
    fade_blocks_left: u8,
}

impl<const N: usize> Stage<N> {
    /// Decimates `samples` of both rows in place. `fade_start` is the fraction of the host's control block
    /// that has passed at sample 0, and `fade_step` the fraction that each sample adds.
    #[inline(always)]
    fn halve(
        &mut self,
        coefficients: &[f32],
        bus: &mut [Row; 2],
        samples: &SampleRange,
        fade_start: f32,
        fade_step: f32,
    ) {
        // The compiler can keep a local copy in registers.
        let mut decimator = self.decimator;
        let [Row(left), Row(right)] = bus;
        for pair in samples.start / 2..samples.end.min(CONTROL_BLOCK) / 2 {
            let early = [left[2 * pair], right[2 * pair]];
            let mut output = decimator.process(
                coefficients,
                [early[0], left[2 * pair + 1]],
                [early[1], right[2 * pair + 1]],
            );
            if self.fade_blocks_left > 0 {
                core::hint::cold_path();
                let blocks_left =
                    f32::from(self.fade_blocks_left) - fade_start - fade_step * (2 * pair) as f32;
                let unfiltered_weight = smoothstep(blocks_left / f32::from(FADE_BLOCKS));
                output = [0, 1].map(|channel| output[channel].lerp(early[channel], unfiltered_weight));
            }
            left[pair] = output[0];
            right[pair] = output[1];
        }
        self.decimator = decimator;
    }

    fn flush(&mut self) -> bool {
        self.fade_blocks_left = self.fade_blocks_left.saturating_sub(1);
        self.decimator.flush()
    }
}

/// Up to three stages, for oversampling by 2, 4 or 8.
#[derive(Clone, Copy, Default)]
pub(crate) struct Downsampler {
    /// The stage from twice the host's rate down to the host's rate.
    last: Stage<{ STEEP.len() / 2 }>,
    /// The stages from 4 to 2 times the host's rate, and from 8 to 4 times.
    earlier: [Stage<{ GENTLE.len() / 2 }>; 2],
}

impl Downsampler {
    /// Fades in the stages that are added when the oversampling factor rises under sounding voices.
    pub fn fade_in_stages(&mut self, from: usize, to: usize) {
        let fadings = [&mut self.last.fade_blocks_left]
            .into_iter()
            .chain(self.earlier.iter_mut().map(|stage| &mut stage.fade_blocks_left));
        for (fading, factor) in fadings.zip([2, 4, 8]) {
            if from < factor && factor <= to {
                *fading = FADE_BLOCKS;
            }
        }
    }

    /// Advances the fades and flushes decayed state. Call it once for each of the host's control blocks.
    /// Returns whether all the filters are silent.
    pub fn flush(&mut self) -> bool {
        self.last.flush() & self.earlier[0].flush() & self.earlier[1].flush()
    }

    /// Decimates `samples` of the bus in place, leaving the result at indices `samples / factor`. `sub_block`
    /// counts the voices' control blocks within the host's.
    #[inline(always)]
    pub fn process(&mut self, factor: usize, sub_block: usize, bus: &mut [Row; 2], samples: &SampleRange) {
        // Each stage is identified by its input rate, as a multiple of the host's.
        let range_at = |rate: usize| samples.start / (factor / rate)..samples.end / (factor / rate);
        let fade_step = |rate: usize| 1.0 / (CONTROL_BLOCK * rate) as f32;
        let fade_start = sub_block as f32 / factor as f32;
        for (stage, rate) in self.earlier.iter_mut().zip([4, 8]).rev() {
            if rate <= factor {
                stage.halve(&GENTLE, bus, &range_at(rate), fade_start, fade_step(rate));
            }
        }
        if factor > 1 {
            self.last.halve(&STEEP, bus, &range_at(2), fade_start, fade_step(2));
        }
    }
}
