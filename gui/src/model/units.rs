//! Switching units on and off, and ordering the effects. A unit that is off is not shown.

use wavedock_dsp::Param;
use wavedock_dsp::param::{Choose, FilterType, Key, Kind, ModKey, Node, Source, Unit};

use super::params::param_of;
use super::state::Model;
use crate::host::Host;

/// What decides whether a unit is in use.
enum Activation {
    /// It cannot be switched off.
    Always,
    /// It is in use while this parameter is not zero: an `on` switch, or a `type` whose first choice is
    /// `off`.
    Switch(Param),
    /// It is a mod or a pipe, and is in use while either of its ends is set.
    Connection { from: Param, to: Param },
}

fn activation(unit: Unit) -> Activation {
    if let Some(switch) = param_of(unit, "on") {
        return Activation::Switch(switch);
    }
    if let Some(switch) = param_of(unit, "type")
        && switch.choice_named("off").is_some_and(|off| off.value() == 0.0)
    {
        return Activation::Switch(switch);
    }
    match (param_of(unit, "from"), param_of(unit, "to")) {
        (Some(from), Some(to)) => Activation::Connection { from, to },
        _ => Activation::Always,
    }
}

/// The kinds of unit that belong in the effects rack.
pub fn effects() -> Vec<Kind> {
    Kind::ALL.iter().copied().filter(|kind| kind.is_effect()).collect()
}

pub fn can_be_removed(unit: Unit) -> bool {
    !matches!(activation(unit), Activation::Always)
}

impl<H: Host> Model<H> {
    pub fn is_in_use(&self, unit: Unit) -> bool {
        match activation(unit) {
            Activation::Always => true,
            Activation::Switch(switch) => self.get(switch) != 0.0,
            Activation::Connection { from, to } => self.get(from) != 0.0 || self.get(to) != 0.0,
        }
    }

    /// The units of these kinds that are in use. Effects are in rack order, and others in index order.
    pub fn units_in_use(&self, kinds: &[Kind]) -> Vec<Unit> {
        let mut units: Vec<_> =
            kinds.iter().flat_map(|kind| kind.units()).filter(|&unit| self.is_in_use(unit)).collect();
        units.sort_by_key(|&unit| param_of(unit, "slot").map(|slot| self.get(slot) as u32));
        units
    }

    /// Moves an effect to another's position in the rack, and renumbers every slot.
    pub fn move_effect(&mut self, moved: Unit, target: Unit) {
        let mut slots: Vec<_> =
            effects().into_iter().flat_map(Kind::units).filter_map(|unit| param_of(unit, "slot")).collect();
        slots.sort_by_key(|&slot| self.get(slot) as u32);
        let position_of = |unit| slots.iter().position(|slot| slot.unit() == unit);
        let (Some(from), Some(to)) = (position_of(moved), position_of(target)) else { return };
        if from == to {
            return;
        }
        let slot = slots.remove(from);
        slots.insert(to, slot);
        for (index, slot) in slots.into_iter().enumerate() {
            self.set(slot, (index + 1) as f32);
        }
    }

    /// The first unit of a kind that is not in use.
    pub fn unused_unit(&self, kind: Kind) -> Option<Unit> {
        kind.units().find(|&unit| !self.is_in_use(unit))
    }

    /// Puts a unit in use, without routing anything to it. A mod or a pipe gets a default source.
    pub(super) fn switch_on(&mut self, unit: Unit) {
        match (activation(unit), unit.kind()) {
            (Activation::Switch(switch), Kind::Filter) => self.set(switch, FilterType::Lowpass12.value()),
            (Activation::Switch(switch), _) => self.set(switch, 1.0),
            (Activation::Connection { from, .. }, Kind::Mod) => self.set(from, Some(Source::Lfo(0)).value()),
            (Activation::Connection { from, .. }, _) => self.set(from, Some(Node::Osc(0)).value()),
            (Activation::Always, _) => {}
        }
    }

    /// Takes a unit out of use. A unit with a switch keeps its settings.
    ///
    /// A mod or a pipe is reset, and the mods that target it are removed too. Otherwise they would modulate
    /// whatever next takes its slot.
    pub fn remove_unit(&mut self, unit: Unit) {
        match activation(unit) {
            Activation::Switch(switch) => self.set(switch, 0.0),
            Activation::Connection { .. } => {
                for param in unit.params() {
                    self.set(param, param.default_value());
                }
                for other in Kind::Mod.units() {
                    let target = Option::<Param>::from_value(self.get(ModKey::To.of(other.index())));
                    if target.is_some_and(|target| target.unit() == unit) {
                        self.remove_unit(other);
                    }
                }
            }
            Activation::Always => {}
        }
    }
}
