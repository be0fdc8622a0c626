//! The kernel for a table that is played as it is, with no warp and no audio-rate modulation.

use super::sampling::PhaseCurve;
use super::{Job, MAX_UNISON, TimeScratch};
use crate::assets::{Level, Table};
use crate::primitives::{CONTROL_BLOCK, Line, Row, b_spline_times_6, vector_starts};
use crate::simd::math::CYCLE;
use crate::simd::{Bits, Float, Vectors, Width, lanes_in};
use crate::storage::Count;
use crate::voice::oscillator::reader::{TableReader, lerp_frames};
use crate::voice::oscillator::wavetable::Wavetable;

/// The table positions of all unison copies for one control block. For each vector of samples, it holds one
/// vector for each copy. Computing all the positions before reading any shortens the dependency chains in
/// both loops.
#[repr(align(64))]
pub(super) struct ReadPositions {
    indices: [u32; MAX_UNISON * CONTROL_BLOCK],
    fractions: [f32; MAX_UNISON * CONTROL_BLOCK],
    curves: [PhaseCurve; MAX_UNISON],
}

/// The part of [`ReadPositions`] that holds the vectors of all the copies for the samples from `at`.
#[inline(always)]
fn section<V: Vectors>(at: usize, copies: usize) -> core::ops::Range<usize> {
    let start = at % CONTROL_BLOCK * MAX_UNISON;
    start..start + copies.min(MAX_UNISON) * V::Width::LANES
}

impl ReadPositions {
    pub fn new() -> Self {
        Self { indices: [0; _], fractions: [0.0; _], curves: Default::default() }
    }
}

/// One mip level of one voice.
#[derive(Clone, Copy)]
pub(super) struct MipLayer<'a, V: Vectors> {
    reader: TableReader<'a, V>,
    level: Level,
    /// The level's weight in the mip crossfade.
    pub weight: Line<V::F>,
    /// The wavetable position, in frames.
    frame: Line<V::F>,
    frames: usize,
    /// Whether two frames must be read and blended. If not, `reader` is at the only one.
    pub morphs: bool,
}

impl<V: Vectors> MipLayer<'_, V> {
    /// The index of the first coefficient of the frame to read at `time`, and with `MORPH` how far to blend
    /// toward the next.
    #[inline(always)]
    pub fn frame_at<const MORPH: bool>(&self, time: V::F) -> (V::U, V::F) {
        let (reader, morph) = self.reader.split_position::<MORPH>(self.frame.at(time), self.frames);
        (reader.offset, morph)
    }

    /// Splits a phase into a coefficient's index, from its top bits, and the fraction of the way to the next.
    #[inline(always)]
    pub fn locate(&self, frame_start: V::U, phase: V::U) -> (V::U, V::F) {
        let shift = 32 - u32::from(self.level.bits);
        let fraction = (phase & phase.splat((1 << shift) - 1)).signed_to_float();
        (frame_start.wrapping_add(phase >> shift), fraction * ((1 << self.level.bits) as f32 / CYCLE))
    }

    /// Reads one vector of located samples.
    #[inline(always)]
    pub fn read<const MORPH: bool>(&self, indices: &[u32], fractions: &[f32], morph: V::F) -> V::F {
        let TableReader { vectors, coefficients, .. } = self.reader;
        let mut four = vectors.gather4_at(coefficients, indices);
        if MORPH {
            let next_frame = coefficients.get(self.level.stride()..).unwrap_or_default();
            four = lerp_frames(four, vectors.gather4_at(next_frame, indices), morph);
        }
        b_spline_times_6(four, vectors.load(fractions))
    }
}

impl<W: Width, U: Count> Wavetable<W, U> {
    /// A voice's first (0) or second (1) mip level, if it is heard during this block.
    #[inline(always)]
    pub(super) fn mip_layer<'a, V: Vectors>(
        &self,
        vectors: V,
        table: &Table<'a>,
        layer: usize,
        lane: usize,
    ) -> Option<MipLayer<'a, V>> {
        let weight = &self.mips.weights[layer];
        if weight.from[lane] == 0.0 && weight.to[lane] == 0.0 {
            return None;
        }
        let level = self.mips.level(layer, lane);
        let mut reader = TableReader::new(vectors, table, level);
        let position = self.frame.from[lane];
        let rests_on_frame = position == self.frame.to[lane] && position == (position as i32) as f32;
        if rests_on_frame {
            reader.offset = vectors.splat_bits(level.offset + position as u32 * level.stride() as u32);
        }
        Some(MipLayer {
            reader,
            level,
            weight: weight.line_of(vectors, lane),
            frame: self.frame.line_of(vectors, lane),
            frames: table.frames(),
            morphs: !rests_on_frame,
        })
    }

    /// Renders the voices in `lanes` into the scratch rows.
    #[inline(always)]
    pub(super) fn render_plain<V: Vectors>(
        &self,
        vectors: V,
        job: &Job<'_>,
        lanes: u32,
        scratch: &mut TimeScratch<W>,
    ) {
        let TimeScratch { positions, rows: [firsts, seconds], .. } = scratch;
        for lane in lanes_in::<W>(lanes) {
            let mut rows = [&mut firsts[lane], &mut seconds[lane]];
            rows[0].0[..CONTROL_BLOCK].fill(0.0);
            if self.count > 1 {
                rows[1].0[..CONTROL_BLOCK].fill(0.0);
            }
            self.phase_curves(lane, job.sampling, &mut positions.curves);
            for layer in 0..2 {
                let Some(layer) = self.mip_layer(vectors, job.table, layer, lane) else { continue };
                if layer.morphs {
                    self.locate::<V, true>(&layer, job, positions);
                    self.accumulate::<V, true>(&layer, job, lane, positions, &mut rows);
                } else {
                    self.locate::<V, false>(&layer, job, positions);
                    self.accumulate::<V, false>(&layer, job, lane, positions, &mut rows);
                }
            }
        }
    }

    /// Computes every copy's table index and fraction for each sample.
    #[inline(always)]
    fn locate<V: Vectors, const MORPH: bool>(
        &self,
        layer: &MipLayer<'_, V>,
        job: &Job<'_>,
        positions: &mut ReadPositions,
    ) {
        let vectors = layer.reader.vectors;
        for at in vector_starts::<V>(&job.samples) {
            let times = job.sampling.times(vectors, at);
            let (frame_start, _) = layer.frame_at::<MORPH>(times.ramp);
            let indices = positions.indices[section::<V>(at, self.count)].chunks_exact_mut(V::Width::LANES);
            let fractions =
                positions.fractions[section::<V>(at, self.count)].chunks_exact_mut(V::Width::LANES);
            for ((indices, fractions), curve) in indices.zip(fractions).zip(&positions.curves) {
                let (index, fraction) = layer.locate(frame_start, curve.at(vectors, &times));
                index.store(indices);
                fraction.store(fractions);
            }
        }
    }

    /// Reads the table at those positions, and adds the copies to the two rows.
    #[inline(always)]
    fn accumulate<V: Vectors, const MORPH: bool>(
        &self,
        layer: &MipLayer<'_, V>,
        job: &Job<'_>,
        lane: usize,
        positions: &ReadPositions,
        [first, second]: &mut [&mut Row; 2],
    ) {
        let vectors = layer.reader.vectors;
        let lane = lane % W::LANES;
        for at in vector_starts::<V>(&job.samples) {
            let time = job.sampling.times(vectors, at).ramp;
            let weight = layer.weight.at(time);
            let (_, morph) = layer.frame_at::<MORPH>(time);
            if self.count == 1 {
                let start = section::<V>(at, 1).start;
                let wave =
                    layer.read::<MORPH>(&positions.indices[start..], &positions.fractions[start..], morph);
                (vectors.load(&first.0[at..]) + wave * weight).store(&mut first.0[at..]);
                continue;
            }
            let indices = positions.indices[section::<V>(at, self.count)].chunks_exact(V::Width::LANES);
            let fractions = positions.fractions[section::<V>(at, self.count)].chunks_exact(V::Width::LANES);
            let reads = indices.zip(fractions).zip(self.copies.iter());
            let mut mid = vectors.splat(0.0);
            let mut side = vectors.splat(0.0);
            if self.gains_are_flat {
                for ((indices, fractions), copy) in reads {
                    let wave = layer.read::<MORPH>(indices, fractions, morph);
                    mid += wave * copy.gain.to[lane];
                    side += wave * copy.side.to[lane];
                }
            } else {
                for ((indices, fractions), copy) in reads {
                    let wave = layer.read::<MORPH>(indices, fractions, morph);
                    mid += wave * copy.gain.line_of(vectors, lane).at(time);
                    side += wave * copy.side.line_of(vectors, lane).at(time);
                }
            }
            let sums = if job.panned { [mid - side, mid + side] } else { [mid, side] };
            (vectors.load(&first.0[at..]) + sums[0] * weight).store(&mut first.0[at..]);
            (vectors.load(&second.0[at..]) + sums[1] * weight).store(&mut second.0[at..]);
        }
    }
}
