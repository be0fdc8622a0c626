//! What passes between the audio thread and an open editor, apart from the sound.

use std::sync::atomic::{AtomicU8, AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use atomic_float::AtomicF32;
use basedrop::Shared;
use crossbeam::queue::ArrayQueue;
use wavedock_dsp::bake::Sound;
use wavedock_dsp::param::{Choose, Key, Kind, ModKey};
use wavedock_dsp::{Engine, Event, Param};
use wavedock_gui::Activity;

use crate::repaint::Repaint;
use crate::tape::Tape;

/// The seconds over which the load is averaged.
const LOAD_TIME: f32 = 0.5;

pub struct Link {
    /// A count, because a window's thread may still be ending when the next window opens.
    pub open_editors: AtomicUsize,
    /// What is played on the screen.
    pub played: ArrayQueue<Event>,
    pub repaint: Repaint,
    pub tape: Tape,
    peaks: [AtomicF32; 2],
    voices: AtomicUsize,
    keys: [AtomicU64; 2],
    pub newest_key: AtomicU8,
    /// For each mod, the bits of its `to` and of its target's value: one word, so that they always match.
    sounding: [AtomicU64; Kind::Mod.count()],
    /// Below zero for one that does not run.
    envelope_places: [AtomicF32; Kind::Env.count()],
    lfo_phases: [AtomicF32; Kind::Lfo.count()],
    source_places: [AtomicF32; Kind::Osc.count()],
    /// A ring of the output. A reader that is overtaken draws one odd frame, which is all.
    samples: Box<[AtomicF32]>,
    written: AtomicUsize,
    /// How many of the latest samples are zero.
    zeros: AtomicUsize,
    sample_rate: AtomicF32,
    voice_rate: AtomicF32,
    pub tempo: AtomicF32,
    gain_reduction: AtomicF32,
    load: AtomicF32,
}

impl Default for Link {
    fn default() -> Self {
        Self {
            open_editors: 0.into(),
            played: ArrayQueue::new(256),
            repaint: Repaint::default(),
            tape: Tape::default(),
            peaks: Default::default(),
            voices: 0.into(),
            keys: Default::default(),
            newest_key: 60.into(),
            sounding: std::array::from_fn(|_| 0.into()),
            samples: (0..2 * Activity::SAMPLES).map(|_| 0.0.into()).collect(),
            envelope_places: std::array::from_fn(|_| (-1.0).into()),
            lfo_phases: std::array::from_fn(|_| (-1.0).into()),
            source_places: std::array::from_fn(|_| (-1.0).into()),
            written: 0.into(),
            zeros: Activity::SAMPLES.into(),
            sample_rate: 0.0.into(),
            voice_rate: 0.0.into(),
            tempo: 0.0.into(),
            gain_reduction: 0.0.into(),
            load: 0.0.into(),
        }
    }
}

impl Link {
    pub fn editor_is_open(&self) -> bool {
        self.open_editors.load(Relaxed) > 0
    }

    /// Reports a block, and wakes the editor only if there is something new to see.
    pub fn report(&self, channels: [&[f32]; 2], engine: &Engine<Shared<Sound>>, keys: u128) {
        let voices = engine.sounding_voices();
        let mut changed = self.voices.swap(voices, Relaxed) != voices;
        for (held, half) in self.keys.iter().zip([keys as u64, (keys >> 64) as u64]) {
            changed |= held.swap(half, Relaxed) != half;
        }
        for (held, channel) in self.peaks.iter().zip(channels) {
            let peak = channel.iter().fold(0.0, |peak, sample| sample.abs().max(peak));
            held.fetch_max(peak, Relaxed);
        }
        self.tape.feed(channels);
        changed |= self.feed_scope(channels);
        changed |= self.voice_rate.swap(engine.voice_rate(), Relaxed) != engine.voice_rate();
        self.gain_reduction.store(if engine.is_silent() { 0.0 } else { engine.gain_reduction() }, Relaxed);
        for (slot, held) in self.sounding.iter().enumerate() {
            let to = engine.get(ModKey::To.of(slot));
            let target = Option::<Param>::from_value(to).filter(|_| voices > 0);
            let pair = |target| u64::from(to.to_bits()) << 32 | u64::from(engine.sounding(target).to_bits());
            let pair = target.map_or(0, pair);
            changed |= held.swap(pair, Relaxed) != pair;
        }
        let places = (0..Kind::Env.count()).map(|index| engine.envelope_place(index));
        let phases = (0..Kind::Lfo.count()).map(|index| engine.lfo_phase(index));
        let sources = (0..Kind::Osc.count()).map(|index| engine.source_place(index));
        let playheads = self.envelope_places.iter().chain(&self.lfo_phases).chain(&self.source_places);
        for (held, place) in playheads.zip(places.chain(phases).chain(sources)) {
            let place = place.unwrap_or(-1.0);
            changed |= held.swap(place, Relaxed) != place;
        }
        if changed {
            self.repaint.request();
        }
    }

    pub fn sample_rate(&self) -> Option<f32> {
        Some(self.sample_rate.load(Relaxed)).filter(|&rate| rate > 0.0)
    }

    /// Adds a block to the ring. True unless the scope was empty and still is.
    fn feed_scope(&self, [left, right]: [&[f32]; 2]) -> bool {
        let (start, before) = (self.written.load(Relaxed), self.zeros.load(Relaxed));
        let mut zeros = before;
        for (offset, (&left, &right)) in left.iter().zip(right).enumerate() {
            self.samples[start.wrapping_add(offset) % self.samples.len()]
                .store(0.5 * (left + right), Relaxed);
            zeros = if left == 0.0 && right == 0.0 { (zeros + 1).min(Activity::SAMPLES) } else { 0 };
        }
        self.written.store(start.wrapping_add(left.len()), Relaxed);
        self.zeros.store(zeros, Relaxed);
        before.min(zeros) < Activity::SAMPLES
    }

    /// Reports how long a block of this many samples took to make.
    pub fn report_time(&self, taken: Duration, samples: usize, sample_rate: f32) {
        let (seconds, load) = (samples as f32 / sample_rate, self.load.load(Relaxed));
        self.load.store(load + (taken.as_secs_f32() - load * seconds) / (LOAD_TIME + seconds), Relaxed);
        self.sample_rate.store(sample_rate, Relaxed);
    }

    pub fn take_activity(&self) -> Activity {
        let [low, high] = self.keys.each_ref().map(|half| u128::from(half.load(Relaxed)));
        let mut activity = Activity::default();
        activity.peaks = self.peaks.each_ref().map(|peak| peak.swap(0.0, Relaxed));
        activity.voices = self.voices.load(Relaxed);
        activity.keys = high << 64 | low;
        activity.newest_key = (activity.voices > 0).then(|| self.newest_key.load(Relaxed));
        let unpack = |pair: u64| {
            Some((Option::from_value(f32::from_bits((pair >> 32) as u32))?, f32::from_bits(pair as u32)))
        };
        activity.sounding = self.sounding.iter().filter_map(|pair| unpack(pair.load(Relaxed))).collect();
        activity.sample_rate = self.sample_rate();
        [activity.voice_rate, activity.tempo] =
            [&self.voice_rate, &self.tempo].map(|rate| Some(rate.load(Relaxed)).filter(|&rate| rate > 0.0));
        let place = |held: &AtomicF32| Some(held.load(Relaxed)).filter(|&place| place >= 0.0);
        activity.envelope_places = self.envelope_places.each_ref().map(place);
        activity.lfo_phases = self.lfo_phases.each_ref().map(place);
        activity.source_places = self.source_places.each_ref().map(place);
        activity.gain_reduction = self.gain_reduction.load(Relaxed);
        if self.zeros.load(Relaxed) < Activity::SAMPLES {
            let oldest = self.written.load(Relaxed).wrapping_sub(Activity::SAMPLES);
            let sample =
                |offset| self.samples[oldest.wrapping_add(offset) % self.samples.len()].load(Relaxed);
            activity.samples = (0..Activity::SAMPLES).map(sample).collect();
            activity.load = self.load.load(Relaxed);
        }
        activity
    }
}
