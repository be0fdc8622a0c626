//! Plays a wavetable whose phase is its own, with time in the lanes and a voice at a time. No lane
//! is then idle, so one fat note costs no more for each copy than a big chord.

use super::reader::{Reader, Spot};
use super::wavetable::{TRIANGULAR, Wavetable};
use super::{Output, Room};
use crate::assets::Table;
use crate::grid::{Line, Row, STEP, Ticks, interleave, windows};
use crate::lanes::{Bits, Float, Isa, Width};
use crate::profile::Count;

/// One level of one voice.
#[derive(Clone, Copy)]
struct Layer<'a, I: Isa> {
    reader: Reader<'a, I>,
    lane: usize,
    weight: Line<I::F>,
    frames: usize,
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
    ) {
        let Output { mid, side, room: Room { rows: [mids, sides], spots }, .. } = output;
        for lane in 0..W::LANES {
            let mut rows = [&mut mids[lane], &mut sides[lane]];
            rows[0].0[..STEP].fill(0.0);
            if self.count > 1 {
                rows[1].0[..STEP].fill(0.0);
            }
            for (layer, weight) in self.levels.weights.iter().enumerate() {
                if live >> lane & 1 == 0 || weight.from[lane] == 0.0 && weight.to[lane] == 0.0 {
                    continue;
                }
                let (offset, bits) = (self.levels.offsets[layer][lane], self.levels.bits[layer][lane]);
                let reader = Reader {
                    isa,
                    coefficients: table.coefficients(),
                    offset: isa.splat_bits(offset),
                    bits: isa.splat_bits(bits),
                };
                let (from, to) = (self.frame.from[lane], self.frame.to[lane]);
                let layer = Layer { reader, lane, weight: weight.line_of(isa, lane), frames: table.frames() };
                if from == to && from == (from as i32) as f32 {
                    let layer = Layer { reader: reader.at_frame(isa.splat(from).to_signed()), ..layer };
                    self.add_layer::<I, false>(layer, ticks, spots, &mut rows);
                } else {
                    self.add_layer::<I, true>(layer, ticks, spots, &mut rows);
                }
            }
        }
        interleave(isa, mids, ticks, mid);
        if self.count > 1 {
            interleave(isa, sides, ticks, side);
        }
    }

    #[inline(always)]
    fn add_layer<I, const MORPH: bool>(
        &self,
        layer: Layer<'_, I>,
        ticks: &Ticks,
        spots: &mut [Spot<W>],
        [mid, side]: &mut [&mut Row; 2],
    ) where
        I: Isa<Width = W>,
    {
        let Layer { reader, lane, weight, frames } = layer;
        let (isa, lane) = (reader.isa, lane % W::LANES);
        let (frame, copies) = (self.frame.line_of(isa, lane), &self.copies[..self.count]);
        // As many windows at a time as there are spots for all the copies.
        let reach = (spots.len() / copies.len().max(1)).max(1) * W::LANES;
        for first in (ticks.start / W::LANES * W::LANES..ticks.end).step_by(reach) {
            let ticks = first..ticks.end.min(first + reach);
            let mut free_spots = spots.iter_mut();
            for at in windows::<I>(&ticks) {
                let time = isa.count_from(at);
                let (tick, triangular) = (time.to_signed(), isa.load_bits(&TRIANGULAR[at..]));
                for (copy, spot) in copies.iter().zip(&mut free_spots) {
                    let moved = tick
                        .times(isa.splat_bits(copy.increment[lane]))
                        .plus(triangular.times(isa.splat_bits(copy.slope[lane])));
                    spot.set::<MORPH>(reader.locate::<MORPH>(
                        moved.plus(isa.splat_bits(copy.phase[lane])),
                        frame.at(time),
                        frames,
                    ));
                }
            }
            if copies.len() == 1 {
                for (at, spot) in windows::<I>(&ticks).zip(spots.iter()) {
                    let wave = reader.fetch::<MORPH>(spot) * weight.at(isa.count_from(at));
                    (isa.load(&mid.0[at..]) + wave).store(&mut mid.0[at..]);
                }
                continue;
            }
            let mut spots = spots.iter();
            for at in windows::<I>(&ticks) {
                let (time, mut mids, mut sides) = (isa.count_from(at), isa.splat(0.0), isa.splat(0.0));
                for (copy, spot) in copies.iter().zip(&mut spots) {
                    let wave = reader.fetch::<MORPH>(spot);
                    if self.steady {
                        mids += wave * copy.gain.to[lane];
                        sides += wave * copy.side.to[lane];
                    } else {
                        mids += wave * copy.gain.line_of(isa, lane).at(time);
                        sides += wave * copy.side.line_of(isa, lane).at(time);
                    }
                }
                (isa.load(&mid.0[at..]) + mids * weight.at(time)).store(&mut mid.0[at..]);
                (isa.load(&side.0[at..]) + sides * weight.at(time)).store(&mut side.0[at..]);
            }
        }
    }
}
