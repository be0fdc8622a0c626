//! The control rate, and the buffers that hold one control block of the voices' audio.
//!
//! Modulation and coefficients are computed once every [`CONTROL_BLOCK`] samples, and ramp linearly in
//! between. Whatever varies within a block depends only on the sample's index `n` in that block, so the
//! output is the same wherever the host's buffers begin and end.
//!
//! The voices run at the *voice rate*, which is the host's sample rate times the oversampling factor. In
//! voice code, a "sample" and a "control block" are at that rate unless they are called the host's.

use core::ops::Range;

use crate::simd::{Float, Isa, Lanes, Vectors, Width, inlined};

/// The length of a control block, in samples.
pub(crate) const CONTROL_BLOCK: usize = 32;

/// A range of sample indices within one control block.
pub(crate) type SampleRange = Range<usize>;

/// One control block of a voice group's audio: for each sample, a vector with one voice in each lane.
pub(crate) type VoiceBlock<W> = [Lanes<W>; CONTROL_BLOCK];

/// One control block of a single voice's audio, with consecutive samples side by side. SIMD builds pad it, so
/// that a whole vector can be stored starting at its last sample.
#[derive(Clone, Copy)]
#[cfg_attr(feature = "std", repr(align(32)))]
pub(crate) struct Row(pub [f32; CONTROL_BLOCK + if cfg!(feature = "std") { 8 } else { 0 }]);

impl Default for Row {
    fn default() -> Self {
        Self([0.0; _])
    }
}

/// The first index of each aligned vector that overlaps `samples`.
#[inline(always)]
pub(crate) fn vector_starts<I: Vectors>(samples: &SampleRange) -> impl Iterator<Item = usize> + use<I> {
    let lanes = I::Width::LANES;
    (samples.start / lanes..samples.end.min(CONTROL_BLOCK).div_ceil(lanes)).map(move |window| window * lanes)
}

/// The indices in `samples`, clamped to the block so that the compiler can drop bounds checks.
#[inline(always)]
pub(crate) fn indices(samples: &SampleRange) -> SampleRange {
    samples.start..samples.end.min(CONTROL_BLOCK)
}

/// A sample index as a float in every lane. It comes from a table, because a load is cheaper than a
/// conversion.
#[inline(always)]
pub(crate) fn splat_index<I: Isa>(isa: I, n: usize) -> I::F {
    const TIMES: [f32; CONTROL_BLOCK] = {
        let mut times = [0.0; CONTROL_BLOCK];
        let mut n = 0;
        while n < CONTROL_BLOCK {
            times[n] = n as f32;
            n += 1;
        }
        times
    };
    isa.splat(TIMES[n % CONTROL_BLOCK])
}

/// Transposes one row for each voice into a block with one voice in each lane. Only the lanes set in `live`
/// are meaningful afterwards.
#[inline(always)]
pub(crate) fn interleave<I: Isa>(
    isa: I,
    rows: &Lanes<I::Width, Row>,
    live: u32,
    samples: &SampleRange,
    block: &mut VoiceBlock<I::Width>,
) {
    // With a single voice, broadcasting its samples is cheaper than a transpose.
    if I::Width::LANES > 1 && live.is_power_of_two() {
        let row = &rows[live.trailing_zeros() as usize % I::Width::LANES].0;
        for n in indices(samples) {
            isa.splat(row[n]).store(&mut block[n]);
        }
        return;
    }
    for at in vector_starts::<I>(samples) {
        isa.transpose(
            inlined!(|lane: usize| isa.load(&rows[lane].0[at..])),
            inlined!(|n: usize, lanes: I::F| {
                // Another kernel may already have written the samples before these.
                if I::Width::LANES == 1 || at + n >= samples.start {
                    lanes.store(&mut block[at + n]);
                }
            }),
        );
    }
}

/// The reverse of [`interleave`]. It moves bits unchanged, so the block may hold integer phases.
#[inline(always)]
pub(crate) fn deinterleave<I: Isa>(
    isa: I,
    block: &VoiceBlock<I::Width>,
    samples: &SampleRange,
    rows: &mut Lanes<I::Width, Row>,
) {
    for at in vector_starts::<I>(samples) {
        isa.transpose(
            inlined!(|n: usize| isa.load(&block[at + n])),
            inlined!(|lane: usize, row: I::F| row.store(&mut rows[lane].0[at..])),
        );
    }
}
