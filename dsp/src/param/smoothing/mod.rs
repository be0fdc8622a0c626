//! Parameter smoothing: the engine's copy of every parameter, which moves toward its setting at the control
//! rate.

mod knob;
mod values;

use core::marker::PhantomData;
use core::mem::MaybeUninit;

use knob::{CHANGED, DOCKED, Knob};
pub(crate) use knob::{NO_DOCK, SMOOTHING_SECONDS, Transition};
pub(crate) use values::Values;

use crate::param::{Choose, Key, Kind, Param, PerParam, Unit};
use crate::profile::Profile;
use crate::simd::{Lanes, set_bits};
use crate::storage::in_place;

/// The current state of every parameter in the profile.
pub(crate) struct Knobs<P: Profile> {
    knobs: PerParam<P, Knob>,
    /// For each kind, a bit for each unit with a parameter that changed recently or is still waiting to.
    /// Smoothing visits only these units.
    changed_units: [u64; Kind::ALL.len()],
    /// Whether any bit of `changed_units` is set.
    any_changed: bool,
    /// Whether any parameter may still differ from its setting.
    any_unsettled: bool,
}

impl<P: Profile> Knobs<P> {
    pub fn new_in(place: &mut MaybeUninit<Self>) -> &mut Self {
        let knobs = in_place!(place {
            changed_units: [0; _],
            any_changed: false,
            any_unsettled: false,
            ;
            knobs: |place| PerParam::new_in(place, Knob::new(0.0, Transition::Immediate)),
        });
        for unit in Unit::all_in::<P>() {
            for (knob, param) in knobs.knobs.unit_mut(unit.kind(), unit.index()).iter_mut().zip(unit.params())
            {
                *knob = Knob::new(param.default_value(), Transition::of(param));
            }
        }
        knobs
    }

    /// A parameter's state, or `None` if the profile lacks its unit.
    pub fn get(&self, param: Param) -> Option<&Knob> {
        self.knobs.get(param)
    }

    /// The smoothed value, before modulation.
    #[inline(always)]
    pub fn value(&self, param: Param) -> f32 {
        self.knobs.get(param).map_or(0.0, |knob| knob.value)
    }

    #[inline(always)]
    pub fn choice<C: Choose>(&self, param: Param) -> C {
        C::from_value(self.value(param))
    }

    /// Whether the parameter differs from `neutral` now, is on its way to another value, or is modulated.
    pub fn may_differ_from(&self, param: Param, neutral: f32) -> bool {
        self.knobs
            .get(param)
            .is_some_and(|knob| knob.value != neutral || knob.setting != neutral || knob.dock != NO_DOCK)
    }

    /// Records a new setting. Returns the parameter's transition and its previous setting, or `None` if
    /// nothing changed.
    pub fn set(&mut self, param: Param, setting: f32) -> Option<(Transition, f32)> {
        if setting.is_nan() {
            return None;
        }
        let setting = param.bounds().clamp(setting);
        let knob = self.knobs.get_mut(param).filter(|knob| knob.setting != setting)?;
        let before = core::mem::replace(&mut knob.setting, setting);
        let change = knob.transition;
        knob.change_flags |= CHANGED;
        self.any_unsettled = true;
        self.mark_changed(param.unit());
        Some((change, before))
    }

    /// Records which dock holds the parameter's modulated values, or [`NO_DOCK`].
    pub fn set_dock(&mut self, param: Param, dock: u8) {
        if let Some(knob) = self.knobs.get_mut(param) {
            knob.dock = dock;
            knob.change_flags = CHANGED | if dock == NO_DOCK { 0 } else { DOCKED };
            self.mark_changed(param.unit());
        }
    }

    fn mark_changed(&mut self, unit: Unit) {
        self.changed_units[unit.kind() as usize] |= 1 << unit.index();
        self.any_changed = true;
    }

    /// Makes every parameter with one of these transitions jump to its setting.
    pub fn snap_all(&mut self, transitions: &[Transition]) {
        if self.any_unsettled {
            self.for_each_changed(&mut |knob| {
                if transitions.contains(&knob.transition) {
                    knob.snap();
                }
            });
        }
    }

    /// Makes one parameter jump to its setting.
    pub fn snap(&mut self, param: Param) {
        if let Some(knob) = self.knobs.get_mut(param) {
            knob.snap();
        }
    }

    /// Advances all smoothing by one control block, with this one-pole coefficient. Returns whether a
    /// parameter settled at zero, which may leave a unit with nothing to do.
    pub fn smooth(&mut self, coefficient: f32) -> bool {
        let mut reached_zero = false;
        if self.any_changed {
            self.for_each_changed(&mut |knob| reached_zero |= knob.smooth(coefficient));
        }
        reached_zero
    }

    /// Calls `visit` on each recently changed parameter, and then updates the record of which ones those are.
    #[inline(never)]
    fn for_each_changed(&mut self, visit: &mut dyn FnMut(&mut Knob)) {
        self.any_changed = false;
        self.any_unsettled = false;
        for (&kind, units) in Kind::ALL.iter().zip(&mut self.changed_units) {
            for index in set_bits(*units) {
                let mut still_changing = false;
                for knob in self.knobs.unit_mut(kind, index).iter_mut().filter(|knob| knob.changed_recently())
                {
                    visit(knob);
                    still_changing |= knob.changed_recently();
                    self.any_unsettled |= !knob.is_settled();
                }
                *units &= !(u64::from(!still_changing) << index);
                self.any_changed |= still_changing;
            }
        }
    }

    /// The modulated value for one voice. `docked` holds the dock values of the voice's group.
    #[inline(always)]
    pub fn modulated(&self, param: Param, docked: &[Lanes<P::Width>], lane: usize) -> f32 {
        self.knobs
            .get(param)
            .map_or(0.0, |knob| docked.get(usize::from(knob.dock)).map_or(knob.value, |lanes| lanes[lane]))
    }

    /// A view of one unit's parameters. `docked` holds the dock values of a voice group.
    #[inline(always)]
    pub fn unit<'a, K: Key>(
        &'a self,
        index: usize,
        docked: &'a [Lanes<P::Width>],
    ) -> Values<'a, K, P::Width> {
        Values { knobs: self.knobs.unit(K::KIND, index), docked, keys: PhantomData }
    }
}
