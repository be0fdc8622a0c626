//! Choice parameters: what their drop-down lists offer, and what picking an item does.

use wavedock_dsp::Param;
use wavedock_dsp::param::{Choose, EnvKey, EnvType, Key, Kind, LfoKey, LfoShape, ModKey, OscKey, OscSource};

use super::names::choice_name;
use super::state::Model;
use crate::host::Host;

impl<H: Host> Model<H> {
    /// The values and names in a choice's list. A mod's list of targets has only knobs that are on screen.
    pub fn menu(&self, param: Param) -> Vec<(f32, String)> {
        let mut values: Vec<f32> = param.choices().map(|choice| choice.value()).collect();
        if param == ModKey::To.of(param.unit().index()) {
            let is_offered = |target: Param| {
                self.is_in_use(target.unit())
                    && self.is_relevant(target)
                    && target.unit().kind() != Kind::Channel
            };
            values.retain(|&value| Option::<Param>::from_value(value).is_none_or(is_offered));
        }
        values.into_iter().map(|value| (value, self.choice_text(param, value))).collect()
    }

    /// The name of one of a choice's values. A macro that the user has named reads like `Macro 1: Grit`.
    pub fn choice_text(&self, param: Param, value: f32) -> String {
        let name = choice_name(param, value);
        if param == ModKey::From.of(param.unit().index())
            && let Some(source) = Option::from_value(value)
        {
            let source_name = self.source_name(source);
            if source_name != name {
                return format!("{name}: {source_name}");
            }
        }
        name
    }

    /// Sets a choice. If the new value plays a drawing or steps and the sound has none yet, it gets a
    /// default.
    pub fn choose(&mut self, param: Param, value: f32) {
        let unit = param.unit();
        let index = unit.index();
        let picks = |choice: Param, item: f32| param == choice && value == item;
        let needs_envelope = picks(EnvKey::Type.of(index), EnvType::Drawn.value())
            && self.preset.envelope_shape(index).is_none();
        let needs_lfo_shape = picks(LfoKey::Shape.of(index), LfoShape::Drawn.value())
            && self.preset.lfo_shape(index).is_empty();
        let needs_lfo_steps = picks(LfoKey::Shape.of(index), LfoShape::Steps.value())
            && self.preset.lfo_steps(index).is_empty();
        let needs_sequence = picks(OscKey::Source.of(index), OscSource::Sequence.value())
            && self.preset.sequence(index).is_empty();
        if needs_envelope || needs_lfo_shape {
            self.start_drawing(unit);
        } else if needs_lfo_steps {
            self.start_lfo_steps(index);
        } else if needs_sequence {
            self.start_sequence(index);
        }
        self.set(param, value);
    }
}
