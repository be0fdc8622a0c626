//! Runs the voice groups: their control passes, their audio, and the downsampling of their mix.

use super::{Notices, VoiceBank};
use crate::assets::Assets;
use crate::engine::state::Pending;
use crate::midi::{Voice, VoiceState};
use crate::modulation::SharedState;
use crate::param::SMOOTHING_SECONDS;
use crate::primitives::{CONTROL_BLOCK, ControlPass, Row};
use crate::profile::Profile;
use crate::simd::{Float, Isa, inlined, lanes_in};
use crate::storage::Count;
use crate::voice::{DelayMemory, GroupUpdate, RenderContext, VoiceGroup};

/// The time that a stolen or choked voice takes to fade out.
const STEAL_FADE_SECONDS: f32 = 0.006;

/// Borrows the state that the groups share. Unlike a method, a macro leaves the groups and the voices free to
/// be borrowed mutably.
macro_rules! shared_state {
    ($bank:ident, $assets:expr) => {
        SharedState {
            knobs: &$bank.knobs,
            routing: &$bank.routing,
            channels: &$bank.allocator.channels,
            mixer: &$bank.allocator.mixer,
            assets: $assets,
            timing: $bank.timing,
            tempo: $bank.clock.tempo,
            free_lfos: &$bank.free_lfos,
            host_block_left: $bank.host_block_left(),
            jumped_lfos: $bank.notices.jumped_lfos,
            assets_changed: $bank.notices.assets_changed,
            input_changed: $bank.allocator.input_changed,
        }
    };
}

impl<P: Profile> VoiceBank<P> {
    /// The fraction of the host's control block that remains after the voices' current one.
    fn host_block_left(&self) -> f32 {
        self.timing.oversampling.saturating_sub(self.sub_block + 1) as f32 / self.timing.oversampling as f32
    }

    /// Starts, retriggers and releases voices as the allocator has asked, at sample `offset` of the voices'
    /// control block.
    pub fn apply_cues<I: Isa<Width = P::Width>>(
        &mut self,
        isa: I,
        assets: &dyn Assets,
        memory: &mut [f32],
        offset: usize,
    ) {
        if !core::mem::take(&mut self.allocator.cues_pending) {
            return;
        }
        self.newest = self.allocator.newest().unwrap_or(self.newest);
        let shared = shared_state!(self, assets);
        let voices_by_group = self.allocator.voices.chunks_mut(Self::LANES);
        for (index, (group, voices)) in self.groups.iter_mut().zip(voices_by_group).enumerate() {
            // A bit for each lane whose note starts, and for each whose amplitude envelope changes course.
            let mut started = 0;
            let mut redirected = 0;
            group.live = 0;
            for (lane, voice) in voices.iter_mut().enumerate() {
                if voice.state == VoiceState::Idle {
                    continue;
                }
                group.live |= 1 << lane;
                if core::mem::take(&mut voice.cues.start) {
                    group.modulators.start(&shared, lane);
                    started |= 1 << lane;
                }
                if core::mem::take(&mut voice.cues.retrigger) {
                    group.modulators.retrigger(lane, offset);
                    redirected |= 1 << lane;
                }
            }
            if started != 0 {
                let pass = &ControlPass::snap(group.live, started, started, offset);
                let update = GroupUpdate { graph: &self.graph, pass, restarted_nodes: 0, voices };
                update_modulators(isa, group, &shared, pass, voices);
                update_units(isa, group, &shared, update, DelayMemory::of_group(memory, index));
            }
            for lane in lanes_in::<P::Width>(group.live) {
                if voices[lane].cues.release && !group.delays_release(&self.graph, lane) {
                    voices[lane].cues.release = false;
                    redirected |= u32::from(group.modulators.release(&shared, lane, offset)) << lane;
                }
            }
            // At the start of a block, the regular pass that follows renders the envelopes instead.
            if offset > 0 && started | redirected != 0 {
                group.modulators.render_amplitude(isa, &shared, started | redirected, offset);
            }
        }
    }

    /// Makes the sounding voices take up a new graph or rate, at the start of the host's control block.
    /// `restarted_nodes` has a bit for each node that must start afresh.
    pub fn adopt_graph<I: Isa<Width = P::Width>>(
        &mut self,
        isa: I,
        assets: &dyn Assets,
        memory: &mut [f32],
        restarted_nodes: u16,
    ) {
        let shared = shared_state!(self, assets);
        let voices_by_group = self.allocator.voices.chunks(Self::LANES);
        for (index, (group, voices)) in self.groups.iter_mut().zip(voices_by_group).enumerate() {
            if group.live != 0 {
                let pass = &ControlPass::snap(group.live, group.live, 0, 0);
                let update = GroupUpdate { graph: &self.graph, pass, restarted_nodes, voices };
                update_units(isa, group, &shared, update, DelayMemory::of_group(memory, index));
            }
        }
    }

    /// Starts one of the voices' control blocks: advances the smoothing, glides and modulators, and updates
    /// every unit. `sub_block` is its index within the host's block.
    pub fn begin_block<I: Isa<Width = P::Width>>(
        &mut self,
        isa: I,
        assets: &dyn Assets,
        memory: &mut [f32],
        pending: Pending,
        sub_block: usize,
    ) {
        let seconds = self.timing.block_seconds();
        self.sub_block = sub_block;
        // During a load the settings already belong to the next preset, so the values must not move toward
        // them.
        if pending != Pending::Load {
            let reached_zero = self.knobs.smooth(self.timing.smoothing_coefficient(SMOOTHING_SECONDS));
            if reached_zero {
                self.wiring.invalidate();
            }
        }
        if self.routing.fade(&mut self.knobs, seconds) {
            self.reassign_docks();
        }
        let shared = shared_state!(self, assets);
        let voices_by_group = self.allocator.voices.chunks_mut(Self::LANES);
        for (index, (group, voices)) in self.groups.iter_mut().zip(voices_by_group).enumerate() {
            // The newest voice's modulators run even if it has ended.
            let newest_lane = u32::from(self.newest / Self::LANES == index) << (self.newest % Self::LANES);
            if group.live | newest_lane == 0 {
                continue;
            }
            if shared.input_changed || group.performance.is_moving {
                for lane in lanes_in::<P::Width>(group.live) {
                    let voice = &mut voices[lane];
                    voice.advance_glide(seconds);
                    if voice.state == VoiceState::Fading {
                        voice.fade = (voice.fade - seconds / STEAL_FADE_SECONDS).max(0.0);
                    }
                }
            }
            update_modulators(isa, group, &shared, &ControlPass::regular(group.live | newest_lane), voices);
            if group.live != 0 {
                let update = GroupUpdate {
                    graph: &self.graph,
                    pass: &ControlPass::regular(group.live),
                    restarted_nodes: 0,
                    voices,
                };
                update_units(isa, group, &shared, update, DelayMemory::of_group(memory, index));
            }
        }
        self.notices = Notices::default();
        self.allocator.input_changed = false;
    }

    /// Renders the mix of the voices at the host's rate, from sample `offset` of the host's control block.
    /// The caller begins the first of the voices' blocks within it, and this begins the others.
    #[inline(never)]
    pub fn render<I: Isa<Width = P::Width>>(
        &mut self,
        isa: I,
        assets: &dyn Assets,
        memory: &mut [f32],
        pending: Pending,
        offset: usize,
        mut output: [&mut [f32]; 2],
    ) {
        let factor = self.oversampling();
        // These count samples at the voice rate, from the start of the host's block.
        let mut position = offset * factor;
        let end = (offset + output[0].len()) * factor;
        while position < end {
            let sub_block = position / CONTROL_BLOCK;
            let samples = position % CONTROL_BLOCK..(end - sub_block * CONTROL_BLOCK).min(CONTROL_BLOCK);
            if samples.start == 0 && sub_block > 0 {
                self.begin_block(isa, assets, memory, pending, sub_block);
            }
            let mut bus = [Row::default(); 2];
            let context = RenderContext { graph: &self.graph, timing: &self.timing, assets };
            for (index, group) in self.groups.iter_mut().enumerate() {
                if group.live != 0 {
                    let lines = DelayMemory::of_group(memory, index);
                    group.render(isa, &context, &samples, &mut self.scratch, lines, &mut bus);
                }
            }
            // A unit that blows up is not reset until the next block, so its output must be kept out of the
            // downsampler and the effects. A profile with neither leaves that to the limiter.
            if P::Effects::N > 0 || P::OVERSAMPLING > 1 {
                for row in &mut bus {
                    row.0[..CONTROL_BLOCK].iter_mut().for_each(|sample| *sample = sample.sanitize());
                }
            }
            if P::OVERSAMPLING > 1 {
                self.downsampler.process(factor, sub_block, &mut bus, &samples);
            }
            let at = position / factor - offset;
            let decimated = samples.start / factor..samples.end / factor;
            for (channel, row) in output.iter_mut().zip(&bus) {
                channel[at..at + decimated.len()].copy_from_slice(&row.0[decimated.clone()]);
            }
            position += samples.len();
        }
    }
}

/// Runs a control pass over a group's modulators. As a separate function, the kernel is compiled once for
/// each instruction set rather than once for each caller.
fn update_modulators<P: Profile, I: Isa<Width = P::Width>>(
    isa: I,
    group: &mut VoiceGroup<P>,
    shared: &SharedState<'_, P>,
    pass: &ControlPass<P::Width>,
    voices: &[Voice<P>],
) {
    isa.enter(inlined!(|| group.modulators.control(isa, shared, pass, voices)));
}

/// Runs a control pass over a group's units. It is a separate function for the same reason.
fn update_units<P: Profile, I: Isa<Width = P::Width>>(
    isa: I,
    group: &mut VoiceGroup<P>,
    shared: &SharedState<'_, P>,
    update: GroupUpdate<'_, P>,
    lines: DelayMemory<'_, P>,
) {
    isa.enter(inlined!(|| group.control(isa, shared, update, lines)));
}
