//! The scheduler, which divides the host's buffers into control blocks and decides when changes reach the
//! sound.
//!
//! A change that would click, such as new wiring or a new preset, waits while the scheduler fades the sound
//! out. The states involved are in [`state`](super::state).

use core::mem::MaybeUninit;

use super::master::Master;
use super::state::{Activity, Audible, Pending, Tails};
use super::voice_bank::VoiceBank;
use crate::assets::Assets;
use crate::midi::Event;
use crate::param::{Key, Kind, OscKey, Param, Transition, VoiceKey};
use crate::primitives::{CONTROL_BLOCK, PerSampleFade};
use crate::profile::Profile;
use crate::simd::{Dispatch, Isa, SimdTask, inlined};
use crate::storage::in_place;
use crate::voice::DelayMemory;

/// The length of the fade-out before a change, and of the fade-in after it.
const FADE_SECONDS: f32 = 0.004;

/// Every way of changing that does not wait for a fade-out.
const UNFADED: [Transition; 3] = [Transition::Immediate, Transition::Smooth, Transition::SmoothSlowly];

/// The assets in use, and those that will replace them when the pending change is made.
pub(super) struct Handover<'a> {
    pub current: &'a dyn Assets,
    pub next: Option<&'a dyn Assets>,
}

/// One call to render, packaged so that it can be run with any instruction set.
pub(super) struct RenderJob<'a, 'b, P: Profile> {
    pub scheduler: &'a mut Scheduler<P>,
    pub assets: &'a mut Handover<'b>,
    /// The voices' delay lines, followed by the effects'.
    pub memory: &'a mut [f32],
    pub output: [&'a mut [f32]; 2],
}

impl<P: Profile> RenderJob<'_, '_, P> {
    /// Renders with the scheduler's instruction set.
    pub fn dispatch(self) {
        self.scheduler.instructions.run(self);
    }
}

impl<P: Profile> SimdTask<P::Width> for RenderJob<'_, '_, P> {
    fn run<I: Isa<Width = P::Width>>(self, isa: I) {
        let Self { scheduler, assets, memory, output: [mut left, mut right] } = self;
        let (voice_memory, rack_memory) = memory.split_at_mut(DelayMemory::<P>::TOTAL.min(memory.len()));
        while !left.is_empty() {
            let length = left.len().min(CONTROL_BLOCK - scheduler.offset);
            let Some(left) = left.split_off_mut(..length) else { return };
            let Some(right) = right.split_off_mut(..length) else { return };
            scheduler.render_span(isa, assets, voice_memory, rack_memory, left, right);
            scheduler.offset = (scheduler.offset + length) % CONTROL_BLOCK;
        }
    }
}

/// The whole engine, apart from its assets and its delay memory.
pub(super) struct Scheduler<P: Profile> {
    pub bank: VoiceBank<P>,
    pub master: Master<P>,
    pub instructions: P::Instructions,
    pub activity: Activity,
    pub pending: Pending,
    tails: Tails,
    /// The gain on the voices, which closes while a change is pending.
    voice_fade: PerSampleFade,
    /// The index of the next sample in the host's control block.
    offset: usize,
}

impl<P: Profile> Scheduler<P> {
    pub fn new_in(place: &mut MaybeUninit<Self>, sample_rate: f32, memory_len: usize) -> &mut Self {
        in_place!(place {
            master: Master::new(sample_rate, memory_len.saturating_sub(DelayMemory::<P>::TOTAL)),
            instructions: Default::default(),
            activity: Activity::Asleep,
            pending: Pending::Nothing,
            tails: Tails::Ringing,
            voice_fade: PerSampleFade::OPEN,
            offset: 0,
            ;
            bank: |place| VoiceBank::new_in(place, sample_rate),
        })
    }

    /// Silences everything at once, and makes any pending change.
    pub fn reset(&mut self, assets: &mut Handover<'_>) {
        self.bank.reset();
        self.master.reset(self.bank.timing.sample_rate);
        self.offset = 0;
        self.fall_asleep();
        self.apply_inaudible_changes(assets);
        self.bank.reassign_docks();
    }

    /// Sets a parameter, and arranges for whatever else must follow from the change.
    pub fn set(&mut self, param: Param, value: f32) {
        let bank = &mut self.bank;
        let Some((transition, previous)) = bank.knobs.set(param, value) else { return };
        // A continuous parameter can bring a unit into use only when it leaves its neutral value.
        let was_neutral = previous == 0.0 || previous == param.default_value();
        if transition != Transition::Smooth || was_neutral || self.activity == Activity::Asleep {
            bank.wiring.invalidate();
        }
        let unit = param.unit();
        if transition == Transition::AfterFadeOut {
            let is_silent_oscillator =
                unit.kind() == Kind::Osc && !bank.knobs.may_differ_from(OscKey::On.of(unit.index()), 0.0);
            if is_silent_oscillator {
                bank.knobs.snap(param);
            } else {
                self.pending.request_rewiring();
            }
        } else if transition == Transition::Immediate && unit.kind() == Kind::Lfo {
            bank.lfo_changed(unit.index());
        } else if param == VoiceKey::Mpe.of(0) {
            bank.allocator.set_zones(|channels| channels.mpe = value >= 0.5);
        }
    }

    /// Handles an event just before the next sample.
    pub fn handle(&mut self, event: Event, assets: &mut Handover<'_>) {
        self.apply_inaudible_changes(assets);
        match event {
            Event::Tempo(tempo) => self.bank.clock.set_tempo(tempo),
            Event::Position(position) => {
                if self.bank.clock.locate(position, (CONTROL_BLOCK - self.offset) % CONTROL_BLOCK) {
                    self.bank.relocate_free_lfos();
                }
            }
            Event::NoteOffset { notes, param, offset } if !offset.is_nan() => {
                self.bank.set_note_offset(notes, param, offset.clamp(-1.0, 1.0))
            }
            _ => {
                // Voice allocation depends on the graph, so the first note needs an up-to-date one.
                if self.activity != Activity::Voices && matches!(event, Event::NoteOn { .. }) {
                    self.bank.update_wiring(assets.current, self.activity.audible(), &mut self.pending);
                }
                // A note that arrives during a load belongs to the new preset.
                let tuning = assets.next.unwrap_or(assets.current).tuning();
                let silences_tails = self.bank.play(event, tuning);
                if silences_tails && self.activity != Activity::Asleep {
                    self.tails = Tails::Silencing;
                }
            }
        }
    }

    /// Enters [`Activity::Asleep`], in which no fade is needed.
    fn fall_asleep(&mut self) {
        self.activity = Activity::Asleep;
        self.tails = Tails::Ringing;
        self.voice_fade = PerSampleFade::OPEN;
        self.master.wet = PerSampleFade::OPEN;
    }

    /// Makes the changes that need no fade or smoothing, because what they affect is silent.
    fn apply_inaudible_changes(&mut self, assets: &mut Handover<'_>) {
        if self.activity == Activity::Asleep {
            self.commit(assets);
            self.bank.knobs.snap_all(&UNFADED);
        } else if self.activity != Activity::Voices && self.pending == Pending::Rewiring {
            self.commit(assets);
        }
    }

    /// Makes the pending change, if there is one. Whatever it affects must be inaudible.
    fn commit(&mut self, assets: &mut Handover<'_>) {
        let change = self.pending.take();
        if change == Pending::Nothing {
            return;
        }
        assets.current = assets.next.take().unwrap_or(assets.current);
        self.bank.knobs.snap_all(&[Transition::AfterFadeOut]);
        self.bank.wiring.invalidate();
        self.bank.downsampler = Default::default();
        if change == Pending::Load {
            self.bank.knobs.snap_all(&UNFADED);
            self.bank.restart_held_notes(assets.current.tuning());
            self.master.rack.clear();
            self.tails = Tails::Ringing;
            self.activity.preset_loaded();
        }
    }

    /// Updates the states before one of the host's control blocks, while the engine is awake.
    ///
    /// If the graph changed under sounding voices, it returns a bit for each node that must restart.
    fn update_states(&mut self, assets: &mut Handover<'_>) -> Option<u16> {
        self.bank.free_ended_voices();
        let voices_sound = !self.bank.flush();
        // The tails need not be checked while there are voices.
        let tails_sound = voices_sound || !self.master.is_silent();
        self.activity = Activity::observed(voices_sound, tails_sound);
        if self.activity == Activity::Asleep {
            self.fall_asleep();
            if !self.bank.allocator.is_starting() {
                self.bank.clear_note_offsets();
            }
            return None;
        }

        let has_faded_out = match self.pending {
            Pending::Nothing => false,
            Pending::Rewiring => self.voice_fade.is_closed(),
            Pending::Load => self.voice_fade.is_closed() && self.master.wet.is_closed(),
        };
        if has_faded_out {
            self.commit(assets);
        }
        // Voices that are fading with the tails would start new ones, so the tails are cleared only once
        // those voices have gone or a new note has arrived.
        if self.tails == Tails::Silencing
            && self.master.wet.is_closed()
            && (self.activity != Activity::Voices || self.bank.allocator.newest().is_some())
        {
            self.master.rack.clear();
            self.tails = Tails::Ringing;
        }
        let audible = match self.activity.audible() {
            Audible::Voices if has_faded_out => Audible::Tails,
            audible => audible,
        };
        let restarted_nodes = self.bank.update_wiring(assets.current, audible, &mut self.pending);

        let fade_step = CONTROL_BLOCK as f32 / (FADE_SECONDS * self.bank.timing.sample_rate);
        self.voice_fade.advance(self.pending == Pending::Nothing, fade_step);
        self.master.wet.advance(self.pending != Pending::Load && self.tails == Tails::Ringing, fade_step);
        if self.activity == Activity::Voices { restarted_nodes } else { None }
    }

    /// Renders samples that all lie within one of the host's control blocks.
    fn render_span<I: Isa<Width = P::Width>>(
        &mut self,
        isa: I,
        assets: &mut Handover<'_>,
        voice_memory: &mut [f32],
        rack_memory: &mut [f32],
        left: &mut [f32],
        right: &mut [f32],
    ) {
        let offset = self.offset;
        let starts_block = offset == 0;
        let mut restarted_nodes = None;
        if starts_block && self.activity != Activity::Asleep {
            restarted_nodes = self.update_states(assets);
        }
        self.apply_inaudible_changes(assets);
        let assets = assets.current;
        let bank = &mut self.bank;

        let note_starts = bank.allocator.is_starting();
        if self.activity == Activity::Asleep && !note_starts {
            if starts_block {
                bank.advance_clock();
            }
            bank.allocator.cues_pending = false;
            left.fill(0.0);
            right.fill(0.0);
            return;
        }
        let audible = self.activity.audible();
        if note_starts && audible != Audible::Voices {
            bank.update_wiring(assets, audible, &mut self.pending);
            bank.forget_lfo_jumps();
        }
        self.activity.start_rendering(note_starts);

        if let Some(nodes) = restarted_nodes {
            bank.adopt_graph(isa, assets, voice_memory, nodes);
        }
        bank.apply_cues(isa, assets, voice_memory, offset * bank.oversampling() % CONTROL_BLOCK);
        if starts_block {
            bank.advance_clock();
            bank.begin_block(isa, assets, voice_memory, self.pending, 0);
        }
        // After silence, the master section takes its parameters at once, even in the middle of a block.
        let jump = audible == Audible::Nothing;
        if starts_block || jump {
            let volume = bank.allocator.mixer.output_gain();
            self.master.begin_block(&inlined!(|param| bank.modulated(param)), volume, &bank.clock, jump);
        }

        bank.render(isa, assets, voice_memory, self.pending, offset, [left, right]);
        if !self.voice_fade.is_open() {
            for channel in [&mut *left, &mut *right] {
                for (sample, gain) in channel.iter_mut().zip(self.voice_fade.gains(offset)) {
                    *sample *= gain;
                }
            }
        }
        self.master.process(isa, rack_memory, left, right, offset);
    }
}
