//! A gain that moves on the host's grid.

use crate::grid::{Line, STEP};
use crate::lanes::math::ease;

/// A way from 1 to 0 and back that hides a change.
pub(super) struct Fader {
    /// At the start and the end of this step.
    from: f32,
    to: f32,
}

impl Fader {
    pub const OPEN: Self = Self { from: 1.0, to: 1.0 };

    pub fn is_open(&self) -> bool {
        self.from == 1.0 && self.to == 1.0
    }

    /// Whether this step ends in silence.
    pub fn is_shut(&self) -> bool {
        self.to == 0.0
    }

    /// Starts a step, moving by `pace`.
    pub fn step(&mut self, open: bool, pace: f32) {
        self.from = self.to;
        self.to = (self.to + if open { pace } else { -pace }).clamp(0.0, 1.0);
    }

    /// The gain at each sample of the step from `offset` on.
    pub fn gains(&self, offset: usize) -> impl Iterator<Item = f32> {
        let line = Line::between(self.from, self.to);
        (offset..STEP).map(move |sample| ease(line.at(sample as f32)))
    }
}
