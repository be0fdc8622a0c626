//! Runs the host's grid, and decides when changes reach the sound.

use core::mem::MaybeUninit;

use super::ensemble::Ensemble;
use super::fader::Fader;
use super::master::Master;
use crate::assets::Assets;
use crate::event::{Event, Notes};
use crate::grid::{STEP, Timing};
use crate::in_place::in_place;
use crate::knobs::Change;
use crate::lanes::{Dispatch, Isa, Task, inlined};
use crate::param::{Key, Kind, OscKey, Param, VoiceKey};
use crate::player::{Rules, State};
use crate::profile::{Count, Profile};
use crate::voice::{Graph, Lines};

/// The seconds that each half of a duck takes.
const DUCK: f32 = 0.004;

/// A change that must wait for the voices to be faded out.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Pending {
    Nothing,
    /// New wiring, tables or samples.
    Rewiring,
    /// A whole new preset: the tails go too, and held notes start again.
    Load,
}

/// The assets in use, and those that take over with the pending change.
pub(super) struct Handover<'a> {
    pub current: &'a dyn Assets,
    pub next: Option<&'a dyn Assets>,
}

/// One call's worth of work.
pub(super) struct Job<'a, 'b, P: Profile> {
    pub conductor: &'a mut Conductor<P>,
    pub assets: &'a mut Handover<'b>,
    pub memory: &'a mut [f32],
    pub output: [&'a mut [f32]; 2],
}

pub(super) struct Conductor<P: Profile> {
    pub ensemble: Ensemble<P>,
    pub master: Master<P>,
    pub instructions: P::Instructions,
    pub pending: Pending,
    duck: Fader,
    /// Whether the tails are to be cleared.
    hushing: bool,
    /// Samples into the host's step.
    offset: usize,
    /// No voice sounds, so the wiring can change at once.
    quiet: bool,
    /// No tail does either, so everything can, and a step only keeps time.
    pub asleep: bool,
    /// Whether the master section must take its knobs without a ramp.
    jump: bool,
    /// The nodes that must start again, if the sounding voices have yet to hear of a new graph.
    renewed: Option<u16>,
    /// Whether the graph is wider or faster than it needs to be, since only silence can undo that.
    oversized: bool,
}

impl<P: Profile> Task<P::Width> for Job<'_, '_, P> {
    fn run<I: Isa<Width = P::Width>>(self, isa: I) {
        let Self { conductor, assets, memory, output: [mut left, mut right] } = self;
        let (lines, memory) = memory.split_at_mut(Lines::<P>::TOTAL.min(memory.len()));
        while !left.is_empty() {
            let length = left.len().min(STEP - conductor.offset);
            let (Some(left), Some(right)) = (left.split_off_mut(..length), right.split_off_mut(..length))
            else {
                return;
            };
            conductor.render_span(isa, assets, [lines, memory], [left, right]);
            conductor.offset = (conductor.offset + length) % STEP;
        }
    }
}

impl<P: Profile> Job<'_, '_, P> {
    pub fn dispatch(self) {
        self.conductor.instructions.run(self);
    }
}

impl<P: Profile> Conductor<P> {
    pub fn new_in(place: &mut MaybeUninit<Self>, sample_rate: f32, floats: usize) -> &mut Self {
        in_place!(place {
            master: Master::new(sample_rate, floats.saturating_sub(Lines::<P>::TOTAL)),
            instructions: Default::default(),
            pending: Pending::Nothing,
            duck: Fader::OPEN,
            hushing: false,
            offset: 0,
            quiet: true,
            asleep: true,
            jump: true,
            renewed: None,
            oversized: false,
            ;
            ensemble: |place| Ensemble::new_in(place, sample_rate),
        })
    }

    pub fn reset(&mut self, assets: &mut Handover<'_>) {
        self.ensemble.reset();
        self.master.reset(self.ensemble.timing.sample_rate);
        (self.duck, self.hushing, self.offset, self.quiet, self.asleep) = (Fader::OPEN, false, 0, true, true);
        self.settle(assets);
        self.ensemble.rewire_docks();
    }

    pub fn set(&mut self, param: Param, value: f32) {
        let ensemble = &mut self.ensemble;
        let Some((change, before)) = ensemble.knobs.set(param, value) else { return };
        // Only a knob that leaves its rest can bring a unit into play.
        ensemble.stale |=
            change != Change::Glide || before == 0.0 || before == param.default_value() || self.asleep;
        let unit = param.unit();
        match change {
            Change::Duck
                if unit.kind() == Kind::Osc
                    && !ensemble.knobs.strays_from(OscKey::On.of(unit.index()), 0.0) =>
            {
                ensemble.knobs.arrive_at(param)
            }
            Change::Duck if self.pending == Pending::Nothing => self.pending = Pending::Rewiring,
            Change::Jump if unit.kind() == Kind::Lfo => {
                ensemble.disturbed_lfos |= 1 << unit.index();
                ensemble.known_lfos |= 1 << unit.index();
            }
            _ if param == VoiceKey::Mpe.of(0) => {
                ensemble.player.set_zones(|channels| channels.mpe = value >= 0.5)
            }
            _ => {}
        }
    }

    pub fn handle(&mut self, event: Event, assets: &mut Handover<'_>) {
        self.settle(assets);
        let ensemble = &mut self.ensemble;
        match event {
            Event::Tempo(tempo) => ensemble.clock.set_tempo(tempo),
            Event::Position(position) => {
                if ensemble.clock.locate(position, (STEP - self.offset) % STEP) {
                    ensemble.keep_time(false);
                }
            }
            Event::NoteOffset { notes, param, offset } if !offset.is_nan() => {
                self.offset_notes(notes, param, offset.clamp(-1.0, 1.0))
            }
            _ => {
                if self.quiet && matches!(event, Event::NoteOn { .. }) {
                    self.review(assets.current, true);
                }
                let Ensemble { knobs, player, groups, graph, newest, .. } = &mut self.ensemble;
                let lanes = P::Slots::N / P::Groups::N;
                let sounding =
                    |param| knobs.heard(param, &groups[*newest / lanes].modulators.docked, *newest % lanes);
                // A note that comes during a load belongs to the new preset.
                let tuning = assets.next.unwrap_or(assets.current).tuning();
                self.hushing |= player
                    .handle(event, &Rules { knobs, sounding: &sounding, tuning, strikes: graph.strikes })
                    && !self.asleep;
            }
        }
    }

    fn offset_notes(&mut self, notes: Notes, param: Param, offset: f32) {
        let Ensemble { knobs, player, routing, groups, stale, .. } = &mut self.ensemble;
        let is_spare = |index: &usize| {
            player.voices.iter().all(|voice| voice.state == State::Idle || voice.offsets[*index] == 0.0)
        };
        let known = routing.offsets.iter().position(|offset| *offset == Some(param));
        let free = || {
            routing.offsets.iter().position(Option::is_none).or_else(|| (0..P::NoteOffsets::N).find(is_spare))
        };
        let Some(index) = known.or_else(free).filter(|_| param.has_dock() && knobs.get(param).is_some())
        else {
            return;
        };
        if known.is_none() {
            routing.replace_offset(knobs, index, param);
            groups
                .iter_mut()
                .for_each(|group| group.modulators.docked[P::Mods::N + index].fill(knobs.value(param)));
            *stale = true;
        }
        player.sounding(notes).for_each(|voice| voice.offsets[index] = offset);
    }

    /// Applies whatever silence lets be applied at once.
    fn settle(&mut self, assets: &mut Handover<'_>) {
        if self.asleep {
            self.commit(assets);
            self.ensemble.knobs.arrive(&[Change::Jump, Change::Glide, Change::Creep]);
        } else if self.quiet && self.pending == Pending::Rewiring {
            self.commit(assets);
        }
    }

    /// Makes the pending change, while nothing that it touches can be heard.
    fn commit(&mut self, assets: &mut Handover<'_>) {
        let (pending, ensemble) =
            (core::mem::replace(&mut self.pending, Pending::Nothing), &mut self.ensemble);
        if pending == Pending::Nothing {
            return;
        }
        assets.current = assets.next.take().unwrap_or(assets.current);
        ensemble.knobs.arrive(&[Change::Duck]);
        (ensemble.stale, ensemble.frozen, ensemble.downsampler) = (true, false, Default::default());
        if pending == Pending::Load {
            ensemble.knobs.arrive(&[Change::Jump, Change::Glide, Change::Creep]);
            ensemble.player.restart(&ensemble.knobs, assets.current.tuning());
            ensemble.groups.iter_mut().for_each(|group| group.live = 0);
            self.master.rack.clear();
            (self.quiet, self.jump, self.hushing) = (true, true, false);
        }
    }

    /// Brings the routing and the graph up to date. Unless the voices are `unheard`, it makes only
    /// changes that do not click.
    fn review(&mut self, assets: &dyn Assets, unheard: bool) {
        let ensemble = &mut self.ensemble;
        if !(ensemble.stale || unheard && self.oversized) || ensemble.frozen {
            return;
        }
        ensemble.knobs.arrive(&[Change::Jump]);
        ensemble.routing.review(&ensemble.knobs, assets.averaged());
        // A tail may still be hearing a mod.
        if (self.asleep || self.jump) && ensemble.routing.fade(&mut ensemble.knobs, f32::INFINITY) {
            ensemble.rewire_docks();
        } else {
            ensemble.routing.wire(&mut ensemble.knobs);
        }
        (ensemble.stale, ensemble.reshaped) = (false, true);

        let (old, sample_rate) = (&ensemble.graph, ensemble.timing.sample_rate);
        let mut graph = Graph::new(&ensemble.knobs, assets, sample_rate);
        let least = (graph.factor, graph.stereo, graph.lopsided);
        if !unheard {
            if graph.factor > old.factor && old.has_comb {
                // Its line holds ticks of the old rate.
                (graph.factor, self.pending) = (old.factor, Pending::Rewiring);
            }
            (graph.factor, graph.stereo) = (graph.factor.max(old.factor), graph.stereo || old.stereo);
            graph.lopsided |= old.lopsided;
            ensemble.downsampler.raise(old.factor, graph.factor.min(P::OVERSAMPLING));
        }
        self.oversized = least != (graph.factor, graph.stereo, graph.lopsided);
        if graph.stereo && !old.stereo {
            ensemble.groups.iter_mut().for_each(|group| group.widen());
        }
        if !self.quiet && (unheard || graph != *old) {
            self.renewed = Some(graph.renewed_since(old));
        }
        (ensemble.timing, ensemble.graph) = (Timing::new(sample_rate, graph.factor), graph);
    }

    /// What happens between two of the host's steps.
    fn between_steps(&mut self, assets: &mut Handover<'_>) {
        self.ensemble.reap();
        let flushed = self.ensemble.factor() == 1 || self.ensemble.downsampler.settle();
        self.quiet = flushed && !self.ensemble.has_live_voices();
        if self.quiet && self.master.is_silent() {
            (self.asleep, self.hushing, self.duck, self.master.wet) = (true, false, Fader::OPEN, Fader::OPEN);
            if !self.ensemble.player.is_starting() {
                self.ensemble.stale |= self.ensemble.routing.clear_offsets(&mut self.ensemble.knobs);
            }
            return;
        }
        let loading = self.pending == Pending::Load;
        let ducked = self.pending != Pending::Nothing
            && self.duck.is_shut()
            && (!loading || self.master.wet.is_shut());
        if ducked {
            self.commit(assets);
        }
        // The voices that fade with the tails must not start new ones.
        if self.hushing
            && self.master.wet.is_shut()
            && (self.quiet || self.ensemble.player.newest().is_some())
        {
            self.master.rack.clear();
            self.hushing = false;
        }
        self.review(assets.current, ducked || self.quiet);
        let pace = STEP as f32 / (DUCK * self.ensemble.timing.sample_rate);
        self.duck.step(self.pending == Pending::Nothing, pace);
        self.master.wet.step(self.pending != Pending::Load && !self.hushing, pace);
    }

    /// Renders samples that lie within one step. `memory` is the voices' and the rack's.
    fn render_span<I>(
        &mut self,
        isa: I,
        assets: &mut Handover<'_>,
        memory: [&mut [f32]; 2],
        output: [&mut [f32]; 2],
    ) where
        I: Isa<Width = P::Width>,
    {
        let ([lines, memory], [left, right], offset) = (memory, output, self.offset);
        if offset == 0 && !self.asleep {
            self.between_steps(assets);
        }
        self.settle(assets);
        let (assets, starting) = (assets.current, self.ensemble.player.is_starting());
        if self.asleep && !starting {
            if offset == 0 {
                self.ensemble.keep_time(true);
            }
            self.ensemble.player.stirred = false;
            left.fill(0.0);
            return right.fill(0.0);
        }
        if starting && self.quiet {
            self.review(assets, true);
            (self.quiet, self.ensemble.disturbed_lfos) = (false, 0);
        }
        self.jump |= core::mem::take(&mut self.asleep);

        let ensemble = &mut self.ensemble;
        if let Some(renewed) = self.renewed.take() {
            ensemble.refresh(isa, assets, lines, renewed);
        }
        ensemble.take_cues(isa, assets, lines, offset * ensemble.factor() % STEP);
        if offset == 0 {
            ensemble.keep_time(true);
            ensemble.step(isa, assets, lines, 0);
        }
        if offset == 0 || self.jump {
            self.master.step(
                &inlined!(|param| ensemble.sounding(param)),
                ensemble.player.mixer.output_gain(),
                &ensemble.clock,
                core::mem::take(&mut self.jump),
            );
        }
        ensemble.render(isa, assets, lines, offset, [left, right]);
        if !self.duck.is_open() {
            for channel in [&mut *left, &mut *right] {
                channel.iter_mut().zip(self.duck.gains(offset)).for_each(|(sample, gain)| *sample *= gain);
            }
        }
        self.master.process(isa, memory, left, right, offset);
    }
}
