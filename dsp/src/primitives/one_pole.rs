//! One-pole low-pass filters: one for control values, and one for audio.

use crate::simd::Float;

/// Moves a control value one step toward `target`. It snaps to the target when very close, so that smoothing
/// ends. A coefficient of 1 jumps there at once.
#[inline(always)]
pub(crate) fn smooth_toward(value: f32, target: f32, coefficient: f32) -> f32 {
    if coefficient >= 1.0 || (target - value).abs() < 1e-5 { target } else { value.lerp(target, coefficient) }
}

/// Runs one sample through a trapezoidal (TPT) one-pole low-pass. `coefficient` is `g / (1 + g)`, where `g`
/// is the prewarped cutoff.
#[inline(always)]
pub(crate) fn one_pole_lowpass<F: Float>(state: &mut F, coefficient: F, input: F) -> F {
    let half_step = (input - *state) * coefficient;
    let output = *state + half_step;
    *state = output + half_step;
    output
}
