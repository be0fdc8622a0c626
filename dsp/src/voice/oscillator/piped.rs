//! Plays a wavetable whose phase is moved by pipes or a warp: a tick at a time, with a voice in
//! each lane, so that it can be part of a loop.

use super::reader::Reader;
use super::warp::{self, lingering};
use super::wavetable::Wavetable;
use super::{Inputs, Output, Room};
use crate::assets::Table;
use crate::grid::{Block, Line, Ticks, each, time_of};
use crate::lanes::math::phase_of;
use crate::lanes::{Bits, Float, Isa, Lanes, Width, inlined};
use crate::profile::Count;

/// What is remembered of the signal that an oscillator is synced to.
#[derive(Clone, Copy, Default)]
pub(super) struct SyncInput<W: Width> {
    last: Lanes<W>,
    /// The share of its time for which the wave before the last jump still lingers.
    left: Lanes<W>,
}

impl<W: Width> SyncInput<W> {
    pub fn start(&mut self, lane: usize) {
        (self.last[lane], self.left[lane]) = (0.0, 0.0);
    }
}

/// The levels and frames of a step.
struct Source<'a, I: Isa> {
    readers: [Reader<'a, I>; 2],
    weights: [Line<I::F>; 2],
    layers: usize,
    frame: Line<I::F>,
    frames: usize,
}

impl<'a, I: Isa> Source<'a, I> {
    #[inline(always)]
    fn of<U: Count>(isa: I, wavetable: &Wavetable<I::Width, U>, table: &Table<'a>) -> Self {
        let (levels, coefficients) = (&wavetable.levels, table.coefficients());
        let reader = inlined!(|layer: usize| {
            Reader {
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
        let mut sum = time.like(0.0);
        for (reader, weight) in self.readers.iter().zip(&self.weights).take(self.layers) {
            sum += reader.read(phase, self.frame.at(time), self.frames) * weight.at(time);
        }
        sum
    }
}

/// A modulation's value at a tick, as a phase.
#[inline(always)]
fn turn<I: Isa>(isa: I, input: Option<&Block<I::Width>>, tick: usize) -> I::U {
    match input {
        Some(block) => phase_of(isa.load(&block[tick])),
        None => isa.splat_bits(0),
    }
}

impl<W: Width, U: Count> Wavetable<W, U> {
    /// Plays with phase and frequency modulation, but no sync or warp.
    #[inline(always)]
    pub fn play_modulated<I, const MORPH: bool>(
        &mut self,
        isa: I,
        table: &Table<'_>,
        inputs: &Inputs<'_, W>,
        ticks: &Ticks,
        output: &mut Output<'_, W>,
    ) where
        I: Isa<Width = W>,
    {
        let (source, wide) = (Source::of(isa, self, table), self.count > 1);
        let Output { mid, side, room: Room { spots, .. }, .. } = output;
        for (index, copy) in self.copies.iter_mut().enumerate().take(self.count) {
            let (slope, mut drift) = (isa.load_bits(&copy.slope), isa.splat_bits(0));
            for (layer, (reader, weight)) in
                source.readers.iter().zip(source.weights).enumerate().take(source.layers)
            {
                let mut phase = copy.phase_at(isa, ticks.start);
                let mut increment =
                    isa.load_bits(&copy.increment).plus(slope.times(isa.splat_bits(ticks.start as u32)));
                drift = isa.splat_bits(0);
                for tick in each(ticks) {
                    let modulated = phase.plus(drift).plus(turn(isa, inputs.phase, tick));
                    spots[tick].set::<MORPH>(reader.locate::<MORPH>(
                        modulated,
                        source.frame.at(time_of(isa, tick)),
                        source.frames,
                    ));
                    (phase, increment) = (phase.plus(increment), increment.plus(slope));
                    drift = drift.plus(turn(isa, inputs.frequency, tick));
                }
                let first = index == 0 && layer == 0;
                if first && !wide {
                    for tick in each(ticks) {
                        (reader.fetch::<MORPH>(&spots[tick]) * weight.at(time_of(isa, tick)))
                            .store(&mut mid[tick]);
                    }
                    continue;
                }
                let gains = [copy.gain.line(isa), copy.side.line(isa)];
                for tick in each(ticks) {
                    let time = time_of(isa, tick);
                    let wave = reader.fetch::<MORPH>(&spots[tick]) * weight.at(time);
                    for (block, gain) in [&mut *mid, &mut *side].into_iter().zip(gains) {
                        (if first { isa.splat(0.0) } else { isa.load(&block[tick]) } + wave * gain.at(time))
                            .store(&mut block[tick]);
                    }
                }
            }
            isa.load_bits(&copy.phase).plus(drift).store(&mut copy.phase);
        }
    }

    /// Plays with everything. A jump is a short fade from the wave that would have gone on.
    #[inline(always)]
    pub fn play_warped<I: Isa<Width = W>>(
        &mut self,
        isa: I,
        table: &Table<'_>,
        inputs: &Inputs<'_, W>,
        ticks: &Ticks,
        output: &mut Output<'_, W>,
    ) {
        let (source, zero) = (Source::of(isa, self, table), isa.splat(0.0));
        let (strength, linger) = (self.amount.line(isa), inputs.linger);
        for tick in each(ticks) {
            let (time, shift) = (time_of(isa, tick), turn(isa, inputs.phase, tick));
            let sync = inputs.sync.map(inlined!(|block: &Block<W>| self.sync.follow(
                isa,
                isa.load(&block[tick]),
                linger
            )));
            let (mut mid, mut side) = (zero, zero);
            for copy in self.copies.iter_mut().take(self.count) {
                let (mut phase, mut drift) = (copy.phase_at(isa, tick), turn(isa, inputs.frequency, tick));
                let (frequency, mut ghost, mut wave) = (isa.load(&copy.frequency.to), zero, zero);
                if let Some(Crossing { crossed, since, weight }) = sync {
                    let elapsed = frequency * since;
                    let back = phase.minus(phase_of(elapsed + isa.load(&self.start.to))).to_fraction()
                        * isa.load(&inputs.pull);
                    let jump = phase_of(Float::select(crossed, back, zero));
                    Float::select(crossed, jump.float_bits(), isa.load_bits(&copy.jump).float_bits())
                        .bits()
                        .store(&mut copy.jump);
                    (phase, drift, ghost) = (phase.minus(jump), drift.minus(jump), weight);
                }
                let pace = (frequency * linger).within(1e-9, 0.5);
                let phases = [(phase, ghost.taken_from(1.0)), (phase.plus(isa.load_bits(&copy.jump)), ghost)];
                for &(phase, weight) in phases.iter().take(reads_needed(ghost)) {
                    let reads = warp::before(self.warp, phase.plus(shift), strength.at(time), pace);
                    let (weights, mut warped) = ([reads.second.taken_from(1.0), reads.second], zero);
                    for (&phase, &weight) in
                        reads.phases.iter().zip(&weights).take(reads_needed(reads.second))
                    {
                        warped += source.read(phase, time) * weight;
                    }
                    wave += warped * weight;
                }
                let before = isa.load(&copy.last);
                wave.store(&mut copy.last);
                let wave = warp::after(self.warp, wave, before, strength.at(time));
                isa.load_bits(&copy.phase).plus(drift).store(&mut copy.phase);
                mid += wave * copy.gain.line(isa).at(time);
                side += wave * copy.side.line(isa).at(time);
            }
            mid.store(&mut output.mid[tick]);
            side.store(&mut output.side[tick]);
        }
    }
}

/// 2 if any lane has a second read with this weight, else 1.
#[inline(always)]
fn reads_needed<F: Float>(second: F) -> usize {
    1 + usize::from(F::any(second.like(0.0).below(second)))
}

#[derive(Clone, Copy)]
struct Crossing<F: Float> {
    crossed: F::Mask,
    /// The fraction of a tick since it did.
    since: F,
    /// How much of the wave before the last crossing is still heard.
    weight: F,
}

impl<W: Width> SyncInput<W> {
    #[inline(always)]
    fn follow<I: Isa<Width = W>>(&mut self, isa: I, signal: I::F, linger: f32) -> Crossing<I::F> {
        let (last, zero) = (isa.load(&self.last), isa.splat(0.0));
        let crossed = last.below(isa.splat(f32::MIN_POSITIVE)) & zero.below(signal);
        let since = Float::select(crossed, signal / (signal - last), zero);
        let left = Float::select(
            crossed,
            (since * (1.0 / linger)).taken_from(1.0),
            (isa.load(&self.left) - 1.0 / linger).greater(zero),
        );
        signal.sane().store(&mut self.last);
        left.store(&mut self.left);
        Crossing { crossed, since, weight: lingering(left.taken_from(1.0)) }
    }
}
