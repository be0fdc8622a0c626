//! Detects the upward zero crossings that trigger hard sync, with sub-sample accuracy.

use crate::simd::{Float, Isa, Lanes, Width};
use crate::voice::oscillator::warp::reset_fade;

/// The state of an oscillator's sync input.
#[derive(Clone, Copy, Default)]
pub(super) struct SyncDetector<W: Width> {
    /// The previous sample of the sync signal.
    last: Lanes<W>,
    /// The fraction of the crossfade that remains since the last reset.
    fade_left: Lanes<W>,
}

impl<W: Width> SyncDetector<W> {
    /// Resets one lane for a new note.
    pub fn start(&mut self, lane: usize) {
        self.last[lane] = 0.0;
        self.fade_left[lane] = 0.0;
    }
}

/// The detector's output for one sample.
#[derive(Clone, Copy)]
pub(super) struct Crossing<F: Float> {
    /// The lanes in which the signal has just risen through zero.
    pub crossed: F::Mask,
    /// The fraction of a sample that has passed since it did.
    pub since: F,
    /// The crossfade weight of the wave from before the last reset.
    pub weight: F,
}

impl<W: Width> SyncDetector<W> {
    /// Whether a lane in `live` is in the crossfade after a reset, or would start one on this next sample.
    #[inline(always)]
    pub fn is_busy<I: Isa<Width = W>>(&self, isa: I, signal: I::F, live: <I::F as Float>::Mask) -> bool {
        let is_fading = isa.splat(0.0).less_than(isa.load(&self.fade_left));
        I::F::any((rises(isa.load(&self.last), signal) | is_fading) & live)
    }

    /// Takes a sample for which [`is_busy`](Self::is_busy) is false.
    #[inline(always)]
    pub fn skip<I: Isa<Width = W>>(&mut self, signal: I::F) {
        signal.sanitize().store(&mut self.last);
    }

    /// Takes the next sample of the sync signal. `fade_samples` is the length of the crossfade.
    #[inline(always)]
    pub fn process<I: Isa<Width = W>>(&mut self, isa: I, signal: I::F, fade_samples: f32) -> Crossing<I::F> {
        let last = isa.load(&self.last);
        let zero = isa.splat(0.0);
        let crossed = rises(last, signal);
        let since = Float::select(crossed, signal / (signal - last), zero);
        let left = Float::select(
            crossed,
            (since * (1.0 / fade_samples)).one_minus(),
            (isa.load(&self.fade_left) - 1.0 / fade_samples).max(zero),
        );
        signal.sanitize().store(&mut self.last);
        left.store(&mut self.fade_left);
        Crossing { crossed, since, weight: reset_fade(left.one_minus()) }
    }
}

/// The lanes in which a signal has risen through zero between two samples.
#[inline(always)]
fn rises<F: Float>(last: F, signal: F) -> F::Mask {
    last.less_than(last.splat(f32::MIN_POSITIVE)) & last.splat(0.0).less_than(signal)
}
