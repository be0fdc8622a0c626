//! The detune, pan and level of each unison copy.

/// One copy's position in the unison stack.
#[derive(Clone, Copy)]
pub(super) struct UnisonPosition {
    /// From -1 to 1, as a fraction of the detune.
    pub pitch: f32,
    /// From -1 to 1, as a fraction of the width.
    pub pan: f32,
    /// 1 for a copy in the middle of the stack. Its level is `middle + outer × blend`.
    pub middle: f32,
    /// 1 for any other copy that sounds.
    pub outer: f32,
}

impl UnisonPosition {
    /// The position of a copy among `count`. A fractional count interpolates between two stacks, so that
    /// copies fade in and out as the count is smoothed.
    #[inline(always)]
    pub fn of(copy: usize, count: f32) -> Self {
        let whole = count as usize;
        let fewer = Self::among(copy, whole);
        let fraction = count - whole as f32;
        if fraction == 0.0 {
            return fewer;
        }
        let more = Self::among(copy, whole + 1);
        let mix = |from: f32, to: f32| from + (to - from) * fraction;
        Self {
            pitch: mix(fewer.pitch, more.pitch),
            pan: mix(fewer.pan, more.pan),
            middle: mix(fewer.middle, more.middle),
            outer: mix(fewer.outer, more.outer),
        }
    }

    /// The position of a copy among a whole number of copies. One beyond the last is silent.
    #[inline(always)]
    fn among(copy: usize, count: usize) -> Self {
        if copy >= count {
            return Self { pitch: 1.0, pan: 1.0, middle: 0.0, outer: 0.0 };
        }
        let distance = (2 * copy + 1) as f32 - count as f32;
        let pitch = distance / (count - 1).max(1) as f32;
        // Successive pairs swap sides, so that each channel gets both flat and sharp copies.
        let pan = if copy.min(count - 1 - copy).is_multiple_of(2) { pitch } else { -pitch };
        let middle = if distance.abs() <= 1.0 { 1.0 } else { 0.0 };
        Self { pitch, pan, middle, outer: 1.0 - middle }
    }
}
