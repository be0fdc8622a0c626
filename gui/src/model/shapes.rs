//! Envelopes and LFOs as breakpoint curves, and the edits that dragging their points makes.

use wavedock_dsp::assets::{LfoStep, Loop, MAX_STEPS, Segment, Shape};
use wavedock_dsp::param::{Choose, EnvKey, EnvType, Key, Kind, LfoKey, LfoShape, Unit};

use super::state::Model;
use crate::host::Host;

/// The time parameter of each stage of an ADSR envelope, and its curve parameter if it has one.
const STAGES: [(EnvKey, Option<EnvKey>); 5] = [
    (EnvKey::Delay, None),
    (EnvKey::Attack, Some(EnvKey::AttackCurve)),
    (EnvKey::Hold, None),
    (EnvKey::Decay, Some(EnvKey::DecayCurve)),
    (EnvKey::Release, Some(EnvKey::ReleaseCurve)),
];
/// The indices in `STAGES` of delay and hold, the two stages that usually have no length.
pub const OPTIONAL_STAGES: [usize; 2] = [0, 2];
/// The index in `STAGES` of the decay, which ends at the sustain level.
const DECAY_STAGE: usize = 3;
/// The longest segment that a preset can hold.
const MAX_SEGMENT_SECONDS: f32 = 600.0;

/// An edit to a breakpoint curve.
///
/// Point `index` is the end of segment `index`. Times count from the start of the curve: in seconds for an
/// envelope, and in cycles for an LFO.
#[derive(Clone, Copy)]
pub enum ShapeEdit {
    /// Moves a point.
    Move { index: usize, time: f32, level: f32 },
    /// Sets a segment's curvature, from -1 to 1.
    Bend { index: usize, curve: f32 },
    /// Adds a point.
    Insert { time: f32, level: f32 },
    /// Removes a point.
    Remove(usize),
    /// Sets or clears an envelope's sustain point.
    Sustain(Option<u8>),
    /// Sets or clears an envelope's loop.
    Repeat(Option<Loop>),
}

/// Approximates a built-in LFO wave with a few segments. Waves with no close match become a triangle.
fn approximate(wave: LfoShape) -> Vec<Segment> {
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

/// The time at which a segment starts. With `index` equal to the number of segments, it is the total length.
pub fn start_of(segments: &[Segment], index: usize) -> f32 {
    segments[..index].iter().map(|segment| segment.time).sum()
}

/// The segment indices that mark a shape's sustain point and loop. They must follow insertions and removals.
fn markers(shape: &mut Shape<Vec<Segment>>) -> Vec<&mut u8> {
    let mut markers = Vec::new();
    if let Some(sustain) = &mut shape.sustain {
        markers.push(sustain);
    }
    if let Some(repeat) = &mut shape.repeat {
        markers.push(&mut repeat.first);
        markers.push(&mut repeat.last);
    }
    markers
}

/// Applies an edit to a drawn shape. If `is_cycle`, the shape is an LFO's and its last point stays at the
/// end.
fn apply(shape: &mut Shape<Vec<Segment>>, edit: ShapeEdit, is_cycle: bool) {
    match edit {
        ShapeEdit::Move { index, time, level } => {
            move_point(&mut shape.segments, index, time, level, is_cycle)
        }
        ShapeEdit::Bend { index, curve } => shape.segments[index].curve = curve,
        ShapeEdit::Insert { time, level } => insert_point(shape, time, level),
        ShapeEdit::Remove(index) => remove_point(shape, index, is_cycle),
        ShapeEdit::Sustain(index) => shape.sustain = index,
        ShapeEdit::Repeat(repeat) => shape.repeat = repeat,
    }
}

/// Moves a point, but not past its neighbours, which stay where they are.
fn move_point(segments: &mut [Segment], index: usize, time: f32, level: f32, is_cycle: bool) {
    let duration = (time - start_of(segments, index)).clamp(0.0, MAX_SEGMENT_SECONDS);
    segments[index].level = level;
    match &mut segments[index..] {
        [this, next, ..] => {
            let combined = this.time + next.time;
            this.time = duration.min(combined);
            next.time = combined - this.time;
        }
        [last] if !is_cycle => last.time = duration,
        _ => {}
    }
}

/// Splits the segment that contains `time`, or appends one if `time` is past the end.
fn insert_point(shape: &mut Shape<Vec<Segment>>, time: f32, level: f32) {
    let segments = &mut shape.segments;
    let count = segments.len();
    if count >= MAX_STEPS {
        return;
    }
    let index = (0..count).find(|&index| start_of(segments, index + 1) >= time).unwrap_or(count);
    let duration = (time - start_of(segments, index)).clamp(0.0, MAX_SEGMENT_SECONDS);
    if let Some(next) = segments.get_mut(index) {
        next.time = (next.time - duration).max(0.0);
    }
    segments.insert(index, Segment { time: duration, level, curve: 0.0 });
    for marker in markers(shape) {
        if usize::from(*marker) >= index {
            *marker += 1;
        }
    }
}

/// Removes a point, and gives its segment's time to the next. A shape's only point cannot be removed.
fn remove_point(shape: &mut Shape<Vec<Segment>>, index: usize, is_cycle: bool) {
    let segments = &mut shape.segments;
    let ends_cycle = is_cycle && index + 1 == segments.len();
    if segments.len() <= 1 || ends_cycle {
        return;
    }
    let removed = segments.remove(index);
    if let Some(next) = segments.get_mut(index) {
        next.time += removed.time;
    }
    for marker in markers(shape) {
        if *marker > 0 && usize::from(*marker) >= index {
            *marker -= 1;
        }
    }
}

impl<H: Host> Model<H> {
    /// Whether an envelope or an LFO plays a drawn shape.
    pub fn is_drawn(&self, unit: Unit) -> bool {
        match unit.kind() {
            Kind::Env => self.get(EnvKey::Type.of(unit.index())) == EnvType::Drawn.value(),
            _ => self.lfo_wave(unit.index()) == LfoShape::Drawn,
        }
    }

    pub fn lfo_wave(&self, lfo: usize) -> LfoShape {
        LfoShape::from_value(self.get(LfoKey::Shape.of(lfo)))
    }

    /// A modulator's breakpoint curve. An envelope's is either its drawing or built from its ADSR knobs.
    /// An LFO's is its drawing, scaled to a length of 1.
    pub fn shape_of(&self, unit: Unit) -> Shape<Vec<Segment>> {
        let index = unit.index();
        if unit.kind() == Kind::Lfo {
            let mut segments = self.preset.lfo_shape(index).to_vec();
            let length = start_of(&segments, segments.len()).max(f32::MIN_POSITIVE);
            for segment in &mut segments {
                segment.time /= length;
            }
            return Shape::new(segments);
        }
        if self.is_drawn(unit)
            && let Some(shape) = self.preset.envelope_shape(index)
        {
            return shape.clone();
        }
        let get = |key: EnvKey| self.get(key.of(index));
        let levels = [0.0, 1.0, 1.0, get(EnvKey::Sustain), 0.0];
        let mut segments = Vec::new();
        for ((time, curve), level) in STAGES.into_iter().zip(levels) {
            segments.push(Segment { time: get(time), level, curve: curve.map_or(0.0, get) });
        }
        let mut shape = Shape::new(segments);
        shape.sustain = Some(DECAY_STAGE as u8);
        shape
    }

    /// Edits a modulator's curve. For an ADSR envelope this sets the knobs, so it can only move and bend.
    pub fn edit_shape(&mut self, unit: Unit, edit: ShapeEdit) {
        let mut shape = self.shape_of(unit);
        if self.is_drawn(unit) {
            apply(&mut shape, edit, unit.kind() == Kind::Lfo);
            self.try_revise(|preset| match unit.kind() {
                Kind::Lfo => preset.set_lfo_shape(unit.index(), shape.segments),
                _ => preset.set_envelope_shape(unit.index(), Some(shape)),
            });
            return;
        }
        match edit {
            ShapeEdit::Move { index, time, level } => {
                let (time_key, _) = STAGES[index];
                self.set_in_gesture(time_key.of(unit.index()), time - start_of(&shape.segments, index));
                if index == DECAY_STAGE {
                    self.set_in_gesture(EnvKey::Sustain.of(unit.index()), level);
                }
            }
            ShapeEdit::Bend { index, curve } => {
                if let (_, Some(curve_key)) = STAGES[index] {
                    self.set_in_gesture(curve_key.of(unit.index()), curve);
                }
            }
            _ => {}
        }
    }

    /// Switches a modulator to a drawn shape, which starts as a copy of its current one.
    pub fn start_drawing(&mut self, unit: Unit) {
        let index = unit.index();
        if unit.kind() == Kind::Lfo {
            let segments = approximate(self.lfo_wave(index));
            self.try_revise(|preset| preset.set_lfo_shape(index, segments));
            self.set(LfoKey::Shape.of(index), LfoShape::Drawn.value());
            return;
        }
        let mut shape = self.shape_of(unit);
        // Drop the stages that have no length, last first so that the indices stay valid.
        for stage in OPTIONAL_STAGES.into_iter().rev() {
            if shape.segments.get(stage).is_some_and(|segment| segment.time == 0.0) {
                remove_point(&mut shape, stage, false);
            }
        }
        self.try_revise(|preset| preset.set_envelope_shape(index, Some(shape)));
        self.set(EnvKey::Type.of(index), EnvType::Drawn.value());
    }

    /// Edits the steps that an LFO plays when its shape is Steps.
    pub fn edit_lfo_steps(&mut self, lfo: usize, edit: impl FnOnce(&mut Vec<LfoStep>)) {
        let mut steps = self.preset.lfo_steps(lfo).to_vec();
        edit(&mut steps);
        self.try_revise(|preset| preset.set_lfo_steps(lfo, steps));
    }

    /// Gives an LFO a default pattern of eight flat steps.
    pub(super) fn start_lfo_steps(&mut self, lfo: usize) {
        let levels = [1.0, -0.5, 0.5, -1.0, 0.75, -0.25, 0.25, -0.75];
        self.edit_lfo_steps(lfo, |steps| steps.extend(levels.map(|level| LfoStep::new(level, level))));
    }
}
