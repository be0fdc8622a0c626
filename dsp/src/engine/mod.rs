//! The instrument as its owner sees it.

#[cfg(feature = "std")]
mod bus;
mod conductor;
mod ensemble;
mod fader;
mod limiter;
mod master;
mod tail;

use core::mem::MaybeUninit;
use core::ops::{Deref, DerefMut};

#[cfg(feature = "std")]
pub use bus::Bus;
use conductor::{Conductor, Handover, Job, Pending};

use crate::assets::{Assets, MAX_STEPS, Table};
use crate::effects::Rack;
use crate::event::{Event, Note};
use crate::in_place::{by_value, in_place};
use crate::modulation::Task;
use crate::param::Param;
use crate::player::State;
use crate::profile::{Count, Profile};
use crate::voice::Lines;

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

/// The synthesizer, for any [`Profile`]. `A` is a handle to its [`Assets`], and `M` the memory for
/// its delay lines. Once it is built, nothing here allocates, locks, waits or panics. It does drop
/// the handles that it has finished with, so use a kind whose drop frees nothing on this thread.
pub struct Instrument<A, P: Profile, M> {
    conductor: Conductor<P>,
    assets: A,
    next_assets: Option<A>,
    memory: M,
    /// A pointer, so that the desktop's kernels are compiled in this crate and only once.
    run: fn(Job<'_, '_, P>),
}

#[cfg(feature = "std")]
#[inline(never)]
fn run_on_desktop(job: Job<'_, '_, crate::profile::Desktop>) {
    job.dispatch();
}

#[cfg(feature = "std")]
impl<A: Deref<Target: Assets + Sized>> Engine<A> {
    /// An engine with every parameter at its default.
    pub fn new(sample_rate: f32, assets: A) -> Self {
        // Fresh zero pages cost nothing until a string, a comb or an effect uses them.
        let memory = std::vec![0.0; Self::memory_needed(sample_rate)];
        by_value(|place| Self::build(place, sample_rate, assets, memory, run_on_desktop))
    }

    /// Uses another instruction set than the fastest. The samples stay the same.
    pub fn use_instruction_set(&mut self, set: crate::InstructionSet) {
        self.conductor.instructions = set;
    }

    /// Whether MIDI's channel volume and pan (CC 7 and 10) act on the sound. They do not at first,
    /// because a mixer after the engine usually has those jobs.
    #[doc(hidden)]
    pub fn obey_volume_and_pan(&mut self, obeys: bool) {
        let player = &mut self.conductor.ensemble.player;
        player.mixer.switch(obeys, &player.channels);
        player.played = true;
    }
}

/// Rates from 8 to 384 kHz are played true, and any other does no harm.
fn usable(sample_rate: f32) -> f32 {
    if sample_rate.is_nan() { 48_000.0 } else { sample_rate.clamp(1_000.0, 1_536_000.0) }
}

impl<A: Deref<Target: Assets + Sized>, P: Profile, M: DerefMut<Target = [f32]>> Instrument<A, P, M> {
    /// The floats that give every delay line its full length.
    pub fn memory_needed(sample_rate: f32) -> usize {
        Lines::<P>::TOTAL + Rack::<P>::memory_needed(usable(sample_rate))
    }

    /// An instrument on zeroed memory of the caller's. With less than it [needs](Self::memory_needed),
    /// the effects' delays get shorter.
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
        Self::build(place, sample_rate, assets, memory, |job| job.dispatch())
    }

    fn build(
        place: &mut MaybeUninit<Self>,
        sample_rate: f32,
        sound: A,
        lines: M,
        runner: fn(Job<'_, '_, P>),
    ) -> &mut Self {
        let floats = lines.len();
        in_place!(place {
            assets: sound,
            next_assets: None,
            memory: lines,
            run: runner,
            ;
            conductor: |place| Conductor::new_in(place, usable(sample_rate), floats),
        })
    }

    /// Lends out the parts, and then drops the old assets if the next have taken over.
    fn conduct(&mut self, work: impl FnOnce(&mut Conductor<P>, &mut Handover<'_>, &mut [f32])) {
        let next = self.next_assets.as_deref().map(|assets| assets as &dyn Assets);
        let mut handover = Handover { current: &*self.assets, next };
        work(&mut self.conductor, &mut handover, &mut self.memory);
        if handover.next.is_none()
            && let Some(next) = self.next_assets.take()
        {
            self.assets = next;
        }
    }

    /// Sets a parameter, in its real unit. A knob glides there and a change of wiring is faded; in
    /// silence both take effect at once. The value is clamped to its range, and NaN is ignored.
    pub fn set(&mut self, param: Param, value: f32) {
        self.conductor.set(param, value);
    }

    /// The value that a parameter was last set to.
    pub fn get(&self, param: Param) -> f32 {
        self.conductor.ensemble.knobs.get(param).map_or(param.default_value(), |knob| knob.setting)
    }

    /// A parameter's value with its mods, as the newest voice hears it.
    pub fn sounding(&self, param: Param) -> f32 {
        if self.is_silent() { self.get(param) } else { self.conductor.ensemble.sounding(param) }
    }

    /// How far through its cycle, from 0 to 1, the newest voice's LFO is. None if nothing reads it.
    pub fn lfo_phase(&self, index: usize) -> Option<f32> {
        let (modulators, lane) = self.conductor.ensemble.running(Task::Lfo(index.try_into().ok()?))?;
        Some(modulators.lfo_phase(index, lane))
    }

    /// The segment that the newest voice's envelope is in, plus the share of it that has been played.
    /// The knobs' segments are delay, attack, hold, decay and release. None if nothing reads it.
    pub fn envelope_place(&self, index: usize) -> Option<f32> {
        let (modulators, lane) = self.conductor.ensemble.running(Task::Envelope(index.try_into().ok()?))?;
        Some(modulators.envelope_place(index, lane))
    }

    /// Where the newest voice is in an oscillator's source: a sample's frame, or a sequence's step plus
    /// the share of it that has been played. None for other sources.
    #[cfg(feature = "std")]
    pub fn source_place(&self, osc: usize) -> Option<f32> {
        self.conductor.ensemble.source_place(osc)
    }

    /// Begins a change of preset; [`set`](Self::set) its parameters next. Whatever sounds fades out
    /// as it was, tails too, and the keys that are held start again with the new sound.
    pub fn load(&mut self, assets: A) {
        let conductor = &mut self.conductor;
        (conductor.pending, conductor.ensemble.frozen) = (Pending::Load, true);
        self.next_assets = Some(assets);
    }

    /// Takes edited assets: at once, or through a short fade if a table or a sample that sounds has changed.
    pub fn set_assets(&mut self, assets: A) {
        let conductor = &mut self.conductor;
        let differs = |osc: &usize| {
            conductor.ensemble.graph.has_oscillator(*osc) && !plays_the_same(&*self.assets, &*assets, *osc)
        };
        if self.next_assets.is_some() || (0..P::Oscillators::N).any(|osc| differs(&osc)) {
            if conductor.pending == Pending::Nothing {
                conductor.pending = Pending::Rewiring;
            }
            self.next_assets = Some(assets);
        } else {
            (conductor.ensemble.stale, conductor.ensemble.disturbed_lfos) = (true, u8::MAX);
            self.assets = assets;
        }
    }

    /// Takes an event, which happens just before the next sample that is rendered.
    pub fn handle(&mut self, event: Event) {
        self.conduct(|conductor, assets, _| conductor.handle(event, assets));
    }

    /// Writes the next samples, as many as the shorter slice holds. How a stretch of time is cut
    /// into calls makes no difference to them.
    pub fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        let (run, length) = (self.run, left.len().min(right.len()));
        self.conduct(|conductor, assets, memory| {
            run(Job { conductor, assets, memory, output: [&mut left[..length], &mut right[..length]] })
        });
    }

    /// Falls silent at once and starts afresh, random seeds included. Parameters and tempo are kept.
    pub fn reset(&mut self) {
        self.conduct(|conductor, assets, _| conductor.reset(assets));
    }

    /// A note that has stopped sounding, or never got to. Each note that was played comes once.
    pub fn pop_ended_note(&mut self) -> Option<Note> {
        self.conductor.ensemble.player.pop_ended()
    }

    /// Whether the output is exact zeros until the next note.
    pub fn is_silent(&self) -> bool {
        self.conductor.asleep && !self.conductor.ensemble.player.is_starting()
    }

    /// How many voices sound, counting those that are released or fading.
    pub fn sounding_voices(&self) -> usize {
        self.conductor.ensemble.player.voices.iter().filter(|voice| voice.state != State::Idle).count()
    }

    /// The rate that the voices run at: the sample rate, times any oversampling.
    pub fn voice_rate(&self) -> f32 {
        self.conductor.ensemble.timing.tick_rate
    }

    /// How far the compressor is turning the sound down, in decibels.
    pub fn gain_reduction(&self) -> f32 {
        self.conductor.master.rack.gain_reduction()
    }
}

/// Whether an oscillator finds the very same tables and sample in both.
fn plays_the_same(old: &dyn Assets, new: &dyn Assets, osc: usize) -> bool {
    let address = |table: Option<Table<'_>>| table.map(|table| table.coefficients().as_ptr());
    let sample = |assets: &dyn Assets| assets.sample(osc).map(|sample| (sample.data.as_ptr(), sample.repeat));
    let step = |assets: &dyn Assets, index| assets.step(osc, index).map(|step| address(step.table));
    address(old.table(osc)) == address(new.table(osc))
        && sample(old) == sample(new)
        && (0..MAX_STEPS).all(|index| step(old, index) == step(new, index))
}
