//! Switching units on and off. One that is off is not shown.

use wavedock_dsp::Param;
use wavedock_dsp::param::{Choose, FilterType, Key, Kind, ModKey, Node, Source, Unit};

use super::Model;
use crate::Host;

/// What makes a unit be in use.
enum Presence {
    Always,
    /// Its `on` switch, or a `type` whose first choice is `off`.
    Switch(Param),
    /// A mod or a pipe has a start or an end.
    Ends([Param; 2]),
}

pub fn param_of(unit: Unit, key: &str) -> Option<Param> {
    unit.params().find(|param| param.spec().key == key)
}

fn presence(unit: Unit) -> Presence {
    let find = |key| param_of(unit, key);
    let off_type =
        || find("type").filter(|param| param.choice_named("off").is_some_and(|off| off.value() == 0.0));
    match (find("on").or_else(off_type), find("from"), find("to")) {
        (Some(switch), ..) => Presence::Switch(switch),
        (None, Some(from), Some(to)) => Presence::Ends([from, to]),
        _ => Presence::Always,
    }
}

pub fn can_be_removed(unit: Unit) -> bool {
    !matches!(presence(unit), Presence::Always)
}

/// Whether it is the `on` that adding and removing its unit already work.
pub fn is_power_switch(param: Param) -> bool {
    param.spec().key == "on"
}

/// A mod that has both of its ends and is not bypassed.
#[derive(Clone, Copy)]
pub struct Docked {
    source: Source,
    target: Param,
}

impl<H: Host> Model<H> {
    pub fn is_in_use(&self, unit: Unit) -> bool {
        match presence(unit) {
            Presence::Always => true,
            Presence::Switch(switch) => self.get(switch) != 0.0,
            Presence::Ends(ends) => ends.iter().any(|&end| self.get(end) != 0.0),
        }
    }

    /// In the order of the table, or of their slots in the rack.
    pub fn units_in_use(&self, kinds: &[Kind]) -> Vec<Unit> {
        let mut units: Vec<_> =
            kinds.iter().flat_map(|kind| kind.units()).filter(|&unit| self.is_in_use(unit)).collect();
        units.sort_by_key(|&unit| param_of(unit, "slot").map(|slot| self.get(slot) as u32));
        units
    }

    pub fn spare_unit(&self, kind: Kind) -> Option<Unit> {
        kind.units().find(|&unit| !self.is_in_use(unit))
    }

    pub fn add(&mut self, unit: Unit) {
        match (presence(unit), unit.kind()) {
            (Presence::Switch(switch), Kind::Filter) => self.change(switch, FilterType::Lowpass12.value()),
            (Presence::Switch(switch), _) => self.change(switch, 1.0),
            (Presence::Ends([from, _]), Kind::Mod) => self.change(from, Some(Source::Lfo(0)).value()),
            (Presence::Ends([from, _]), _) => self.change(from, Some(Node::Osc(0)).value()),
            (Presence::Always, _) => {}
        }
    }

    /// A unit with a switch keeps its settings. A mod or a pipe is cleared, and the mods on it are
    /// let go, so that they do not move the next to take its slot.
    pub fn remove(&mut self, unit: Unit) {
        match presence(unit) {
            Presence::Switch(switch) => self.change(switch, 0.0),
            Presence::Ends(_) => {
                unit.params().for_each(|param| self.change(param, param.default_value()));
                for to in Kind::Mod.units().map(|slot| ModKey::To.of(slot.index())) {
                    if Option::<Param>::from_value(self.get(to)).is_some_and(|target| target.unit() == unit) {
                        self.change(to, None::<Param>.value());
                    }
                }
            }
            Presence::Always => {}
        }
    }

    pub fn sources_on(&self, param: Param) -> impl Iterator<Item = Source> {
        self.docked.iter().filter(move |docked| docked.target == param).map(|docked| docked.source)
    }

    pub fn is_read(&self, source: Source) -> bool {
        source == Source::Env(0) || self.docked.iter().any(|docked| docked.source == source)
    }

    /// The source of a unit that is a mod.
    pub fn source_of(&self, unit: Unit) -> Option<Source> {
        Option::from_value(self.get(ModKey::From.of(unit.index()))).filter(|_| unit.kind() == Kind::Mod)
    }

    pub(super) fn find_docked(&self) -> Vec<Docked> {
        let docked = |slot| {
            let [from, to, bypass] =
                [ModKey::From, ModKey::To, ModKey::Bypass].map(|key| self.get(key.of(slot)));
            let (source, target) = (Option::from_value(from)?, Option::from_value(to)?);
            (bypass == 0.0).then_some(Docked { source, target })
        };
        (0..Kind::Mod.count()).filter_map(docked).collect()
    }
}
