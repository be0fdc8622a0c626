//! Chooses a table's levels and their sizes.
//!
//! `peaks` is each harmonic's greatest amplitude in any frame, relative to the loudest.

use std::vec::Vec;

use super::Interpolation;
use crate::assets::Level;

const BITS: core::ops::RangeInclusive<u8> = 5..=12;
/// A table that would be bigger than this trades interpolation noise for memory.
const MAX_COEFFICIENTS: usize = 9_000_000;
const FEW_FRAMES: usize = 16;
/// With those, a level grows to these bits while its image is louder than this.
const LAVISH: [(u8, f32); 2] = [(10, 1e-8), (13, BEST.image)];
const THIRD_OCTAVE: f32 = 1.26;
const HALF_OCTAVE: f32 = core::f32::consts::SQRT_2;
const OCTAVE: f32 = 2.0;

#[derive(Clone, Copy)]
struct Plan {
    harmonics: usize,
    /// From one level's harmonics to the next's.
    ratio: f32,
    /// The loudest interpolation image allowed, relative to the table's loudest harmonic.
    image: f32,
}

/// Images at -124 dB.
const BEST: Plan = Plan { harmonics: usize::MAX, ratio: THIRD_OCTAVE, image: 6e-7 };

/// What a table of limited size settles for, from the most to the least.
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

/// The coefficients that the levels take.
pub(super) fn total(levels: &[Level], frames: usize) -> usize {
    levels.iter().map(|level| frames * level.stride()).sum()
}

/// Every harmonic, in levels a third of an octave apart.
pub(super) fn full(peaks: &[f32], frames: usize) -> Vec<Level> {
    let mut plan = BEST;
    while total(&plan.levels(peaks, Interpolation::Cubic), frames) > MAX_COEFFICIENTS && plan.image < 1e-3 {
        plan.image *= 1.5;
    }
    let mut levels = plan.levels(peaks, Interpolation::Cubic);
    // Few frames leave room for bigger levels. High notes' can be as clean as a float allows.
    for level in levels.iter_mut().filter(|_| frames <= FEW_FRAMES) {
        for (bits, allowed) in LAVISH {
            while level.bits < bits && image(peaks, *level, Interpolation::Cubic) > allowed {
                level.bits += 1;
            }
        }
    }
    placed(levels, frames)
}

/// The best levels that fit in `room` coefficients, or else the least room that any would take.
pub(super) fn within(
    peaks: &[f32],
    frames: usize,
    room: usize,
    reading: Interpolation,
) -> Result<Vec<Level>, usize> {
    let unlimited = full(peaks, frames);
    if reading == Interpolation::Cubic && total(&unlimited, frames) <= room {
        return Ok(unlimited);
    }
    let plans = if reading == Interpolation::Cubic { CUBIC_PLANS } else { LINEAR_PLANS };
    let layouts = plans.map(|plan| plan.levels(peaks, reading));
    let least = layouts.iter().map(|levels| total(levels, frames)).min().unwrap_or_default();
    let mut levels = layouts.into_iter().find(|levels| total(levels, frames) <= room).ok_or(least)?;
    // What is left goes where it removes the most for its size. That is to the high notes first,
    // where an image has no harmonic near it to hide behind.
    loop {
        let spare = room - total(&levels, frames);
        let worth = |level: &Level| image(peaks, *level, reading) / (1 << level.bits) as f32;
        let can_grow = |level: &&mut Level| {
            level.bits < *BITS.end()
                && frames << level.bits <= spare
                && image(peaks, **level, reading) > BEST.image
        };
        match levels.iter_mut().filter(can_grow).max_by(|a, b| worth(a).total_cmp(&worth(b))) {
            Some(level) => level.bits += 1,
            None => return Ok(placed(levels, frames)),
        }
    }
}

impl Plan {
    /// Gives each level the fewest coefficients that keep its images down.
    fn levels(self, peaks: &[f32], reading: Interpolation) -> Vec<Level> {
        let (mut levels, mut harmonics) = (Vec::new(), peaks.len().min(self.harmonics));
        while harmonics > 0 {
            let level = |bits| Level { harmonics: harmonics as u16, bits, offset: 0 };
            let is_clean = |level: &Level| {
                1 << level.bits > 2 * harmonics && image(peaks, *level, reading) <= self.image
            };
            levels.push(BITS.map(level).find(is_clean).unwrap_or(level(*BITS.end())));
            harmonics = ((harmonics as f32 / self.ratio).round() as usize).min(harmonics - 1);
        }
        levels
    }
}

/// A spline of order `k` leaves harmonic `h` of an `n`-point table an image `(h / (n - h))^k` as loud.
fn image(peaks: &[f32], level: Level, reading: Interpolation) -> f32 {
    let size = (1 << level.bits) as f32;
    let of_harmonic = |(peak, number): (&f32, u16)| {
        peak * (f32::from(number) / (size - f32::from(number))).powi(reading.order())
    };
    let loudest = peaks.iter().zip(1..=level.harmonics).map(of_harmonic).fold(0.0, f32::max);
    match reading {
        Interpolation::Cubic => loudest,
        // Lines' images are loud enough to be heard, and sooner among a high note's few harmonics.
        Interpolation::Linear => loudest * (256.0 / f32::from(level.harmonics)).sqrt(),
    }
}

/// Lays the levels end to end.
fn placed(mut levels: Vec<Level>, frames: usize) -> Vec<Level> {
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
