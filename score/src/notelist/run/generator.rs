//! Function generators: the series of numbers that `init` defines and `fgen` reads.

use crate::notelist::syntax::Curve;

/// The ratio between an exponential curve's slopes at its two ends. It is used when `end / start` cannot be,
/// because one of them is zero or their signs differ.
const FALLBACK_RATIO: f64 = 6.0;

/// A curve from `start` to `end` in `steps` steps, of which `taken` have been read.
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

    /// Returns the current value, then advances by `steps`.
    pub fn next(&mut self, steps: f64, random: &mut fastrand::Rng) -> f64 {
        let Self { start, end, .. } = *self;
        let progress = if self.steps > 0.0 { (self.taken / self.steps).clamp(0.0, 1.0) } else { 1.0 };
        self.taken += steps;
        let ratio = if start * end > 0.0 { end / start } else { FALLBACK_RATIO.powf((end - start).signum()) };
        let exponential =
            |ratio: f64| if ratio == 1.0 { progress } else { (ratio.powf(progress) - 1.0) / (ratio - 1.0) };
        let fraction = match self.curve {
            Curve::Line => progress,
            Curve::Exponential => exponential(ratio),
            Curve::Logarithmic => exponential(ratio.recip()),
            Curve::Random => random.f64(),
        };
        start + (end - start) * fraction
    }
}
