//! A lock-free queue that carries the output from the audio thread to the app's recorder.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crossbeam::queue::ArrayQueue;

#[derive(Default)]
pub struct Tape {
    /// The first recording allocates this, so a plugin never pays for it.
    frames: OnceLock<ArrayQueue<(f32, f32)>>,
    is_rolling: AtomicBool,
    has_gap: AtomicBool,
}

impl Tape {
    pub fn feed(&self, [left, right]: [&[f32]; 2]) {
        if !self.is_rolling() {
            return;
        }
        let Some(frames) = self.frames.get() else { return };
        for (&left, &right) in left.iter().zip(right) {
            if frames.push((left, right)).is_err() {
                self.has_gap.store(true, Relaxed);
                return;
            }
        }
    }

    pub fn is_rolling(&self) -> bool {
        self.is_rolling.load(Relaxed)
    }
}

#[cfg(feature = "standalone")]
impl Tape {
    /// The queue's length, which is how long the disk may stall: over five seconds at 48 kHz.
    const FRAMES: usize = 1 << 18;

    pub fn start(&self) {
        let frames = self.frames.get_or_init(|| ArrayQueue::new(Self::FRAMES));
        // The last recording may have left frames behind.
        while frames.pop().is_some() {}
        self.has_gap.store(false, Relaxed);
        self.is_rolling.store(true, Relaxed);
    }

    pub fn stop(&self) {
        self.is_rolling.store(false, Relaxed);
    }

    /// The left and the right of what has been fed since the last call.
    pub fn take(&self) -> (Vec<f32>, Vec<f32>) {
        std::iter::from_fn(|| self.frames.get()?.pop()).unzip()
    }

    /// Whether frames were lost because they were not taken in time.
    pub fn has_gap(&self) -> bool {
        self.has_gap.load(Relaxed)
    }
}
