//! All the voices: it passes the player's cues to their groups, steps them, and mixes them.

use core::mem::MaybeUninit;

use crate::assets::Assets;
use crate::clock::Clock;
use crate::grid::{Pass, Row, STEP, Timing};
use crate::in_place::in_place;
use crate::knobs::{Knobs, SMOOTHING};
use crate::lanes::{Float, Isa, Width, inlined, lanes_in, set_bits};
use crate::modulation::{FreeLfo, Modulators, Routing, Shared, Task};
use crate::param::{LfoKey, LfoMode, Param};
use crate::player::{Player, State};
use crate::profile::{Array, Count, Profile};
use crate::voice::{Downsampler, Graph, Group, Lines, Scratch, Setup, Update};

/// The seconds that a stolen voice takes to fade.
const STEAL_FADE: f32 = 0.006;

pub(super) struct Ensemble<P: Profile> {
    pub knobs: Knobs<P>,
    pub player: Player<P>,
    pub clock: Clock,
    pub routing: Routing<P>,
    pub graph: Graph,
    pub timing: Timing,
    /// Whether something has changed that the graph or the routing may depend on.
    pub stale: bool,
    /// Whether the knobs stand still, for a preset that is on its way out.
    pub frozen: bool,
    pub disturbed_lfos: u8,
    /// Whether the assets may have changed since the last step.
    pub reshaped: bool,
    pub groups: Array<P::Groups, Group<P>>,
    pub downsampler: Downsampler,
    free_lfos: Array<P::Lfos, FreeLfo>,
    /// A bit for each LFO that has ever been set up, and so may run free.
    pub known_lfos: u8,
    /// The slot of the voice that global knobs follow. It keeps its modulators running when it ends.
    pub newest: usize,
    /// Which of the voices' steps within the host's this is.
    part: usize,
    scratch: Scratch<P>,
}

/// Borrows what the groups share, and leaves the groups and the voices free.
macro_rules! shared {
    ($self:ident, $assets:expr) => {
        Shared {
            knobs: &$self.knobs,
            routing: &$self.routing,
            channels: &$self.player.channels,
            mixer: &$self.player.mixer,
            assets: $assets,
            timing: $self.timing,
            tempo: $self.clock.tempo,
            free_lfos: &$self.free_lfos,
            step_left: $self.timing.factor.saturating_sub($self.part + 1) as f32 / $self.timing.factor as f32,
            disturbed_lfos: $self.disturbed_lfos,
            reshaped: $self.reshaped,
            played: $self.player.played,
        }
    };
}

impl<P: Profile> Ensemble<P> {
    const LANES: usize = P::Width::LANES;

    pub fn new_in(place: &mut MaybeUninit<Self>, sample_rate: f32) -> &mut Self {
        in_place!(place {
            clock: Clock::new(sample_rate),
            routing: Routing::new(),
            graph: Graph::default(),
            timing: Timing::new(sample_rate, 1),
            stale: true,
            frozen: false,
            disturbed_lfos: 0,
            reshaped: false,
            downsampler: Downsampler::default(),
            free_lfos: P::Lfos::array(|_| FreeLfo::default()),
            known_lfos: 0,
            newest: 0,
            part: 0,
            ;
            knobs: Knobs::new_in,
            player: Player::new_in,
            scratch: Scratch::new_in,
            groups: |place| P::Groups::array_in(place, |_| Group::new()),
        })
    }

    pub fn reset(&mut self) {
        self.player.reset();
        self.routing.clear_offsets(&mut self.knobs);
        self.clock.position = Default::default();
        self.groups.iter_mut().for_each(|group| group.live = 0);
        self.free_lfos.fill(FreeLfo::default());
        (self.downsampler, self.newest, self.stale) = (Downsampler::default(), 0, true);
    }

    /// Ticks for each sample, in a form that lets a profile without oversampling leave its code out.
    pub fn factor(&self) -> usize {
        self.timing.factor.clamp(1, P::OVERSAMPLING)
    }

    pub fn has_live_voices(&self) -> bool {
        self.groups.iter().any(|group| group.live != 0)
    }

    /// A knob with its mods, as the newest voice hears it.
    #[inline(always)]
    pub fn sounding(&self, param: Param) -> f32 {
        self.knobs.heard(
            param,
            &self.groups[self.newest / Self::LANES].modulators.docked,
            self.newest % Self::LANES,
        )
    }

    /// The newest voice's modulators and its lane among them, if `task` is one that they run.
    pub fn running(&self, task: Task) -> Option<(&Modulators<P>, usize)> {
        let (group, lane) = (&self.groups[self.newest / Self::LANES], self.newest % Self::LANES);
        (group.live >> lane & 1 != 0 && self.routing.tasks().contains(&task))
            .then_some((&group.modulators, lane))
    }

    #[cfg(feature = "std")]
    pub fn source_place(&self, osc: usize) -> Option<f32> {
        self.groups[self.newest / Self::LANES].source_place(osc, self.newest % Self::LANES)
    }

    /// Moves the clock and the free LFOs on by a step of the host; or, if not `advance`, only puts
    /// the synced ones where the clock is.
    pub fn keep_time(&mut self, advance: bool) {
        if advance {
            self.clock.advance();
        }
        let docked = &self.groups[self.newest / Self::LANES].modulators.docked;
        for index in set_bits(self.known_lfos) {
            let Some(lfo) = self.free_lfos.get_mut(index) else { break };
            let values = self.knobs.unit(index, docked);
            if values.choice::<LfoMode>(LfoKey::Mode) != LfoMode::Free {
                continue;
            } else if advance {
                lfo.advance(&values, self.newest % Self::LANES, &self.clock, self.timing.sample_rate);
            } else {
                lfo.follow(&values, &self.clock);
                self.disturbed_lfos |= u8::from(values.is_on(LfoKey::Sync)) << index;
            }
        }
    }

    /// Frees the voices that have fallen silent.
    pub fn reap(&mut self) {
        for (first, group) in (0..).step_by(Self::LANES).zip(self.groups.iter_mut()) {
            for lane in lanes_in::<P::Width>(group.live) {
                let voice = &self.player.voices[first + lane];
                let cued = voice.cues.start || voice.cues.retrigger;
                if !cued && (voice.fade == 0.0 || group.modulators.has_ended(lane)) {
                    self.player.end(first + lane);
                    group.live &= !(1 << lane);
                }
                // A release that waits on a one-shot is tried again here, and so on the grid.
                self.player.stirred |= self.player.voices[first + lane].cues.release;
            }
        }
    }

    /// Acts on what the player has done, at a tick of the current step.
    pub fn take_cues<I: Isa<Width = P::Width>>(
        &mut self,
        isa: I,
        assets: &dyn Assets,
        memory: &mut [f32],
        tick: usize,
    ) {
        if !core::mem::take(&mut self.player.stirred) {
            return;
        }
        self.newest = self.player.newest().unwrap_or(self.newest);
        let shared = shared!(self, assets);
        for (index, (group, voices)) in
            self.groups.iter_mut().zip(self.player.voices.chunks_mut(Self::LANES)).enumerate()
        {
            let (mut started, mut redrawn) = (0, 0);
            group.live = 0;
            for (lane, voice) in voices.iter_mut().enumerate().filter(|(_, voice)| voice.state != State::Idle)
            {
                group.live |= 1 << lane;
                if core::mem::take(&mut voice.cues.start) {
                    group.modulators.start(&shared, lane);
                    started |= 1 << lane;
                }
                if core::mem::take(&mut voice.cues.retrigger) {
                    group.modulators.retrigger(lane, tick);
                    redrawn |= 1 << lane;
                }
            }
            if started != 0 {
                let update = Update {
                    graph: &self.graph,
                    pass: &Pass::jump(group.live, started, started, tick),
                    renewed: 0,
                    voices,
                };
                modulate(isa, group, &shared, update.pass, voices);
                control(isa, group, &shared, update, Lines::of_group(memory, index));
            }
            for lane in lanes_in::<P::Width>(group.live) {
                if voices[lane].cues.release && !group.holds(&self.graph, lane) {
                    voices[lane].cues.release = false;
                    redrawn |= u32::from(group.modulators.release(&shared, lane, tick)) << lane;
                }
            }
            if tick > 0 && started | redrawn != 0 {
                group.modulators.trace(isa, &shared, started | redrawn, tick);
            }
        }
    }

    /// Has every sounding unit take up a new graph or rate, at the start of the host's step.
    pub fn refresh<I: Isa<Width = P::Width>>(
        &mut self,
        isa: I,
        assets: &dyn Assets,
        memory: &mut [f32],
        renewed: u16,
    ) {
        let shared = shared!(self, assets);
        for (index, (group, voices)) in
            self.groups.iter_mut().zip(self.player.voices.chunks(Self::LANES)).enumerate()
        {
            if group.live != 0 {
                let update = Update {
                    graph: &self.graph,
                    pass: &Pass::jump(group.live, group.live, 0, 0),
                    renewed,
                    voices,
                };
                control(isa, group, &shared, update, Lines::of_group(memory, index));
            }
        }
    }

    /// Starts the voices' `part`th step within the host's.
    pub fn step<I: Isa<Width = P::Width>>(
        &mut self,
        isa: I,
        assets: &dyn Assets,
        memory: &mut [f32],
        part: usize,
    ) {
        let seconds = self.timing.step();
        self.part = part;
        if !self.frozen {
            self.stale |= self.knobs.glide(self.timing.lag(SMOOTHING));
        }
        if self.routing.fade(&mut self.knobs, seconds) {
            self.rewire_docks();
        }
        let shared = shared!(self, assets);
        for (index, (group, voices)) in
            self.groups.iter_mut().zip(self.player.voices.chunks_mut(Self::LANES)).enumerate()
        {
            let followed = u32::from(self.newest / Self::LANES == index) << (self.newest % Self::LANES);
            if group.live | followed == 0 {
                continue;
            }
            for lane in
                lanes_in::<P::Width>(if shared.played || group.performance.astir { group.live } else { 0 })
            {
                let voice = &mut voices[lane];
                voice.glide_for(seconds);
                if voice.state == State::Fading {
                    voice.fade = (voice.fade - seconds / STEAL_FADE).max(0.0);
                }
            }
            modulate(isa, group, &shared, &Pass::step(group.live | followed), voices);
            if group.live != 0 {
                let update = Update { graph: &self.graph, pass: &Pass::step(group.live), renewed: 0, voices };
                control(isa, group, &shared, update, Lines::of_group(memory, index));
            }
        }
        (self.disturbed_lfos, self.reshaped, self.player.played) = (0, false, false);
    }

    /// After mods have changed their routes. A step or a note's start must follow.
    pub fn rewire_docks(&mut self) {
        self.routing.wire(&mut self.knobs);
        (self.stale, self.player.played) = (true, true);
        for group in self.groups.iter_mut() {
            (0..Self::LANES).for_each(|lane| group.modulators.rest_docks(&self.knobs, &self.routing, lane));
        }
    }

    /// Writes samples that start `offset` into the host's step, whose first part has been stepped.
    pub fn render<I>(
        &mut self,
        isa: I,
        assets: &dyn Assets,
        memory: &mut [f32],
        offset: usize,
        mut output: [&mut [f32]; 2],
    ) where
        I: Isa<Width = P::Width>,
    {
        let factor = self.factor();
        let (mut tick, end) = (offset * factor, (offset + output[0].len()) * factor);
        while tick < end {
            let (part, first) = (tick / STEP, tick % STEP);
            if first == 0 && part > 0 {
                self.step(isa, assets, memory, part);
            }
            let (ticks, mut bus) = (first..(end - part * STEP).min(STEP), [Row::default(); 2]);
            let setup = Setup { graph: &self.graph, timing: &self.timing, assets };
            for (index, group) in self.groups.iter_mut().enumerate().filter(|(_, group)| group.live != 0) {
                group.render(
                    isa,
                    &setup,
                    &ticks,
                    &mut self.scratch,
                    Lines::of_group(memory, index),
                    &mut bus,
                );
            }
            // A unit that blows up is reset at the next step, and goes no further meanwhile.
            // The limiter sees to that if nothing with a memory comes before it.
            for row in bus.iter_mut().filter(|_| P::Effects::N > 0 || P::OVERSAMPLING > 1) {
                row.0[..STEP].iter_mut().for_each(|sample| *sample = sample.sane());
            }
            if P::OVERSAMPLING > 1 {
                self.downsampler.process(factor, part, &mut bus, &ticks);
            }
            let (at, samples) = (tick / factor - offset, ticks.start / factor..ticks.end / factor);
            for (channel, row) in output.iter_mut().zip(&bus) {
                channel[at..at + samples.len()].copy_from_slice(&row.0[samples.clone()]);
            }
            tick += ticks.len();
        }
    }
}

/// These two are compiled once for each instruction set, however many places call them.
fn modulate<P: Profile, I>(
    isa: I,
    group: &mut Group<P>,
    shared: &Shared<'_, P>,
    pass: &Pass<P::Width>,
    voices: &[crate::player::Voice<P>],
) where
    I: Isa<Width = P::Width>,
{
    isa.enter(inlined!(|| group.modulators.control(isa, shared, pass, voices)));
}

fn control<P: Profile, I>(
    isa: I,
    group: &mut Group<P>,
    shared: &Shared<'_, P>,
    update: Update<'_, P>,
    lines: Lines<'_, P>,
) where
    I: Isa<Width = P::Width>,
{
    isa.enter(inlined!(|| group.control(isa, shared, update, lines)));
}
