//! The parameter table, which describes every parameter once.
//!
//! Host parameters, preset keys, the editor's knobs and the reference page all come from here. A new
//! parameter is one row in `table/`, plus the code that reads it.
//!
//! Ids, ranges and defaults never change once released. [`Param::index`] and the numbers behind choices may
//! change, so store ids and names instead.

pub(crate) mod algorithm;
mod bounds;
mod choice;
pub(crate) mod lookup;
mod route;
mod smoothing;
mod spec;
mod table;
mod unit;

use core::fmt;

pub(crate) use bounds::Bounds;
pub use choice::{Choice, Choose};
pub(crate) use choice::{Named, choice};
pub use route::{Node, Port, Source};
pub(crate) use smoothing::{Knobs, NO_DOCK, SMOOTHING_SECONDS, Transition, Values};
pub use spec::{Form, Measure, Spec};
pub use table::*;
pub(crate) use unit::{Capacity, PerParam};
pub use unit::{Key, Kind, Unit};

/// One parameter, such as `osc1.level`. It displays as its id.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Param {
    unit: Unit,
    /// Its row in the table of its unit's kind.
    key: u8,
}

impl Param {
    /// How many parameters the desktop profile has.
    pub const COUNT: usize = Kind::STARTS[Kind::ALL.len()] as usize;

    /// Every parameter, unit by unit, in the order of [`index`](Self::index).
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        Unit::all().flat_map(Unit::params)
    }

    /// The parameter with this id, in any letter case.
    pub fn from_id(id: &str) -> Option<Self> {
        let (unit, key) = id.split_once('.')?;
        Unit::from_id(unit)?.params().find(|param| param.spec().key.eq_ignore_ascii_case(key))
    }

    /// A dense index below [`COUNT`](Self::COUNT), for arrays. Not stable between releases.
    #[inline]
    pub const fn index(self) -> usize {
        let kind = self.unit.kind();
        Kind::STARTS[kind as usize] as usize + self.unit.index() * kind.rows() + self.key as usize
    }

    /// The inverse of [`index`](Self::index).
    pub fn from_index(index: usize) -> Option<Self> {
        let kind_index = Kind::STARTS[1..].iter().filter(|&&start| usize::from(start) <= index).count();
        let kind = Kind::ALL.get(kind_index)?;
        let offset = index - usize::from(Kind::STARTS[kind_index]);
        Some(Self { unit: kind.unit(offset / kind.rows())?, key: (offset % kind.rows()) as u8 })
    }

    /// The unit that this parameter belongs to.
    pub const fn unit(self) -> Unit {
        self.unit
    }

    /// Its description in the table.
    pub const fn spec(self) -> &'static Spec {
        &self.unit.kind().specs()[self.key as usize]
    }

    /// The numeric part of its description.
    pub(crate) const fn bounds(self) -> &'static Bounds {
        &self.unit.kind().bounds()[self.key as usize]
    }

    /// Its value in an empty preset.
    pub fn default_value(self) -> f32 {
        self.bounds().default_for(self.unit.index())
    }

    /// Whether it is continuous, and so can be the target of a mod.
    pub fn has_dock(self) -> bool {
        self.bounds().form == Form::Knob
    }

    /// The entries that a [`Form::Choice`] parameter can be set to. Other forms have none.
    pub fn choices(self) -> impl Iterator<Item = Choice> + Clone {
        (0..=self.spec().max() as usize).filter_map(move |code| self.choice(code as f32))
    }

    /// The choice that `value` stands for.
    pub fn choice(self, value: f32) -> Option<Choice> {
        self.spec().list?.get(value)
    }

    /// The choice with this name, in any letter case.
    pub fn choice_named(self, name: &str) -> Option<Choice> {
        self.spec().list?.find(name)
    }
}

impl fmt::Display for Param {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}.{}", self.unit, self.spec().key)
    }
}

#[cfg(test)]
mod tests {
    use std::string::ToString;

    use super::*;

    #[test]
    fn ids_and_indices_lead_back_to_their_parameter() {
        assert_eq!(Param::all().count(), Param::COUNT);
        for (index, param) in Param::all().enumerate() {
            assert_eq!(param.index(), index);
            assert_eq!(Param::from_index(index), Some(param));
            assert_eq!(Param::from_id(&param.to_string().to_uppercase()), Some(param));
        }
        for id in ["osc0.level", "osc9.level", "osc01.level", "osc.level", "voice1.tune", "osc1", ""] {
            assert_eq!(Param::from_id(id), None, "{id}");
        }
    }

    #[test]
    fn every_row_is_described_and_its_taper_inverts() {
        for param in Param::all() {
            let spec = param.spec();
            let default = param.default_value();
            assert!(!spec.name.is_empty() && spec.help.ends_with('.'), "{param}");
            assert_eq!(spec.clamp(default), default, "{param}");
            assert_eq!([spec.denormalize(0.0), spec.denormalize(1.0)], [spec.min(), spec.max()], "{param}");
            let back = spec.denormalize(spec.normalize(default));
            assert!((back - default).abs() <= 1e-5 * default.abs().max(1.0), "{param}: {back}");
        }
    }

    #[test]
    fn every_choice_is_found_by_its_name() {
        for param in Param::all().filter(|param| param.unit().index() == 0) {
            assert_eq!(param.choices().count() > 1, param.spec().form == Form::Choice, "{param}");
            for choice in param.choices() {
                assert_eq!(param.choice_named(&choice.to_string().to_uppercase()), Some(choice), "{param}");
            }
        }
    }
}
