//! The LFO's waveforms, as functions of phase. Some of the built-in wavetables are made from them too.

use crate::assets::{LfoStep, Segment};
use crate::param::LfoShape;
use crate::primitives::random;
use crate::simd::Float;
use crate::simd::math::{curve, sine, smoothstep, triangle};

impl LfoShape {
    /// The value at a phase from 0 to 1, for drawing. The random shapes show one cycle of a fixed sequence.
    /// `drawn` and `steps` depend on the sound's assets, and give 0 here.
    pub fn at(self, phase: f32) -> f32 {
        self.in_cycle(phase, 0)
    }

    /// The value at a phase from 0 to 1. `cycle` is a cycle counter with a random starting point, which the
    /// random shapes hash to get their values.
    #[inline(never)]
    pub(crate) fn in_cycle(self, phase: f32, cycle: u32) -> f32 {
        let random_value = |cycle: u32| random::bipolar(random::hash(cycle));
        match self {
            Self::Sine => sine(phase),
            Self::Triangle => 4.0 * triangle(phase),
            Self::Saw => 1.0 - 2.0 * phase,
            Self::Ramp => 2.0 * phase - 1.0,
            Self::Square if phase < 0.5 => 1.0,
            Self::Square => -1.0,
            Self::SmoothSquare => smooth_square(phase),
            Self::SmoothSaw => smooth_saw(phase),
            Self::SmoothRamp => -smooth_saw(phase),
            Self::Random => random_value(cycle),
            Self::SmoothRandom => {
                random_value(cycle).lerp(random_value(cycle.wrapping_add(1)), smoothstep(phase))
            }
            Self::Drawn | Self::Steps => 0.0,
        }
    }
}

/// A square wave with rounded edges. At a distance `d` from an edge, in cycles, its magnitude is
/// `1 - (1 - d)^50`.
fn smooth_square(phase: f32) -> f32 {
    let distance = triangle(phase);
    let near = 1.0 - distance.abs();
    let fifth = near * near * near * near * near;
    let twenty_fifth = fifth * fifth * fifth * fifth * fifth;
    (1.0 - twenty_fifth * twenty_fifth).copysign(distance)
}

/// A sawtooth that falls for nine tenths of the cycle, then rises back along two parabolas.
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
        let mut remaining = phase * segments.iter().map(|segment| segment.time).sum::<f32>();
        let mut from = segments.last().map_or(0.0, |last| last.level);
        for segment in segments {
            if remaining < segment.time {
                return from + (segment.level - from) * curve(remaining / segment.time, segment.curve);
            }
            remaining -= segment.time;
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

    /// Like [`cycle_at`](Self::cycle_at). `cycle` seeds any random waves within the steps.
    pub(crate) fn in_cycle(steps: &[Self], phase: f32, cycle: u32) -> f32 {
        let position = phase * steps.len() as f32;
        let index = (position as usize).min(steps.len().saturating_sub(1));
        let Some(step) = steps.get(index) else { return 0.0 };
        let step_phase = position - index as f32;
        let inner = step_phase * step.cycles.max(0.0);
        let inner_cycle = random::hash(cycle ^ (index as u32) << 24).wrapping_add(inner as u32);
        let wave = step.wave.in_cycle(inner - (inner as u32) as f32, inner_cycle);
        (step.from + (step.to - step.from) * curve(step_phase, step.curve) + step.depth * wave)
            .clamp(-1.0, 1.0)
    }
}
