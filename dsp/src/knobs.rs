//! The engine's copy of every parameter: smoothed, and read through its dock.

use core::marker::PhantomData;
use core::mem::MaybeUninit;

use crate::in_place::in_place;
use crate::lanes::{Isa, Lanes, Width, set_bits};
use crate::param::{Choose, Form, Key, Kind, OscKey, Param, PerParam, Unit, VoiceKey};
use crate::profile::Profile;

/// A knob follows its setting through two lags of this many seconds, and so sets off without a corner.
pub(crate) const SMOOTHING: f32 = 0.002;
pub(crate) const NO_DOCK: u8 = u8::MAX;

/// How a parameter gets to a new setting while voices sound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Change {
    /// At once; whatever reads it hides the jump.
    Jump,
    /// Smoothly. An oscillator's switch does too, and so fades it.
    Glide,
    /// Slowly enough that each unison copy fades in or out in its turn.
    Creep,
    /// While the voices are faded out, because it changes their wiring.
    Duck,
}

impl Change {
    fn of(param: Param) -> Self {
        let (kind, index) = (param.unit().kind(), param.unit().index());
        let wires = matches!(kind, Kind::Osc | Kind::Filter | Kind::Shaper | Kind::Pipe | Kind::Master);
        match param.bounds().form {
            Form::Knob => Self::Glide,
            Form::Choice if wires || param == VoiceKey::Quality.of(0) => Self::Duck,
            _ if param == OscKey::On.of(index) => Self::Glide,
            _ if param == OscKey::Unison.of(index) => Self::Creep,
            _ => Self::Jump,
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Knob {
    /// What the sound uses, before mods.
    pub value: f32,
    /// What was last set.
    pub setting: f32,
    /// The first lag.
    lead: f32,
    /// Where each voice's modulated value is kept, or [`NO_DOCK`].
    pub dock: u8,
    change: Change,
    /// Bits for having a dock, and for having changed in this step and in the last.
    motion: u8,
}

const DOCKED: u8 = 0b1000;
/// Shifted down at each step, so a change counts until the ramps that it set are flat again.
const CHANGED: u8 = 0b100;

impl Knob {
    fn arrive(&mut self) {
        (self.value, self.lead) = (self.setting, self.setting);
    }

    fn is_settled(&self) -> bool {
        self.value == self.setting && self.lead == self.setting
    }
}

pub(crate) struct Knobs<P: Profile> {
    knobs: PerParam<P, Knob>,
    /// For each kind, a bit for each unit with a knob that has yet to reach its setting.
    unsettled: [u64; Kind::ALL.len()],
    /// Likewise for each unit with a knob that has changed lately.
    stirred: [u64; Kind::ALL.len()],
    /// Whether either has any bit at all.
    busy: bool,
}

impl<P: Profile> Knobs<P> {
    pub fn new_in(place: &mut MaybeUninit<Self>) -> &mut Self {
        let blank =
            Knob { value: 0.0, setting: 0.0, lead: 0.0, dock: NO_DOCK, change: Change::Jump, motion: 0 };
        let knobs = in_place!(place {
            unsettled: [0; _],
            stirred: [0; _],
            busy: false,
            ;
            knobs: |place| PerParam::new_in(place, blank),
        });
        for unit in Unit::all_in::<P>() {
            for (knob, param) in knobs.knobs.unit_mut(unit.kind(), unit.index()).iter_mut().zip(unit.params())
            {
                (knob.setting, knob.change) = (param.default_value(), Change::of(param));
                knob.arrive();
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
        self.unsettled[param.unit().kind() as usize] |= 1 << param.unit().index();
        self.busy = true;
        Some((knob.change, before))
    }

    pub fn set_dock(&mut self, param: Param, dock: u8) {
        if let Some(knob) = self.knobs.get_mut(param) {
            (knob.dock, knob.motion) = (dock, CHANGED | if dock == NO_DOCK { 0 } else { DOCKED });
            self.stirred[param.unit().kind() as usize] |= 1 << param.unit().index();
            self.busy = true;
        }
    }

    /// Puts the knobs that change in some ways at their settings.
    pub fn arrive(&mut self, changes: &[Change]) {
        if !self.busy {
            return;
        }
        self.for_unsettled(&mut |knob| {
            if changes.contains(&knob.change) {
                knob.arrive();
            }
        });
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
        if !self.busy {
            return false;
        }
        for (&kind, units) in Kind::ALL.iter().zip(&mut self.stirred) {
            for index in set_bits(*units) {
                let mut lately = 0;
                for knob in self.knobs.unit_mut(kind, index) {
                    knob.motion = knob.motion & DOCKED | (knob.motion & !DOCKED) >> 1;
                    lately |= knob.motion & !DOCKED;
                }
                *units &= !(u64::from(lately == 0) << index);
            }
        }
        let mut emptied = false;
        self.for_unsettled(&mut |knob| {
            if matches!(knob.change, Change::Glide | Change::Creep) {
                let share = if knob.change == Change::Creep { share / 8.0 } else { share };
                let before = (knob.value, knob.lead);
                knob.lead += (knob.setting - knob.lead) * share;
                knob.value += (knob.lead - knob.value) * share;
                let left = (knob.setting - knob.value).abs() + (knob.setting - knob.lead).abs();
                if left <= 1e-5 * knob.setting.abs().max(0.1) || (knob.value, knob.lead) == before {
                    knob.arrive();
                    emptied |= knob.setting == 0.0;
                }
            }
        });
        self.busy = self.stirred.iter().any(|&units| units != 0);
        emptied
    }

    #[inline(never)]
    fn for_unsettled(&mut self, visit: &mut dyn FnMut(&mut Knob)) {
        for (&kind, units) in Kind::ALL.iter().zip(&mut self.unsettled) {
            self.stirred[kind as usize] |= *units;
            for index in set_bits(*units) {
                let mut settled = true;
                for knob in self.knobs.unit_mut(kind, index).iter_mut().filter(|knob| !knob.is_settled()) {
                    visit(knob);
                    knob.motion |= CHANGED;
                    settled &= knob.is_settled();
                }
                *units &= !(u64::from(settled) << index);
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

/// The parameters of one unit, with their mods, as a group of voices hears them.
#[derive(Clone, Copy)]
pub(crate) struct Values<'a, K, W: Width> {
    knobs: &'a [Knob],
    docked: &'a [Lanes<W>],
    keys: PhantomData<K>,
}

impl<K: Key, W: Width> Values<'_, K, W> {
    /// The value before mods, which is all that a switch or a count has.
    #[inline(always)]
    pub fn plain(&self, key: K) -> f32 {
        self.knobs.get(usize::from(key.row())).map_or(0.0, |knob| knob.value)
    }

    /// Whether any of these may have changed lately. If not, what was worked out from them stands.
    #[inline(always)]
    pub fn move_any<const N: usize>(&self, keys: [K; N]) -> bool {
        let mut motion = 0;
        for key in keys {
            motion |= self.knobs.get(usize::from(key.row())).map_or(0, |knob| knob.motion);
        }
        motion != 0
    }

    #[inline(always)]
    pub fn is_on(&self, key: K) -> bool {
        self.plain(key) != 0.0
    }

    #[inline(always)]
    pub fn choice<C: Choose>(&self, key: K) -> C {
        C::from_value(self.plain(key))
    }

    /// Each voice's value, if they can differ.
    #[inline(always)]
    pub fn docked(&self, key: K) -> Option<&Lanes<W>> {
        self.docked.get(usize::from(self.knobs.get(usize::from(key.row()))?.dock))
    }

    /// Every voice's value.
    #[inline(always)]
    pub fn all<I: Isa<Width = W>>(&self, isa: I, key: K) -> I::F {
        match self.docked(key) {
            Some(lanes) => isa.load(lanes),
            None => isa.splat(self.plain(key)),
        }
    }

    /// One voice's value.
    #[inline(always)]
    pub fn of(&self, key: K, lane: usize) -> f32 {
        self.docked(key).map_or(self.plain(key), |lanes| lanes[lane])
    }
}
