//! Plays a wavetable in a single lane while nothing but its pitch moves, which is most of a
//! microcontroller's work. Pitch and the crossfade between levels then change once a step.

use super::Output;
use super::reader::{Reader, blend, interpolate};
use super::wavetable::{TRIANGULAR, Unison, Wavetable};
use crate::assets::Table;
use crate::grid::{STEP, Ticks, each};
use crate::lanes::{Bits, Float, Isa, Lanes, Width};
use crate::profile::Count;

/// The copies whose state fits in a Cortex-M's registers together.
const TOGETHER: usize = 3;

/// Two frames of one level, cut to one length so that a mask keeps every read inside them.
struct Frames<'a, I: Isa> {
    reader: Reader<'a, I>,
    frames: [&'a [f32]; 2],
    share: I::F,
    weight: I::F,
    /// Whether it writes left and right, rather than middle and side.
    panned: bool,
}

impl<W: Width, U: Count> Wavetable<W, U> {
    #[inline(always)]
    pub fn play_still<I: Isa<Width = W>, const MORPH: bool>(
        &self,
        isa: I,
        table: &Table<'_>,
        ticks: &Ticks,
        output: &mut Output<'_, W>,
    ) {
        let (coefficients, panned) = (table.coefficients(), output.left.is_some());
        let first = output.left.as_deref_mut().unwrap_or(output.mid);
        let output = &mut [&mut first[each(ticks)], &mut output.side[each(ticks)]];
        for layer in 0..1 + usize::from(self.levels.crossfading) {
            let (offset, bits) =
                (isa.load_bits(&self.levels.offsets[layer]), isa.load_bits(&self.levels.bits[layer]));
            let (reader, share) = Reader { vectors: isa, coefficients, offset, bits }
                .below::<MORPH>(isa.load(&self.frame.to), table.frames());
            let (offset, stride) = (only::<I>(reader.offset), only::<I>(reader.stride()).max(4));
            let frame = |index: usize| coefficients.get(offset + index * stride..)?.get(..stride);
            let (Some(below), Some(above)) = (frame(0), frame(usize::from(MORPH))) else { return };
            let weight = isa.load(&self.levels.weights[layer].to) * Reader::<I>::SCALE;
            let frames = Frames { reader, frames: [below, above], share, weight, panned };
            let mut copies = &self.copies[..self.count];
            if layer == 0 {
                match copies.split_first_chunk::<TOGETHER>() {
                    Some((some, rest)) => {
                        frames.play::<MORPH, TOGETHER, false>(some, ticks, output);
                        copies = rest;
                    }
                    None => output.iter_mut().for_each(|block| block.fill(Default::default())),
                }
            }
            for copy in copies {
                frames.play::<MORPH, 1, true>(core::array::from_ref(copy), ticks, output);
            }
        }
    }
}

#[inline(always)]
fn only<I: Isa>(vector: I::U) -> usize {
    let mut lanes = Lanes::<I::Width, u32>::default();
    vector.store(&mut lanes);
    lanes[0] as usize
}

impl<I: Isa> Frames<'_, I> {
    /// Writes some copies, or with `ADD` adds them.
    #[inline(always)]
    fn play<const MORPH: bool, const N: usize, const ADD: bool>(
        &self,
        copies: &[Unison<I::Width>; N],
        ticks: &Ticks,
        [first, second]: &mut [&mut [Lanes<I::Width>]; 2],
    ) {
        let Reader { vectors: isa, bits, .. } = self.reader;
        let (zero, mask) = (isa.splat(0.0), isa.splat_bits(self.frames[0].len() as u32 - 4));
        let (mut phases, mut increments, mut gains) = ([bits; N], [bits; N], [[zero; 2]; N]);
        for (index, copy) in copies.iter().enumerate() {
            // The mean of the step's rising increments.
            let rise = isa.load_bits(&copy.slope).signed_to_float() * (TRIANGULAR[STEP] as f32 / STEP as f32);
            increments[index] = isa.load_bits(&copy.increment).plus(rise.to_signed());
            phases[index] =
                isa.load_bits(&copy.phase).plus(increments[index].times(isa.splat_bits(ticks.start as u32)));
            let (gain, side) = (isa.load(&copy.gain.to) * self.weight, isa.load(&copy.side.to) * self.weight);
            gains[index] = if self.panned { [gain - side, gain + side] } else { [gain, side] };
        }
        for (first, second) in first.iter_mut().zip(second.iter_mut()) {
            let mut sums = if ADD { [isa.load(first), isa.load(second)] } else { [zero; 2] };
            for index in 0..N {
                let place = phases[index].shifted_right(bits.like(32).minus(bits)) & mask;
                let mut four = isa.gather4(self.frames[0], place);
                if MORPH {
                    four = blend(four, isa.gather4(self.frames[1], place), self.share);
                }
                let wave = interpolate::<I>(four, phases[index].shifted_left(bits).to_fraction());
                let parts = [wave * gains[index][0], wave * gains[index][1]];
                sums = if ADD || index > 0 { [sums[0] + parts[0], sums[1] + parts[1]] } else { parts };
                phases[index] = phases[index].plus(increments[index]);
            }
            sums[0].store(first);
            sums[1].store(second);
        }
    }
}
