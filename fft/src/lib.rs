//! The planners of `realfft`, for `f32` and for `f64`. This crate is internal to Wavedock, and promises no stable API.
//!
//! Those planners are generic, so every crate that makes one compiles all of RustFFT's algorithms again, for
//! every instruction set. That takes longer than the rest of most of our crates. These types are not generic,
//! so the algorithms are compiled here and only here.

use std::sync::Arc;

use realfft::RealFftPlanner;
pub use realfft::{ComplexToReal, RealToComplex, num_complex};

/// The functions are never inlined, since inlining them would take the planner's code along.
macro_rules! planner {
    ($name:ident, $sample:ty) => {
        #[doc = concat!("Plans transforms of real `", stringify!($sample), "` signals, and keeps them for reuse.")]
        pub struct $name(RealFftPlanner<$sample>);

        impl Default for $name {
            #[inline(never)]
            fn default() -> Self {
                Self(RealFftPlanner::new())
            }
        }

        impl $name {
            /// The transform from `length` samples to `length / 2 + 1` bins.
            #[inline(never)]
            pub fn forward(&mut self, length: usize) -> Arc<dyn RealToComplex<$sample>> {
                self.0.plan_fft_forward(length)
            }

            /// The transform back to `length` samples. It does not divide by the length.
            #[inline(never)]
            pub fn inverse(&mut self, length: usize) -> Arc<dyn ComplexToReal<$sample>> {
                self.0.plan_fft_inverse(length)
            }
        }
    };
}

planner!(Planner32, f32);
planner!(Planner64, f64);
