//! Halves and doubles sample rates with polyphase all-pass half-band filters, which add no
//! latency beyond a few samples of group delay.

use crate::lanes::Float;

/// Elliptic. At the lower rate: flat to 0.455 of it, and 128 dB down from 0.545.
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
/// For the stages further from the host's rate: flat to 0.23, and 124 dB down from 0.77.
pub(crate) const GENTLE: [f32; 4] = [0.040_341_22, 0.163_791_93, 0.382_821_6, 0.738_750_1];

/// Two chains of first-order all-passes, which take the even and the odd coefficients.
#[derive(Clone, Copy)]
struct Chains<const N: usize> {
    inputs: [f32; 2],
    outputs: [f32; N],
}

impl<const N: usize> Default for Chains<N> {
    fn default() -> Self {
        Self { inputs: [0.0; 2], outputs: [0.0; N] }
    }
}

impl<const N: usize> Chains<N> {
    #[inline(always)]
    fn tick(&mut self, coefficients: &[f32; N], mut pair: [f32; 2]) -> [f32; 2] {
        let mut before = core::mem::replace(&mut self.inputs, pair);
        for (index, (output, coefficient)) in self.outputs.iter_mut().zip(coefficients).enumerate() {
            let chain = index % 2;
            pair[chain] = (pair[chain] - *output) * coefficient + before[chain];
            before[chain] = core::mem::replace(output, pair[chain]);
        }
        pair
    }

    fn settle(&mut self) -> bool {
        let mut silent = true;
        for state in self.inputs.iter_mut().chain(&mut self.outputs) {
            *state = state.settled();
            silent &= *state == 0.0;
        }
        silent
    }
}

/// Halves the rate of one channel, with [`STEEP`] or [`GENTLE`].
#[derive(Clone, Copy, Default)]
pub(crate) struct Decimator<const N: usize>(Chains<N>);

impl<const N: usize> Decimator<N> {
    /// One sample from two, the earlier first.
    #[inline(always)]
    pub fn tick(&mut self, coefficients: &[f32; N], [early, late]: [f32; 2]) -> f32 {
        let [even, odd] = self.0.tick(coefficients, [late, early]);
        0.5 * (even + odd)
    }

    /// Call once a step: zeroes what has died away or blown up, and says whether nothing is left.
    pub fn settle(&mut self) -> bool {
        self.0.settle()
    }
}

/// Doubles the rate of one channel, with [`STEEP`] or [`GENTLE`].
#[derive(Clone, Copy, Default)]
pub(crate) struct Interpolator<const N: usize>(Chains<N>);

impl<const N: usize> Interpolator<N> {
    /// Two samples from one, the earlier first.
    #[inline(always)]
    pub fn tick(&mut self, coefficients: &[f32; N], sample: f32) -> [f32; 2] {
        self.0.tick(coefficients, [sample; 2])
    }

    /// See [`Decimator::settle`].
    pub fn settle(&mut self) -> bool {
        self.0.settle()
    }
}

#[cfg(test)]
mod tests {
    use core::f64::consts::TAU;

    use super::*;

    /// The level in dB that a sine, in cycles per sample of the lower rate, keeps when decimated.
    fn level<const N: usize>(coefficients: &[f32; N], frequency: f64) -> f64 {
        let mut decimator = Decimator::default();
        let sine = |time: f64| (TAU * frequency * time).sin() as f32;
        let output = (0..3_000)
            .map(f64::from)
            .map(|time| decimator.tick(coefficients, [sine(time), sine(time + 0.5)]));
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
        let (mut up, mut down) = (Interpolator::default(), Decimator::default());
        let impulse = (0..1_000).map(|n| if n == 0 { 1.0 } else { 0.0 });
        let energy: f32 = impulse.map(|x| down.tick(&STEEP, up.tick(&STEEP, x)).powi(2)).sum();
        assert!((energy - 1.0).abs() < 1e-4, "{energy}");
        assert!(up.settle() && down.settle());
    }
}
