//! Wavetable lookup: picks the mip level for a pitch, and interpolates within and between frames.

use crate::assets::{Level, Table};
use crate::primitives::b_spline_times_6;
use crate::simd::{Bits, Float, Lanes, Vectors, Width};

/// A partial fades out over the last semitone below the highest frequency allowed.
const FADE_RATIO: f32 = 1.06;

/// The index of the richest mip level with at most `limit` harmonics, or of the last level if none has so
/// few. The search starts at `hint`.
#[inline(always)]
pub(super) fn find_mip_level(levels: &[Level], limit: f32, hint: usize) -> usize {
    let mut index = hint.min(levels.len().saturating_sub(1));
    while index > 0 && f32::from(levels[index - 1].harmonics) <= limit {
        index -= 1;
    }
    while index + 1 < levels.len() && f32::from(levels[index].harmonics) > limit {
        index += 1;
    }
    index
}

/// How far a partial has faded out as it nears `limit`, from 0 (not at all) to 1 (silent). Both arguments are
/// in the same unit.
#[inline(always)]
pub(super) fn fade_out_amount<F: Float>(partial: F, limit: F) -> F {
    ((limit.splat(FADE_RATIO) - limit / partial) * (1.0 / (FADE_RATIO - 1.0))).clamp(0.0, 1.0)
}

/// Interpolates linearly between the four coefficients of one frame and those of the next.
#[inline(always)]
pub(super) fn lerp_frames<F: Float>([a, b, c, d]: [F; 4], next: [F; 4], amount: F) -> [F; 4] {
    [a.lerp(next[0], amount), b.lerp(next[1], amount), c.lerp(next[2], amount), d.lerp(next[3], amount)]
}

/// Interpolates within a frame, in the way that the profile chooses. The result must still be multiplied by
/// [`TableReader::SCALE`].
#[inline(always)]
pub(super) fn interpolate<V: Vectors>(four: [V::F; 4], fraction: V::F) -> V::F {
    if V::CUBIC { b_spline_times_6(four, fraction) } else { four[1].lerp(four[2], fraction) }
}

/// Reads one mip level of a table for each lane.
#[derive(Clone, Copy)]
pub(super) struct TableReader<'a, V: Vectors> {
    pub vectors: V,
    pub coefficients: &'a [f32],
    /// The index of the level's first coefficient.
    pub offset: V::U,
    /// The level's frame size, as a power of two.
    pub bits: V::U,
}

impl<'a, V: Vectors> TableReader<'a, V> {
    /// The coefficients are stored at a sixth of the wave's amplitude. The B-spline makes up for that, and
    /// linear interpolation needs this factor.
    pub const SCALE: f32 = if V::CUBIC { 1.0 } else { 6.0 };

    /// A reader with the same level in every lane.
    #[inline(always)]
    pub fn new(vectors: V, table: &Table<'a>, level: Level) -> Self {
        Self {
            vectors,
            coefficients: table.coefficients(),
            offset: vectors.splat_bits(level.offset),
            bits: vectors.splat_bits(level.bits.into()),
        }
    }

    /// The distance from one frame to the next.
    #[inline(always)]
    pub fn stride(&self) -> V::U {
        self.bits.splat(1).shifted_left(self.bits).wrapping_add(self.bits.splat(crate::assets::GUARD as u32))
    }

    /// The same level, starting at another frame.
    #[inline(always)]
    pub fn at_frame(self, frame: V::U) -> Self {
        Self { offset: self.offset.wrapping_add(frame.wrapping_mul(self.stride())), ..self }
    }

    /// Splits a wavetable position, in frames, into a reader at the frame below it and the fraction of the
    /// way to the next. The table must have at least two frames. Without `MORPH`, the reader is returned
    /// unchanged.
    #[inline(always)]
    pub fn split_position<const MORPH: bool>(self, frame: V::F, frames: usize) -> (Self, V::F) {
        let first = frame.min(frame.splat(frames as f32 - 2.0)).truncate_to_int();
        if MORPH { (self.at_frame(first), frame - first.signed_to_float()) } else { (self, frame) }
    }

    /// Converts a phase to a read position: in the first frame, or with `MORPH` between the two frames around
    /// `frame`.
    #[inline(always)]
    pub fn locate<const MORPH: bool>(
        &self,
        phase: V::U,
        frame: V::F,
        frames: usize,
    ) -> ReadPosition<V::Width> {
        let mut position = ReadPosition::<V::Width>::default();
        let (reader, blend) = self.split_position::<MORPH>(frame, frames);
        blend.store(&mut position.morph);
        let index = reader.offset.wrapping_add(phase.shifted_right(phase.splat(32).wrapping_sub(self.bits)));
        index.store(&mut position.indices[0]);
        if MORPH {
            index.wrapping_add(self.stride()).store(&mut position.indices[1]);
        }
        phase.shifted_left(self.bits).to_fraction().store(&mut position.fraction);
        position
    }

    /// Reads the table at a position from [`locate`](Self::locate).
    #[inline(always)]
    pub fn fetch<const MORPH: bool>(&self, position: &ReadPosition<V::Width>) -> V::F {
        let vectors = self.vectors;
        let mut four = vectors.gather4_at(self.coefficients, &position.indices[0]);
        if MORPH {
            four = lerp_frames(
                four,
                vectors.gather4_at(self.coefficients, &position.indices[1]),
                vectors.load(&position.morph),
            );
        }
        let wave = interpolate::<V>(four, vectors.load(&position.fraction));
        if V::CUBIC { wave } else { wave * Self::SCALE }
    }

    /// Locates and fetches in one call, for a table with any number of frames.
    #[inline(always)]
    pub fn read(&self, phase: V::U, frame: V::F, frames: usize) -> V::F {
        if frames > 1 {
            self.fetch::<true>(&self.locate::<true>(phase, frame, frames))
        } else {
            self.fetch::<false>(&self.locate::<false>(phase, frame, frames))
        }
    }
}

/// A position in a table for each lane. Locating a block of these before fetching any is twice as fast as
/// doing both in one loop, because the dependency chains are shorter.
#[derive(Clone, Copy, Default)]
pub(super) struct ReadPosition<W: Width> {
    /// The index of the first of four coefficients, in the lower frame and the upper.
    indices: [Lanes<W, u32>; 2],
    /// The position between two coefficients.
    fraction: Lanes<W>,
    /// The position between the two frames.
    morph: Lanes<W>,
}

impl<W: Width> ReadPosition<W> {
    /// Copies only the fields that [`TableReader::fetch`] will read.
    #[inline(always)]
    pub fn set<const MORPH: bool>(&mut self, position: Self) {
        if MORPH {
            *self = position;
        } else {
            self.indices[0] = position.indices[0];
            self.fraction = position.fraction;
        }
    }
}
