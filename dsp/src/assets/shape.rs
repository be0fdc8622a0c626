//! A drawn line of curved segments, for envelopes and LFOs.

/// One stretch of a [`Shape`], from wherever the last one ended.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Segment {
    /// Its length: seconds in an envelope, a share of the cycle in an LFO.
    pub time: f32,
    /// The level that it ends at: 0 to 1 in an envelope, -1 to 1 in an LFO.
    pub level: f32,
    /// From -1 to 1; see [`curve`](crate::curve).
    pub curve: f32,
}

/// Segments of an envelope that repeat while the key is down.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Loop {
    /// The index of the first segment that repeats.
    pub first: u8,
    /// The index of the last.
    pub last: u8,
    /// How many times they play in all, or until release if none.
    pub times: Option<u16>,
}

/// Up to [`MAX_STEPS`](super::MAX_STEPS) segments, held in `S`.
///
/// An envelope starts from zero, or from where it is when retriggered. On release it goes on after
/// the sustain point or the endless loop, whichever is later; with neither it plays to its end
/// whatever the key does. An amplitude envelope that ends above zero then falls to zero over its
/// release time. An LFO starts each cycle from the last segment's level, and ignores the rest.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Shape<S> {
    /// The segments, in order.
    pub segments: S,
    /// The index of the segment at whose end the envelope waits for release.
    pub sustain: Option<u8>,
    /// The segments that repeat.
    pub repeat: Option<Loop>,
}

impl<S> Shape<S> {
    /// A shape that neither sustains nor repeats.
    pub const fn new(segments: S) -> Self {
        Self { segments, sustain: None, repeat: None }
    }

    /// The same shape, borrowed.
    pub fn view(&self) -> Shape<&[Segment]>
    where
        S: AsRef<[Segment]>,
    {
        Shape { segments: self.segments.as_ref(), sustain: self.sustain, repeat: self.repeat }
    }
}
