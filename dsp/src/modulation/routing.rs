//! Which mods are in use, and the order in which a step works through their sources and docks.

use crate::knobs::{Knobs, NO_DOCK};
use crate::lanes::set_bits;
use crate::param::{Key, Kind, ModKey, ModMode, Param, Source};
use crate::profile::{Array, Count, Profile};

/// How long a mod takes to come or go, in seconds.
const FADE: f32 = 0.01;
const MAX_TASKS: usize = Kind::Mod.count() + Kind::Env.count() + Kind::Lfo.count();

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Route {
    pub source: Source,
    pub target: Param,
    pub mode: ModMode,
    pub averaged: bool,
}

/// One mod. A new route waits until the old one has faded out.
#[derive(Clone, Copy, Default)]
pub(crate) struct Mod {
    pub route: Option<Route>,
    wanted: Option<Route>,
    /// From 0 to 1, a factor on its depth.
    pub presence: f32,
    /// Whether it is the first mod of its dock, which takes its index.
    leads: bool,
    /// The next mod of the same dock.
    next: Option<u8>,
    /// Whether its mapping does anything.
    pub mapped: bool,
}

/// Something that is worked out once a step.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Task {
    Envelope(u8),
    Lfo(u8),
    Dock(u8),
}

pub(crate) struct Routing<P: Profile> {
    pub mods: Array<P::Mods, Mod>,
    /// The parameters that notes have offset. Their docks follow those of the mods.
    pub offsets: Array<P::NoteOffsets, Option<Param>>,
    tasks: [Task; MAX_TASKS],
    task_count: usize,
    /// A bit for each mod that is on its way in or out.
    fading: u64,
}

impl<P: Profile> Routing<P> {
    pub fn new() -> Self {
        let (mods, offsets) = (P::Mods::array(|_| Mod::default()), P::NoteOffsets::array(|_| None));
        Self { mods, offsets, tasks: [Task::Envelope(0); _], task_count: 1, fading: 0 }
    }

    /// Everything in use, each after whatever it reads; but in a cycle one reads the step before.
    pub fn tasks(&self) -> &[Task] {
        &self.tasks[..self.task_count]
    }

    /// The mods of the dock that `first` leads, with their indices.
    #[inline(always)]
    pub fn members(&self, first: usize) -> impl Iterator<Item = (usize, &Mod)> {
        let member = |index: usize| Some((index, self.mods.get(index)?));
        core::iter::successors(member(first), move |(_, slot)| member(slot.next?.into()))
    }

    /// Reads the routes that the knobs ask for.
    pub fn review(&mut self, knobs: &Knobs<P>, averaged: &[Param]) {
        let exists = |source: &Source| match *source {
            Source::Env(index) => usize::from(index) < P::Envelopes::N,
            Source::Lfo(index) => usize::from(index) < P::Lfos::N,
            _ => true,
        };
        for (index, slot) in self.mods.iter_mut().enumerate() {
            let source = knobs.choice::<Option<Source>>(ModKey::From.of(index)).filter(exists);
            slot.wanted =
                source.filter(|_| knobs.value(ModKey::Bypass.of(index)) == 0.0).and_then(|source| {
                    let target = knobs.choice::<Option<Param>>(ModKey::To.of(index))?;
                    let mode = knobs.choice(ModKey::Mode.of(index));
                    knobs.get(target).map(|_| Route {
                        source,
                        target,
                        mode,
                        averaged: averaged.contains(&target),
                    })
                });
            self.fading |= u64::from(slot.wanted != slot.route) << index;
        }
    }

    /// Fades mods toward the wanted routes. Returns whether one changed, and so needs [`wire`](Self::wire).
    pub fn fade(&mut self, knobs: &mut Knobs<P>, seconds: f32) -> bool {
        let (change, mut rerouted) = (seconds / FADE, false);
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

    /// Hands a note offset's dock to another parameter.
    pub fn replace_offset(&mut self, knobs: &mut Knobs<P>, index: usize, param: Param) {
        if let Some(old) = self.offsets[index].replace(param) {
            knobs.set_dock(old, NO_DOCK);
        }
        self.wire(knobs);
    }

    /// Takes back the docks of all note offsets. Returns whether there were any.
    pub fn clear_offsets(&mut self, knobs: &mut Knobs<P>) -> bool {
        let params = self.offsets.iter_mut().filter_map(Option::take);
        let cleared = params.inspect(|&param| knobs.set_dock(param, NO_DOCK)).count() > 0;
        if cleared {
            self.wire(knobs);
        }
        cleared
    }

    /// Gives each modulated knob its dock, and puts the tasks in order.
    pub fn wire(&mut self, knobs: &mut Knobs<P>) {
        for (index, param) in self.offsets.iter().enumerate() {
            if let Some(param) = *param {
                knobs.set_dock(param, (P::Mods::N + index) as u8);
            }
        }
        for index in 0..P::Mods::N {
            (self.mods[index].leads, self.mods[index].next) = (false, None);
            let Some(route) = self.mods[index].route else { continue };
            let shares = |other: &Mod| other.route.is_some_and(|other| other.target == route.target);
            match self.mods[..index].iter().rposition(shares) {
                Some(before) => self.mods[before].next = Some(index as u8),
                None => {
                    self.mods[index].leads = true;
                    knobs.set_dock(route.target, index as u8);
                }
            }
        }
        for (index, slot) in self.mods.iter_mut().enumerate().filter(|(_, slot)| slot.route.is_some()) {
            let mapping = [ModKey::Curve, ModKey::InMin, ModKey::InMax, ModKey::OutMin, ModKey::OutMax];
            slot.mapped = mapping
                .iter()
                .map(|key| key.of(index))
                .any(|knob| knobs.strays_from(knob, knob.default_value()));
        }

        self.task_count = 0;
        let mut seen = 0;
        // The amplitude envelope's own docks come first, so that a cycle never delays its attack.
        self.schedule(Task::Envelope(0), &mut seen);
        for index in 0..P::Mods::N {
            if self.mods[index].leads {
                self.schedule(Task::Dock(index as u8), &mut seen);
            }
        }
    }

    fn schedule(&mut self, task: Task, seen: &mut u128) {
        let bit = match task {
            Task::Dock(index) => usize::from(index),
            Task::Envelope(index) => Kind::Mod.count() + usize::from(index),
            Task::Lfo(index) => Kind::Mod.count() + Kind::Env.count() + usize::from(index),
        };
        if core::mem::replace(seen, *seen | 1 << bit) & 1 << bit != 0 {
            return;
        }
        match task {
            Task::Envelope(index) => self.schedule_docks_of(Kind::Env, index.into(), seen),
            Task::Lfo(index) => self.schedule_docks_of(Kind::Lfo, index.into(), seen),
            Task::Dock(first) => {
                let mut next = Some(first);
                while let Some(index) = next.map(usize::from) {
                    next = self.mods[index].next;
                    self.schedule_docks_of(Kind::Mod, index, seen);
                    match self.mods[index].route.map(|route| route.source) {
                        Some(Source::Env(envelope)) => self.schedule(Task::Envelope(envelope), seen),
                        Some(Source::Lfo(lfo)) => self.schedule(Task::Lfo(lfo), seen),
                        Some(Source::Macro(knob)) => self.schedule_docks_of(Kind::Macro, knob.into(), seen),
                        _ => {}
                    }
                }
            }
        }
        self.tasks[self.task_count] = task;
        self.task_count += 1;
    }

    fn schedule_docks_of(&mut self, kind: Kind, index: usize, seen: &mut u128) {
        for first in 0..P::Mods::N {
            let Mod { route, leads, .. } = self.mods[first];
            if leads && route.map(|route| route.target.unit()) == kind.unit(index) {
                self.schedule(Task::Dock(first as u8), seen);
            }
        }
    }
}
