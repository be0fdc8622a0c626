//! The series that `init` starts and `fgen` reads.

use crate::notelist::syntax::Curve;

/// How much steeper a curve is at one end than at the other, when no ratio leads from its start to its end.
const BEND: f64 = 6.0;

pub struct Generator {
    curve: Curve,
    start: f64,
    end: f64,
    steps: f64,
    taken: f64,
}

impl Generator {
    pub fn new(curve: Curve, start: f64, end: f64, steps: f64) -> Self {
        Self { curve, start, end, steps, taken: 0.0 }
    }

    /// Gives the present value, and then moves on.
    pub fn next(&mut self, steps: f64, random: &mut fastrand::Rng) -> f64 {
        let Self { start, end, .. } = *self;
        let along = if self.steps > 0.0 { (self.taken / self.steps).clamp(0.0, 1.0) } else { 1.0 };
        self.taken += steps;
        let ratio = if start * end > 0.0 { end / start } else { BEND.powf((end - start).signum()) };
        let bent = |ratio: f64| if ratio == 1.0 { along } else { (ratio.powf(along) - 1.0) / (ratio - 1.0) };
        let share = match self.curve {
            Curve::Line => along,
            Curve::Exponential => bent(ratio),
            Curve::Logarithmic => bent(ratio.recip()),
            Curve::Random => random.f64(),
        };
        start + (end - start) * share
    }
}
