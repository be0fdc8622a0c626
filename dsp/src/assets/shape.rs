//! Drawn shapes: breakpoint curves for envelopes and LFOs.

/// One segment of a [`Shape`]. It starts at the level where the previous one ended.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Segment {
    /// Its length: seconds in an envelope, or a fraction of the cycle in an LFO.
    pub time: f32,
    /// The level that it ends at: 0 to 1 in an envelope, -1 to 1 in an LFO.
    pub level: f32,
    /// Its curvature, from -1 to 1. See [`curve`](crate::curve).
    pub curve: f32,
}

/// Segments of an envelope that repeat while the key is down.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Loop {
    /// The index of the first segment that repeats.
    pub first: u8,
    /// The index of the last segment that repeats.
    pub last: u8,
    /// How many times they play in total. With `None` they repeat until the key is released.
    pub times: Option<u16>,
}

/// A curve of up to [`MAX_STEPS`](super::MAX_STEPS) segments, stored in an `S`.
///
/// An envelope starts from zero, or from its current level when it is retriggered. On release it continues
/// after the sustain point or the endless loop, whichever comes later. If it has neither, it plays to its end
/// whatever the key does. An amplitude envelope that ends above zero then falls to zero over its release
/// time.
///
/// An LFO starts each cycle from the last segment's level, and ignores `sustain` and `repeat`.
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
