//! Run-time CPU dispatch: detects the processor's instruction sets and runs kernels with one of them.

use std::vec::Vec;

use fearless_simd::Level;

use super::vector::{EightLanes, ManyLanes, SimdIsa};
use super::{Dispatch, SimdTask};

/// An instruction set that this processor has. All of them give the same samples.
#[derive(Clone, Copy, Debug)]
pub struct InstructionSet(pub(crate) Level);

impl InstructionSet {
    /// The fastest instruction set available.
    pub fn best() -> Self {
        Self::default()
    }

    /// Every available instruction set, from the slowest to the fastest.
    pub fn available() -> Vec<Self> {
        let best = Level::new();
        #[cfg(target_arch = "x86_64")]
        let levels = [
            best.as_sse2().map(Level::Sse2),
            best.as_avx2().map(Level::Avx2),
            best.as_avx512().map(Level::Avx512),
        ];
        #[cfg(not(target_arch = "x86_64"))]
        let levels = [Some(best)];
        levels.into_iter().flatten().map(Self).collect()
    }

    /// Its usual name, such as `AVX2`.
    pub fn name(self) -> &'static str {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            Level::Sse2(_) => "SSE2",
            #[cfg(target_arch = "x86_64")]
            Level::Avx2(_) => "AVX2",
            #[cfg(target_arch = "x86_64")]
            Level::Avx512(_) => "AVX-512",
            _ if cfg!(target_arch = "aarch64") => "NEON",
            _ => "portable",
        }
    }
}

/// The fastest instruction set available.
impl Default for InstructionSet {
    fn default() -> Self {
        Self::available().pop().unwrap_or(Self(Level::baseline()))
    }
}

impl Dispatch for InstructionSet {
    type Width = ManyLanes<8>;

    /// SSE4.2 is left out, because it would add a fourth copy of every kernel for little gain.
    #[cfg(target_arch = "x86_64")]
    fn run(self, task: impl SimdTask<ManyLanes<8>>) {
        if let Level::Avx512(simd) = self.0 {
            task.run(SimdIsa(EightLanes(simd), super::vector::x86::SixteenLanes(simd)));
        } else if let Level::Avx2(simd) = self.0 {
            task.run(SimdIsa(EightLanes(simd), EightLanes(simd)));
        } else if let Some(simd) = self.0.as_sse2() {
            task.run(SimdIsa(EightLanes(simd), EightLanes(simd)));
        }
    }

    #[cfg(not(target_arch = "x86_64"))]
    fn run(self, task: impl SimdTask<ManyLanes<8>>) {
        fearless_simd::dispatch!(self.0, simd => task.run(SimdIsa(EightLanes(simd), EightLanes(simd))));
    }
}
