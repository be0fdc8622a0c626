//! Resampling by a factor of two, with polyphase IIR half-band filters.
//!
//! Each filter is the sum of two chains of all-pass sections. It adds no latency beyond a few samples of
//! group delay. Frequencies below are fractions of the lower sample rate.

use crate::simd::Float;

/// The coefficients of an elliptic filter for the stage next to the host's rate: flat up to 0.455, and 128 dB
/// down from 0.545.
pub(crate) const STEEP: [f32; 10] = [
    0.025_153_39,
    0.095_938_01,
    0.200_161_19,
    0.322_484_05,
    0.448_925_07,
    0.569_665,
    0.679_792_6,
    0.778_690_75,
    0.868_99,
    0.955_758,
];
/// The coefficients of a cheaper filter for the stages at higher rates: flat up to 0.23, and 124 dB down from
/// 0.77.
pub(crate) const GENTLE: [f32; 4] = [0.040_341_22, 0.163_791_93, 0.382_821_6, 0.738_750_1];

/// The two polyphase branches: chains of first-order all-passes, one with the even coefficients and one with
/// the odd.
#[derive(Clone, Copy)]
struct AllpassPair<const N: usize> {
    /// The previous input of each branch.
    inputs: [f32; 2],
    /// The previous output of each section.
    outputs: [f32; N],
}

impl<const N: usize> Default for AllpassPair<N> {
    fn default() -> Self {
        Self { inputs: [0.0; 2], outputs: [0.0; N] }
    }
}

impl<const N: usize> AllpassPair<N> {
    /// Runs one sample through each branch.
    #[inline(always)]
    fn process(&mut self, coefficients: &[f32; N], mut pair: [f32; 2]) -> [f32; 2] {
        let mut before = core::mem::replace(&mut self.inputs, pair);
        for (index, (output, coefficient)) in self.outputs.iter_mut().zip(coefficients).enumerate() {
            let chain = index % 2;
            pair[chain] = (pair[chain] - *output) * coefficient + before[chain];
            before[chain] = core::mem::replace(output, pair[chain]);
        }
        pair
    }

    fn flush(&mut self) -> bool {
        let mut silent = true;
        for state in self.inputs.iter_mut().chain(&mut self.outputs) {
            *state = state.sanitize_and_flush();
            silent &= *state == 0.0;
        }
        silent
    }
}

/// Halves the sample rate of one channel, using [`STEEP`] or [`GENTLE`].
#[derive(Clone, Copy, Default)]
pub(crate) struct Decimator<const N: usize>(AllpassPair<N>);

impl<const N: usize> Decimator<N> {
    /// Turns two consecutive samples into one.
    #[inline(always)]
    pub fn process(&mut self, coefficients: &[f32; N], [early, late]: [f32; 2]) -> f32 {
        let [even, odd] = self.0.process(coefficients, [late, early]);
        0.5 * (even + odd)
    }

    /// Zeroes any state that has decayed or blown up, and returns whether all of it is now zero. Call it once
    /// a control block.
    pub fn flush(&mut self) -> bool {
        self.0.flush()
    }
}

/// Doubles the sample rate of one channel, using [`STEEP`] or [`GENTLE`].
#[derive(Clone, Copy, Default)]
pub(crate) struct Interpolator<const N: usize>(AllpassPair<N>);

impl<const N: usize> Interpolator<N> {
    /// Turns one sample into two consecutive ones.
    #[inline(always)]
    pub fn process(&mut self, coefficients: &[f32; N], sample: f32) -> [f32; 2] {
        self.0.process(coefficients, [sample; 2])
    }

    /// See [`Decimator::flush`].
    pub fn flush(&mut self) -> bool {
        self.0.flush()
    }
}

/// Two [`Decimator`]s, for left and right, with the same arithmetic. Each has two all-pass chains, and the four are
/// kept side by side so that the compiler can make one SIMD operation of them. `SECTIONS` is half the number of
/// coefficients.
#[derive(Clone, Copy)]
pub(crate) struct StereoDecimator<const SECTIONS: usize> {
    /// The previous input of the chains, and the previous output of each section.
    inputs: [f32; 4],
    outputs: [[f32; 4]; SECTIONS],
}

impl<const SECTIONS: usize> Default for StereoDecimator<SECTIONS> {
    fn default() -> Self {
        Self { inputs: [0.0; 4], outputs: [[0.0; 4]; SECTIONS] }
    }
}

impl<const SECTIONS: usize> StereoDecimator<SECTIONS> {
    /// Makes one sample of each channel from two, the earlier first.
    #[inline(always)]
    pub fn process(&mut self, coefficients: &[f32], left: [f32; 2], right: [f32; 2]) -> [f32; 2] {
        let mut signal = [left[0], left[1], right[0], right[1]];
        let mut before = core::mem::replace(&mut self.inputs, signal);
        for (output, &[even, odd]) in self.outputs.iter_mut().zip(coefficients.as_chunks::<2>().0) {
            // The earlier sample of each pair goes through the chain of the odd coefficients.
            let coefficients = [odd, even, odd, even];
            signal = core::array::from_fn(|chain| {
                (signal[chain] - output[chain]) * coefficients[chain] + before[chain]
            });
            before = core::mem::replace(output, signal);
        }
        [0.5 * (signal[0] + signal[1]), 0.5 * (signal[2] + signal[3])]
    }

    /// See [`Decimator::flush`].
    pub fn flush(&mut self) -> bool {
        let mut is_silent = true;
        for state in self.inputs.iter_mut().chain(self.outputs.as_flattened_mut()) {
            *state = state.sanitize_and_flush();
            is_silent &= *state == 0.0;
        }
        is_silent
    }
}

#[cfg(test)]
mod tests {
    use core::f64::consts::TAU;

    use super::*;

    /// The level of a sine after decimation, in dB. Its frequency is in cycles per sample of the lower rate.
    fn level<const N: usize>(coefficients: &[f32; N], frequency: f64) -> f64 {
        let mut decimator = Decimator::default();
        let sine = |time: f64| (TAU * frequency * time).sin() as f32;
        let output = (0..3_000)
            .map(f64::from)
            .map(|time| decimator.process(coefficients, [sine(time), sine(time + 0.5)]));
        let power: f64 =
            output.enumerate().map(|(n, y)| if n < 1_000 { 0.0 } else { f64::from(y * y) }).sum();
        10.0 * (power / 1_000.0).log10()
    }

    #[test]
    fn the_band_is_kept_and_what_would_fold_into_it_is_not() {
        assert!(level(&STEEP, 0.45).abs() < 0.001 && level(&GENTLE, 0.22).abs() < 0.001);
        for above in [0.0, 0.03, 0.11, 0.2] {
            assert!(level(&STEEP, 0.55 + above) < -115.0 && level(&GENTLE, 0.775 + above) < -115.0);
        }
    }

    #[test]
    fn up_and_down_again_keeps_an_impulses_energy_and_ends_in_zeros() {
        let mut up = Interpolator::default();
        let mut down = Decimator::default();
        let impulse = (0..1_000).map(|n| if n == 0 { 1.0 } else { 0.0 });
        let energy: f32 = impulse.map(|x| down.process(&STEEP, up.process(&STEEP, x)).powi(2)).sum();
        assert!((energy - 1.0).abs() < 1e-4, "{energy}");
        assert!(up.flush() && down.flush());
    }
}
