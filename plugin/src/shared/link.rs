//! What passes between the audio thread and an open editor, apart from the sound itself: meters, playheads
//! and the scope in one direction, and notes from the on-screen keyboard in the other.

use std::sync::atomic::{AtomicU8, AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use atomic_float::AtomicF32;
use basedrop::Shared;
use crossbeam::queue::ArrayQueue;
use wavedock_dsp::bake::Sound;
use wavedock_dsp::param::{Choose, Key, Kind, ModKey};
use wavedock_dsp::{Engine, Event, Param};
use wavedock_gui::Activity;

use super::repaint::Repaint;
use super::scope::Scope;
use super::tape::Tape;

/// The time constant of the CPU load's moving average, in seconds.
const LOAD_TIME: f32 = 0.5;

pub struct Link {
    /// This is a count because a window's thread may still be ending when the next window opens.
    pub open_editors: AtomicUsize,
    /// Events from the on-screen keyboard and wheels.
    pub played: ArrayQueue<Event>,
    pub repaint: Repaint,
    pub tape: Tape,
    pub newest_key: AtomicU8,
    pub tempo: Reading,
    /// The largest sample of each channel since the editor last looked.
    peaks: [AtomicF32; 2],
    voices: AtomicUsize,
    /// A bit for each MIDI key that is down: the low 64 keys, then the high ones.
    keys: [AtomicU64; 2],
    mod_targets: [ModTarget; Kind::Mod.count()],
    envelope_places: [Reading; Kind::Env.count()],
    lfo_phases: [Reading; Kind::Lfo.count()],
    source_places: [Reading; Kind::Osc.count()],
    scope: Scope,
    sample_rate: Reading,
    voice_rate: Reading,
    /// The compressor's, in decibels.
    gain_reduction: AtomicF32,
    /// The share of real time that processing takes.
    load: AtomicF32,
}

/// An atomic `Option<f32>` for a value that is never negative.
pub struct Reading(AtomicF32);

impl Reading {
    const NONE: f32 = -1.0;

    /// Returns whether the value has changed.
    pub fn set(&self, value: Option<f32>) -> bool {
        let value = value.unwrap_or(Self::NONE);
        self.0.swap(value, Relaxed) != value
    }

    fn get(&self) -> Option<f32> {
        let value = self.0.load(Relaxed);
        (value >= 0.0).then_some(value)
    }
}

impl Default for Reading {
    fn default() -> Self {
        Self(Self::NONE.into())
    }
}

/// A mod's target and that target's modulated value. They share one word, so that they always match.
#[derive(Default)]
struct ModTarget(AtomicU64);

impl ModTarget {
    /// Returns whether anything has changed.
    fn set(&self, target: Option<(Param, f32)>) -> bool {
        let pack =
            |(param, value): (Param, f32)| (param.index() as u64 + 1) << 32 | u64::from(value.to_bits());
        let bits = target.map_or(0, pack);
        self.0.swap(bits, Relaxed) != bits
    }

    fn get(&self) -> Option<(Param, f32)> {
        let bits = self.0.load(Relaxed);
        let index = ((bits >> 32) as usize).checked_sub(1)?;
        Some((Param::from_index(index)?, f32::from_bits(bits as u32)))
    }
}

impl Default for Link {
    fn default() -> Self {
        Self {
            open_editors: 0.into(),
            played: ArrayQueue::new(256),
            repaint: Repaint::default(),
            tape: Tape::default(),
            newest_key: 60.into(),
            tempo: Reading::default(),
            peaks: Default::default(),
            voices: 0.into(),
            keys: Default::default(),
            mod_targets: std::array::from_fn(|_| ModTarget::default()),
            envelope_places: Default::default(),
            lfo_phases: Default::default(),
            source_places: Default::default(),
            scope: Scope::default(),
            sample_rate: Reading::default(),
            voice_rate: Reading::default(),
            gain_reduction: 0.0.into(),
            load: 0.0.into(),
        }
    }
}

impl Link {
    pub fn editor_is_open(&self) -> bool {
        self.open_editors.load(Relaxed) > 0
    }

    /// The host's sample rate, once a block has been reported.
    pub fn sample_rate(&self) -> Option<f32> {
        self.sample_rate.get()
    }

    /// Reports a block from the audio thread, and asks for a frame only if there is something new to see.
    pub fn report(&self, channels: [&[f32]; 2], engine: &Engine<Shared<Sound>>, keys: u128) {
        for (held, channel) in self.peaks.iter().zip(channels) {
            let peak = channel.iter().fold(0.0, |peak, sample| sample.abs().max(peak));
            held.fetch_max(peak, Relaxed);
        }
        self.gain_reduction.store(if engine.is_silent() { 0.0 } else { engine.gain_reduction() }, Relaxed);
        self.tape.feed(channels);

        let voices = engine.sounding_voices();
        let mut changed = self.scope.feed(channels);
        changed |= self.voices.swap(voices, Relaxed) != voices;
        changed |= self.voice_rate.set(Some(engine.voice_rate()));
        for (held, half) in self.keys.iter().zip([keys as u64, (keys >> 64) as u64]) {
            changed |= held.swap(half, Relaxed) != half;
        }
        for (slot, held) in self.mod_targets.iter().enumerate() {
            let target = if voices > 0 { Option::from_value(engine.get(ModKey::To.of(slot))) } else { None };
            changed |= held.set(target.map(|target| (target, engine.sounding(target))));
        }
        for (index, held) in self.envelope_places.iter().enumerate() {
            changed |= held.set(engine.envelope_place(index));
        }
        for (index, held) in self.lfo_phases.iter().enumerate() {
            changed |= held.set(engine.lfo_phase(index));
        }
        for (index, held) in self.source_places.iter().enumerate() {
            changed |= held.set(engine.source_place(index));
        }
        if changed {
            self.repaint.request();
        }
    }

    /// Reports how long a block of this many frames took to process.
    pub fn report_time(&self, taken: Duration, frames: usize, sample_rate: f32) {
        let seconds = frames as f32 / sample_rate;
        let load = self.load.load(Relaxed);
        // A one-pole average of `taken / seconds`, arranged so that a block without frames does not divide by zero.
        self.load.store(load + (taken.as_secs_f32() - load * seconds) / (LOAD_TIME + seconds), Relaxed);
        self.sample_rate.set(Some(sample_rate));
    }

    /// What the editor shows in one frame. Reading it resets the peaks.
    pub fn take_activity(&self) -> Activity {
        let [low_keys, high_keys] = self.keys.each_ref().map(|half| u128::from(half.load(Relaxed)));
        let mut activity = Activity::default();
        activity.peaks = self.peaks.each_ref().map(|peak| peak.swap(0.0, Relaxed));
        activity.voices = self.voices.load(Relaxed);
        activity.keys = high_keys << 64 | low_keys;
        activity.newest_key = (activity.voices > 0).then(|| self.newest_key.load(Relaxed));
        activity.sounding = self.mod_targets.iter().filter_map(ModTarget::get).collect();
        activity.sample_rate = self.sample_rate();
        activity.voice_rate = self.voice_rate.get();
        activity.tempo = self.tempo.get().filter(|&tempo| tempo > 0.0);
        activity.envelope_places = self.envelope_places.each_ref().map(Reading::get);
        activity.lfo_phases = self.lfo_phases.each_ref().map(Reading::get);
        activity.source_places = self.source_places.each_ref().map(Reading::get);
        activity.gain_reduction = self.gain_reduction.load(Relaxed);
        if let Some(samples) = self.scope.latest() {
            activity.samples = samples;
            activity.load = self.load.load(Relaxed);
        }
        activity
    }
}
