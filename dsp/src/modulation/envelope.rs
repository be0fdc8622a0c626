//! Envelopes. The knobs and a drawn shape are both a course of curved segments.

use crate::assets::{Loop, MAX_STEPS, Segment, Shape};
use crate::grid::{Row, STEP};
use crate::knobs::Values;
use crate::lanes::math::{CYCLE, curve, curve_exponent, exp_minus_one};
use crate::lanes::{Float, Isa, Width};
use crate::param::EnvKey;

/// The segments that one voice's envelope follows.
pub(crate) struct Course<'a, W: Width> {
    pub values: Values<'a, EnvKey, W>,
    pub lane: usize,
    pub drawn: Option<Shape<&'a [Segment]>>,
    /// An amplitude envelope must reach zero, or its voice would never end.
    pub must_end: bool,
    pub tick_rate: f32,
}

const DECAY: u8 = 3;

impl<W: Width> Course<'_, W> {
    #[inline(always)]
    fn knob(&self, key: EnvKey) -> f32 {
        self.values.of(key, self.lane)
    }

    /// The segment with this index, which starts at the level `from`.
    #[inline(always)]
    fn segment(&self, index: u8, from: f32) -> Option<Segment> {
        use EnvKey::*;
        let level = |time, level| Segment { time: self.knob(time), level, curve: 0.0 };
        let slope = |time, to, curve| Segment { curve: self.knob(curve), ..level(time, to) };
        if let Some(shape) = &self.drawn {
            return match shape.segments.get(usize::from(index)) {
                Some(segment) => Some(Segment { level: segment.level.greater(0.0).lesser(1.0), ..*segment }),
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

    fn sustain(&self) -> Option<u8> {
        self.drawn.map_or(Some(DECAY), |shape| shape.sustain)
    }

    fn repeat(&self) -> Option<Loop> {
        self.drawn?.repeat
    }

    /// The first segment after the part that waits for the key.
    fn release(&self) -> Option<u8> {
        let endless = self.repeat().filter(|repeat| repeat.times.is_none()).map(|repeat| repeat.last);
        Some(self.sustain().max(endless)?.saturating_add(1))
    }
}

/// A stretch of one segment, or of a held level.
struct Piece {
    ticks: usize,
    from: f32,
    to: f32,
    curve: f32,
    /// How far through the segment it starts, and how much of the segment a tick covers.
    place: f32,
    pace: f32,
    /// The envelope's level just before it, and at its last tick.
    before: f32,
    after: f32,
}

/// Where one voice's envelope is.
#[derive(Clone, Copy, Default)]
pub(crate) struct Envelope {
    pub level: f32,
    /// The level that the segment started from.
    from: f32,
    /// Through the segment. Fixed point, because a float stalls in a long one.
    progress: u32,
    laps: u16,
    segment: u8,
    sustaining: bool,
    released: bool,
    ended: bool,
    /// Whether the whole of the last step was at this level, with nothing to come.
    resting: bool,
}

impl Envelope {
    /// An envelope that sets out from `level`.
    pub fn from_level(level: f32) -> Self {
        Self { level, from: level, ..Self::default() }
    }

    /// Lets go of the key, with the envelope at `level`. Returns whether that changes its course.
    pub fn release<W: Width>(&mut self, course: &Course<'_, W>, level: f32) -> bool {
        (self.released, self.resting) = (true, false);
        let Some(segment) = course.release().filter(|&release| self.segment < release) else { return false };
        *self = Self { segment, released: true, ..Self::from_level(level) };
        true
    }

    /// The segment's index, plus the share of it that has been played.
    pub fn place(&self) -> f32 {
        f32::from(self.segment) + if self.sustaining { 1.0 } else { self.progress as f32 / CYCLE }
    }

    pub fn has_ended(&self) -> bool {
        self.ended
    }

    /// Whether a step would change nothing, if its knobs and shape have not changed.
    #[inline(always)]
    pub fn is_resting(&self) -> bool {
        self.resting
    }

    /// Moves on by `ticks`. With none it still passes over segments of no length.
    #[inline(always)]
    pub fn advance<W: Width>(&mut self, course: &Course<'_, W>, mut ticks: usize) {
        loop {
            ticks -= self.next_piece(course, ticks).ticks;
            if ticks == 0 {
                break;
            }
        }
    }

    /// Moves on to the step's end, writing the level at each tick from `tick` on.
    #[inline(always)]
    pub fn trace<I: Isa>(&mut self, isa: I, course: &Course<'_, I::Width>, mut tick: usize, row: &mut Row) {
        while tick < STEP {
            let piece = self.next_piece(course, STEP - tick);
            piece.draw(isa, &mut row.0[tick..]);
            tick += piece.ticks;
        }
    }

    /// Covers up to `ticks`, and at least one of them if there are any.
    #[inline(never)]
    fn next_piece<W: Width>(&mut self, course: &Course<'_, W>, ticks: usize) -> Piece {
        let (before, was_still) = (self.level, self.sustaining || self.ended);
        self.resting = false;
        // The bound ends a loop whose segments all have no length.
        for _ in 0..2 * MAX_STEPS {
            let Some(Segment { time, level: to, curve: bend }) = course.segment(self.segment, self.from)
            else {
                self.ended = true;
                break;
            };
            // The shape may have been edited under a sustaining note.
            self.sustaining &= !self.released && course.sustain() == Some(self.segment);
            if self.sustaining {
                (self.level, self.from) = (to, to);
                break;
            }
            let length = time * course.knob(EnvKey::Stretch) * course.tick_rate;
            if length < 1.0 || length.is_nan() {
                self.finish(course, to);
                continue;
            }
            let (before, from, progress) = (self.level, self.from, self.progress);
            // Rounded up, so that a segment never outlasts its time.
            let pace = ((CYCLE / length) as u32).saturating_add(1);
            let ticks = match pace.checked_mul(ticks as u32).and_then(|covered| progress.checked_add(covered))
            {
                Some(reached) => {
                    self.progress = reached;
                    self.level =
                        if from == to { to } else { from.toward(to, curve(reached as f32 / CYCLE, bend)) };
                    ticks
                }
                None => {
                    self.finish(course, to);
                    (!progress / pace) as usize + 1
                }
            };
            let (place, pace) = (progress as f32 / CYCLE, pace as f32 / CYCLE);
            return Piece { ticks, from, to, curve: bend, place, pace, before, after: self.level };
        }
        let level = self.level;
        self.resting = was_still && ticks == STEP && before == level;
        let before = if self.progress == 0 && !self.sustaining { level } else { before };
        Piece { ticks, from: level, to: level, curve: 0.0, place: 0.0, pace: 0.0, before, after: level }
    }

    fn finish<W: Width>(&mut self, course: &Course<'_, W>, level: f32) {
        (self.level, self.from, self.progress) = (level, level, 0);
        let laps = self.laps.saturating_add(1);
        let repeat = course.repeat().filter(|repeat| repeat.last == self.segment);
        if let Some(repeat) =
            repeat.filter(|repeat| repeat.times.map_or(!self.released, |times| laps < times))
        {
            (self.segment, self.laps) = (repeat.first, laps);
        } else if !self.released && course.sustain() == Some(self.segment) {
            self.sustaining = true;
        } else {
            self.segment = self.segment.saturating_add(1);
        }
    }
}

impl Piece {
    /// Writes whole vectors, so up to one vector past its end.
    #[inline(always)]
    fn draw<I: Isa>(&self, isa: I, levels: &mut [f32]) {
        let lanes = I::Width::LANES;
        let vectors = levels.chunks_exact_mut(lanes).take(self.ticks.div_ceil(lanes));
        // A knob that moved since the last piece leaves a gap, which closes across this one.
        let closing = 1.0 / self.ticks as f32;
        let mut open = (isa.count_from(1) * closing).taken_from(1.0);
        if self.from == self.to {
            for vector in vectors {
                (open * (self.before - self.to) + self.to).store(vector);
                open = open - closing * lanes as f32;
            }
        } else {
            let exponent = curve_exponent(self.curve);
            let scale = (self.to - self.from) / exp_minus_one(exponent);
            let gap = self.before - self.from - scale * exp_minus_one(exponent * self.place);
            let mut grown =
                exp_minus_one((isa.count_from(1) * self.pace + self.place).within(0.0, 1.0) * exponent);
            let growth = exp_minus_one(exponent * (self.pace * lanes as f32).lesser(1.0));
            let (mut open, closing) = (open * gap, closing * lanes as f32 * gap);
            for vector in vectors {
                (grown * scale + self.from + open).store(vector);
                grown += (grown + 1.0) * growth;
                open = open - closing;
            }
        }
        levels[self.ticks - 1] = self.after;
    }
}
