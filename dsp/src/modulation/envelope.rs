//! Envelope generators. An ADSR and a drawn shape are both treated as a list of curved segments.

use crate::assets::{Loop, MAX_STEPS, Segment, Shape};
use crate::param::{EnvKey, Values};
use crate::primitives::{CONTROL_BLOCK, Row};
use crate::simd::math::{CYCLE, curve, curve_exponent, exp_m1};
use crate::simd::{Float, Isa, Width};

/// The segments that one voice's envelope follows, from either its knobs or a drawn shape.
pub(crate) struct EnvelopeShape<'a, W: Width> {
    pub values: Values<'a, EnvKey, W>,
    pub lane: usize,
    pub drawn: Option<Shape<&'a [Segment]>>,
    /// True for the amplitude envelope, which must end at zero or its voice would never be freed.
    pub must_end: bool,
    pub voice_rate: f32,
}

/// The index of the decay among the ADSR's segments: delay, attack, hold, decay and release.
const DECAY: u8 = 3;

impl<W: Width> EnvelopeShape<'_, W> {
    #[inline(always)]
    fn knob(&self, key: EnvKey) -> f32 {
        self.values.lane(key, self.lane)
    }

    /// The segment with this index, or `None` past the end. `from` is the level at which it starts.
    #[inline(always)]
    fn segment(&self, index: u8, from: f32) -> Option<Segment> {
        use EnvKey::*;
        let level = |time, level| Segment { time: self.knob(time), level, curve: 0.0 };
        let slope = |time, to, curve| Segment { curve: self.knob(curve), ..level(time, to) };
        if let Some(shape) = &self.drawn {
            return match shape.segments.get(usize::from(index)) {
                Some(segment) => {
                    Some(Segment { level: Float::min(Float::max(segment.level, 0.0), 1.0), ..*segment })
                }
                None => (self.must_end && from != 0.0).then(|| slope(Release, 0.0, ReleaseCurve)),
            };
        }
        Some(match index {
            0 => level(Delay, from),
            1 => slope(Attack, 1.0, AttackCurve),
            2 => level(Hold, 1.0),
            DECAY => slope(Decay, self.knob(Sustain), DecayCurve),
            4 => slope(Release, 0.0, ReleaseCurve),
            _ => return None,
        })
    }

    /// The index of the segment at whose end the envelope waits for the key's release.
    fn sustain(&self) -> Option<u8> {
        self.drawn.map_or(Some(DECAY), |shape| shape.sustain)
    }

    fn repeat(&self) -> Option<Loop> {
        self.drawn?.repeat
    }

    /// The index of the segment that a release jumps to, or `None` if the envelope ignores the key.
    fn release(&self) -> Option<u8> {
        let endless = self.repeat().filter(|repeat| repeat.times.is_none()).map(|repeat| repeat.last);
        Some(self.sustain().max(endless)?.saturating_add(1))
    }
}

/// The part of one segment, or of a held level, that falls within one control block.
struct Piece {
    /// Its length in samples.
    samples: usize,
    /// The start level, end level and curvature of the whole segment.
    from: f32,
    to: f32,
    curve: f32,
    /// How far through the segment it starts, from 0 to 1.
    position: f32,
    /// The fraction of the segment that one sample covers.
    increment: f32,
    /// The envelope's level at the sample before it.
    before: f32,
    /// The envelope's level at its last sample.
    after: f32,
}

/// The state of one voice's envelope.
#[derive(Clone, Copy, Default)]
pub(crate) struct Envelope {
    pub level: f32,
    /// The level at which the current segment started.
    from: f32,
    /// The position in the segment, where 2^32 is its end. A float would stop advancing in a long segment.
    progress: u32,
    /// How many times the loop has been completed.
    laps: u16,
    segment: u8,
    sustaining: bool,
    released: bool,
    ended: bool,
    /// Whether the level was constant throughout the last block, and will stay so.
    resting: bool,
}

impl Envelope {
    /// An envelope that starts its first segment from `level`.
    pub fn from_level(level: f32) -> Self {
        Self { level, from: level, ..Self::default() }
    }

    /// Releases the key while the envelope is at `level`. Returns whether it jumped to its release segment.
    pub fn release<W: Width>(&mut self, shape: &EnvelopeShape<'_, W>, level: f32) -> bool {
        self.released = true;
        self.resting = false;
        let Some(segment) = shape.release().filter(|&release| self.segment < release) else {
            return false;
        };
        *self = Self { segment, released: true, ..Self::from_level(level) };
        true
    }

    /// The segment's index plus the fraction of it that has been played, for the editor.
    pub fn position(&self) -> f32 {
        f32::from(self.segment) + if self.sustaining { 1.0 } else { self.progress as f32 / CYCLE }
    }

    pub fn has_ended(&self) -> bool {
        self.ended
    }

    /// Whether the next block can be skipped, provided that the knobs and the shape have not changed.
    #[inline(always)]
    pub fn is_resting(&self) -> bool {
        self.resting
    }

    /// Advances by `samples` without rendering. Even with zero samples, it skips any segments of zero length.
    #[inline(always)]
    pub fn advance<W: Width>(&mut self, shape: &EnvelopeShape<'_, W>, mut samples: usize) {
        loop {
            samples -= self.next_piece(shape, samples).samples;
            if samples == 0 {
                break;
            }
        }
    }

    /// Advances to the end of the control block, and writes the level of each sample from index `n` on.
    #[inline(always)]
    pub fn render<I: Isa>(
        &mut self,
        isa: I,
        shape: &EnvelopeShape<'_, I::Width>,
        mut n: usize,
        row: &mut Row,
    ) {
        while n < CONTROL_BLOCK {
            let piece = self.next_piece(shape, CONTROL_BLOCK - n);
            piece.render(isa, &mut row.0[n..]);
            n += piece.samples;
        }
    }

    /// Advances by `samples` or to the end of the current segment, whichever comes first. It covers at least
    /// one sample unless `samples` is zero.
    #[inline(never)]
    fn next_piece<W: Width>(&mut self, shape: &EnvelopeShape<'_, W>, samples: usize) -> Piece {
        let before = self.level;
        let was_still = self.sustaining || self.ended;
        self.resting = false;
        // The limit keeps a loop of zero-length segments from running for ever.
        for _ in 0..2 * MAX_STEPS {
            let Some(Segment { time, level: to, curve: curvature }) = shape.segment(self.segment, self.from)
            else {
                self.ended = true;
                break;
            };
            // The shape may have been edited while the note was sustaining.
            self.sustaining &= !self.released && shape.sustain() == Some(self.segment);
            if self.sustaining {
                self.level = to;
                self.from = to;
                break;
            }
            let length = time * shape.knob(EnvKey::Stretch) * shape.voice_rate;
            if length < 1.0 || length.is_nan() {
                // A segment shorter than one sample is skipped.
                self.finish(shape, to);
                continue;
            }
            let before = self.level;
            let from = self.from;
            let progress = self.progress;
            // The increment is rounded up, so that a segment never lasts longer than its time.
            let increment = ((CYCLE / length) as u32).saturating_add(1);
            let samples = match increment
                .checked_mul(samples as u32)
                .and_then(|covered| progress.checked_add(covered))
            {
                Some(reached) => {
                    self.progress = reached;
                    self.level =
                        if from == to { to } else { from.lerp(to, curve(reached as f32 / CYCLE, curvature)) };
                    samples
                }
                None => {
                    self.finish(shape, to);
                    // The progress overflowed, so the segment ends here. `!progress` is the distance that was
                    // left.
                    (!progress / increment) as usize + 1
                }
            };
            let position = progress as f32 / CYCLE;
            let increment = increment as f32 / CYCLE;
            return Piece {
                samples,
                from,
                to,
                curve: curvature,
                position,
                increment,
                before,
                after: self.level,
            };
        }
        // The envelope is sustaining or has ended, so the piece is flat.
        let level = self.level;
        self.resting = was_still && samples == CONTROL_BLOCK && before == level;
        let before = if self.progress == 0 && !self.sustaining { level } else { before };
        Piece {
            samples,
            from: level,
            to: level,
            curve: 0.0,
            position: 0.0,
            increment: 0.0,
            before,
            after: level,
        }
    }

    /// Ends the current segment at `level`, and then loops, sustains or moves on to the next.
    fn finish<W: Width>(&mut self, shape: &EnvelopeShape<'_, W>, level: f32) {
        self.level = level;
        self.from = level;
        self.progress = 0;
        let laps = self.laps.saturating_add(1);
        let repeat = shape.repeat().filter(|repeat| repeat.last == self.segment);
        if let Some(repeat) =
            repeat.filter(|repeat| repeat.times.map_or(!self.released, |times| laps < times))
        {
            self.segment = repeat.first;
            self.laps = laps;
        } else if !self.released && shape.sustain() == Some(self.segment) {
            self.sustaining = true;
        } else {
            self.segment = self.segment.saturating_add(1);
        }
    }
}

impl Piece {
    /// Writes the piece's levels. It stores whole vectors, so it may write up to one vector past its end.
    #[inline(always)]
    fn render<I: Isa>(&self, isa: I, levels: &mut [f32]) {
        let lanes = I::Width::LANES;
        let vectors = levels.chunks_exact_mut(lanes).take(self.samples.div_ceil(lanes));
        // If a knob has moved since the last piece, the curve no longer passes through the previous level.
        // That gap is faded out across this piece, to avoid a step.
        let gap_step = 1.0 / self.samples as f32;
        let mut gap_left = (isa.count_from(1) * gap_step).one_minus();
        if self.from == self.to {
            for vector in vectors {
                (gap_left * (self.before - self.to) + self.to).store(vector);
                gap_left = gap_left - gap_step * lanes as f32;
            }
        } else {
            let exponent = curve_exponent(self.curve);
            let scale = (self.to - self.from) / exp_m1(exponent);
            let gap = self.before - self.from - scale * exp_m1(exponent * self.position);
            // The exponential is evaluated for the first vector only. Each later vector follows from the one
            // before by a multiplication.
            let mut exponential =
                exp_m1((isa.count_from(1) * self.increment + self.position).clamp(0.0, 1.0) * exponent);
            let growth = exp_m1(exponent * Float::min(self.increment * lanes as f32, 1.0));
            let mut gap_left = gap_left * gap;
            let gap_step = gap_step * lanes as f32 * gap;
            for vector in vectors {
                (exponential * scale + self.from + gap_left).store(vector);
                exponential += (exponential + 1.0) * growth;
                gap_left = gap_left - gap_step;
            }
        }
        levels[self.samples - 1] = self.after;
    }
}
