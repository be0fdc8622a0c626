//! Plays a wavetable whose phase is moved by pipes or a warp: a tick at a time, with a voice in
//! each lane, so that it can be part of a loop.

use super::reader::Reader;
use super::warp::{self, lingering};
use super::wavetable::Wavetable;
use super::{Inputs, Output};
use crate::assets::Table;
use crate::grid::{Line, Pass, Ticks, each};
use crate::lanes::math::phase_of;
use crate::lanes::{Bits, Float, Isa, Lanes, Width};
use crate::profile::Count;

/// What is remembered of the signal that an oscillator is synced to.
#[derive(Clone, Copy, Default)]
pub(super) struct Sync<W: Width> {
    last: Lanes<W>,
    /// The share of its time for which the wave before the last jump still lingers.
    left: Lanes<W>,
}

impl<W: Width> Sync<W> {
    #[inline(always)]
    pub fn control<I: Isa<Width = W>>(&mut self, isa: I, pass: &Pass<W>) {
        pass.renew(isa, &mut self.last);
        pass.renew(isa, &mut self.left);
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

impl<I: Isa> Source<'_, I> {
    #[inline(always)]
    fn read(&self, phase: I::U, time: I::F) -> I::F {
        let mut sum = time.like(0.0);
        for (reader, weight) in self.readers.iter().zip(&self.weights).take(self.layers) {
            let wave = if self.frames > 1 {
                reader.morph(phase, self.frame.at(time), self.frames)
            } else {
                reader.read(phase)
            };
            sum += wave * weight.at(time);
        }
        sum
    }
}

impl<W: Width, U: Count> Wavetable<W, U> {
    /// `JUMPS` allows for sync and warps, which plain FM need not pay for.
    #[inline(always)]
    pub fn play_piped<I, const JUMPS: bool>(
        &mut self,
        isa: I,
        table: &Table<'_>,
        inputs: &Inputs<'_, W>,
        ticks: &Ticks,
        output: &mut Output<'_, W>,
    ) where
        I: Isa<Width = W>,
    {
        let (levels, coefficients, zero) = (&self.levels, table.coefficients(), isa.splat(0.0));
        let reader = crate::lanes::inlined!(|layer: usize| {
            Reader {
                isa,
                coefficients,
                offset: isa.load_bits(&levels.offsets[layer]),
                bits: isa.load_bits(&levels.bits[layer]),
            }
        });
        let source = Source {
            readers: [reader(0), reader(1)],
            weights: [levels.weights[0].line(isa), levels.weights[1].line(isa)],
            layers: if levels.weights[1].is_used(isa) { 2 } else { 1 },
            frame: self.frame.line(isa),
            frames: table.frames(),
        };
        let (strength, linger) = (self.amount.line(isa), inputs.linger);
        for tick in each(ticks) {
            let time = isa.splat(tick as f32);
            let shift = phase_of(match inputs.phase {
                Some(block) => isa.load(&block[tick]),
                None => zero,
            });
            let sync = match inputs.sync {
                Some(block) if JUMPS => Some(self.sync.follow(isa, isa.load(&block[tick]), linger)),
                _ => None,
            };
            let (mut mid, mut side) = (zero, zero);
            for copy in self.copies.iter_mut().take(self.count) {
                let (mut phase, mut moved) = (copy.phase_at(isa, tick), isa.splat_bits(0));
                let mut wave = zero;
                if JUMPS {
                    let frequency = isa.load(&copy.frequency.to);
                    let mut ghost = zero;
                    if let Some(Crossing { crossed, since, weight }) = sync {
                        let since = frequency * since;
                        let back = phase.minus(phase_of(since + isa.load(&self.start.to))).to_fraction()
                            * isa.load(&inputs.pull);
                        let jump = phase_of(Float::select(crossed, back, zero));
                        Float::select(crossed, jump.float_bits(), isa.load_bits(&copy.jump).float_bits())
                            .bits()
                            .store(&mut copy.jump);
                        (phase, moved, ghost) = (phase.minus(jump), moved.minus(jump), weight);
                    }
                    let pace = (frequency * linger).within(1e-9, 0.5);
                    let phases =
                        [(phase, ghost.taken_from(1.0)), (phase.plus(isa.load_bits(&copy.jump)), ghost)];
                    for &(phase, weight) in phases.iter().take(reads_needed(ghost)) {
                        let reads = warp::before(self.warp, phase.plus(shift), strength.at(time), pace);
                        let (weights, mut warped) = ([reads.second.taken_from(1.0), reads.second], zero);
                        for (&phase, &weight) in
                            reads.phases.iter().zip(&weights).take(reads_needed(reads.second))
                        {
                            warped += source.read(phase, time) * weight;
                        }
                        wave += warp::after(self.warp, warped, strength.at(time)) * weight;
                    }
                } else {
                    wave = source.read(phase.plus(shift), time);
                }
                if let Some(block) = inputs.frequency {
                    moved = moved.plus(phase_of(isa.load(&block[tick])));
                }
                isa.load_bits(&copy.phase).plus(moved).store(&mut copy.phase);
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

impl<W: Width> Sync<W> {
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
        signal.store(&mut self.last);
        left.store(&mut self.left);
        Crossing { crossed, since, weight: lingering(left.taken_from(1.0)) }
    }
}
