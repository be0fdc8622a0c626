//! The engine's copy of every parameter: smoothed, and read through its dock.

mod knob;
mod values;

use core::marker::PhantomData;
use core::mem::MaybeUninit;

use knob::{CHANGED, DOCKED, Knob};
pub(crate) use knob::{Change, NO_DOCK, SMOOTHING};
pub(crate) use values::Values;

use crate::in_place::in_place;
use crate::lanes::{Lanes, set_bits};
use crate::param::{Choose, Key, Kind, Param, PerParam, Unit};
use crate::profile::Profile;

pub(crate) struct Knobs<P: Profile> {
    knobs: PerParam<P, Knob>,
    /// For each kind, a bit for each unit with a knob that has changed lately, or has yet to.
    stirred: [u64; Kind::ALL.len()],
    /// Whether there is any such bit, and whether any knob may have yet to reach its setting.
    busy: bool,
    unsettled: bool,
}

impl<P: Profile> Knobs<P> {
    pub fn new_in(place: &mut MaybeUninit<Self>) -> &mut Self {
        let knobs = in_place!(place {
            stirred: [0; _],
            busy: false,
            unsettled: false,
            ;
            knobs: |place| PerParam::new_in(place, Knob::at(0.0, Change::Jump)),
        });
        for unit in Unit::all_in::<P>() {
            for (knob, param) in knobs.knobs.unit_mut(unit.kind(), unit.index()).iter_mut().zip(unit.params())
            {
                *knob = Knob::at(param.default_value(), Change::of(param));
            }
        }
        knobs
    }

    pub fn get(&self, param: Param) -> Option<&Knob> {
        self.knobs.get(param)
    }

    /// The value before mods.
    #[inline(always)]
    pub fn value(&self, param: Param) -> f32 {
        self.knobs.get(param).map_or(0.0, |knob| knob.value)
    }

    #[inline(always)]
    pub fn choice<C: Choose>(&self, param: Param) -> C {
        C::from_value(self.value(param))
    }

    /// Whether it is, is about to be, or can be modulated to be anything but `rest`.
    pub fn strays_from(&self, param: Param, rest: f32) -> bool {
        self.knobs
            .get(param)
            .is_some_and(|knob| knob.value != rest || knob.setting != rest || knob.dock != NO_DOCK)
    }

    /// Records a setting. If it is a new one, returns how it will be reached and the one before.
    pub fn set(&mut self, param: Param, setting: f32) -> Option<(Change, f32)> {
        let setting = (!setting.is_nan()).then(|| param.bounds().clamp(setting))?;
        let knob = self.knobs.get_mut(param).filter(|knob| knob.setting != setting)?;
        let before = core::mem::replace(&mut knob.setting, setting);
        let change = knob.change;
        (knob.motion, self.unsettled) = (knob.motion | CHANGED, true);
        self.stir(param.unit());
        Some((change, before))
    }

    pub fn set_dock(&mut self, param: Param, dock: u8) {
        if let Some(knob) = self.knobs.get_mut(param) {
            (knob.dock, knob.motion) = (dock, CHANGED | if dock == NO_DOCK { 0 } else { DOCKED });
            self.stir(param.unit());
        }
    }

    fn stir(&mut self, unit: Unit) {
        self.stirred[unit.kind() as usize] |= 1 << unit.index();
        self.busy = true;
    }

    /// Puts the knobs that change in some ways at their settings.
    pub fn arrive(&mut self, changes: &[Change]) {
        if self.unsettled {
            self.for_stirred(&mut |knob| {
                if changes.contains(&knob.change) {
                    knob.arrive();
                }
            });
        }
    }

    /// Puts one knob at its setting.
    pub fn arrive_at(&mut self, param: Param) {
        if let Some(knob) = self.knobs.get_mut(param) {
            knob.arrive();
        }
    }

    /// Moves the gliding knobs a `share` of the way. Returns whether any came to rest at zero,
    /// which may leave a unit with nothing to do.
    pub fn glide(&mut self, share: f32) -> bool {
        let mut emptied = false;
        if self.busy {
            self.for_stirred(&mut |knob| emptied |= knob.glide(share));
        }
        emptied
    }

    #[inline(never)]
    fn for_stirred(&mut self, visit: &mut dyn FnMut(&mut Knob)) {
        (self.busy, self.unsettled) = (false, false);
        for (&kind, units) in Kind::ALL.iter().zip(&mut self.stirred) {
            for index in set_bits(*units) {
                let mut lately = false;
                for knob in self.knobs.unit_mut(kind, index).iter_mut().filter(|knob| knob.is_stirred()) {
                    visit(knob);
                    lately |= knob.is_stirred();
                    self.unsettled |= !knob.is_settled();
                }
                *units &= !(u64::from(!lately) << index);
                self.busy |= lately;
            }
        }
    }

    /// The value that one lane of the group that `docked` belongs to hears.
    #[inline(always)]
    pub fn heard(&self, param: Param, docked: &[Lanes<P::Width>], lane: usize) -> f32 {
        self.knobs
            .get(param)
            .map_or(0.0, |knob| docked.get(usize::from(knob.dock)).map_or(knob.value, |lanes| lanes[lane]))
    }

    /// One unit's values for the group of voices that `docked` belongs to.
    #[inline(always)]
    pub fn unit<'a, K: Key>(
        &'a self,
        index: usize,
        docked: &'a [Lanes<P::Width>],
    ) -> Values<'a, K, P::Width> {
        Values { knobs: self.knobs.unit(K::KIND, index), docked, keys: PhantomData }
    }
}
