//! Plays a wavetable whose phase is its own, with time in the lanes and a voice at a time. No lane
//! is then idle, so one fat note costs no more for each copy than a big chord.

use super::Output;
use super::reader::Reader;
use super::wavetable::{TRIANGULAR, Wavetable};
use crate::assets::Table;
use crate::grid::{Line, Row, Ticks, interleave, windows};
use crate::lanes::{Bits, Float, Isa, Width};
use crate::profile::Count;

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
        let [mids, sides] = &mut *output.rows;
        for lane in 0..W::LANES {
            let (mid, side) = (&mut mids[lane], &mut sides[lane]);
            for at in windows::<I>(ticks) {
                isa.splat(0.0).store(&mut mid.0[at..]);
                isa.splat(0.0).store(&mut side.0[at..]);
            }
            if live >> lane & 1 == 0 {
                continue;
            }
            for (layer, weight) in self.levels.weights.iter().enumerate() {
                if weight.from[lane] == 0.0 && weight.to[lane] == 0.0 {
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
                if from == to && from == (from as u32) as f32 {
                    let layer = Layer { reader: reader.at_frame(isa.splat_bits(from as u32)), ..layer };
                    self.add_layer::<I, false>(layer, ticks, mid, side);
                } else {
                    self.add_layer::<I, true>(layer, ticks, mid, side);
                }
            }
        }
        interleave(isa, mids, ticks, output.mid);
        if self.count > 1 {
            interleave(isa, sides, ticks, output.side);
        }
    }

    #[inline(always)]
    fn add_layer<I: Isa<Width = W>, const MORPH: bool>(
        &self,
        layer: Layer<'_, I>,
        ticks: &Ticks,
        mid: &mut Row,
        side: &mut Row,
    ) {
        let Layer { reader, lane, weight, frames } = layer;
        let isa = reader.isa;
        let frame = self.frame.line_of(isa, lane);
        for at in windows::<I>(ticks) {
            let time = isa.count_from(at);
            let (tick, triangular) = (time.to_signed(), isa.load_bits(&TRIANGULAR[at..]));
            let (mut mids, mut sides) = (isa.splat(0.0), isa.splat(0.0));
            for copy in self.copies.iter().take(self.count) {
                let moved = tick
                    .times(isa.splat_bits(copy.increment[lane]))
                    .plus(triangular.times(isa.splat_bits(copy.slope[lane])));
                let phase = moved.plus(isa.splat_bits(copy.phase[lane]));
                let wave =
                    if MORPH { reader.morph(phase, frame.at(time), frames) } else { reader.read(phase) };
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

/// One level of one voice.
#[derive(Clone, Copy)]
struct Layer<'a, I: Isa> {
    reader: Reader<'a, I>,
    lane: usize,
    weight: Line<I::F>,
    frames: usize,
}
