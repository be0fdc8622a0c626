//! Plays a wavetable whose phase is its own, with time in the lanes and a voice at a time. No lane
//! is then idle, so one fat note costs no more for each copy than a big chord.

use super::reader::{Reader, blend, spline};
use super::wavetable::{TRIANGULAR, Wavetable};
use super::{Output, Written};
use crate::assets::{Level, Table};
use crate::grid::{Line, Row, STEP, Ticks, interleave, windows};
use crate::lanes::math::CYCLE;
use crate::lanes::{Bits, Float, Isa, Lanes, Vectors, Width, inlined, lanes_in};
use crate::profile::Count;

const MOST_COPIES: usize = 16;

/// Where all the copies read a table during a step: for each window of ticks, a vector for each
/// copy. Finding them all before reading any leaves the processor fewer steps to wait on.
#[repr(align(64))]
struct Places {
    indices: [u32; MOST_COPIES * STEP],
    fractions: [f32; MOST_COPIES * STEP],
}

pub(super) struct Room<W: Width> {
    places: Places,
    rows: [Lanes<W, Row>; 2],
}

impl<W: Width> Room<W> {
    pub fn new() -> Self {
        Self { places: Places { indices: [0; _], fractions: [0.0; _] }, rows: Default::default() }
    }
}

/// One level of one voice.
#[derive(Clone, Copy)]
struct Layer<'a, V: Vectors> {
    reader: Reader<'a, V>,
    level: Level,
    lane: usize,
    weight: Line<V::F>,
    frame: Line<V::F>,
    frames: usize,
    /// Whether it writes left and right, rather than middle and side.
    panned: bool,
}

impl<W: Width, U: Count> Wavetable<W, U> {
    #[inline(always)]
    pub fn play_free<I: Isa<Width = W>>(
        &self,
        isa: I,
        table: &Table<'_>,
        live: u32,
        ticks: &Ticks,
        output: &mut Output<'_, W>,
    ) -> Written {
        let Some(Room { places, rows: [firsts, seconds] }) = output.room.free.first_mut() else {
            return Written::Mid;
        };
        let (vectors, wide) = (isa.widest(), self.count > 1);
        let panned = wide && output.left.is_some();
        for lane in lanes_in::<W>(live) {
            let mut rows = [&mut firsts[lane], &mut seconds[lane]];
            rows.iter_mut().take(1 + usize::from(wide)).for_each(|row| row.0[..STEP].fill(0.0));
            for (layer, weight) in self.levels.weights.iter().enumerate() {
                if weight.from[lane] == 0.0 && weight.to[lane] == 0.0 {
                    continue;
                }
                let (level, from, to) =
                    (self.levels.of(layer, lane), self.frame.from[lane], self.frame.to[lane]);
                let mut layer = Layer {
                    reader: Reader::new(vectors, table, level),
                    level,
                    lane,
                    weight: weight.line_of(vectors, lane),
                    frame: self.frame.line_of(vectors, lane),
                    frames: table.frames(),
                    panned,
                };
                if from == to && from == (from as i32) as f32 {
                    layer.reader.offset =
                        vectors.splat_bits(level.offset + from as u32 * level.stride() as u32);
                    self.locate::<_, false>(layer, ticks, places);
                    self.add::<_, false>(layer, ticks, places, &mut rows);
                } else {
                    self.locate::<_, true>(layer, ticks, places);
                    self.add::<_, true>(layer, ticks, places, &mut rows);
                }
            }
        }
        let first = output.left.as_deref_mut().filter(|_| panned).unwrap_or(output.mid);
        interleave(isa, firsts, live, ticks, first);
        if wide {
            interleave(isa, seconds, live, ticks, output.side);
        }
        if panned { Written::LeftAndRight } else { Written::wide_if(wide) }
    }

    #[inline(always)]
    fn locate<V: Vectors, const MORPH: bool>(&self, layer: Layer<'_, V>, ticks: &Ticks, places: &mut Places) {
        let (vectors, lane, lanes) = (layer.reader.vectors, layer.lane % W::LANES, V::Width::LANES);
        // The bits of a phase that lie between two coefficients.
        let shift = 32 - u32::from(layer.level.bits);
        let (between, scale) = (vectors.splat_bits((1 << shift) - 1), (1 << layer.level.bits) as f32 / CYCLE);
        for at in windows::<V>(ticks) {
            let time = vectors.count_from(at);
            let (tick, triangular) = (time.to_signed(), vectors.load_bits(&TRIANGULAR[at..]));
            let start = layer.reader.below::<MORPH>(layer.frame.at(time), layer.frames).0.offset;
            for (index, copy) in self.copies.iter().enumerate().take(self.count) {
                let phase = tick
                    .times(vectors.splat_bits(copy.increment[lane]))
                    .plus(triangular.times(vectors.splat_bits(copy.slope[lane])))
                    .plus(vectors.splat_bits(copy.phase[lane]));
                let place = at % STEP * MOST_COPIES + index * lanes;
                start.plus(phase >> shift).store(&mut places.indices[place..]);
                ((phase & between).signed_to_float() * scale).store(&mut places.fractions[place..]);
            }
        }
    }

    #[inline(always)]
    fn add<V: Vectors, const MORPH: bool>(
        &self,
        layer: Layer<'_, V>,
        ticks: &Ticks,
        places: &Places,
        [first, second]: &mut [&mut Row; 2],
    ) {
        let (Reader { vectors, coefficients, .. }, lane) = (layer.reader, layer.lane % W::LANES);
        let above = coefficients.get(layer.level.stride()..).unwrap_or_default();
        for at in windows::<V>(ticks) {
            let (time, mut mid, mut side) = (vectors.count_from(at), vectors.splat(0.0), vectors.splat(0.0));
            let share = layer.reader.below::<MORPH>(layer.frame.at(time), layer.frames).1;
            let read = inlined!(|index: usize| {
                let place = at % STEP * MOST_COPIES + index * V::Width::LANES;
                let mut four = vectors.gather4_at(coefficients, &places.indices[place..]);
                if MORPH {
                    four = blend(four, vectors.gather4_at(above, &places.indices[place..]), share);
                }
                spline(four, vectors.load(&places.fractions[place..]))
            });
            if self.count == 1 {
                (vectors.load(&first.0[at..]) + read(0) * layer.weight.at(time)).store(&mut first.0[at..]);
                continue;
            }
            for (index, copy) in self.copies.iter().enumerate().take(self.count) {
                let wave = read(index);
                if self.steady {
                    mid += wave * copy.gain.to[lane];
                    side += wave * copy.side.to[lane];
                } else {
                    mid += wave * copy.gain.line_of(vectors, lane).at(time);
                    side += wave * copy.side.line_of(vectors, lane).at(time);
                }
            }
            let (weight, sums) =
                (layer.weight.at(time), if layer.panned { [mid - side, mid + side] } else { [mid, side] });
            (vectors.load(&first.0[at..]) + sums[0] * weight).store(&mut first.0[at..]);
            (vectors.load(&second.0[at..]) + sums[1] * weight).store(&mut second.0[at..]);
        }
    }
}
