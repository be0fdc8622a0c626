//! Chooses a wavetable's mip levels: how many harmonics each keeps, and how many coefficients it gets.
//!
//! Interpolating a table creates images of its harmonics, which are heard as aliasing. A bigger level has
//! quieter images, so these functions trade memory for quality. Throughout, `peaks` holds each harmonic's
//! largest amplitude in any frame, relative to the loudest harmonic.

use std::vec::Vec;

use super::Interpolation;
use crate::assets::Level;

/// The range of a level's frame size, as a power of two.
const BITS: core::ops::RangeInclusive<u8> = 5..=12;
/// A table that would be bigger than this accepts louder images instead.
const MAX_COEFFICIENTS: usize = 9_000_000;
/// A table with at most this many frames is small enough to get bigger levels.
const FEW_FRAMES: usize = 16;
/// For such a table, pairs of a size in bits and an image level. A level grows up to that size while its
/// images are louder than that.
const SMALL_TABLE_TARGETS: [(u8, f32); 2] = [(10, 1e-8), (13, BEST.image)];
const THIRD_OCTAVE: f32 = 1.26;
const HALF_OCTAVE: f32 = core::f32::consts::SQRT_2;
const OCTAVE: f32 = 2.0;

/// A quality target for a whole table.
#[derive(Clone, Copy)]
struct Plan {
    /// The most harmonics to keep.
    harmonics: usize,
    /// The ratio between the harmonic counts of neighbouring levels.
    ratio: f32,
    /// The loudest interpolation image allowed, relative to the table's loudest harmonic.
    image: f32,
}

/// The highest quality, with images at -124 dB.
const BEST: Plan = Plan { harmonics: usize::MAX, ratio: THIRD_OCTAVE, image: 6e-7 };

/// The plans to try for a table of limited size, from the best to the smallest.
const CUBIC_PLANS: [Plan; 10] = [
    BEST,
    Plan { harmonics: 1024, ratio: THIRD_OCTAVE, image: 1e-5 },
    Plan { harmonics: 512, ratio: THIRD_OCTAVE, image: 2e-5 },
    Plan { harmonics: 512, ratio: HALF_OCTAVE, image: 3e-5 },
    Plan { harmonics: 362, ratio: HALF_OCTAVE, image: 5e-5 },
    Plan { harmonics: 256, ratio: HALF_OCTAVE, image: 1e-4 },
    Plan { harmonics: 256, ratio: OCTAVE, image: 2e-4 },
    Plan { harmonics: 128, ratio: OCTAVE, image: 2e-4 },
    Plan { harmonics: 64, ratio: OCTAVE, image: 5e-4 },
    Plan { harmonics: 32, ratio: OCTAVE, image: 1e-3 },
];
/// The same for linear interpolation.
const LINEAR_PLANS: [Plan; 10] = [
    Plan { harmonics: 1024, ratio: THIRD_OCTAVE, image: 1e-5 },
    Plan { harmonics: 512, ratio: HALF_OCTAVE, image: 4e-5 },
    Plan { harmonics: 362, ratio: HALF_OCTAVE, image: 1.5e-4 },
    Plan { harmonics: 256, ratio: OCTAVE, image: 1.5e-4 },
    Plan { harmonics: 256, ratio: OCTAVE, image: 3e-4 },
    Plan { harmonics: 128, ratio: OCTAVE, image: 7e-4 },
    Plan { harmonics: 128, ratio: OCTAVE, image: 1.4e-3 },
    Plan { harmonics: 64, ratio: OCTAVE, image: 2e-3 },
    Plan { harmonics: 64, ratio: OCTAVE, image: 4e-3 },
    Plan { harmonics: 32, ratio: OCTAVE, image: 8e-3 },
];

/// The number of coefficients in all the levels.
pub(super) fn total(levels: &[Level], frames: usize) -> usize {
    levels.iter().map(|level| frames * level.stride()).sum()
}

/// The layout without a size limit: every harmonic, in levels a third of an octave apart.
pub(super) fn full(peaks: &[f32], frames: usize) -> Vec<Level> {
    let mut plan = BEST;
    while total(&plan.levels(peaks, Interpolation::Cubic), frames) > MAX_COEFFICIENTS && plan.image < 1e-3 {
        plan.image *= 1.5;
    }
    let mut levels = plan.levels(peaks, Interpolation::Cubic);
    // With few frames there is room for bigger levels, which makes high notes as clean as a float allows.
    if frames <= FEW_FRAMES {
        for level in &mut levels {
            for (bits, allowed) in SMALL_TABLE_TARGETS {
                while level.bits < bits && loudest_image(peaks, *level, Interpolation::Cubic) > allowed {
                    level.bits += 1;
                }
            }
        }
    }
    assign_offsets(levels, frames)
}

/// The best layout that fits in `budget` coefficients. If none does, the error is the size of the smallest.
pub(super) fn fit_into(
    peaks: &[f32],
    frames: usize,
    budget: usize,
    interpolation: Interpolation,
) -> Result<Vec<Level>, usize> {
    let unlimited = full(peaks, frames);
    if interpolation == Interpolation::Cubic && total(&unlimited, frames) <= budget {
        return Ok(unlimited);
    }
    let plans = if interpolation == Interpolation::Cubic { CUBIC_PLANS } else { LINEAR_PLANS };
    let layouts = plans.map(|plan| plan.levels(peaks, interpolation));
    let least = layouts.iter().map(|levels| total(levels, frames)).min().unwrap_or_default();
    let mut levels = layouts.into_iter().find(|levels| total(levels, frames) <= budget).ok_or(least)?;
    // Spend the rest of the budget where it removes the most image for its size. That favours the levels for
    // high notes, where no nearby harmonic masks an image.
    loop {
        let spare = budget - total(&levels, frames);
        let worth = |level: &Level| loudest_image(peaks, *level, interpolation) / (1 << level.bits) as f32;
        let can_grow = |level: &&mut Level| {
            level.bits < *BITS.end()
                && frames << level.bits <= spare
                && loudest_image(peaks, **level, interpolation) > BEST.image
        };
        match levels.iter_mut().filter(can_grow).max_by(|a, b| worth(a).total_cmp(&worth(b))) {
            Some(level) => level.bits += 1,
            None => return Ok(assign_offsets(levels, frames)),
        }
    }
}

impl Plan {
    /// Builds the levels, each with the fewest coefficients that keep its images below the limit.
    fn levels(self, peaks: &[f32], interpolation: Interpolation) -> Vec<Level> {
        let mut levels = Vec::new();
        let mut harmonics = peaks.len().min(self.harmonics);
        while harmonics > 0 {
            let level = |bits| Level { harmonics: harmonics as u16, bits, offset: 0 };
            let is_clean = |level: &Level| {
                1 << level.bits > 2 * harmonics && loudest_image(peaks, *level, interpolation) <= self.image
            };
            levels.push(BITS.map(level).find(is_clean).unwrap_or(level(*BITS.end())));
            harmonics = ((harmonics as f32 / self.ratio).round() as usize).min(harmonics - 1);
        }
        levels
    }
}

/// The amplitude of a level's loudest image. With a spline of order `k`, harmonic `h` of an `n`-point table
/// has an image `(h / (n - h))^k` times its own amplitude.
fn loudest_image(peaks: &[f32], level: Level, interpolation: Interpolation) -> f32 {
    let size = (1 << level.bits) as f32;
    let of_harmonic = |(peak, number): (&f32, u16)| {
        peak * (f32::from(number) / (size - f32::from(number))).powi(interpolation.order())
    };
    let loudest = peaks.iter().zip(1..=level.harmonics).map(of_harmonic).fold(0.0, f32::max);
    match interpolation {
        Interpolation::Cubic => loudest,
        // Linear interpolation's images are loud enough to hear, especially among the few harmonics of a high
        // note, so those levels are weighted more.
        Interpolation::Linear => loudest * (256.0 / f32::from(level.harmonics)).sqrt(),
    }
}

/// Sets the levels' offsets so that they lie end to end.
fn assign_offsets(mut levels: Vec<Level>, frames: usize) -> Vec<Level> {
    let mut offset = 0;
    for level in &mut levels {
        level.offset = offset as u32;
        offset += frames * level.stride();
    }
    levels
}

#[cfg(test)]
mod tests {
    use crate::assets::Table;
    use crate::bake::{Interpolation, Wave, Wavetable};

    #[test]
    fn a_small_table_keeps_to_its_size_and_to_its_frames() {
        let frames = Wave::Basic.frames();
        let within = |bytes| Wavetable::within(&frames, bytes, Interpolation::Cubic);
        let least = within(0).unwrap_err();
        assert_eq!(within(least - 1), Err(least));
        let mut harmonics = 0;
        for bytes in [least, 16 << 10, 32 << 10, 50_001, 256 << 10] {
            let baked = within(bytes).unwrap();
            let table = baked.view();
            assert!(size_of_val(table.coefficients()) <= bytes);
            assert!(Table::from_parts(table.coefficients(), table.levels(), frames.len()).is_some());
            assert!(table.levels()[0].harmonics >= harmonics);
            harmonics = table.levels()[0].harmonics;
        }
        assert!(within(usize::MAX) == Ok(Wavetable::new(&frames)));
    }
}
