//! VST3's note expressions: what is declared to the host, and what a value means to the engine.

use vst3::Steinberg::Vst::NoteExpressionTypeIDs_::*;
use vst3::Steinberg::Vst::NoteExpressionTypeInfo_::NoteExpressionTypeFlags_::{kIsAbsolute, kIsBipolar};
use vst3::Steinberg::Vst::*;
use wavedock_dsp::{Expression, Note};

use super::text;

/// One of the standard expression types. Its normalised value, from 0 to 1, maps linearly onto `range`.
pub struct ExpressionType {
    id: NoteExpressionTypeID,
    pub kind: Expression,
    title: &'static str,
    unit: Unit,
    /// In the engine's unit, as the VST3 specification lays it down.
    range: [f64; 2],
    /// The value, in the engine's unit, that a note has until the host sends one.
    default: f64,
}

#[derive(Clone, Copy)]
enum Unit {
    /// A linear gain, shown in decibels.
    Decibels,
    Semitones,
    Percent,
}

const fn row(
    id: NoteExpressionTypeID,
    kind: Expression,
    title: &'static str,
    unit: Unit,
    range: [f64; 2],
    default: f64,
) -> ExpressionType {
    ExpressionType { id, kind, title, unit, range, default }
}

pub const TYPES: [ExpressionType; 6] = [
    row(kVolumeTypeID, Expression::Volume, "Volume", Unit::Decibels, [0.0, 4.0], 1.0),
    row(kPanTypeID, Expression::Pan, "Pan", Unit::Percent, [-1.0, 1.0], 0.0),
    row(kTuningTypeID, Expression::Tuning, "Tuning", Unit::Semitones, [-120.0, 120.0], 0.0),
    row(kVibratoTypeID, Expression::Vibrato, "Vibrato", Unit::Percent, [0.0, 1.0], 0.0),
    row(kExpressionTypeID, Expression::Expression, "Expression", Unit::Percent, [0.0, 1.0], 1.0),
    row(kBrightnessTypeID, Expression::Brightness, "Brightness", Unit::Percent, [0.0, 1.0], 0.0),
];

impl ExpressionType {
    pub fn from_id(id: NoteExpressionTypeID) -> Option<&'static Self> {
        TYPES.iter().find(|expression| expression.id == id)
    }

    /// A normalised value in the engine's unit.
    pub fn denormalize(&self, normalized: f64) -> f64 {
        let [low, high] = self.range;
        low + normalized * (high - low)
    }

    fn normalize(&self, value: f64) -> f64 {
        let [low, high] = self.range;
        ((value - low) / (high - low)).clamp(0.0, 1.0)
    }

    fn symbol(&self) -> &'static str {
        match self.unit {
            Unit::Decibels => "dB",
            Unit::Semitones => "semitones",
            Unit::Percent => "%",
        }
    }

    pub fn info(&self) -> NoteExpressionTypeInfo {
        let flags = if self.range[0] < 0.0 { kIsAbsolute | kIsBipolar } else { kIsAbsolute };
        NoteExpressionTypeInfo {
            typeId: self.id,
            title: text::encode(self.title),
            shortTitle: text::encode(self.title),
            units: text::encode(self.symbol()),
            unitId: kNoParentUnitId,
            valueDesc: NoteExpressionValueDescription {
                defaultValue: self.normalize(self.default),
                minimum: 0.0,
                maximum: 1.0,
                stepCount: 0,
            },
            associatedParameterId: kNoParamId,
            // The type of the flags differs between platforms.
            flags: flags as _,
        }
    }

    /// A normalised value as a number in the declared unit.
    pub fn format(&self, normalized: f64) -> String {
        let value = self.denormalize(normalized);
        match self.unit {
            Unit::Decibels => format!("{:.1}", 20.0 * value.log10()),
            Unit::Semitones => format!("{value:.2}"),
            Unit::Percent => format!("{:.0}", 100.0 * value),
        }
    }

    /// The normalised value of a number in the declared unit.
    pub fn parse(&self, text: &str) -> Option<f64> {
        let number: f64 =
            text.trim().trim_end_matches(self.symbol()).trim().replace(',', ".").parse().ok()?;
        let value = match self.unit {
            Unit::Decibels => 10_f64.powf(number / 20.0),
            Unit::Semitones => number,
            Unit::Percent => number / 100.0,
        };
        (!value.is_nan()).then(|| self.normalize(value))
    }
}

/// The detuning that each sounding note was given at its start.
///
/// In VST3 a note's tuning expression adds to that, whereas the engine has one tuning for each note.
pub struct NoteTunings(Vec<(Note, f32)>);

impl NoteTunings {
    /// Well above the number of notes that the engine can sound or have yet to report as ended.
    const CAPACITY: usize = 256;

    pub fn new() -> Self {
        Self(Vec::with_capacity(Self::CAPACITY))
    }

    pub fn start(&mut self, note: Note, semitones: f32) {
        if self.0.len() == Self::CAPACITY {
            self.0.remove(0);
        }
        self.0.push((note, semitones));
    }

    /// If the same note has been struck twice, it is the older one that has ended.
    pub fn end(&mut self, note: Note) {
        if let Some(index) = self.0.iter().position(|&(sounding, _)| sounding == note) {
            self.0.remove(index);
        }
    }

    /// The detuning in semitones of the newest note with this id.
    pub fn of(&self, id: Option<i32>) -> f32 {
        self.0.iter().rfind(|(note, _)| note.id == id).map_or(0.0, |&(_, semitones)| semitones)
    }
}
