//! The modulation matrix: which mods are active, and the order in which their sources and docks are
//! evaluated.
//!
//! A mod can move a parameter of an envelope, an LFO or another mod, so that order is a topological sort.

use crate::param::{Key, Kind, Knobs, ModKey, ModMode, NO_DOCK, Param, Source};
use crate::profile::Profile;
use crate::simd::set_bits;
use crate::storage::{Array, Count};

/// How long a mod takes to fade in or out.
const FADE_SECONDS: f32 = 0.01;
const MAX_TASKS: usize = Kind::Mod.count() + Kind::Env.count() + Kind::Lfo.count();

/// What a mod connects, and how.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Route {
    pub source: Source,
    pub target: Param,
    pub mode: ModMode,
    /// Whether the target's dock averages its mods instead of summing them.
    pub averaged: bool,
}

/// One slot of the matrix. When its route changes, the old route fades out before the new one fades in.
#[derive(Clone, Copy, Default)]
pub(crate) struct Mod {
    /// The route in effect.
    pub route: Option<Route>,
    /// The route that the parameters ask for.
    wanted: Option<Route>,
    /// The fade, from 0 to 1, which multiplies the depth.
    pub presence: f32,
    /// Whether it is the first mod on its target. The target's dock has the same index as that mod.
    is_first: bool,
    /// The next mod on the same target.
    next: Option<u8>,
    /// Whether its curve or ranges differ from their defaults. If not, the mapping is skipped.
    pub mapped: bool,
}

/// One item in the evaluation order, with its index.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum ModTask {
    Envelope(u8),
    Lfo(u8),
    Dock(u8),
}

/// The state of the modulation matrix.
pub(crate) struct Routing<P: Profile> {
    pub mods: Array<P::Mods, Mod>,
    /// The parameters that have per-note offsets from the host. Their docks are numbered after those of the
    /// mods.
    pub offsets: Array<P::NoteOffsets, Option<Param>>,
    tasks: [ModTask; MAX_TASKS],
    task_count: usize,
    /// A bit for each mod that is fading in or out.
    fading: u64,
}

impl<P: Profile> Routing<P> {
    pub fn new() -> Self {
        let mods = P::Mods::array(|_| Mod::default());
        let offsets = P::NoteOffsets::array(|_| None);
        Self { mods, offsets, tasks: [ModTask::Envelope(0); _], task_count: 1, fading: 0 }
    }

    /// The envelopes, LFOs and docks in use, each after everything that it reads. Where mods form a cycle,
    /// one of them reads the previous control block's value.
    pub fn tasks(&self) -> &[ModTask] {
        &self.tasks[..self.task_count]
    }

    /// The mods on one target, with their indices. `first` is the index of the first.
    #[inline(always)]
    pub fn mods_of_dock(&self, first: usize) -> impl Iterator<Item = (usize, &Mod)> {
        let member = |index: usize| Some((index, self.mods.get(index)?));
        core::iter::successors(member(first), move |(_, slot)| member(slot.next?.into()))
    }

    /// Reads the routes that the parameters ask for, and starts fading the mods that differ.
    pub fn read_routes(&mut self, knobs: &Knobs<P>, averaged: &[Param]) {
        let exists = |source: &Source| match *source {
            Source::Env(index) => usize::from(index) < P::Envelopes::N,
            Source::Lfo(index) => usize::from(index) < P::Lfos::N,
            _ => true,
        };
        let read_route = |index: usize| {
            let source = knobs.choice::<Option<Source>>(ModKey::From.of(index)).filter(exists)?;
            let target = knobs.choice::<Option<Param>>(ModKey::To.of(index))?;
            let is_bypassed = knobs.value(ModKey::Bypass.of(index)) != 0.0;
            if is_bypassed || knobs.get(target).is_none() {
                return None;
            }
            let mode = knobs.choice(ModKey::Mode.of(index));
            Some(Route { source, target, mode, averaged: averaged.contains(&target) })
        };
        for (index, slot) in self.mods.iter_mut().enumerate() {
            slot.wanted = read_route(index);
            self.fading |= u64::from(slot.wanted != slot.route) << index;
        }
    }

    /// Advances the mods' fades by `seconds`. Returns whether a route changed, in which case
    /// [`wire`](Self::wire) must be called.
    pub fn fade(&mut self, knobs: &mut Knobs<P>, seconds: f32) -> bool {
        let change = seconds / FADE_SECONDS;
        let mut rerouted = false;
        for index in set_bits(self.fading) {
            let Some(slot) = self.mods.get_mut(index) else { break };
            if slot.route != slot.wanted {
                slot.presence = (slot.presence - change).max(0.0);
                if slot.presence > 0.0 {
                    continue;
                }
                if let Some(old) = core::mem::replace(&mut slot.route, slot.wanted) {
                    knobs.set_dock(old.target, NO_DOCK);
                }
                rerouted = true;
            }
            slot.presence = if slot.route.is_some() { (slot.presence + change).min(1.0) } else { 0.0 };
            if slot.presence == 1.0 || slot.route.is_none() {
                self.fading &= !(1 << index);
            }
        }
        rerouted
    }

    /// Assigns the per-note offset with this index to `param`.
    pub fn replace_offset(&mut self, knobs: &mut Knobs<P>, index: usize, param: Param) {
        if let Some(old) = self.offsets[index].replace(param) {
            knobs.set_dock(old, NO_DOCK);
        }
        self.wire(knobs);
    }

    /// Removes all per-note offsets. Returns whether there were any.
    pub fn clear_offsets(&mut self, knobs: &mut Knobs<P>) -> bool {
        let mut cleared = false;
        for param in self.offsets.iter_mut().filter_map(Option::take) {
            knobs.set_dock(param, NO_DOCK);
            cleared = true;
        }
        if cleared {
            self.wire(knobs);
        }
        cleared
    }

    /// Assigns a dock to each modulated parameter, and rebuilds the evaluation order.
    pub fn wire(&mut self, knobs: &mut Knobs<P>) {
        for (index, param) in self.offsets.iter().enumerate() {
            if let Some(param) = *param {
                knobs.set_dock(param, (P::Mods::N + index) as u8);
            }
        }
        for index in 0..P::Mods::N {
            self.mods[index].is_first = false;
            self.mods[index].next = None;
            let Some(route) = self.mods[index].route else { continue };
            let has_same_target = |other: &Mod| other.route.is_some_and(|other| other.target == route.target);
            match self.mods[..index].iter().rposition(has_same_target) {
                Some(before) => self.mods[before].next = Some(index as u8),
                None => {
                    self.mods[index].is_first = true;
                    knobs.set_dock(route.target, index as u8);
                }
            }
        }
        for (index, slot) in self.mods.iter_mut().enumerate().filter(|(_, slot)| slot.route.is_some()) {
            let mapping = [ModKey::Curve, ModKey::InMin, ModKey::InMax, ModKey::OutMin, ModKey::OutMax];
            slot.mapped = mapping
                .iter()
                .map(|key| key.of(index))
                .any(|knob| knobs.may_differ_from(knob, knob.default_value()));
        }

        self.task_count = 0;
        let mut seen = 0;
        // The amplitude envelope is scheduled first, so that a cycle never delays its attack.
        self.schedule(ModTask::Envelope(0), &mut seen);
        for index in 0..P::Mods::N {
            if self.mods[index].is_first {
                self.schedule(ModTask::Dock(index as u8), &mut seen);
            }
        }
    }

    /// Appends `task` after everything that it depends on, by depth-first search. `seen` has a bit for each
    /// task visited.
    fn schedule(&mut self, task: ModTask, seen: &mut u128) {
        let bit = match task {
            ModTask::Dock(index) => usize::from(index),
            ModTask::Envelope(index) => Kind::Mod.count() + usize::from(index),
            ModTask::Lfo(index) => Kind::Mod.count() + Kind::Env.count() + usize::from(index),
        };
        if *seen & 1 << bit != 0 {
            return;
        }
        *seen |= 1 << bit;
        match task {
            ModTask::Envelope(index) => self.schedule_docks_of(Kind::Env, index.into(), seen),
            ModTask::Lfo(index) => self.schedule_docks_of(Kind::Lfo, index.into(), seen),
            ModTask::Dock(first) => {
                let mut next = Some(first);
                while let Some(index) = next.map(usize::from) {
                    next = self.mods[index].next;
                    self.schedule_docks_of(Kind::Mod, index, seen);
                    match self.mods[index].route.map(|route| route.source) {
                        Some(Source::Env(envelope)) => self.schedule(ModTask::Envelope(envelope), seen),
                        Some(Source::Lfo(lfo)) => self.schedule(ModTask::Lfo(lfo), seen),
                        Some(Source::Macro(knob)) => self.schedule_docks_of(Kind::Macro, knob.into(), seen),
                        _ => {}
                    }
                }
            }
        }
        self.tasks[self.task_count] = task;
        self.task_count += 1;
    }

    /// Schedules the docks of all the modulated parameters of one unit.
    fn schedule_docks_of(&mut self, kind: Kind, index: usize, seen: &mut u128) {
        for first in 0..P::Mods::N {
            let Mod { route, is_first, .. } = self.mods[first];
            if is_first && route.map(|route| route.target.unit()) == kind.unit(index) {
                self.schedule(ModTask::Dock(first as u8), seen);
            }
        }
    }
}
