//! A wavetable oscillator with audio-rate inputs (FM, phase modulation or sync) or a warp, vectorised over
//! voices: one SIMD lane for each voice.
//!
//! It can render a single sample at a time, so it can be part of a feedback loop. It is also the only general
//! kernel that a scalar profile has.

use super::Wavetable;
use super::hard_sync::Crossing;
use crate::assets::Table;
use crate::primitives::{Line, SampleRange, VoiceBlock, indices, splat_index};
use crate::simd::math::cycles_to_phase;
use crate::simd::{Bits, Float, Isa, Width, inlined};
use crate::storage::Count;
use crate::voice::oscillator::reader::TableReader;
use crate::voice::oscillator::{Inputs, OscillatorScratch, Output, warp};

/// Reads a table for one control block, with the crossfades between mip levels and between frames.
struct MipReader<'a, I: Isa> {
    readers: [TableReader<'a, I>; 2],
    weights: [Line<I::F>; 2],
    /// The number of mip levels to read: 2 during a crossfade, and otherwise 1.
    layers: usize,
    frame: Line<I::F>,
    frames: usize,
}

impl<'a, I: Isa> MipReader<'a, I> {
    #[inline(always)]
    fn of<U: Count>(isa: I, wavetable: &Wavetable<I::Width, U>, table: &Table<'a>) -> Self {
        let levels = &wavetable.mips;
        let coefficients = table.coefficients();
        let reader = inlined!(|layer: usize| {
            TableReader {
                vectors: isa,
                coefficients,
                offset: isa.load_bits(&levels.offsets[layer]),
                bits: isa.load_bits(&levels.bits[layer]),
            }
        });
        Self {
            readers: [reader(0), reader(1)],
            weights: [levels.weights[0].line(isa), levels.weights[1].line(isa)],
            layers: if levels.crossfading { 2 } else { 1 },
            frame: wavetable.frame.line(isa),
            frames: table.frames(),
        }
    }

    #[inline(always)]
    fn read(&self, phase: I::U, time: I::F) -> I::F {
        let mut sum = time.splat(0.0);
        for (reader, weight) in self.readers.iter().zip(&self.weights).take(self.layers) {
            sum += reader.read(phase, self.frame.at(time), self.frames) * weight.at(time);
        }
        sum
    }
}

/// A modulation input's value at sample `n` as an integer phase, or zero if the input is not connected.
#[inline(always)]
pub(super) fn phase_input<I: Isa>(isa: I, input: Option<&VoiceBlock<I::Width>>, n: usize) -> I::U {
    match input {
        Some(block) => cycles_to_phase(isa.load(&block[n])),
        None => isa.splat_bits(0),
    }
}

impl<W: Width, U: Count> Wavetable<W, U> {
    /// Renders with phase and frequency modulation, but without sync or a warp. With `MORPH`, it interpolates
    /// between frames.
    #[inline(always)]
    pub fn play_modulated<I, const MORPH: bool>(
        &mut self,
        isa: I,
        table: &Table<'_>,
        inputs: &Inputs<'_, W>,
        samples: &SampleRange,
        output: &mut Output<'_, W>,
    ) where
        I: Isa<Width = W>,
    {
        let source = MipReader::of(isa, self, table);
        let has_side = self.count > 1;
        let Output { mid, side, scratch: OscillatorScratch { positions, .. }, .. } = output;
        for (index, copy) in self.copies.iter_mut().enumerate().take(self.count) {
            // `drift` accumulates the phase that frequency modulation adds.
            let slope = isa.load_bits(&copy.slope);
            let mut drift = isa.splat_bits(0);
            for (layer, (reader, weight)) in
                source.readers.iter().zip(source.weights).enumerate().take(source.layers)
            {
                let mut phase = copy.phase_at(isa, samples.start);
                let mut increment = isa
                    .load_bits(&copy.increment)
                    .wrapping_add(slope.wrapping_mul(isa.splat_bits(samples.start as u32)));
                drift = isa.splat_bits(0);
                for n in indices(samples) {
                    let modulated = phase.wrapping_add(drift).wrapping_add(phase_input(isa, inputs.phase, n));
                    positions[n].set::<MORPH>(reader.locate::<MORPH>(
                        modulated,
                        source.frame.at(splat_index(isa, n)),
                        source.frames,
                    ));
                    phase = phase.wrapping_add(increment);
                    increment = increment.wrapping_add(slope);
                    drift = drift.wrapping_add(phase_input(isa, inputs.frequency, n));
                }
                let first = index == 0 && layer == 0;
                if first && !has_side {
                    for n in indices(samples) {
                        (reader.fetch::<MORPH>(&positions[n]) * weight.at(splat_index(isa, n)))
                            .store(&mut mid[n]);
                    }
                    continue;
                }
                let gains = [copy.gain.line(isa), copy.side.line(isa)];
                for n in indices(samples) {
                    let time = splat_index(isa, n);
                    let wave = reader.fetch::<MORPH>(&positions[n]) * weight.at(time);
                    for (block, gain) in [&mut *mid, &mut *side].into_iter().zip(gains) {
                        (if first { isa.splat(0.0) } else { isa.load(&block[n]) } + wave * gain.at(time))
                            .store(&mut block[n]);
                    }
                }
            }
            isa.load_bits(&copy.phase).wrapping_add(drift).store(&mut copy.phase);
        }
    }

    /// Renders with any combination of modulation, sync and warp.
    ///
    /// A sync reset is anti-aliased by a short crossfade, from the wave as it would have continued to the
    /// wave after the reset.
    #[inline(always)]
    pub fn play_warped<I: Isa<Width = W>>(
        &mut self,
        isa: I,
        table: &Table<'_>,
        inputs: &Inputs<'_, W>,
        samples: &SampleRange,
        fade_samples: f32,
        output: &mut Output<'_, W>,
    ) {
        let source = MipReader::of(isa, self, table);
        let zero = isa.splat(0.0);
        let strength = self.warp_strength.line(isa);
        for n in indices(samples) {
            let time = splat_index(isa, n);
            let shift = phase_input(isa, inputs.phase, n);
            let sync = inputs.sync.map(inlined!(|block: &VoiceBlock<W>| self.sync.process(
                isa,
                isa.load(&block[n]),
                fade_samples
            )));
            let mut mid = zero;
            let mut side = zero;
            for copy in self.copies.iter_mut().take(self.count) {
                let mut phase = copy.phase_at(isa, n);
                let mut drift = phase_input(isa, inputs.frequency, n);
                let frequency = isa.load(&copy.frequency.to);
                let mut old_weight = zero;
                let mut wave = zero;
                if let Some(Crossing { crossed, since, weight }) = sync {
                    // The crossing fell between two samples, so the reset phase has already advanced a
                    // little.
                    let elapsed = frequency * since;
                    let back = phase
                        .wrapping_sub(cycles_to_phase(elapsed + isa.load(&self.start_phase.to)))
                        .to_fraction()
                        * isa.load(&inputs.sync_amount);
                    let jump = cycles_to_phase(Float::select(crossed, back, zero));
                    // The jump is an integer, and only floats have a select, so its bits pass through one.
                    Float::select(
                        crossed,
                        jump.bits_as_float(),
                        isa.load_bits(&copy.sync_jump).bits_as_float(),
                    )
                    .to_bits()
                    .store(&mut copy.sync_jump);
                    phase = phase.wrapping_sub(jump);
                    drift = drift.wrapping_sub(jump);
                    old_weight = weight;
                }
                let fade_cycles = (frequency * fade_samples).clamp(1e-9, 0.5);
                // The wave after the reset, and the wave as it would have continued, each with its weight.
                let phases = [
                    (phase, old_weight.one_minus()),
                    (phase.wrapping_add(isa.load_bits(&copy.sync_jump)), old_weight),
                ];
                for &(phase, weight) in phases.iter().take(reads_needed(old_weight)) {
                    let reads = warp::warp_phase(
                        self.warp,
                        phase.wrapping_add(shift),
                        strength.at(time),
                        fade_cycles,
                    );
                    let weights = [reads.second_weight.one_minus(), reads.second_weight];
                    let mut warped = zero;
                    for (&phase, &weight) in
                        reads.phases.iter().zip(&weights).take(reads_needed(reads.second_weight))
                    {
                        warped += source.read(phase, time) * weight;
                    }
                    wave += warped * weight;
                }
                let previous = isa.load(&copy.last);
                wave.store(&mut copy.last);
                let wave = warp::warp_value(self.warp, wave, previous, strength.at(time));
                isa.load_bits(&copy.phase).wrapping_add(drift).store(&mut copy.phase);
                mid += wave * copy.gain.line(isa).at(time);
                side += wave * copy.side.line(isa).at(time);
            }
            mid.store(&mut output.mid[n]);
            side.store(&mut output.side[n]);
        }
    }
}

/// The number of table reads that a crossfade needs: 2 if the second has any weight in any lane, and
/// otherwise 1.
#[inline(always)]
fn reads_needed<F: Float>(second: F) -> usize {
    1 + usize::from(F::any(second.splat(0.0).less_than(second)))
}
