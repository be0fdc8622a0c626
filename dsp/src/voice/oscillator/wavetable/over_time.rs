//! A wavetable oscillator without FM, sync or warp, vectorised over time: one SIMD lane for each sample.
//!
//! Voices are rendered one at a time. No lane is ever idle, so a single note with many unison copies costs no
//! more for each copy than a big chord.

use super::{TRIANGULAR, Wavetable};
use crate::assets::{Level, Table};
use crate::primitives::{CONTROL_BLOCK, Line, Row, SampleRange, b_spline_times_6, interleave, vector_starts};
use crate::simd::math::CYCLE;
use crate::simd::{Bits, Float, Isa, Lanes, Vectors, Width, inlined, lanes_in};
use crate::storage::Count;
use crate::voice::oscillator::reader::{TableReader, lerp_frames};
use crate::voice::oscillator::{Output, Written};

/// The most unison copies that any profile has.
const MAX_UNISON: usize = 16;

/// The table positions of all unison copies for one control block. For each vector of samples, it holds one
/// vector for each copy. Computing all the positions before reading any shortens the dependency chains in
/// both loops.
#[repr(align(64))]
struct ReadPositions {
    indices: [u32; MAX_UNISON * CONTROL_BLOCK],
    fractions: [f32; MAX_UNISON * CONTROL_BLOCK],
}

/// The working buffers of this kernel.
pub struct TimeScratch<W: Width> {
    positions: ReadPositions,
    /// Two output channels for each voice.
    rows: [Lanes<W, Row>; 2],
}

impl<W: Width> TimeScratch<W> {
    pub fn new() -> Self {
        Self { positions: ReadPositions { indices: [0; _], fractions: [0.0; _] }, rows: Default::default() }
    }
}

/// One mip level of one voice.
#[derive(Clone, Copy)]
struct MipLayer<'a, V: Vectors> {
    reader: TableReader<'a, V>,
    level: Level,
    lane: usize,
    /// The level's weight in the mip crossfade.
    weight: Line<V::F>,
    /// The wavetable position, in frames.
    frame: Line<V::F>,
    frames: usize,
    /// Whether it writes left and right, rather than mid and side.
    left_right: bool,
}

impl<W: Width, U: Count> Wavetable<W, U> {
    /// Renders each live voice into a row, then transposes the rows into the output.
    #[inline(always)]
    pub fn play_over_time<I: Isa<Width = W>>(
        &self,
        isa: I,
        table: &Table<'_>,
        live: u32,
        samples: &SampleRange,
        output: &mut Output<'_, W>,
    ) -> Written {
        let Some(TimeScratch { positions, rows: [first_rows, second_rows] }) =
            output.scratch.over_time.first_mut()
        else {
            return Written::Mid;
        };
        let vectors = isa.widest();
        let has_side = self.count > 1;
        let left_right = has_side && output.left.is_some();
        for lane in lanes_in::<W>(live) {
            let mut rows = [&mut first_rows[lane], &mut second_rows[lane]];
            rows[0].0[..CONTROL_BLOCK].fill(0.0);
            if has_side {
                rows[1].0[..CONTROL_BLOCK].fill(0.0);
            }
            for (layer, weight) in self.mips.weights.iter().enumerate() {
                if weight.from[lane] == 0.0 && weight.to[lane] == 0.0 {
                    continue;
                }
                let level = self.mips.level(layer, lane);
                let from = self.frame.from[lane];
                let to = self.frame.to[lane];
                let mut layer = MipLayer {
                    reader: TableReader::new(vectors, table, level),
                    level,
                    lane,
                    weight: weight.line_of(vectors, lane),
                    frame: self.frame.line_of(vectors, lane),
                    frames: table.frames(),
                    left_right,
                };
                // If the position rests exactly on a frame, there is no second frame to read.
                if from == to && from == (from as i32) as f32 {
                    layer.reader.offset =
                        vectors.splat_bits(level.offset + from as u32 * level.stride() as u32);
                    self.locate::<_, false>(layer, samples, positions);
                    self.accumulate::<_, false>(layer, samples, positions, &mut rows);
                } else {
                    self.locate::<_, true>(layer, samples, positions);
                    self.accumulate::<_, true>(layer, samples, positions, &mut rows);
                }
            }
        }
        let first = match output.left.as_deref_mut() {
            Some(left) if left_right => left,
            _ => &mut *output.mid,
        };
        interleave(isa, first_rows, live, samples, first);
        if has_side {
            interleave(isa, second_rows, live, samples, output.side);
        }
        if left_right { Written::LeftAndRight } else { Written::mid_side_if(has_side) }
    }

    /// Computes every copy's table index and fraction for each sample.
    #[inline(always)]
    fn locate<V: Vectors, const MORPH: bool>(
        &self,
        layer: MipLayer<'_, V>,
        samples: &SampleRange,
        positions: &mut ReadPositions,
    ) {
        let vectors = layer.reader.vectors;
        let lane = layer.lane % W::LANES;
        let lanes = V::Width::LANES;
        // The phase's top bits are the table index, and the remaining `shift` bits are the fraction.
        let shift = 32 - u32::from(layer.level.bits);
        let fraction_mask = vectors.splat_bits((1 << shift) - 1);
        let scale = (1 << layer.level.bits) as f32 / CYCLE;
        for at in vector_starts::<V>(samples) {
            let time = vectors.count_from(at);
            let n = time.truncate_to_int();
            let triangular = vectors.load_bits(&TRIANGULAR[at..]);
            let start = layer.reader.split_position::<MORPH>(layer.frame.at(time), layer.frames).0.offset;
            for (index, copy) in self.copies.iter().enumerate().take(self.count) {
                let phase = n
                    .wrapping_mul(vectors.splat_bits(copy.increment[lane]))
                    .wrapping_add(triangular.wrapping_mul(vectors.splat_bits(copy.slope[lane])))
                    .wrapping_add(vectors.splat_bits(copy.phase[lane]));
                let slot = at % CONTROL_BLOCK * MAX_UNISON + index * lanes;
                start.wrapping_add(phase >> shift).store(&mut positions.indices[slot..]);
                ((phase & fraction_mask).signed_to_float() * scale).store(&mut positions.fractions[slot..]);
            }
        }
    }

    /// Reads the table at those positions, and adds the copies to the two rows. With `MORPH`, it interpolates
    /// between two frames.
    #[inline(always)]
    fn accumulate<V: Vectors, const MORPH: bool>(
        &self,
        layer: MipLayer<'_, V>,
        samples: &SampleRange,
        positions: &ReadPositions,
        [first, second]: &mut [&mut Row; 2],
    ) {
        let TableReader { vectors, coefficients, .. } = layer.reader;
        let lane = layer.lane % W::LANES;
        let above = coefficients.get(layer.level.stride()..).unwrap_or_default();
        for at in vector_starts::<V>(samples) {
            let time = vectors.count_from(at);
            let mut mid = vectors.splat(0.0);
            let mut side = vectors.splat(0.0);
            let morph = layer.reader.split_position::<MORPH>(layer.frame.at(time), layer.frames).1;
            let read = inlined!(|index: usize| {
                let slot = at % CONTROL_BLOCK * MAX_UNISON + index * V::Width::LANES;
                let mut four = vectors.gather4_at(coefficients, &positions.indices[slot..]);
                if MORPH {
                    four = lerp_frames(four, vectors.gather4_at(above, &positions.indices[slot..]), morph);
                }
                b_spline_times_6(four, vectors.load(&positions.fractions[slot..]))
            });
            if self.count == 1 {
                (vectors.load(&first.0[at..]) + read(0) * layer.weight.at(time)).store(&mut first.0[at..]);
                continue;
            }
            for (index, copy) in self.copies.iter().enumerate().take(self.count) {
                let wave = read(index);
                if self.gains_are_flat {
                    mid += wave * copy.gain.to[lane];
                    side += wave * copy.side.to[lane];
                } else {
                    mid += wave * copy.gain.line_of(vectors, lane).at(time);
                    side += wave * copy.side.line_of(vectors, lane).at(time);
                }
            }
            let weight = layer.weight.at(time);
            let sums = if layer.left_right { [mid - side, mid + side] } else { [mid, side] };
            (vectors.load(&first.0[at..]) + sums[0] * weight).store(&mut first.0[at..]);
            (vectors.load(&second.0[at..]) + sums[1] * weight).store(&mut second.0[at..]);
        }
    }
}
