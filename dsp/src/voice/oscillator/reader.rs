//! Reads a table: picks the level for a pitch, and interpolates within and between frames.

use crate::assets::{Level, Table};
use crate::lanes::{Bits, Float, Lanes, Vectors, Width};

/// A partial fades out over the last semitone that it can play.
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

/// How far the highest of so many harmonics has faded out.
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
    // Two short chains rather than Horner's one, since an oscillator mostly waits on this.
    ((b * 6.0 + bend) + (c - a) * (t * 3.0)) + (bend * 3.0 + cubic * t) * (t * t)
}

/// The coefficients a `share` of the way from one frame's to the next's.
#[inline(always)]
pub(super) fn blend<F: Float>([a, b, c, d]: [F; 4], next: [F; 4], share: F) -> [F; 4] {
    [a.toward(next[0], share), b.toward(next[1], share), c.toward(next[2], share), d.toward(next[3], share)]
}

/// A table's value, short of its reader's [`SCALE`](Reader::SCALE).
#[inline(always)]
pub(super) fn interpolate<V: Vectors>(four: [V::F; 4], fraction: V::F) -> V::F {
    if V::CUBIC { spline(four, fraction) } else { four[1].toward(four[2], fraction) }
}

/// A level of a table for each lane.
#[derive(Clone, Copy)]
pub(super) struct Reader<'a, V: Vectors> {
    pub vectors: V,
    pub coefficients: &'a [f32],
    pub offset: V::U,
    pub bits: V::U,
}

impl<'a, V: Vectors> Reader<'a, V> {
    /// Coefficients are a sixth of the wave, which the spline makes up for and a line does not.
    pub const SCALE: f32 = if V::CUBIC { 1.0 } else { 6.0 };

    /// One level in every lane.
    #[inline(always)]
    pub fn new(vectors: V, table: &Table<'a>, level: Level) -> Self {
        Self {
            vectors,
            coefficients: table.coefficients(),
            offset: vectors.splat_bits(level.offset),
            bits: vectors.splat_bits(level.bits.into()),
        }
    }

    #[inline(always)]
    pub fn stride(&self) -> V::U {
        self.bits.like(1).shifted_left(self.bits).plus(self.bits.like(crate::assets::GUARD as u32))
    }

    /// The same level, starting at another frame.
    #[inline(always)]
    pub fn at_frame(self, frame: V::U) -> Self {
        Self { offset: self.offset.plus(frame.times(self.stride())), ..self }
    }

    /// With `MORPH`, this reader moved to the frame below a place among at least two, and the blend
    /// toward the next.
    #[inline(always)]
    pub fn below<const MORPH: bool>(self, frame: V::F, frames: usize) -> (Self, V::F) {
        let first = frame.lesser(frame.like(frames as f32 - 2.0)).to_signed();
        if MORPH { (self.at_frame(first), frame - first.signed_to_float()) } else { (self, frame) }
    }

    /// Where a phase is: in the first frame, or with `MORPH` between two of at least two.
    #[inline(always)]
    pub fn locate<const MORPH: bool>(&self, phase: V::U, frame: V::F, frames: usize) -> Spot<V::Width> {
        let (mut spot, (reader, blend)) = (Spot::<V::Width>::default(), self.below::<MORPH>(frame, frames));
        blend.store(&mut spot.blend);
        let index = reader.offset.plus(phase.shifted_right(phase.like(32).minus(self.bits)));
        index.store(&mut spot.indices[0]);
        if MORPH {
            index.plus(self.stride()).store(&mut spot.indices[1]);
        }
        phase.shifted_left(self.bits).to_fraction().store(&mut spot.fraction);
        spot
    }

    #[inline(always)]
    pub fn fetch<const MORPH: bool>(&self, spot: &Spot<V::Width>) -> V::F {
        let vectors = self.vectors;
        let mut four = vectors.gather4_at(self.coefficients, &spot.indices[0]);
        if MORPH {
            four = blend(
                four,
                vectors.gather4_at(self.coefficients, &spot.indices[1]),
                vectors.load(&spot.blend),
            );
        }
        let wave = interpolate::<V>(four, vectors.load(&spot.fraction));
        if V::CUBIC { wave } else { wave * Self::SCALE }
    }

    /// Locates and fetches in one, for a table of any number of frames.
    #[inline(always)]
    pub fn read(&self, phase: V::U, frame: V::F, frames: usize) -> V::F {
        if frames > 1 {
            self.fetch::<true>(&self.locate::<true>(phase, frame, frames))
        } else {
            self.fetch::<false>(&self.locate::<false>(phase, frame, frames))
        }
    }
}

/// A place in a table for each lane. Locating a run of these before fetching any is twice as fast,
/// because the processor then has fewer steps to wait on in each loop.
#[derive(Clone, Copy, Default)]
pub(super) struct Spot<W: Width> {
    indices: [Lanes<W, u32>; 2],
    fraction: Lanes<W>,
    blend: Lanes<W>,
}

impl<W: Width> Spot<W> {
    /// Copies only what a fetch will read.
    #[inline(always)]
    pub fn set<const MORPH: bool>(&mut self, spot: Self) {
        if MORPH {
            *self = spot;
        } else {
            (self.indices[0], self.fraction) = (spot.indices[0], spot.fraction);
        }
    }
}
