//! The kernel for a table with a warp or with phase or frequency modulation, and for a unison stack of sines.
//!
//! It works in passes over all of a voice's copies: compute and warp the phases, read the table, then shape and
//! mix the values. Short loops keep the processor busier than one long one would.

use super::plain::MipLayer;
use super::sampling::PhaseCurve;
use super::{Job, MAX_UNISON, TimeScratch};
use crate::param::Warp;
use crate::primitives::{CONTROL_BLOCK, Row, vector_starts};
use crate::simd::math::scaled_sine;
use crate::simd::{Bits, Float, Vectors, Width, inlined, lanes_in};
use crate::storage::Count;
use crate::voice::oscillator::warp::{self, ValueShaping};
use crate::voice::oscillator::wavetable::Wavetable;
use crate::voice::oscillator::wavetable::operator::signed_cycles;

/// A warp may need a second read for each copy, to crossfade to.
const MOST_READS: usize = 2 * MAX_UNISON;
/// The padding keeps the arrays from being exactly 4 KiB apart, where x86 mistakes their loads and stores for
/// each other's.
const CAPACITY: usize = MOST_READS * CONTROL_BLOCK + 80;
/// The most vectors in a row, for the narrowest vectors that these kernels are used with.
const MOST_VECTORS: usize = CONTROL_BLOCK / 8;

/// The table reads of one voice for one control block.
///
/// Each vector of samples has a section of the arrays. It starts with one read for each copy, and any second
/// reads follow those. The sync warp, for one, needs them only just after its reset.
#[repr(C, align(64))]
pub(super) struct ReadBuffers {
    phases: [u32; CAPACITY],
    indices: [u32; CAPACITY],
    fractions: [f32; CAPACITY],
    values: [f32; CAPACITY],
    /// The crossfade weight of each second read, in the same place as its phase.
    second_weights: [f32; CAPACITY],
    /// For each vector of samples, a bit for each copy that has a second read.
    second_reads: [u32; MOST_VECTORS],
    curves: [PhaseCurve; MAX_UNISON],
}

impl ReadBuffers {
    pub fn new() -> Self {
        Self {
            phases: [0; _],
            indices: [0; _],
            fractions: [0.0; _],
            values: [0.0; _],
            second_weights: [0.0; _],
            second_reads: [0; _],
            curves: Default::default(),
        }
    }

    /// The part of the arrays that holds the reads for the samples from `at`.
    #[inline(always)]
    fn section<V: Vectors>(&self, at: usize, copies: usize) -> core::ops::Range<usize> {
        let reads = copies + self.second_reads[vector_index::<V>(at)].count_ones() as usize;
        section_start(at)..section_start(at) + reads.min(MOST_READS) * V::Width::LANES
    }
}

#[inline(always)]
fn section_start(at: usize) -> usize {
    at % CONTROL_BLOCK * MOST_READS
}

#[inline(always)]
fn vector_index<V: Vectors>(at: usize) -> usize {
    at / V::Width::LANES % MOST_VECTORS
}

impl<W: Width, U: Count> Wavetable<W, U> {
    /// Renders the voices in `lanes` into the scratch rows.
    #[inline(always)]
    pub(super) fn render_modulated<V: Vectors>(
        &mut self,
        vectors: V,
        job: &Job<'_>,
        lanes: u32,
        scratch: &mut TimeScratch<W>,
    ) {
        let TimeScratch { reads, phase_offsets, rows: [mids, sides], .. } = scratch;
        for lane in lanes_in::<W>(lanes) {
            let warp = if self.is_unwarped(lane) { Warp::Off } else { self.warp };
            self.phase_curves(lane, job.sampling, &mut reads.curves);
            warp::specialise(
                warp,
                inlined!(|warp: Warp| self.warp_phases(
                    vectors,
                    job,
                    lane,
                    warp,
                    &phase_offsets[lane],
                    reads
                )),
            );
            self.read_values(vectors, job, lane, reads);
            self.mix_copies(vectors, job, lane, warp, reads, [&mut mids[lane], &mut sides[lane]]);
        }
    }

    /// Fills in the phases at which the table is to be read.
    #[inline(always)]
    fn warp_phases<V: Vectors>(
        &self,
        vectors: V,
        job: &Job<'_>,
        lane: usize,
        warp: Warp,
        phase_offsets: &Row,
        reads: &mut ReadBuffers,
    ) {
        let width = V::Width::LANES;
        let count = self.count.min(U::N).min(MAX_UNISON);
        let strength = self.warp_strength.line_of(vectors, lane);
        let mut fade_cycles = [0.0; MAX_UNISON];
        for (fade, copy) in fade_cycles.iter_mut().zip(&self.copies[..count]) {
            *fade = Float::clamp(copy.frequency.to[lane] * job.fade_samples, 1e-9, 0.5);
        }
        for at in vector_starts::<V>(&job.samples) {
            let times = job.sampling.times(vectors, at);
            let strength = strength.at(times.ramp);
            let offset = if job.is_modulated {
                vectors.load(&phase_offsets.0[at..]).to_bits()
            } else {
                vectors.splat_bits(0)
            };
            let mut second_reads = 0;
            let mut next_second = 0;
            let (firsts, seconds) = reads.phases[section_start(at)..].split_at_mut(count * width);
            let weights = &mut reads.second_weights[section_start(at) + count * width..];
            let copies = firsts.chunks_exact_mut(width).zip(&reads.curves).zip(&fade_cycles);
            for (index, ((first, curve), &fade_cycles)) in copies.enumerate() {
                let phase = curve.at(vectors, &times).wrapping_add(offset);
                let warped = warp::warp_phase(warp, phase, strength, vectors.splat(fade_cycles));
                warped.phases[0].store(first);
                if V::F::any(vectors.splat(0.0).less_than(warped.second_weight)) {
                    warped.phases[1].store(&mut seconds[next_second..]);
                    warped.second_weight.store(&mut weights[next_second..]);
                    second_reads |= 1 << index;
                    next_second += width;
                }
            }
            reads.second_reads[vector_index::<V>(at)] = second_reads;
        }
    }

    /// Fills in the wave's value at each of those phases.
    #[inline(always)]
    fn read_values<V: Vectors>(&self, vectors: V, job: &Job<'_>, lane: usize, reads: &mut ReadBuffers) {
        let width = V::Width::LANES;
        if let Some(amplitude) = self.sine_amplitude {
            let weight = self.mips.weights[0].line_of(vectors, lane);
            for at in vector_starts::<V>(&job.samples) {
                let gain = weight.at(job.sampling.times(vectors, at).ramp) * amplitude;
                let section = reads.section::<V>(at, self.count);
                let phases = reads.phases[section.clone()].chunks_exact(width);
                for (phases, values) in phases.zip(reads.values[section].chunks_exact_mut(width)) {
                    scaled_sine(signed_cycles(vectors.load_bits(phases)), gain).store(values);
                }
            }
            return;
        }
        let mut is_first = true;
        for layer in 0..2 {
            let Some(layer) = self.mip_layer(vectors, job.table, layer, lane) else { continue };
            if layer.morphs {
                self.read_layer::<V, true>(vectors, &layer, job, is_first, reads);
            } else {
                self.read_layer::<V, false>(vectors, &layer, job, is_first, reads);
            }
            is_first = false;
        }
        // Neither level is heard if even the fundamental is above the band.
        if is_first {
            reads.values.fill(0.0);
        }
    }

    /// Reads one mip level. The first to be read replaces the values, and the second adds to them.
    #[inline(always)]
    fn read_layer<V: Vectors, const MORPH: bool>(
        &self,
        vectors: V,
        layer: &MipLayer<'_, V>,
        job: &Job<'_>,
        is_first: bool,
        reads: &mut ReadBuffers,
    ) {
        let width = V::Width::LANES;
        for at in vector_starts::<V>(&job.samples) {
            let (frame_start, _) = layer.frame_at::<MORPH>(job.sampling.times(vectors, at).ramp);
            let section = reads.section::<V>(at, self.count);
            let phases = reads.phases[section.clone()].chunks_exact(width);
            let indices = reads.indices[section.clone()].chunks_exact_mut(width);
            for ((phases, indices), fractions) in
                phases.zip(indices).zip(reads.fractions[section].chunks_exact_mut(width))
            {
                let (index, fraction) = layer.locate(frame_start, vectors.load_bits(phases));
                index.store(indices);
                fraction.store(fractions);
            }
        }
        for at in vector_starts::<V>(&job.samples) {
            let time = job.sampling.times(vectors, at).ramp;
            let weight = layer.weight.at(time);
            let (_, morph) = layer.frame_at::<MORPH>(time);
            let section = reads.section::<V>(at, self.count);
            let indices = reads.indices[section.clone()].chunks_exact(width);
            let fractions = reads.fractions[section.clone()].chunks_exact(width);
            for ((indices, fractions), values) in
                indices.zip(fractions).zip(reads.values[section].chunks_exact_mut(width))
            {
                let value = layer.read::<MORPH>(indices, fractions, morph) * weight;
                if is_first { value } else { vectors.load(values) + value }.store(values);
            }
        }
    }

    /// Crossfades to the second reads, shapes the values, and sums the copies into the mid and side rows.
    #[inline(always)]
    fn mix_copies<V: Vectors>(
        &mut self,
        vectors: V,
        job: &Job<'_>,
        lane: usize,
        warp: Warp,
        reads: &mut ReadBuffers,
        [mid_row, side_row]: [&mut Row; 2],
    ) {
        let lane = lane % W::LANES;
        let width = V::Width::LANES;
        let count = self.count.min(U::N).min(MAX_UNISON);
        let strength = self.warp_strength.line_of(vectors, lane);
        let shaping = warp::value_shaping(warp);
        for at in vector_starts::<V>(&job.samples) {
            let time = job.sampling.times(vectors, at).ramp;
            let strength = strength.at(time);
            let mut second_reads = reads.second_reads[vector_index::<V>(at)];
            let (values, seconds) = reads.values[section_start(at)..].split_at_mut(count * width);
            let weights = reads.second_weights[section_start(at) + count * width..].chunks_exact(width);
            for (second, weight) in seconds.chunks_exact(width).zip(weights) {
                if second_reads == 0 {
                    break;
                }
                let first = &mut values[second_reads.trailing_zeros() as usize * width..];
                vectors.load(first).lerp(vectors.load(second), vectors.load(weight)).store(first);
                second_reads &= second_reads - 1;
            }
            if shaping != ValueShaping::None {
                for (values, copy) in values.chunks_exact_mut(width).zip(self.copies.iter_mut()) {
                    let value = vectors.load(values);
                    let previous = match shaping {
                        ValueShaping::WithPrevious => {
                            delay_by_one(vectors, value, at, job, &mut copy.last[lane])
                        }
                        _ => value,
                    };
                    warp::warp_value(warp, value, previous, strength).store(values);
                }
            }
            let mut mid = vectors.splat(0.0);
            let mut side = vectors.splat(0.0);
            let copies = values.chunks_exact(width).zip(self.copies.iter());
            if self.gains_are_flat {
                for (values, copy) in copies {
                    mid += vectors.load(values) * copy.gain.to[lane];
                    side += vectors.load(values) * copy.side.to[lane];
                }
            } else {
                for (values, copy) in copies {
                    mid += vectors.load(values) * copy.gain.line_of(vectors, lane).at(time);
                    side += vectors.load(values) * copy.side.line_of(vectors, lane).at(time);
                }
            }
            mid.store(&mut mid_row.0[at..]);
            side.store(&mut side_row.0[at..]);
        }
    }
}

/// The sample before each of those in `values`, which is the vector from index `at`. `last` carries the latest
/// sample from one call to the next. The vector may stick out of the job's samples at either end.
#[inline(always)]
fn delay_by_one<V: Vectors>(vectors: V, values: V::F, at: usize, job: &Job<'_>, last: &mut f32) -> V::F {
    const WIDEST: usize = 16;
    let mut samples = [0.0; WIDEST + 1];
    values.store(&mut samples[1..]);
    let first = job.samples.start.saturating_sub(at).min(WIDEST);
    let end = job.samples.end.saturating_sub(at).min(V::Width::LANES);
    samples[first] = *last;
    *last = samples[end];
    vectors.load(&samples)
}
