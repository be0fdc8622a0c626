//! The LFO's waves, as functions of phase.

use crate::assets::{LfoStep, Segment};
use crate::lanes::Float;
use crate::lanes::math::{curve, ease, sine, zigzag};
use crate::param::LfoShape;
use crate::random;

impl LfoShape {
    /// The wave at a phase from 0 to 1, for drawing it. The random shapes show one cycle of a fixed
    /// sequence, and the shapes that come from a sound give 0.
    pub fn at(self, phase: f32) -> f32 {
        self.in_cycle(phase, 0)
    }

    /// `cycle` counts on from a random start, and picks the random shapes' values.
    #[inline(never)]
    pub(crate) fn in_cycle(self, phase: f32, cycle: u32) -> f32 {
        let drawn = |cycle: u32| random::bipolar(random::hash(cycle));
        match self {
            Self::Sine => sine(phase),
            Self::Triangle => 4.0 * zigzag(phase),
            Self::Saw => 1.0 - 2.0 * phase,
            Self::Ramp => 2.0 * phase - 1.0,
            Self::Square if phase < 0.5 => 1.0,
            Self::Square => -1.0,
            Self::SmoothSquare => smooth_square(phase),
            Self::SmoothSaw => smooth_saw(phase),
            Self::SmoothRamp => -smooth_saw(phase),
            Self::Random => drawn(cycle),
            Self::SmoothRandom => drawn(cycle).toward(drawn(cycle.wrapping_add(1)), ease(phase)),
            Self::Drawn | Self::Steps => 0.0,
        }
    }
}

/// Each edge is rounded by a fiftieth power of the distance from it.
fn smooth_square(phase: f32) -> f32 {
    let distance = zigzag(phase);
    let near = 1.0 - distance.abs();
    let fifth = near * near * near * near * near;
    let twenty_fifth = fifth * fifth * fifth * fifth * fifth;
    (1.0 - twenty_fifth * twenty_fifth).copysign(distance)
}

/// Falls for nine tenths of the cycle, and returns along two parabolas.
fn smooth_saw(phase: f32) -> f32 {
    match phase {
        ..0.9 => 1.0 - phase * (2.0 / 0.9),
        ..0.95 => 400.0 * (phase - 0.9) * (phase - 0.9) - 1.0,
        _ => 1.0 - 400.0 * (phase - 1.0) * (phase - 1.0),
    }
}

impl Segment {
    /// The level of an LFO drawn as `segments`, at a phase from 0 to 1.
    pub fn cycle_at(segments: &[Self], phase: f32) -> f32 {
        let mut left = phase * segments.iter().map(|segment| segment.time).sum::<f32>();
        let mut from = segments.last().map_or(0.0, |last| last.level);
        for segment in segments {
            if left < segment.time {
                return from + (segment.level - from) * curve(left / segment.time, segment.curve);
            }
            left -= segment.time;
            from = segment.level;
        }
        from
    }
}

impl LfoStep {
    /// The level of an LFO made of `steps`, at a phase from 0 to 1.
    pub fn cycle_at(steps: &[Self], phase: f32) -> f32 {
        Self::in_cycle(steps, phase, 0)
    }

    pub(crate) fn in_cycle(steps: &[Self], phase: f32, cycle: u32) -> f32 {
        let place = phase * steps.len() as f32;
        let index = (place as usize).min(steps.len().saturating_sub(1));
        let Some(step) = steps.get(index) else { return 0.0 };
        let within = place - index as f32;
        let inner = within * step.cycles.max(0.0);
        let inner_cycle = random::hash(cycle ^ (index as u32) << 24).wrapping_add(inner as u32);
        let wave = step.wave.in_cycle(inner - (inner as u32) as f32, inner_cycle);
        (step.from + (step.to - step.from) * curve(within, step.curve) + step.depth * wave).clamp(-1.0, 1.0)
    }
}
