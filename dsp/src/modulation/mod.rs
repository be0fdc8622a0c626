//! Envelopes, LFOs and the docks that they move.

mod dock;
mod envelope;
mod lfo;
mod routing;
mod waveform;

use dock::Dock;
use envelope::{Course, Envelope};
pub(crate) use lfo::FreeLfo;
use lfo::Lfo;
pub(crate) use routing::{Routing, Task};

use crate::assets::Assets;
use crate::grid::{Pass, Row, STEP, Timing};
use crate::knobs::Knobs;
use crate::lanes::{Float, Isa, Lanes, inlined, lanes_in};
use crate::param::{EnvKey, EnvType, MacroKey, Source};
use crate::player::{ChannelMixer, Channels, Voice};
use crate::profile::{Array, Count, Profile};

/// What every group of voices reads and none changes.
pub(crate) struct Shared<'a, P: Profile> {
    pub knobs: &'a Knobs<P>,
    pub routing: &'a Routing<P>,
    pub channels: &'a Channels,
    pub mixer: &'a ChannelMixer,
    pub assets: &'a dyn Assets,
    pub timing: Timing,
    pub tempo: f32,
    pub free_lfos: &'a [FreeLfo],
    /// The share of the host's step that is left when the voices' step ends.
    pub step_left: f32,
    /// A bit for each LFO whose wave or place has just jumped.
    pub disturbed_lfos: u8,
    /// Whether the assets may have just changed.
    pub reshaped: bool,
    /// Whether anything that comes from the player may have just changed.
    pub played: bool,
}

/// The modulators of a group of voices, and the values that they give their knobs.
pub(crate) struct Modulators<P: Profile> {
    pub docked: Array<P::Docks, Lanes<P::Width>>,
    /// The first envelope at every tick of this step.
    pub amplitude: Lanes<P::Width, Row>,
    envelopes: Array<P::Envelopes, Lanes<P::Width, Envelope>>,
    lfos: Array<P::Lfos, Lanes<P::Width, Lfo>>,
    /// For each mod, its source.
    readings: Array<P::Mods, Lanes<P::Width>>,
    /// And whether that is still on its way to what the player last gave it.
    following: Array<P::Mods, bool>,
}

impl<P: Profile> Modulators<P> {
    pub fn new() -> Self {
        Self {
            docked: P::Docks::array(|_| Default::default()),
            amplitude: Default::default(),
            envelopes: P::Envelopes::array(|_| Default::default()),
            lfos: P::Lfos::array(|_| Default::default()),
            readings: P::Mods::array(|_| Default::default()),
            following: P::Mods::array(|_| false),
        }
    }

    pub fn has_ended(&self, lane: usize) -> bool {
        self.envelopes[0][lane].has_ended()
    }

    pub fn envelope_place(&self, index: usize, lane: usize) -> f32 {
        self.envelopes[index][lane].place()
    }

    pub fn lfo_phase(&self, index: usize, lane: usize) -> f32 {
        self.lfos[index][lane].phase
    }

    /// Readies a lane for a new note. A pass that starts the lane must follow.
    pub fn start(&mut self, shared: &Shared<'_, P>, lane: usize) {
        self.envelopes.iter_mut().for_each(|envelope| envelope[lane] = Envelope::default());
        self.lfos.iter_mut().for_each(|lfo| lfo[lane] = Lfo::default());
        self.amplitude[lane] = Row::default();
        self.rest_docks(shared.knobs, shared.routing, lane);
    }

    /// Puts a lane's docks at their knobs' own values, which is what a cycle reads first.
    pub fn rest_docks(&mut self, knobs: &Knobs<P>, routing: &Routing<P>, lane: usize) {
        for &task in routing.tasks() {
            if let Task::Dock(index) = task
                && let Some(route) = routing.mods[usize::from(index)].route
            {
                self.docked[usize::from(index)][lane] = knobs.value(route.target);
            }
        }
    }

    /// The level of an envelope just before `tick`; the amplitude's has run on to the step's end.
    fn level(&self, index: usize, lane: usize, tick: usize) -> f32 {
        if index == 0 && tick > 0 {
            self.amplitude[lane].0[tick - 1]
        } else {
            self.envelopes[index][lane].level
        }
    }

    /// Starts a sounding lane's envelopes again from where they are, and its LFOs.
    pub fn retrigger(&mut self, lane: usize, tick: usize) {
        for index in 0..P::Envelopes::N {
            self.envelopes[index][lane] = Envelope::from_level(self.level(index, lane, tick));
        }
        self.lfos.iter_mut().for_each(|lfo| lfo[lane].restart());
    }

    /// Releases a lane's envelopes. Returns whether the amplitude changes course.
    pub fn release(&mut self, shared: &Shared<'_, P>, lane: usize, tick: usize) -> bool {
        let mut changed = false;
        for index in 0..P::Envelopes::N {
            let level = self.level(index, lane, tick);
            let course = course(shared, &self.docked, index, lane);
            changed |= self.envelopes[index][lane].release(&course, level) && index == 0;
        }
        changed
    }

    /// Works out the amplitude of some lanes from `tick` to the end of the step.
    pub fn trace<I: Isa<Width = P::Width>>(
        &mut self,
        isa: I,
        shared: &Shared<'_, P>,
        lanes: u32,
        tick: usize,
    ) {
        isa.enter(inlined!(|| {
            for lane in lanes_in::<P::Width>(lanes) {
                let course = course(shared, &self.docked, 0, lane);
                self.envelopes[0][lane].trace(isa, &course, tick, &mut self.amplitude[lane]);
            }
        }));
    }

    /// Brings every source and dock in use up to date, each once.
    #[inline(always)]
    pub fn control<I>(&mut self, isa: I, shared: &Shared<'_, P>, pass: &Pass<P::Width>, voices: &[Voice<P>])
    where
        I: Isa<Width = P::Width>,
    {
        if matches!(shared.routing.offsets.first(), Some(Some(_))) {
            self.offset_knobs(shared, pass, voices);
        }
        for &task in shared.routing.tasks() {
            match task {
                Task::Envelope(0) if pass.advance => match self.restless(shared, pass, 0) {
                    0 => {}
                    lanes => self.trace(isa, shared, lanes, 0),
                },
                Task::Envelope(index) => self.advance_envelopes(shared, pass, index.into()),
                Task::Lfo(index) => self.advance_lfos(shared, pass, voices, index.into()),
                Task::Dock(index) => self.dock(isa, shared, pass, voices, index.into()),
            }
        }
    }

    fn offset_knobs(&mut self, shared: &Shared<'_, P>, pass: &Pass<P::Width>, voices: &[Voice<P>]) {
        for (index, param) in shared.routing.offsets.iter().map_while(|param| *param).enumerate() {
            let (spec, value) = (param.spec(), shared.knobs.value(param));
            let place = spec.normalize(value);
            for lane in lanes_in::<P::Width>(pass.touched()) {
                let offset = voices[lane].offsets[index];
                self.docked[P::Mods::N + index][lane] =
                    if offset == 0.0 { value } else { spec.denormalize(place + offset) };
            }
        }
    }

    /// The live lanes in which an envelope has something to do.
    #[inline(always)]
    fn restless(&self, shared: &Shared<'_, P>, pass: &Pass<P::Width>, index: usize) -> u32 {
        if shared.reshaped || shared.knobs.unit(index, &self.docked).move_any([EnvKey::Type, EnvKey::Sustain])
        {
            return pass.live;
        }
        let lanes = self.envelopes[index].iter().enumerate();
        pass.live
            & lanes.fold(0, |restless, (lane, envelope)| restless | u32::from(!envelope.is_resting()) << lane)
    }

    fn advance_envelopes(&mut self, shared: &Shared<'_, P>, pass: &Pass<P::Width>, index: usize) {
        let (lanes, ticks) =
            if pass.advance { (self.restless(shared, pass, index), STEP) } else { (pass.started, 0) };
        for lane in lanes_in::<P::Width>(lanes) {
            self.envelopes[index][lane].advance(&course(shared, &self.docked, index, lane), ticks);
        }
    }

    fn advance_lfos(
        &mut self,
        shared: &Shared<'_, P>,
        pass: &Pass<P::Width>,
        voices: &[Voice<P>],
        index: usize,
    ) {
        let setting = lfo::Setting {
            values: shared.knobs.unit(index, &self.docked),
            assets: shared.assets,
            index,
            free_place: shared.free_lfos[index].before_end(shared.step_left),
            tempo: shared.tempo,
            disturbed: pass.advance && shared.disturbed_lfos >> index & 1 != 0,
            healing: shared.timing.follow,
        };
        let (lanes, seconds) =
            if pass.advance { (pass.live, shared.timing.step()) } else { (pass.started, 0.0) };
        for lane in lanes_in::<P::Width>(lanes) {
            self.lfos[index][lane].advance(&setting, lane, voices[lane].seed, seconds);
        }
    }

    #[inline(always)]
    fn dock<I>(
        &mut self,
        isa: I,
        shared: &Shared<'_, P>,
        pass: &Pass<P::Width>,
        voices: &[Voice<P>],
        first: usize,
    ) where
        I: Isa<Width = P::Width>,
    {
        let Shared { knobs, routing, .. } = *shared;
        let Some(target) = routing.mods[first].route.map(|route| route.target) else { return };
        let base = match routing.offsets.iter().map_while(|param| *param).position(|param| param == target) {
            Some(offset) => isa.load(&self.docked[P::Mods::N + offset]),
            None => isa.splat(knobs.value(target)),
        };
        let mut dock = Dock::new(target.bounds(), base);
        for (index, slot) in routing.members(first) {
            let Some(route) = slot.route else { continue };
            self.read(shared, pass, voices, route.source, index);
            let (values, source) = (knobs.unit(index, &self.docked), isa.load(&self.readings[index]));
            let source = if slot.mapped { dock::mapped(isa, &values, source) } else { source };
            dock.take(
                route.mode,
                route.averaged,
                slot.presence,
                values.all(isa, crate::param::ModKey::Depth),
                source,
            );
        }
        pass.write(isa, &mut self.docked[first], dock.value());
    }

    /// Fills in a mod's reading.
    #[inline(always)]
    fn read(
        &mut self,
        shared: &Shared<'_, P>,
        pass: &Pass<P::Width>,
        voices: &[Voice<P>],
        source: Source,
        index: usize,
    ) {
        let reading = self.readings[index].iter_mut();
        match source {
            Source::Env(envelope) => {
                reading
                    .zip(self.envelopes[usize::from(envelope)].iter())
                    .for_each(|(slot, from)| *slot = from.level);
            }
            Source::Lfo(lfo) => {
                reading.zip(self.lfos[usize::from(lfo)].iter()).for_each(|(slot, from)| *slot = from.level)
            }
            Source::Macro(knob) => {
                let values = shared.knobs.unit(knob.into(), &self.docked);
                reading.enumerate().for_each(|(lane, slot)| *slot = values.of(MacroKey::Value, lane));
            }
            // A glide moves the key without the player.
            _ if shared.played || self.following[index] || !pass.advance || source == Source::Key => {
                let (lanes, share) =
                    if pass.advance { (pass.live, shared.timing.follow) } else { (pass.started, 1.0) };
                self.following[index] &= !pass.advance;
                for lane in lanes_in::<P::Width>(lanes) {
                    let (slot, goal) =
                        (&mut self.readings[index][lane], voices[lane].reading(source, shared.channels));
                    *slot = follow(*slot, goal, share);
                    self.following[index] |= *slot != goal;
                }
            }
            _ => {}
        }
    }
}

/// A step of a lag, which ends exactly at its goal.
#[inline(always)]
pub(crate) fn follow(value: f32, goal: f32, share: f32) -> f32 {
    if share >= 1.0 || (goal - value).abs() < 1e-5 { goal } else { value.toward(goal, share) }
}

#[inline(always)]
fn course<'a, P: Profile>(
    shared: &Shared<'a, P>,
    docked: &'a [Lanes<P::Width>],
    index: usize,
    lane: usize,
) -> Course<'a, P::Width> {
    let values = shared.knobs.unit(index, docked);
    let drawn = match values.choice(EnvKey::Type) {
        EnvType::Adsr => None,
        EnvType::Drawn => shared.assets.envelope_shape(index).filter(|shape| !shape.segments.is_empty()),
    };
    Course { values, lane, drawn, must_end: index == 0, tick_rate: shared.timing.tick_rate }
}
