//! The voice bank: all the voices, with the parameters, wiring and clock that they share.
//!
//! This file holds its state. `wiring` keeps the graph and the modulation matrix up to date, and `render`
//! runs the voices.

mod render;
mod wiring;

use core::mem::MaybeUninit;

use super::state::Wiring;
use crate::assets::Tuning;
use crate::midi::{Clock, Event, PlaySettings, VoiceAllocator};
use crate::modulation::{FreeLfo, ModTask, Modulators, Routing};
use crate::param::{Knobs, LfoKey, LfoMode, Param};
use crate::primitives::Timing;
use crate::profile::Profile;
use crate::simd::{Width, lanes_in, set_bits};
use crate::storage::{Array, Count, in_place};
use crate::voice::{Downsampler, Graph, Scratch, VoiceGroup};

/// Changes that the modulators must react to in their next control block, and that are then forgotten.
#[derive(Default)]
struct Notices {
    /// A bit for each LFO whose shape or position has jumped.
    jumped_lfos: u8,
    /// Whether the assets, such as drawn envelopes, may have changed.
    assets_changed: bool,
}

/// All the voices. Voice slot `i` of the allocator is lane `i % LANES` of group `i / LANES`.
pub(super) struct VoiceBank<P: Profile> {
    pub knobs: Knobs<P>,
    pub allocator: VoiceAllocator<P>,
    pub clock: Clock,
    pub graph: Graph,
    pub timing: Timing,
    pub wiring: Wiring,
    pub downsampler: Downsampler,
    routing: Routing<P>,
    notices: Notices,
    groups: Array<P::Groups, VoiceGroup<P>>,
    free_lfos: Array<P::Lfos, FreeLfo>,
    /// A bit for each LFO that has ever been edited. No other can be in free-running mode.
    edited_lfos: u8,
    /// The slot of the newest voice. Mods on global parameters, such as an effect's, read this voice's
    /// sources, so its modulators keep running after it ends.
    newest: usize,
    /// With oversampling, the index of the voices' control block within the host's.
    sub_block: usize,
    scratch: Scratch<P>,
}

impl<P: Profile> VoiceBank<P> {
    const LANES: usize = P::Width::LANES;

    pub fn new_in(place: &mut MaybeUninit<Self>, sample_rate: f32) -> &mut Self {
        in_place!(place {
            clock: Clock::new(sample_rate),
            routing: Routing::new(),
            graph: Graph::default(),
            timing: Timing::new(sample_rate, 1),
            wiring: Wiring::Stale,
            notices: Notices::default(),
            downsampler: Downsampler::default(),
            free_lfos: P::Lfos::array(|_| FreeLfo::default()),
            edited_lfos: 0,
            newest: 0,
            sub_block: 0,
            ;
            knobs: Knobs::new_in,
            allocator: VoiceAllocator::new_in,
            scratch: Scratch::new_in,
            groups: |place| P::Groups::array_in(place, |_| VoiceGroup::new()),
        })
    }

    /// Ends every voice at once, and rewinds the clock and the free-running LFOs.
    pub fn reset(&mut self) {
        self.allocator.reset();
        self.routing.clear_offsets(&mut self.knobs);
        self.clock.position = Default::default();
        self.silence_groups();
        self.free_lfos.fill(FreeLfo::default());
        self.downsampler = Downsampler::default();
        self.newest = 0;
        self.wiring.invalidate();
    }

    /// Ends every voice at once, and starts the held notes again for a new preset.
    pub fn restart_held_notes(&mut self, tuning: Option<&Tuning>) {
        self.allocator.restart(&self.knobs, tuning);
        self.silence_groups();
    }

    fn silence_groups(&mut self) {
        for group in self.groups.iter_mut() {
            group.live = 0;
        }
    }

    /// Passes a note or controller event to the allocator. Returns whether it asks for the effects' tails to
    /// be cleared.
    pub fn play(&mut self, event: Event, tuning: Option<&Tuning>) -> bool {
        let docked = &self.groups[self.newest / Self::LANES].modulators.docked;
        let modulated = |param| self.knobs.modulated(param, docked, self.newest % Self::LANES);
        let settings = PlaySettings {
            knobs: &self.knobs,
            modulated: &modulated,
            tuning,
            has_per_voice_source: self.graph.has_per_voice_source,
        };
        self.allocator.handle(event, &settings)
    }

    /// The oversampling factor. The clamp lets the compiler drop the oversampling code from a profile that
    /// has none.
    pub fn oversampling(&self) -> usize {
        self.timing.oversampling.clamp(1, P::OVERSAMPLING)
    }

    /// A parameter's modulated value, for the newest voice.
    #[inline(always)]
    pub fn modulated(&self, param: Param) -> f32 {
        let docked = &self.groups[self.newest / Self::LANES].modulators.docked;
        self.knobs.modulated(param, docked, self.newest % Self::LANES)
    }

    /// The newest voice's modulators and its lane in them, if that voice is sounding and `task` is in use.
    pub fn newest_modulators(&self, task: ModTask) -> Option<(&Modulators<P>, usize)> {
        let group = &self.groups[self.newest / Self::LANES];
        let lane = self.newest % Self::LANES;
        let is_running = group.live >> lane & 1 != 0 && self.routing.tasks().contains(&task);
        is_running.then_some((&group.modulators, lane))
    }

    /// The newest voice's position in an oscillator's sample or sequence.
    #[cfg(feature = "std")]
    pub fn source_position(&self, osc: usize) -> Option<f32> {
        self.groups[self.newest / Self::LANES].source_position(osc, self.newest % Self::LANES)
    }

    /// Notes that one of an LFO's choices or switches has changed, which makes its output jump.
    pub fn lfo_changed(&mut self, index: usize) {
        self.notices.jumped_lfos |= 1 << index;
        self.edited_lfos |= 1 << index;
    }

    /// Notes that the assets have been replaced without a fade. Any drawn LFO may have a new shape.
    pub fn assets_edited(&mut self) {
        self.wiring.invalidate();
        self.notices.jumped_lfos = u8::MAX;
    }

    /// Drops the LFO jumps that happened while no voice sounded, which need no smoothing.
    pub fn forget_lfo_jumps(&mut self) {
        self.notices.jumped_lfos = 0;
    }

    /// Advances the clock and the free-running LFOs by one of the host's control blocks.
    pub fn advance_clock(&mut self) {
        self.clock.advance();
        let docked = &self.groups[self.newest / Self::LANES].modulators.docked;
        for index in set_bits(self.edited_lfos) {
            let Some(lfo) = self.free_lfos.get_mut(index) else { break };
            let values = self.knobs.unit(index, docked);
            if values.choice::<LfoMode>(LfoKey::Mode) == LfoMode::Free {
                lfo.advance(&values, self.newest % Self::LANES, &self.clock, self.timing.sample_rate);
            }
        }
    }

    /// Moves the synced free-running LFOs to the song position, after that has jumped.
    pub fn relocate_free_lfos(&mut self) {
        let docked = &self.groups[self.newest / Self::LANES].modulators.docked;
        for index in set_bits(self.edited_lfos) {
            let Some(lfo) = self.free_lfos.get_mut(index) else { break };
            let values = self.knobs.unit(index, docked);
            if values.choice::<LfoMode>(LfoKey::Mode) == LfoMode::Free && values.is_on(LfoKey::Sync) {
                lfo.lock_to_clock(&values, &self.clock);
                self.notices.jumped_lfos |= 1 << index;
            }
        }
    }

    /// Frees the voices whose amplitude envelope or fade-out has finished.
    pub fn free_ended_voices(&mut self) {
        for (first, group) in (0..).step_by(Self::LANES).zip(self.groups.iter_mut()) {
            for lane in lanes_in::<P::Width>(group.live) {
                let voice = &self.allocator.voices[first + lane];
                let is_restarting = voice.cues.start || voice.cues.retrigger;
                if !is_restarting && (voice.fade == 0.0 || group.modulators.has_ended(lane)) {
                    self.allocator.end(first + lane);
                    group.live &= !(1 << lane);
                }
                // A release that is waiting for a one-shot sample is retried from here, once a control block,
                // so that its timing does not depend on the host's buffer size.
                self.allocator.cues_pending |= self.allocator.voices[first + lane].cues.release;
            }
        }
    }

    /// Flushes the downsampler's decayed state, and returns whether it and all the voices are silent. Call it
    /// once for each of the host's control blocks.
    pub fn flush(&mut self) -> bool {
        let downsampler_is_silent = self.oversampling() == 1 || self.downsampler.flush();
        downsampler_is_silent && self.groups.iter().all(|group| group.live == 0)
    }
}
