//! The transport: tempo and song position.

use super::event::Beats;
use crate::primitives::CONTROL_BLOCK;

/// 1/4096 of a beat. If the host's position is closer than this to ours, the difference is only rounding and
/// is ignored.
const TOLERANCE: u64 = 1 << 20;

/// Keeps the song position running between the host's reports of it.
pub(crate) struct Clock {
    sample_rate: f32,
    /// In beats per minute.
    pub tempo: f32,
    /// The position at the end of the host's current control block.
    pub position: Beats,
}

impl Clock {
    pub fn new(sample_rate: f32) -> Self {
        Self { sample_rate, tempo: 120.0, position: Beats(0) }
    }

    /// Sets the tempo, clamped to a usable range. NaN is ignored.
    pub fn set_tempo(&mut self, tempo: f32) {
        if !tempo.is_nan() {
            self.tempo = tempo.clamp(1.0, 1_000.0);
        }
    }

    /// The number of beats in `samples`, with 32 fractional bits.
    pub fn beats_in(&self, samples: usize) -> i64 {
        (self.tempo / 60.0 * samples as f32 / self.sample_rate * Beats::ONE as f32) as i64
    }

    /// The position at the start of the host's current control block.
    pub fn block_start(&self) -> Beats {
        Beats(self.position.0.wrapping_sub(self.beats_in(CONTROL_BLOCK)))
    }

    /// Moves on by one control block.
    pub fn advance(&mut self) {
        self.position.0 = self.position.0.wrapping_add(self.beats_in(CONTROL_BLOCK));
    }

    /// Takes the host's position, given `samples_left` before the end of the block. Returns whether the
    /// position jumped.
    pub fn locate(&mut self, position: Beats, samples_left: usize) -> bool {
        let position = position.0.wrapping_add(self.beats_in(samples_left));
        let jumped = position.abs_diff(self.position.0) > TOLERANCE;
        if jumped {
            self.position.0 = position;
        }
        jumped
    }
}
