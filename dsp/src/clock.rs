//! Tempo and song position.

use crate::event::Beats;
use crate::grid::STEP;

/// A host's position that is nearer than this to ours is only rounding: 1/4096 of a beat.
const TOLERANCE: u64 = 1 << 20;

/// Counts beats between the host's reports.
pub(crate) struct Clock {
    sample_rate: f32,
    /// Beats a minute.
    pub tempo: f32,
    /// The position at the end of the host's current step.
    pub position: Beats,
}

impl Clock {
    pub fn new(sample_rate: f32) -> Self {
        Self { sample_rate, tempo: 120.0, position: Beats(0) }
    }

    /// Clamps the tempo, and ignores NaN.
    pub fn set_tempo(&mut self, tempo: f32) {
        if !tempo.is_nan() {
            self.tempo = tempo.clamp(1.0, 1_000.0);
        }
    }

    /// The beats in so many samples, with 32 fractional bits.
    pub fn span(&self, samples: usize) -> i64 {
        (self.tempo / 60.0 * samples as f32 / self.sample_rate * Beats::ONE as f32) as i64
    }

    /// The position at the start of the host's current step.
    pub fn step_start(&self) -> Beats {
        Beats(self.position.0.wrapping_sub(self.span(STEP)))
    }

    pub fn advance(&mut self) {
        self.position.0 = self.position.0.wrapping_add(self.span(STEP));
    }

    /// Takes the host's position, `left` samples before the step ends. Returns whether it jumped.
    pub fn locate(&mut self, position: Beats, left: usize) -> bool {
        let position = position.0.wrapping_add(self.span(left));
        let jumped = position.abs_diff(self.position.0) > TOLERANCE;
        if jumped {
            self.position.0 = position;
        }
        jumped
    }
}
