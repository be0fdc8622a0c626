//! Envelopes and LFOs as lines of points, and what dragging the points does.

use wavedock_dsp::assets::{LfoStep, Loop, MAX_STEPS, Segment, Shape};
use wavedock_dsp::param::{Choose, EnvKey, EnvType, Key, Kind, LfoKey, LfoShape, OscKey, OscSource, Unit};

use super::Model;
use crate::Host;

/// The knobs for the time and the curve of each stage of an ADSR envelope.
const STAGES: [(EnvKey, Option<EnvKey>); 5] = [
    (EnvKey::Delay, None),
    (EnvKey::Attack, Some(EnvKey::AttackCurve)),
    (EnvKey::Hold, None),
    (EnvKey::Decay, Some(EnvKey::DecayCurve)),
    (EnvKey::Release, Some(EnvKey::ReleaseCurve)),
];
const DECAY: usize = 3;
/// The longest segment that a preset can hold, in seconds.
const LONGEST: f32 = 600.0;

/// What was done to a line. A point is the end of the segment with its index; times count from the start.
#[derive(Clone, Copy)]
pub enum Edit {
    Move { index: usize, time: f32, level: f32 },
    Bend { index: usize, curve: f32 },
    Insert { time: f32, level: f32 },
    Remove(usize),
    Sustain(Option<u8>),
    Repeat(Option<Loop>),
}

/// The nearest that a few segments come to a built-in wave.
fn traced(wave: LfoShape) -> Vec<Segment> {
    use LfoShape::*;
    let points: &[_] = match wave {
        Sine => &[(0.25, 1.0, 0.27), (0.25, 0.0, -0.27), (0.25, -1.0, 0.27), (0.25, 0.0, -0.27)],
        Saw | SmoothSaw => &[(0.0, 1.0, 0.0), (1.0, -1.0, 0.0)],
        Ramp | SmoothRamp => &[(0.0, -1.0, 0.0), (1.0, 1.0, 0.0)],
        Square | SmoothSquare => &[(0.0, 1.0, 0.0), (0.5, 1.0, 0.0), (0.0, -1.0, 0.0), (0.5, -1.0, 0.0)],
        _ => &[(0.25, 1.0, 0.0), (0.5, -1.0, 0.0), (0.25, 0.0, 0.0)],
    };
    points.iter().map(|&(time, level, curve)| Segment { time, level, curve }).collect()
}

pub fn start_of(segments: &[Segment], index: usize) -> f32 {
    segments[..index].iter().map(|segment| segment.time).sum()
}

/// Points keep their order, and a cycle keeps its length.
fn apply(shape: &mut Shape<Vec<Segment>>, edit: Edit, is_cycle: bool) {
    let segments = &mut shape.segments;
    let mut marks: Vec<&mut u8> = shape.sustain.iter_mut().collect();
    marks.extend(shape.repeat.iter_mut().flat_map(|repeat| [&mut repeat.first, &mut repeat.last]));
    match edit {
        Edit::Move { index, time, level } => {
            let wanted = (time - start_of(segments, index)).clamp(0.0, LONGEST);
            segments[index].level = level;
            match &mut segments[index..] {
                [this, next, ..] => {
                    let both = this.time + next.time;
                    this.time = wanted.min(both);
                    next.time = both - this.time;
                }
                [last] if !is_cycle => last.time = wanted,
                _ => {}
            }
        }
        Edit::Bend { index, curve } => segments[index].curve = curve,
        Edit::Insert { time, level } if segments.len() < MAX_STEPS => {
            let count = segments.len();
            let index = (0..count).find(|&index| start_of(segments, index + 1) >= time).unwrap_or(count);
            let time = (time - start_of(segments, index)).clamp(0.0, LONGEST);
            segments.get_mut(index).into_iter().for_each(|next| next.time = (next.time - time).max(0.0));
            segments.insert(index, Segment { time, level, curve: 0.0 });
            marks.into_iter().for_each(|mark| *mark += u8::from(usize::from(*mark) >= index));
        }
        Edit::Remove(index) if segments.len() > 1 && !(is_cycle && index + 1 == segments.len()) => {
            let gone = segments.remove(index);
            segments.get_mut(index).into_iter().for_each(|next| next.time += gone.time);
            marks.into_iter().for_each(|mark| *mark -= u8::from(usize::from(*mark) >= index.max(1)));
        }
        Edit::Sustain(index) => shape.sustain = index,
        Edit::Repeat(repeat) => shape.repeat = repeat,
        Edit::Insert { .. } | Edit::Remove(_) => {}
    }
}

impl<H: Host> Model<H> {
    pub fn is_drawn(&self, unit: Unit) -> bool {
        match unit.kind() {
            Kind::Env => self.get(EnvKey::Type.of(unit.index())) == EnvType::Drawn.value(),
            _ => self.lfo_wave(unit.index()) == LfoShape::Drawn,
        }
    }

    pub fn lfo_wave(&self, lfo: usize) -> LfoShape {
        LfoShape::from_value(self.get(LfoKey::Shape.of(lfo)))
    }

    /// An envelope's course, whether drawn or from its knobs; or an LFO's drawing, one unit long.
    pub fn line(&self, unit: Unit) -> Shape<Vec<Segment>> {
        let index = unit.index();
        if unit.kind() == Kind::Lfo {
            let mut segments = self.preset.lfo_shape(index).to_vec();
            let length = start_of(&segments, segments.len()).max(f32::MIN_POSITIVE);
            segments.iter_mut().for_each(|segment| segment.time /= length);
            return Shape::new(segments);
        }
        if let Some(shape) = self.preset.envelope_shape(index).filter(|_| self.is_drawn(unit)) {
            return shape.clone();
        }
        let knob = |key: EnvKey| self.get(key.of(index));
        let stage = |(&(time, curve), level): (&(_, Option<_>), _)| Segment {
            time: knob(time),
            level,
            curve: curve.map_or(0.0, knob),
        };
        let levels = [0.0, 1.0, 1.0, knob(EnvKey::Sustain), 0.0];
        let mut shape = Shape::new(STAGES.iter().zip(levels).map(stage).collect());
        shape.sustain = Some(DECAY as u8);
        shape
    }

    pub fn edit_line(&mut self, unit: Unit, edit: Edit) {
        let (mut shape, number) = (self.line(unit), unit.index());
        if self.is_drawn(unit) {
            apply(&mut shape, edit, unit.kind() == Kind::Lfo);
            return self.try_revise(|preset| match unit.kind() {
                Kind::Lfo => preset.set_lfo_shape(number, shape.segments),
                _ => preset.set_envelope_shape(number, Some(shape)),
            });
        }
        match edit {
            Edit::Move { index, time, level } => {
                self.hold(STAGES[index].0.of(number), time - start_of(&shape.segments, index));
                if index == DECAY {
                    self.hold(EnvKey::Sustain.of(number), level);
                }
            }
            Edit::Bend { index, curve } if let Some(key) = STAGES[index].1 => {
                self.hold(key.of(number), curve)
            }
            _ => {}
        }
    }

    /// Makes a drawing of what a modulator is now, to go on from.
    pub fn start_drawing(&mut self, unit: Unit) {
        let index = unit.index();
        if unit.kind() == Kind::Lfo {
            let segments = traced(self.lfo_wave(index));
            self.try_revise(|preset| preset.set_lfo_shape(index, segments));
            return self.change(LfoKey::Shape.of(index), LfoShape::Drawn.value());
        }
        let mut shape = self.line(unit);
        for stage in [2, 0] {
            if shape.segments.get(stage).is_some_and(|segment| segment.time == 0.0) {
                apply(&mut shape, Edit::Remove(stage), false);
            }
        }
        self.try_revise(|preset| preset.set_envelope_shape(index, Some(shape)));
        self.change(EnvKey::Type.of(index), EnvType::Drawn.value());
    }

    pub fn edit_steps(&mut self, lfo: usize, edit: impl FnOnce(&mut Vec<LfoStep>)) {
        let mut steps = self.preset.lfo_steps(lfo).to_vec();
        edit(&mut steps);
        self.try_revise(|preset| preset.set_lfo_steps(lfo, steps));
    }

    /// Sets a choice. One that plays a drawing or steps gets some if it has none.
    pub fn choose(&mut self, param: wavedock_dsp::Param, value: f32) {
        let (unit, index) = (param.unit(), param.unit().index());
        let is = |key, choice: f32| param == key && value == choice;
        if is(EnvKey::Type.of(index), EnvType::Drawn.value()) && self.preset.envelope_shape(index).is_none()
            || is(LfoKey::Shape.of(index), LfoShape::Drawn.value()) && self.preset.lfo_shape(index).is_empty()
        {
            self.start_drawing(unit);
        } else if is(LfoKey::Shape.of(index), LfoShape::Steps.value())
            && self.preset.lfo_steps(index).is_empty()
        {
            let levels = [1.0, -0.5, 0.5, -1.0, 0.75, -0.25, 0.25, -0.75];
            self.edit_steps(index, |steps| steps.extend(levels.map(|level| LfoStep::new(level, level))));
        } else if is(OscKey::Source.of(index), OscSource::Sequence.value())
            && self.preset.sequence(index).is_empty()
        {
            self.start_sequence(index);
        }
        self.change(param, value);
    }
}
