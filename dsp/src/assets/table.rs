//! A wavetable in the form that the oscillator plays: a mipmap of band-limited copies, stored as B-spline
//! coefficients.

/// The number of guard points. Each frame is followed by a copy of its first coefficients, so that a
/// four-point read never has to wrap.
pub(crate) const GUARD: usize = 3;

/// One mip level: a band-limited copy of all of a wavetable's frames.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Level {
    /// The highest harmonic that it contains.
    pub harmonics: u16,
    /// Each frame has `1 << bits` coefficients, followed by copies of its first three.
    pub bits: u8,
    /// Where its first frame starts among the table's coefficients.
    pub offset: u32,
}

impl Level {
    /// The distance from one frame to the next, in coefficients.
    #[inline(always)]
    pub(crate) const fn stride(self) -> usize {
        (1 << self.bits) + GUARD
    }
}

/// A borrowed wavetable, ready to play.
#[derive(Clone, Copy, Debug)]
pub struct Table<'a> {
    coefficients: &'a [f32],
    levels: &'a [Level],
    frames: usize,
}

impl<'a> Table<'a> {
    /// Reassembles a baked table from its parts, as firmware does from flash. `levels` must run from the most
    /// harmonics to the fewest. Returns `None` if they do not fit the coefficients.
    pub const fn from_parts(coefficients: &'a [f32], levels: &'a [Level], frames: usize) -> Option<Self> {
        let mut index = 0;
        while index < levels.len() {
            let level = levels[index];
            if level.bits < 2 || level.bits > 16 || level.harmonics == 0 || frames > u16::MAX as usize {
                return None;
            }
            if level.offset as u64 + frames as u64 * level.stride() as u64 > coefficients.len() as u64 {
                return None;
            }
            index += 1;
        }
        if frames == 0 || levels.is_empty() { None } else { Some(Self { coefficients, levels, frames }) }
    }

    /// Like [`from_parts`](Self::from_parts), for parts that are already known to be valid.
    #[cfg(feature = "std")]
    pub(crate) fn from_valid_parts(coefficients: &'a [f32], levels: &'a [Level], frames: usize) -> Self {
        Self { coefficients, levels, frames }
    }

    /// The coefficients of every mip level and frame.
    pub fn coefficients(&self) -> &'a [f32] {
        self.coefficients
    }

    /// Its mip levels, from the most harmonics to the fewest.
    pub fn levels(&self) -> &'a [Level] {
        self.levels
    }

    /// How many frames it morphs through.
    pub fn frames(&self) -> usize {
        self.frames
    }
}
