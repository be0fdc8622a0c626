//! A scalar fast path for a wavetable oscillator in which only the pitch moves. This is most of a
//! microcontroller's work.
//!
//! The pitch and the mip crossfade are held constant within each control block, instead of being ramped.

use super::{TRIANGULAR, UnisonCopy, Wavetable};
use crate::assets::Table;
use crate::primitives::{CONTROL_BLOCK, SampleRange, indices};
use crate::simd::{Bits, Float, Isa, Lanes, Width};
use crate::storage::Count;
use crate::voice::oscillator::Output;
use crate::voice::oscillator::reader::{TableReader, interpolate, lerp_frames};

/// The number of unison copies whose state fits in a Cortex-M's registers at once.
const COPIES_PER_LOOP: usize = 3;

/// Two neighbouring frames of one mip level, and how to mix them.
struct Frames<'a, I: Isa> {
    reader: TableReader<'a, I>,
    /// Both have the same length, so that one mask keeps every read in bounds.
    frames: [&'a [f32]; 2],
    /// The position between the two frames.
    morph: I::F,
    /// The level's weight in the mip crossfade.
    weight: I::F,
    /// Whether it writes left and right, rather than mid and side.
    left_right: bool,
}

impl<W: Width, U: Count> Wavetable<W, U> {
    /// Renders the copies. With `MORPH`, it interpolates between frames.
    #[inline(always)]
    pub fn play_scalar<I: Isa<Width = W>, const MORPH: bool>(
        &self,
        isa: I,
        table: &Table<'_>,
        samples: &SampleRange,
        output: &mut Output<'_, W>,
    ) {
        let coefficients = table.coefficients();
        let left_right = output.left.is_some();
        let first = output.left.as_deref_mut().unwrap_or(output.mid);
        let output = &mut [&mut first[indices(samples)], &mut output.side[indices(samples)]];
        for layer in 0..1 + usize::from(self.mips.crossfading) {
            let offset = isa.load_bits(&self.mips.offsets[layer]);
            let bits = isa.load_bits(&self.mips.bits[layer]);
            let (reader, morph) = TableReader { vectors: isa, coefficients, offset, bits }
                .split_position::<MORPH>(isa.load(&self.frame.to), table.frames());
            let offset = first_lane::<I>(reader.offset);
            let stride = first_lane::<I>(reader.stride()).max(4);
            let frame = |index: usize| coefficients.get(offset + index * stride..)?.get(..stride);
            let (Some(below), Some(above)) = (frame(0), frame(usize::from(MORPH))) else { return };
            let weight = isa.load(&self.mips.weights[layer].to) * TableReader::<I>::SCALE;
            let frames = Frames { reader, frames: [below, above], morph, weight, left_right };
            let mut copies = &self.copies[..self.count];
            // The first copies overwrite the output, which saves clearing it. All others add to it.
            if layer == 0 {
                match copies.split_first_chunk::<COPIES_PER_LOOP>() {
                    Some((some, rest)) => {
                        frames.play::<MORPH, COPIES_PER_LOOP, false>(some, samples, output);
                        copies = rest;
                    }
                    None => output.iter_mut().for_each(|block| block.fill(Default::default())),
                }
            }
            for copy in copies {
                frames.play::<MORPH, 1, true>(core::array::from_ref(copy), samples, output);
            }
        }
    }
}

/// The value in a vector's first lane, which in scalar code is its only one.
#[inline(always)]
fn first_lane<I: Isa>(vector: I::U) -> usize {
    let mut lanes = Lanes::<I::Width, u32>::default();
    vector.store(&mut lanes);
    lanes[0] as usize
}

impl<I: Isa> Frames<'_, I> {
    /// Renders `N` copies in one loop. It overwrites the output, or with `ADD` adds to it.
    #[inline(always)]
    fn play<const MORPH: bool, const N: usize, const ADD: bool>(
        &self,
        copies: &[UnisonCopy<I::Width>; N],
        samples: &SampleRange,
        [first, second]: &mut [&mut [Lanes<I::Width>]; 2],
    ) {
        let TableReader { vectors: isa, bits, .. } = self.reader;
        let zero = isa.splat(0.0);
        let mask = isa.splat_bits(self.frames[0].len() as u32 - 4);
        let mut phases = [bits; N];
        let mut increments = [bits; N];
        let mut gains = [[zero; 2]; N];
        for (index, copy) in copies.iter().enumerate() {
            // Using the mean of the block's ramped increments ends the block at the same phase as ramping
            // would.
            let rise = isa.load_bits(&copy.slope).signed_to_float()
                * (TRIANGULAR[CONTROL_BLOCK] as f32 / CONTROL_BLOCK as f32);
            increments[index] = isa.load_bits(&copy.increment).wrapping_add(rise.truncate_to_int());
            phases[index] = isa
                .load_bits(&copy.phase)
                .wrapping_add(increments[index].wrapping_mul(isa.splat_bits(samples.start as u32)));
            let gain = isa.load(&copy.gain.to) * self.weight;
            let side = isa.load(&copy.side.to) * self.weight;
            gains[index] = if self.left_right { [gain - side, gain + side] } else { [gain, side] };
        }
        for (first, second) in first.iter_mut().zip(second.iter_mut()) {
            let mut sums = if ADD { [isa.load(first), isa.load(second)] } else { [zero; 2] };
            for index in 0..N {
                let table_index = phases[index].shifted_right(bits.splat(32).wrapping_sub(bits)) & mask;
                let mut four = isa.gather4(self.frames[0], table_index);
                if MORPH {
                    four = lerp_frames(four, isa.gather4(self.frames[1], table_index), self.morph);
                }
                let wave = interpolate::<I>(four, phases[index].shifted_left(bits).to_fraction());
                let parts = [wave * gains[index][0], wave * gains[index][1]];
                sums = if ADD || index > 0 { [sums[0] + parts[0], sums[1] + parts[1]] } else { parts };
                phases[index] = phases[index].wrapping_add(increments[index]);
            }
            sums[0].store(first);
            sums[1].store(second);
        }
    }
}
