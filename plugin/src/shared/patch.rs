//! The sound and the instance's settings, as the host, the editor and the audio thread share them.
//!
//! Parameter values are atomics. Tables, samples and shapes are built on another thread and handed to the audio
//! thread through a queue. Everything else is behind a lock that the audio thread never takes.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering, fence};
use std::sync::{Mutex, MutexGuard, PoisonError};

use basedrop::Shared;
use crossbeam::atomic::AtomicCell;
use crossbeam::queue::ArrayQueue;
use wavedock_dsp::Param;
use wavedock_dsp::bake::Sound;
use wavedock_presets::Preset;

use super::garbage::Garbage;
use super::host::Host;
use super::learn::Learn;
use super::values::Values;

pub struct Patch {
    pub values: Values,
    pub learn: Learn,
    pub host: Host,
    /// Whether CC 7 and CC 10 set the volume and the pan. It belongs to the instance, not to the preset.
    pub obeys_volume_and_pan: AtomicBool,
    /// What the last editor left for the next.
    pub session: Mutex<Option<wavedock_gui::Session>>,
    /// The screen's scale factor, if a VST3 host has given one.
    pub host_scale: AtomicCell<Option<f32>>,
    /// The editor's width and height in points, before its zoom.
    pub editor_size: AtomicCell<[u16; 2]>,
    pub editor_zoom: AtomicCell<f32>,
    /// The sequence number of a seqlock: it is odd while a preset is being written. It lets the audio
    /// thread take a preset whole, or else leave it for the next block, without waiting.
    loads: AtomicUsize,
    /// The newest tables, samples and shapes, until the audio thread takes them. This field comes before
    /// `document`, so that it is dropped before the collector that frees them.
    sounds: ArrayQueue<Shared<Sound>>,
    document: Mutex<Document>,
}

/// The part of the patch that the audio thread never touches.
#[derive(Default)]
pub struct Document {
    /// The name, the tables and so on. Its parameter values are out of date: the current ones are in `values`.
    preset: Preset,
    /// An error message that the editor has yet to show.
    pub problem: Option<String>,
    /// A state that could not be restored, to be saved again as it was while nothing replaces it.
    pub refused: Option<BTreeMap<String, String>>,
    /// Whether the latest save or restore failed, which nice-plug would not pass on.
    pub failed: bool,
    /// Whether the host has said that the state being restored is a preset, which nice-plug would not pass on.
    pub is_restoring_preset: bool,
    garbage: Garbage,
}

/// The audio thread's record of how much of the patch it has taken in.
pub struct Follower {
    /// The sequence number of the last preset that it took.
    loads: usize,
    /// A sound that was taken off the queue in the middle of a load, and waits for the load to finish.
    sound: Option<Shared<Sound>>,
    /// The parameters that have changed, with their values. It has room for all, so it never allocates.
    pub values: Vec<(Param, f32)>,
}

/// New tables, samples and shapes for the engine.
pub enum Change {
    /// They are those of another preset.
    Loaded(Shared<Sound>),
    /// They are an edit of the present one.
    Revised(Shared<Sound>),
}

impl Default for Patch {
    fn default() -> Self {
        Self {
            values: Values::default(),
            learn: Learn::default(),
            host: Host::default(),
            obeys_volume_and_pan: true.into(),
            session: Mutex::default(),
            host_scale: None.into(),
            editor_size: wavedock_gui::SIZE.into(),
            editor_zoom: 1.0.into(),
            loads: 0.into(),
            sounds: ArrayQueue::new(1),
            document: Mutex::default(),
        }
    }
}

impl Patch {
    pub fn document(&self) -> MutexGuard<'_, Document> {
        self.document.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The whole sound as it is now.
    pub fn preset(&self) -> Preset {
        let document = self.document();
        let mut preset = document.preset.clone();
        Param::all().for_each(|param| preset.set_value(param, self.values.get(param)));
        preset
    }

    /// Replaces the whole sound. Wavetables are built before this returns, so the next block has them.
    pub fn load(&self, preset: Preset) {
        let sound = preset.sound();
        let mut document = self.document();
        self.loads.fetch_add(1, Ordering::Relaxed);
        fence(Ordering::Release);
        Param::all().for_each(|param| self.values.set(param, preset.get(param)));
        self.sounds.force_push(document.garbage.share(sound));
        self.loads.fetch_add(1, Ordering::Release);
        document.preset = preset;
        document.problem = None;
        document.refused = None;
        document.garbage.collect();
    }

    /// Replaces everything but the parameter values, while the notes that are sounding carry on.
    pub fn revise(&self, preset: Preset) {
        let sound = preset.sound();
        let mut document = self.document();
        self.sounds.force_push(document.garbage.share(sound));
        document.preset = preset;
    }

    /// The sound for a new engine, and a follower that holds the value of every parameter.
    pub fn start_following(&self) -> (Shared<Sound>, Follower) {
        let document = self.document();
        let sound = self.sounds.pop().unwrap_or_else(|| document.garbage.share(document.preset.sound()));
        self.values.forget_changes();
        let mut values = Vec::with_capacity(Param::COUNT);
        values.extend(Param::all().map(|param| (param, self.values.sounding(param))));
        (sound, Follower { loads: self.loads.load(Ordering::Relaxed), sound: None, values })
    }

    /// Takes in what has changed, on the audio thread. The changed values are left in `follower.values`.
    pub fn follow(&self, follower: &mut Follower) -> Option<Change> {
        follower.values.clear();
        let loads = self.loads.load(Ordering::Acquire);
        if loads % 2 == 1 {
            return None;
        }
        self.values.take_changed(|param| follower.values.push((param, self.values.sounding(param))));
        follower.sound = self.sounds.pop().or(follower.sound.take());
        fence(Ordering::Acquire);
        if self.loads.load(Ordering::Relaxed) != loads {
            // A load began meanwhile, so these values may be a mix of two presets.
            follower.values.drain(..).for_each(|(param, _)| self.values.put_back(param));
            return None;
        }
        let loaded = std::mem::replace(&mut follower.loads, loads) != loads;
        follower.sound.take().map(if loaded { Change::Loaded } else { Change::Revised })
    }

    pub fn take_problem(&self) -> Option<String> {
        self.document().problem.take()
    }

    /// Frees the sounds that the audio thread has released.
    pub fn free_old_sounds(&self) {
        self.document().garbage.collect();
    }
}

#[cfg(test)]
mod tests {
    use std::thread;

    use super::*;

    #[test]
    fn the_audio_thread_never_sees_half_of_a_preset() {
        let knobs = || Param::all().filter(|param| param.has_dock());
        let presets = [0.0, 1.0].map(|place| {
            let mut preset = Preset::default();
            knobs().for_each(|param| preset.set_value(param, param.spec().denormalize(place)));
            preset
        });
        let (patch, done) = (Patch::default(), AtomicBool::new(false));
        patch.load(presets[0].clone());
        let (_sound, mut follower) = patch.start_following();
        let mut heard = presets[0].clone();

        thread::scope(|scope| {
            scope.spawn(|| {
                (1..200).for_each(|turn| patch.load(presets[turn % 2].clone()));
                done.store(true, Ordering::Release);
            });
            let mut finished = false;
            while !finished {
                finished = done.load(Ordering::Acquire);
                let loaded = matches!(patch.follow(&mut follower), Some(Change::Loaded(_)));
                assert_eq!(loaded, !follower.values.is_empty());
                follower.values.iter().for_each(|&(param, value)| heard.set_value(param, value));
                assert!(!loaded || presets.contains(&heard));
            }
        });
        assert!(heard == presets[1]);
    }
}
