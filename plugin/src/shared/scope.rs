//! The latest output, in mono, for the editor's oscilloscope and spectrum.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use atomic_float::AtomicF32;
use wavedock_gui::Activity;

/// A ring buffer that the audio thread writes and the editor reads, without a lock. If the writer overtakes
/// the reader, the editor draws one odd frame, which does no harm.
pub struct Scope {
    samples: Box<[AtomicF32]>,
    /// How many samples have ever been written. It wraps around.
    written: AtomicUsize,
    /// How many of the latest samples are zero, up to the number that the editor shows.
    trailing_zeros: AtomicUsize,
}

impl Default for Scope {
    fn default() -> Self {
        Self {
            samples: (0..2 * Activity::SAMPLES).map(|_| 0.0.into()).collect(),
            written: 0.into(),
            trailing_zeros: Activity::SAMPLES.into(),
        }
    }
}

impl Scope {
    /// Adds a block. Returns true unless the scope showed only silence and still does.
    pub fn feed(&self, [left, right]: [&[f32]; 2]) -> bool {
        let start = self.written.load(Relaxed);
        let zeros_before = self.trailing_zeros.load(Relaxed);
        let mut zeros = zeros_before;
        for (offset, (&left, &right)) in left.iter().zip(right).enumerate() {
            self.slot(start.wrapping_add(offset)).store(0.5 * (left + right), Relaxed);
            zeros = if left == 0.0 && right == 0.0 { (zeros + 1).min(Activity::SAMPLES) } else { 0 };
        }
        self.written.store(start.wrapping_add(left.len()), Relaxed);
        self.trailing_zeros.store(zeros, Relaxed);
        zeros_before.min(zeros) < Activity::SAMPLES
    }

    /// The latest samples, oldest first, unless they are all zero.
    pub fn latest(&self) -> Option<Vec<f32>> {
        if self.trailing_zeros.load(Relaxed) >= Activity::SAMPLES {
            return None;
        }
        let oldest = self.written.load(Relaxed).wrapping_sub(Activity::SAMPLES);
        Some(
            (0..Activity::SAMPLES)
                .map(|offset| self.slot(oldest.wrapping_add(offset)).load(Relaxed))
                .collect(),
        )
    }

    fn slot(&self, position: usize) -> &AtomicF32 {
        &self.samples[position % self.samples.len()]
    }
}
