//! A set of parameters, as an atomic bit for each, that threads share without a lock.

use std::sync::atomic::{AtomicU64, Ordering};

use wavedock_dsp::Param;

pub struct Marks([AtomicU64; Param::COUNT.div_ceil(64)]);

impl Default for Marks {
    fn default() -> Self {
        Self(std::array::from_fn(|_| AtomicU64::new(0)))
    }
}

impl Marks {
    pub fn mark(&self, param: Param) {
        self.0[param.index() / 64].fetch_or(1 << (param.index() % 64), Ordering::Release);
    }

    pub fn clear(&self) {
        for marks in &self.0 {
            marks.swap(0, Ordering::Acquire);
        }
    }

    /// Calls `each` for the parameters that have been marked since the last call.
    pub fn take(&self, mut each: impl FnMut(Param)) {
        for (word, marks) in self.0.iter().enumerate() {
            if marks.load(Ordering::Relaxed) == 0 {
                continue;
            }
            let mut bits = marks.swap(0, Ordering::Acquire);
            while bits != 0 {
                if let Some(param) = Param::from_index(64 * word + bits.trailing_zeros() as usize) {
                    each(param);
                }
                // This clears the lowest bit that is set.
                bits &= bits - 1;
            }
        }
    }
}
