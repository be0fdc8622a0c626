//! The top level of the synthesizer, and its public interface.

#[cfg(feature = "std")]
mod bus;

mod limiter;
mod master;
mod scheduler;
mod state;
mod tail;
mod voice_bank;

use core::mem::MaybeUninit;
use core::ops::{Deref, DerefMut};

#[cfg(feature = "std")]
pub use bus::Bus;
use scheduler::{Handover, RenderJob, Scheduler};
use state::Activity;

use crate::assets::{Assets, MAX_STEPS, Table};
use crate::effects::Rack;
use crate::midi::{Event, Note, VoiceState};
use crate::modulation::ModTask;
use crate::param::Param;
use crate::profile::Profile;
use crate::storage::{Count, by_value, in_place};
use crate::voice::DelayMemory;

/// An [`Instrument`] with the desktop's capacities, which allocates its own memory.
///
/// ```
/// use std::sync::Arc;
/// use wavedock_dsp::{Engine, Event, Key, Note, bake::Sound, param::OscKey};
///
/// let mut engine = Engine::new(48_000.0, Arc::new(Sound::default()));
/// engine.set(OscKey::Unison.of(0), 7.0);
/// engine.handle(Event::NoteOn { note: Note::new(0, 60), velocity: 0.8 });
/// let (mut left, mut right) = ([0.0; 256], [0.0; 256]);
/// engine.render(&mut left, &mut right);
/// assert!(left != right);
/// ```
#[cfg(feature = "std")]
pub type Engine<A> = Instrument<A, crate::profile::Desktop, std::vec::Vec<f32>>;

/// The synthesizer, for any [`Profile`]. `A` is a handle to its [`Assets`], and `M` is the memory for its
/// delay lines.
///
/// Once it is built, no method allocates, locks, waits or panics. It does drop asset handles that it has
/// finished with, so use a handle whose drop frees nothing on the audio thread.
pub struct Instrument<A, P: Profile, M> {
    scheduler: Scheduler<P>,
    assets: A,
    /// The assets that take over after the current fade-out.
    next_assets: Option<A>,
    memory: M,
    entry_points: EntryPoints<P>,
}

/// The scheduler's large functions. [`Instrument`] is generic, so calling them directly would compile them
/// again in every crate that uses it. Through these pointers, the desktop's are compiled only here.
struct EntryPoints<P: Profile> {
    render: fn(RenderJob<'_, '_, P>),
    handle: fn(&mut Scheduler<P>, Event, &mut Handover<'_>),
}

impl<P: Profile> EntryPoints<P> {
    fn new() -> Self {
        Self { render: |job| job.dispatch(), handle: Scheduler::handle }
    }
}

#[cfg(feature = "std")]
#[inline(never)]
fn desktop_entry_points() -> EntryPoints<crate::profile::Desktop> {
    EntryPoints::new()
}

/// Builds the desktop's scheduler. It is not generic, so it too is compiled only in this crate.
#[cfg(feature = "std")]
#[inline(never)]
fn new_desktop_scheduler(
    place: &mut MaybeUninit<Scheduler<crate::profile::Desktop>>,
    sample_rate: f32,
    memory_len: usize,
) -> &mut Scheduler<crate::profile::Desktop> {
    Scheduler::new_in(place, sample_rate, memory_len)
}

#[cfg(feature = "std")]
impl<A: Deref<Target: Assets + Sized>> Engine<A> {
    /// An engine with every parameter at its default.
    pub fn new(sample_rate: f32, assets: A) -> Self {
        // The system maps zeroed pages lazily, so they cost nothing until a string, a comb or an effect uses
        // them.
        let memory = std::vec![0.0; Self::memory_needed(sample_rate)];
        by_value(|place| {
            Self::build(place, sample_rate, assets, memory, desktop_entry_points(), new_desktop_scheduler)
        })
    }

    /// Uses this instruction set instead of the fastest. The output does not change.
    pub fn use_instruction_set(&mut self, set: crate::simd::InstructionSet) {
        self.scheduler.instructions = set;
    }

    /// Has the system provide the memory of every delay line now. Otherwise it does so page by page, when a
    /// string, a comb or an effect first uses one, and each of those page faults stalls the rendering thread.
    ///
    /// Call this before real-time use. It takes a few milliseconds, and [`memory_needed`](Self::memory_needed)
    /// floats of memory.
    pub fn prefault(&mut self) {
        const FLOATS_PER_PAGE: usize = 4096 / size_of::<f32>();
        // A page that is only read stays shared, so each one must be written.
        for page in self.memory.chunks_mut(FLOATS_PER_PAGE) {
            for index in [0, page.len() - 1] {
                page[index] = core::hint::black_box(page[index]);
            }
        }
    }

    /// Whether MIDI's channel volume and pan (CC 7 and 10) act on the sound. They do not at first,
    /// because a mixer after the engine usually has those jobs.
    #[doc(hidden)]
    pub fn obey_volume_and_pan(&mut self, obeys: bool) {
        let allocator = &mut self.scheduler.bank.allocator;
        allocator.mixer.switch(obeys, &allocator.channels);
        allocator.input_changed = true;
    }
}

/// Keeps a sample rate within what the engine can run at safely. Rates from 8 to 384 kHz are fully supported.
fn clamp_sample_rate(sample_rate: f32) -> f32 {
    if sample_rate.is_nan() { 48_000.0 } else { sample_rate.clamp(1_000.0, 1_536_000.0) }
}

impl<A: Deref<Target: Assets + Sized>, P: Profile, M: DerefMut<Target = [f32]>> Instrument<A, P, M> {
    /// The number of floats that give every delay line its full length.
    pub fn memory_needed(sample_rate: f32) -> usize {
        DelayMemory::<P>::TOTAL + Rack::<P>::memory_needed(clamp_sample_rate(sample_rate))
    }

    /// Builds an instrument that uses the caller's memory, which must be zeroed. With less than it
    /// [needs](Self::memory_needed), the effects' delays get shorter.
    pub fn with_memory(sample_rate: f32, assets: A, memory: M) -> Self {
        by_value(|place| Self::with_memory_in(place, sample_rate, assets, memory))
    }

    /// Like [`with_memory`](Self::with_memory), but built where it will stay, such as in a static,
    /// so that it never passes through a microcontroller's stack.
    pub fn with_memory_in(
        place: &mut MaybeUninit<Self>,
        sample_rate: f32,
        assets: A,
        memory: M,
    ) -> &mut Self {
        Self::build(place, sample_rate, assets, memory, EntryPoints::new(), Scheduler::new_in)
    }

    fn build(
        place: &mut MaybeUninit<Self>,
        sample_rate: f32,
        sound: A,
        lines: M,
        entries: EntryPoints<P>,
        new_scheduler: impl FnOnce(&mut MaybeUninit<Scheduler<P>>, f32, usize) -> &mut Scheduler<P>,
    ) -> &mut Self {
        let memory_len = lines.len();
        in_place!(place {
            assets: sound,
            next_assets: None,
            memory: lines,
            entry_points: entries,
            ;
            scheduler: |place| new_scheduler(place, clamp_sample_rate(sample_rate), memory_len),
        })
    }

    /// Runs `work` with the scheduler, the assets and the memory. If the next assets take over meanwhile, the
    /// old ones are then dropped.
    fn with_scheduler(&mut self, work: impl FnOnce(&mut Scheduler<P>, &mut Handover<'_>, &mut [f32])) {
        let next = self.next_assets.as_deref().map(|assets| assets as &dyn Assets);
        let mut handover = Handover { current: &*self.assets, next };
        work(&mut self.scheduler, &mut handover, &mut self.memory);
        if handover.next.is_none()
            && let Some(next) = self.next_assets.take()
        {
            self.assets = next;
        }
    }

    /// Sets a parameter, in its real unit. The value is clamped to its range, and NaN is ignored.
    ///
    /// A continuous parameter is smoothed, and a change of wiring is hidden by a short fade. In silence, both
    /// take effect at once.
    pub fn set(&mut self, param: Param, value: f32) {
        self.scheduler.set(param, value);
    }

    /// The value that a parameter was last set to.
    pub fn get(&self, param: Param) -> f32 {
        self.scheduler.bank.knobs.get(param).map_or(param.default_value(), |knob| knob.setting)
    }

    /// A parameter's value after modulation, for the newest voice.
    pub fn sounding(&self, param: Param) -> f32 {
        if self.is_silent() { self.get(param) } else { self.scheduler.bank.modulated(param) }
    }

    /// The phase of the newest voice's LFO, from 0 to 1. It is `None` if no voice sounds or no mod reads the
    /// LFO.
    pub fn lfo_phase(&self, index: usize) -> Option<f32> {
        let (modulators, lane) =
            self.scheduler.bank.newest_modulators(ModTask::Lfo(index.try_into().ok()?))?;
        Some(modulators.lfo_phase(index, lane))
    }

    /// The position of the newest voice's envelope: its segment's index, plus the fraction of that segment
    /// already played. An ADSR's segments are delay, attack, hold, decay and release. It is `None` if no
    /// voice sounds or nothing reads the envelope.
    pub fn envelope_place(&self, index: usize) -> Option<f32> {
        let (modulators, lane) =
            self.scheduler.bank.newest_modulators(ModTask::Envelope(index.try_into().ok()?))?;
        Some(modulators.envelope_position(index, lane))
    }

    /// The newest voice's position in an oscillator's source: a sample's frame, or a sequence's step plus the
    /// fraction of it already played. It is `None` for other sources.
    #[cfg(feature = "std")]
    pub fn source_place(&self, osc: usize) -> Option<f32> {
        self.scheduler.bank.source_position(osc)
    }

    /// Begins a change of preset. Call [`set`](Self::set) for its parameters next. The old sound fades out
    /// unchanged, along with its tails, and then any held keys start again with the new sound.
    pub fn load(&mut self, assets: A) {
        self.scheduler.pending.request_load();
        self.next_assets = Some(assets);
    }

    /// Replaces the assets of the current preset. If a wavetable or a sample in use has changed, a short fade
    /// hides the switch. Otherwise it happens at once.
    pub fn set_assets(&mut self, assets: A) {
        let graph = &self.scheduler.bank.graph;
        let audio_differs =
            |osc: usize| graph.has_oscillator(osc) && !has_same_audio(&*self.assets, &*assets, osc);
        if self.next_assets.is_some() || (0..P::Oscillators::N).any(audio_differs) {
            self.scheduler.pending.request_rewiring();
            self.next_assets = Some(assets);
        } else {
            self.scheduler.bank.assets_edited();
            self.assets = assets;
        }
    }

    /// Handles an event, which takes effect just before the next sample that is rendered.
    pub fn handle(&mut self, event: Event) {
        let handle = self.entry_points.handle;
        self.with_scheduler(|scheduler, assets, _| handle(scheduler, event, assets));
    }

    /// Renders as many samples as the shorter slice holds. The output does not depend on how the time is
    /// divided into calls.
    pub fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        let render = self.entry_points.render;
        let length = left.len().min(right.len());
        self.with_scheduler(|scheduler, assets, memory| {
            render(RenderJob {
                scheduler,
                assets,
                memory,
                output: [&mut left[..length], &mut right[..length]],
            })
        });
    }

    /// Silences everything at once and returns to the initial state, including random seeds. Parameters and
    /// tempo are kept.
    pub fn reset(&mut self) {
        self.with_scheduler(|scheduler, assets, _| scheduler.reset(assets));
    }

    /// The next note that has stopped sounding, or that never sounded. Every note that was played is reported
    /// once.
    pub fn pop_ended_note(&mut self) -> Option<Note> {
        self.scheduler.bank.allocator.pop_ended()
    }

    /// Whether the output is exact zeros until the next note.
    pub fn is_silent(&self) -> bool {
        self.scheduler.activity == Activity::Asleep && !self.scheduler.bank.allocator.is_starting()
    }

    /// How many voices sound, counting those that are released or fading.
    pub fn sounding_voices(&self) -> usize {
        self.scheduler.bank.allocator.voices.iter().filter(|voice| voice.state != VoiceState::Idle).count()
    }

    /// The rate at which the voices run, in hertz: the sample rate times the oversampling factor.
    pub fn voice_rate(&self) -> f32 {
        self.scheduler.bank.timing.voice_rate
    }

    /// The compressor's gain reduction, in decibels.
    pub fn gain_reduction(&self) -> f32 {
        self.scheduler.master.rack.gain_reduction()
    }
}

/// Whether an oscillator's wavetables and sample are the same objects in both sets of assets. It compares
/// addresses, not contents.
fn has_same_audio(old: &dyn Assets, new: &dyn Assets, osc: usize) -> bool {
    let address = |table: Option<Table<'_>>| table.map(|table| table.coefficients().as_ptr());
    let sample = |assets: &dyn Assets| assets.sample(osc).map(|sample| (sample.data.as_ptr(), sample.repeat));
    let step = |assets: &dyn Assets, index| assets.step(osc, index).map(|step| address(step.table));
    address(old.table(osc)) == address(new.table(osc))
        && sample(old) == sample(new)
        && (0..MAX_STEPS).all(|index| step(old, index) == step(new, index))
}
