//! `map`: which parameters a note's extra values set.

use wavedock_dsp::Param;
use wavedock_presets::internal::unknown;

use super::Interpreter;
use crate::notelist::limits;
use crate::notelist::sources::Result;
use crate::notelist::syntax::{Expr, Target};

/// The place of an extra value, the parameter that it sets, and what it is first multiplied by.
#[derive(Default)]
pub struct Map(Vec<(usize, Param, f64)>);

impl Map {
    pub fn apply(&self, extras: &[Option<f64>]) -> Box<[(Param, f32)]> {
        let value = |&(index, param, scale): &(usize, Param, f64)| {
            Some((param, ((*extras.get(index)?)? * scale) as f32))
        };
        self.0.iter().filter_map(value).collect()
    }
}

impl Interpreter<'_> {
    pub(super) fn map(&mut self, instrument: &Expr, groups: &[Vec<Target>]) -> Result<()> {
        let mut map = Map::default();
        for (index, group) in groups.iter().enumerate() {
            for Target { id, scale } in group {
                let scale = scale.as_ref().map_or(Ok(1.0), |scale| self.number(scale))?;
                map.0.extend(self.parameter(id)?.map(|param| (index, param, scale)));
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
