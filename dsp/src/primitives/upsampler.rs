//! Doubles the sample rate of one voice's audio with a linear-phase half-band FIR filter, vectorised over time.
//!
//! The all-pass filters in `halfband` need less delay, but they shift the phase of the treble. These delay every
//! frequency alike, by a whole number of samples. An oscillator can make up for that exactly by running ahead,
//! so it stays in phase with the voice's other oscillators.

use super::{CONTROL_BLOCK, Row};
use crate::simd::{Float, Isa, Width};

/// The taps of a half-band filter's odd phase, from the centre outwards. Each is used on both sides.
/// Both sets are equiripple designs.
const SHORT_TAPS: [f32; 8] = [
    0.624_689_3,
    -0.178_780_33,
    0.078_571_88,
    -0.034_577_716,
    0.013_580_717,
    -0.004_387_599_4,
    0.001_042_711,
    -0.000_140_381_89,
];
const LONG_TAPS: [f32; 16] = [
    0.635_080_75,
    -0.207_626_79,
    0.119_813_39,
    -0.080_682_16,
    0.057_956_73,
    -0.042_867_545,
    0.032_059_807,
    -0.023_974_268,
    0.017_782_757,
    -0.012_996_475,
    0.009_299_109,
    -0.006_468_124_7,
    0.004_335_185_5,
    -0.002_765_346_8,
    0.001_646_079_4,
    -0.001_154_215_4,
];

/// The past input samples that the longer filter needs.
const HISTORY: usize = 2 * LONG_TAPS.len();
/// The most input samples in one call, which make one control block of output.
const MOST_INPUT: usize = CONTROL_BLOCK / 2;

/// A choice of half-band filter.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum HalfBand {
    /// Images of its passband are 116 dB down.
    #[default]
    Short,
    /// Its passband is wider and flat within 0.005 dB, but images are only 65 dB down.
    Long,
}

impl HalfBand {
    /// The top of the passband, as a fraction of the input's sample rate.
    pub const fn passband(self) -> f32 {
        match self {
            Self::Short => 0.283,
            Self::Long => 0.4425,
        }
    }

    /// The delay, in input samples.
    pub const fn delay(self) -> usize {
        match self {
            Self::Short => SHORT_TAPS.len(),
            Self::Long => LONG_TAPS.len(),
        }
    }
}

/// One channel of one doubling.
#[derive(Clone, Copy, Default)]
pub(crate) struct Upsampler {
    history: [f32; HISTORY],
}

impl Upsampler {
    /// Replaces the first `INPUT` samples of `row` with twice as many. `INPUT` is 8 or 16.
    #[inline(always)]
    pub fn process<I: Isa, const INPUT: usize>(&mut self, isa: I, filter: HalfBand, row: &mut Row) {
        let mut input = [0.0; HISTORY + MOST_INPUT];
        input[..HISTORY].copy_from_slice(&self.history);
        input[HISTORY..][..INPUT].copy_from_slice(&row.0[..INPUT]);
        self.history.copy_from_slice(&input[INPUT..][..HISTORY]);
        match filter {
            HalfBand::Short => interpolate::<I, _, INPUT>(isa, &SHORT_TAPS, &input, row),
            HalfBand::Long => interpolate::<I, _, INPUT>(isa, &LONG_TAPS, &input, row),
        }
    }
}

/// In a half-band filter the even outputs are the delayed inputs themselves. Only the odd ones, which lie
/// halfway between two inputs, need the taps.
#[inline(always)]
fn interpolate<I: Isa, const TAPS: usize, const INPUT: usize>(
    isa: I,
    taps: &[f32; TAPS],
    input: &[f32; HISTORY + MOST_INPUT],
    output: &mut Row,
) {
    let delayed = HISTORY - TAPS;
    let mut halfway = [0.0; MOST_INPUT];
    for at in (0..INPUT).step_by(I::Width::LANES) {
        let before = delayed + at;
        let mut sum = isa.splat(0.0);
        for distance in (0..TAPS).rev() {
            let pair = isa.load(&input[before - distance..]) + isa.load(&input[before + 1 + distance..]);
            sum += pair * taps[distance];
        }
        sum.store(&mut halfway[at..]);
    }
    for index in 0..INPUT {
        output.0[2 * index] = input[delayed + index];
        output.0[2 * index + 1] = halfway[index];
    }
}

#[cfg(test)]
mod tests {
    use core::f64::consts::TAU;

    use super::*;
    use crate::simd::Scalar;

    #[test]
    fn a_sine_in_the_passband_comes_out_as_the_same_sine_delayed() {
        for (filter, decibels) in [(HalfBand::Short, -109.0), (HalfBand::Long, -58.0)] {
            for step in 1..=50 {
                let frequency = f64::from(filter.passband()) * f64::from(step) / 50.0;
                let sine = |time: f64| (TAU * frequency * time).sin();
                let mut upsampler = Upsampler::default();
                for block in 0..8 {
                    let mut row = Row(core::array::from_fn(|n| sine((16 * block + n) as f64) as f32));
                    upsampler.process::<_, 16>(Scalar::<true>, filter, &mut row);
                    for (n, &sample) in row.0[..32].iter().enumerate() {
                        let time = (32 * block + n) as f64 / 2.0 - filter.delay() as f64;
                        let error = 20.0 * (f64::from(sample) - sine(time)).abs().log10();
                        assert!(block < 2 || error < decibels, "{filter:?} at {frequency}: {error} dB");
                    }
                }
            }
        }
    }
}
