//! Reads a table: picks the level for a pitch, and interpolates within and between frames.

use crate::assets::{Level, Table};
use crate::lanes::{Bits, Float, Isa};

/// A level fades into the next over the last semitone that it can play.
const FADE_RATIO: f32 = 1.06;

/// The level to play when there is room for `room` harmonics, searching from `hint`.
#[inline(always)]
pub(super) fn level_for(levels: &[Level], room: f32, hint: usize) -> usize {
    let mut index = hint.min(levels.len().saturating_sub(1));
    while index > 0 && f32::from(levels[index - 1].harmonics) <= room {
        index -= 1;
    }
    while index + 1 < levels.len() && f32::from(levels[index].harmonics) > room {
        index += 1;
    }
    index
}

/// How far a level of so many harmonics has faded into the next, or into silence.
#[inline(always)]
pub(super) fn faded<F: Float>(harmonics: F, room: F) -> F {
    ((room / harmonics).taken_from(FADE_RATIO) * (1.0 / (FADE_RATIO - 1.0))).within(0.0, 1.0)
}

/// Six times the cubic B-spline, `t` of the way from the second coefficient to the third.
#[inline(always)]
pub(super) fn spline<F: Float>([a, b, c, d]: [F; 4], t: F) -> F {
    let (fall, next_fall) = (a - b, b - c);
    let bend = fall - next_fall;
    let cubic = (d - a) + next_fall * 3.0;
    (b * 6.0 + bend) + t * ((c - a) * 3.0 + t * (bend * 3.0 + t * cubic))
}

/// A place in a table for each lane: a level, and for [`morph`](Self::morph) a pair of frames.
#[derive(Clone, Copy)]
pub(super) struct Reader<'a, I: Isa> {
    pub isa: I,
    pub coefficients: &'a [f32],
    pub offset: I::U,
    pub bits: I::U,
}

impl<'a, I: Isa> Reader<'a, I> {
    /// One level in every lane.
    #[inline(always)]
    pub fn new(isa: I, table: &Table<'a>, level: Level) -> Self {
        Self {
            isa,
            coefficients: table.coefficients(),
            offset: isa.splat_bits(level.offset),
            bits: isa.splat_bits(level.bits.into()),
        }
    }

    #[inline(always)]
    fn stride(&self) -> I::U {
        self.bits.like(1).shifted_left(self.bits).plus(self.bits.like(crate::assets::GUARD as u32))
    }

    /// The same level, starting at another frame.
    #[inline(always)]
    pub fn at_frame(self, frame: I::U) -> Self {
        Self { offset: self.offset.plus(frame.times(self.stride())), ..self }
    }

    #[inline(always)]
    fn locate(&self, phase: I::U) -> (I::U, I::F) {
        let index = phase.shifted_right(phase.like(32).minus(self.bits));
        (self.offset.plus(index), phase.shifted_left(self.bits).to_fraction())
    }

    /// The first frame.
    #[inline(always)]
    pub fn read(&self, phase: I::U) -> I::F {
        let (index, fraction) = self.locate(phase);
        spline(self.isa.gather4(self.coefficients, index), fraction)
    }

    /// A blend of the frames on either side of `frame`, in a table of at least two.
    #[inline(always)]
    pub fn morph(&self, phase: I::U, frame: I::F, frames: usize) -> I::F {
        let first = frame.within(0.0, frames as f32 - 2.0).to_signed();
        let blend = frame - first.signed_to_float();
        let (index, fraction) = self.at_frame(first).locate(phase);
        let mut four = self.isa.gather4(self.coefficients, index);
        let next = self.isa.gather4(self.coefficients, index.plus(self.stride()));
        for (coefficient, next) in four.iter_mut().zip(next) {
            *coefficient = coefficient.toward(next, blend);
        }
        spline(four, fraction)
    }
}
