//! The trapezoidal (TPT, or zero-delay feedback) state-variable filter, after Andrew Simper's papers for
//! Cytomic.
//!
//! It comes in two forms that have the same response but round differently. [`svf_process`] is generic over
//! SIMD vectors, and serves the voices. [`IncrementalSvf`] is stereo and serves the effects, whose corners go
//! as low as 5 Hz.

use super::StereoBlock;
use crate::simd::Float;

/// Runs one sample through the two integrators, and returns the band-pass and low-pass outputs.
///
/// Each output is the mean of an integrator's old and new state. Computing them that way keeps them out of
/// the dependency chain from one sample to the next.
#[inline(always)]
pub(crate) fn svf_process<F: Float>(state: &mut [F; 2], [a1, a2, a3]: [F; 3], input: F) -> [F; 2] {
    let [band, low] = *state;
    let error = input - state[1];
    *state = [a1 * band + a2 * error, (low + a2 * band) + a3 * error];
    [(band + state[0]) * 0.5, (low + state[1]) * 0.5]
}

/// The coefficients for [`svf_process`]. `g` is the prewarped cutoff `tan(π × cutoff / rate)`, and `k` is the
/// damping `1 / Q`.
#[inline(always)]
pub(crate) fn svf_coefficients<F: Float>(g: F, k: F) -> [F; 3] {
    let scale = g.splat(2.0) / (g * (g + k) + 1.0);
    [scale - 1.0, g * scale, g * scale * g]
}

/// The coefficients of a state-variable filter that computes how far each integrator moves in a sample. Small
/// increments keep their precision at low corners, and neither integrator's update waits for the other's.
pub struct IncrementalSvf {
    /// The fraction of the band-pass state that is lost in each sample.
    leak: f32,
    /// The gain through one integrator.
    first_order: f32,
    /// The gain through both integrators.
    second_order: f32,
    /// The output's weights for the input, the band-pass and the low-pass.
    mix: [f32; 3],
}

impl IncrementalSvf {
    /// Takes the prewarped corner, the damping and the three output weights.
    #[inline(always)]
    pub fn new([corner, damping, input, band, low]: [f32; 5]) -> Self {
        let first_order = 2.0 * corner / (1.0 + corner * (corner + damping));
        // The weights are halved because an integrator's output is the mean of its old and new state.
        Self {
            leak: first_order * (corner + damping),
            first_order,
            second_order: first_order * corner,
            mix: [input, 0.5 * band, 0.5 * low],
        }
    }

    /// Filters sample `at` of both channels in place. The state is the band-pass and low-pass integrators of
    /// each channel.
    #[inline(always)]
    pub fn process(&self, [bands, lows]: &mut [[f32; 2]; 2], audio: &mut StereoBlock, at: usize) {
        for channel in 0..2 {
            let input = audio[channel][at];
            let band = bands[channel];
            let low = lows[channel];
            bands[channel] = (band - self.leak * band) + self.first_order * (input - low);
            lows[channel] = (low + self.first_order * band) + self.second_order * (input - low);
            audio[channel][at] = self.mix[0] * input
                + self.mix[1] * (band + bands[channel])
                + self.mix[2] * (low + lows[channel]);
        }
    }
}
