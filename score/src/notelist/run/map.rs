//! The `map` statement, which assigns a note's extra values to synth parameters.

use wavedock_dsp::Param;
use wavedock_presets::internal::unknown;

use super::Interpreter;
use crate::notelist::limits;
use crate::notelist::sources::Result;
use crate::notelist::syntax::{Expr, Target};

/// An instrument's map. Each entry has the index of an extra value, the parameter that it sets, and a scale
/// factor.
#[derive(Default)]
pub struct Map(Vec<(usize, Param, f64)>);

impl Map {
    /// The parameter values for one note. An extra value that has not been given sets nothing.
    pub fn apply(&self, extras: &[Option<f64>]) -> Box<[(Param, f32)]> {
        let mut values = Vec::new();
        for &(index, param, scale) in &self.0 {
            if let Some(&Some(value)) = extras.get(index) {
                values.push((param, (value * scale) as f32));
            }
        }
        values.into()
    }
}

impl Interpreter<'_> {
    pub(super) fn map(&mut self, instrument: &Expr, groups: &[Vec<Target>]) -> Result<()> {
        let mut map = Map::default();
        for (index, group) in groups.iter().enumerate() {
            for Target { id, scale } in group {
                let scale = scale.as_ref().map_or(Ok(1.0), |scale| self.number(scale))?;
                if let Some(param) = self.parameter(id)? {
                    map.0.push((index, param, scale));
                }
                if map.0.len() > limits::EXTRA_VALUES {
                    return Err(id
                        .place
                        .fault(format_args!("a map may have {} parameters", limits::EXTRA_VALUES)));
                }
            }
        }
        let instrument = self.instrument(instrument)?;
        self.maps.insert(instrument, map);
        Ok(())
    }

    /// The parameter that `id` names. Warns and gives `None` if it is unknown, or cannot be set for a single
    /// note.
    fn parameter(&mut self, id: &Expr) -> Result<Option<Param>> {
        let name = self.key(id)?;
        let param = Param::from_id(&name);
        if param.is_some_and(Param::has_dock) {
            return Ok(param);
        }
        self.warn(&format!("map {name}"), id.place, || {
            let knobs = Param::all().filter(|param| param.has_dock()).map(|param| param.to_string());
            match param {
                Some(_) => format!(
                    "a mapped value is ignored: {name} is not a knob, so one note cannot have its own"
                ),
                None => format!("a mapped value is ignored: {}", unknown("a parameter", &name, knobs)),
            }
        });
        Ok(None)
    }
}
