//! Switching units on and off. One that is off is not shown.

use wavedock_dsp::Param;
use wavedock_dsp::param::{Choose, FilterType, Key, Kind, ModKey, Node, Source, Unit};

use super::Model;
use super::docks::Docked;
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

/// The kinds that have a place in the rack.
pub fn effects() -> Vec<Kind> {
    Kind::ALL.iter().copied().filter(|kind| kind.is_effect()).collect()
}

pub fn can_be_removed(unit: Unit) -> bool {
    !matches!(presence(unit), Presence::Always)
}

/// Whether it is the `on` that adding and removing its unit already work.
pub fn is_power_switch(param: Param) -> bool {
    param.spec().key == "on"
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

    /// Moves an effect to the place of another, and numbers the whole rack anew.
    pub fn reorder(&mut self, moved: Unit, to: Unit) {
        let mut slots: Vec<_> =
            effects().into_iter().flat_map(Kind::units).filter_map(|unit| param_of(unit, "slot")).collect();
        slots.sort_by_key(|&slot| self.get(slot) as u32);
        let place = |unit| slots.iter().position(|slot| slot.unit() == unit);
        let Some((from, to)) = place(moved).zip(place(to)).filter(|(from, to)| from != to) else { return };
        let slot = slots.remove(from);
        slots.insert(to, slot);
        (1u8..).zip(slots).for_each(|(number, slot)| self.change(slot, number.into()));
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
        self.splice(unit);
    }

    /// A unit with a switch keeps its settings. A mod or a pipe is cleared, and so are the mods
    /// on it, so that they do not move the next to take its slot.
    pub fn remove(&mut self, unit: Unit) {
        match presence(unit) {
            Presence::Switch(switch) => self.change(switch, 0.0),
            Presence::Ends(_) => {
                unit.params().for_each(|param| self.change(param, param.default_value()));
                for to in Kind::Mod.units().map(|slot| ModKey::To.of(slot.index())) {
                    if Option::<Param>::from_value(self.get(to)).is_some_and(|target| target.unit() == unit) {
                        self.remove(to.unit());
                    }
                }
            }
            Presence::Always => {}
        }
    }

    pub fn remove_mod(&mut self, docked: Docked) {
        self.remove(docked.depth().unit());
    }

    /// The source of a unit that is a mod.
    pub fn source_of(&self, unit: Unit) -> Option<Source> {
        Option::from_value(self.get(ModKey::From.of(unit.index()))).filter(|_| unit.kind() == Kind::Mod)
    }
}
