//! Brings the mix of the voices down to the host's rate, once for all of them.

use crate::grid::{Row, STEP, Ticks};
use crate::lanes::math::ease;
use crate::oversample::{Decimator, GENTLE, STEEP};

/// The steps over which a new stage fades in.
const FADE_STEPS: u8 = 8;

#[derive(Clone, Copy, Default)]
struct Stage<const N: usize> {
    channels: [Decimator<N>; 2],
    /// The steps left of fading from every other tick, which is what played before the rate rose,
    /// to the filter's slightly later output.
    fading: u8,
}

impl<const N: usize> Stage<N> {
    /// Halves `ticks` of both rows in place. `share` is how far through the host's step tick 0 is,
    /// and how much further each tick is.
    #[inline(always)]
    fn halve(&mut self, coefficients: &[f32; N], bus: &mut [Row; 2], ticks: &Ticks, share: (f32, f32)) {
        let mut channels = self.channels;
        for pair in ticks.start / 2..ticks.end.min(STEP) / 2 {
            let plain =
                (f32::from(self.fading) - share.0 - share.1 * (2 * pair) as f32) / f32::from(FADE_STEPS);
            for (Row(row), decimator) in bus.iter_mut().zip(&mut channels) {
                let early = row[2 * pair];
                let filtered = decimator.tick(coefficients, [early, row[2 * pair + 1]]);
                row[pair] =
                    if self.fading > 0 { filtered + (early - filtered) * ease(plain) } else { filtered };
            }
        }
        self.channels = channels;
    }

    fn settle(&mut self) -> bool {
        self.fading = self.fading.saturating_sub(1);
        self.channels[0].settle() & self.channels[1].settle()
    }
}

/// Up to three halvings.
#[derive(Clone, Copy, Default)]
pub(crate) struct Downsampler {
    last: Stage<{ STEEP.len() }>,
    earlier: [Stage<{ GENTLE.len() }>; 2],
}

impl Downsampler {
    /// Starts the stages that a higher factor needs, under sounding voices.
    pub fn raise(&mut self, from: usize, to: usize) {
        let fadings =
            [&mut self.last.fading].into_iter().chain(self.earlier.iter_mut().map(|stage| &mut stage.fading));
        for (fading, factor) in fadings.zip([2, 4, 8]) {
            if from < factor && factor <= to {
                *fading = FADE_STEPS;
            }
        }
    }

    /// Call at each of the host's steps. Returns whether nothing is left ringing.
    pub fn settle(&mut self) -> bool {
        self.last.settle() & self.earlier[0].settle() & self.earlier[1].settle()
    }

    /// Leaves `ticks` of the voices' `part`th step at `ticks / factor` in the bus.
    #[inline(always)]
    pub fn process(&mut self, factor: usize, part: usize, bus: &mut [Row; 2], ticks: &Ticks) {
        let at = |rate: usize| {
            let (shrink, share) = (factor / rate, (part as f32 / factor as f32, 1.0 / (STEP * rate) as f32));
            (ticks.start / shrink..ticks.end / shrink, share)
        };
        for (stage, rate) in self.earlier.iter_mut().zip([4, 8]).rev().filter(|(_, rate)| *rate <= factor) {
            let (ticks, share) = at(rate);
            stage.halve(&GENTLE, bus, &ticks, share);
        }
        if factor > 1 {
            let (ticks, share) = at(2);
            self.last.halve(&STEEP, bus, &ticks, share);
        }
    }
}
