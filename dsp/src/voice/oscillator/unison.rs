//! Where each unison copy sits.

/// One copy's place among the others.
#[derive(Clone, Copy)]
pub(super) struct Seat {
    /// From -1 to 1, as a share of the detune and of the width.
    pub pitch: f32,
    pub pan: f32,
    /// Its level is `middle + outer × blend`.
    pub middle: f32,
    pub outer: f32,
}

impl Seat {
    /// A fractional `count` lies between two whole ones, so that copies fade in and out.
    #[inline(always)]
    pub fn of(copy: usize, count: f32) -> Self {
        let whole = count as usize;
        let (fewer, share) = (Self::among(copy, whole), count - whole as f32);
        if share == 0.0 {
            return fewer;
        }
        let (more, mix) = (Self::among(copy, whole + 1), |from: f32, to: f32| from + (to - from) * share);
        Self {
            pitch: mix(fewer.pitch, more.pitch),
            pan: mix(fewer.pan, more.pan),
            middle: mix(fewer.middle, more.middle),
            outer: mix(fewer.outer, more.outer),
        }
    }

    #[inline(always)]
    fn among(copy: usize, count: usize) -> Self {
        if copy >= count {
            return Self { pitch: 1.0, pan: 1.0, middle: 0.0, outer: 0.0 };
        }
        let distance = (2 * copy + 1) as f32 - count as f32;
        let pitch = distance / (count - 1).max(1) as f32;
        // Pairs swap sides in turn, so that each ear hears both flat and sharp copies.
        let pan = if copy.min(count - 1 - copy).is_multiple_of(2) { pitch } else { -pitch };
        let middle = if distance.abs() <= 1.0 { 1.0 } else { 0.0 };
        Self { pitch, pan, middle, outer: 1.0 - middle }
    }
}
