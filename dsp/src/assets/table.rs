//! A wavetable as the oscillator reads it: band-limited levels of B-spline coefficients.

/// The coefficients repeated after each frame, so that four in a row never have to wrap.
pub(crate) const GUARD: usize = 3;

/// One band-limited copy of all of a table's frames.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Level {
    /// The highest harmonic in it.
    pub harmonics: u16,
    /// Each frame has `1 << bits` coefficients, and three more that repeat its first.
    pub bits: u8,
    /// Where its first frame starts among the table's coefficients.
    pub offset: u32,
}

impl Level {
    /// The distance from one frame to the next.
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
    /// Puts a baked table together again from its parts, as firmware does from flash. Levels run
    /// from the most harmonics to the fewest. None if they do not fit the coefficients.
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

    /// For parts that [`from_parts`](Self::from_parts) would accept.
    #[cfg(feature = "std")]
    pub(crate) fn baked(coefficients: &'a [f32], levels: &'a [Level], frames: usize) -> Self {
        Self { coefficients, levels, frames }
    }

    /// The coefficients of every level and frame.
    pub fn coefficients(&self) -> &'a [f32] {
        self.coefficients
    }

    /// Its levels, from the most harmonics to the fewest.
    pub fn levels(&self) -> &'a [Level] {
        self.levels
    }

    /// How many frames it morphs through.
    pub fn frames(&self) -> usize {
        self.frames
    }
}
