//! The voices' sample rate, and the constants that follow from it.

use super::CONTROL_BLOCK;

/// The host's rate, the voice rate, and values derived from them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Timing {
    /// The host's sample rate, in hertz.
    pub sample_rate: f32,
    /// The oversampling factor: a power of two.
    pub oversampling: usize,
    /// The voice rate, in hertz.
    pub voice_rate: f32,
    /// The length of one sample at the voice rate, in seconds.
    pub voice_period: f32,
    /// The highest partial that oscillators play. It may be above Nyquist, as long as its alias lands above
    /// 20 kHz.
    pub max_partial_hertz: f32,
    /// The [coefficient](Self::smoothing_coefficient) of the 3 ms smoothing that hides the steps of MIDI
    /// controllers and the jumps of LFOs.
    pub controller_smoothing: f32,
    /// The length of the crossfade that anti-aliases a hard sync's reset, in samples.
    pub sync_fade_samples: f32,
}

impl Timing {
    pub fn new(sample_rate: f32, oversampling: usize) -> Self {
        let voice_rate = sample_rate * oversampling as f32;
        let max_partial_hertz = (sample_rate - 20_300.0).max(sample_rate / 2.0).min(27_000.0);
        let timing = Self {
            sample_rate,
            oversampling,
            voice_rate,
            voice_period: 1.0 / voice_rate,
            max_partial_hertz,
            controller_smoothing: 0.0,
            sync_fade_samples: (42e-6 * voice_rate).max(2.0),
        };
        Self { controller_smoothing: timing.smoothing_coefficient(0.003), ..timing }
    }

    /// The length of a control block, in seconds.
    pub fn block_seconds(&self) -> f32 {
        self.voice_period * CONTROL_BLOCK as f32
    }

    /// The coefficient of a one-pole smoother with this time constant, when it runs once a control block.
    pub fn smoothing_coefficient(&self, seconds: f32) -> f32 {
        self.block_seconds() / (self.block_seconds() + seconds)
    }
}
