//! The sound, as the host, the editor and the audio thread share it.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering, fence};
use std::sync::{Mutex, MutexGuard, PoisonError};

use basedrop::Shared;
use crossbeam::atomic::AtomicCell;
use crossbeam::queue::ArrayQueue;
use wavedock_dsp::Param;
use wavedock_dsp::bake::Sound;
use wavedock_presets::Preset;

use crate::garbage::Garbage;
use crate::host::Host;
use crate::learn::Learn;
use crate::values::Values;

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
    /// In points.
    pub editor_size: AtomicCell<[u16; 2]>,
    pub editor_zoom: AtomicCell<f32>,
    /// Odd while a preset is being written. It lets the audio thread take a preset whole or leave
    /// it for the next block, without waiting.
    loads: AtomicUsize,
    /// The newest sound, until the audio thread takes it. Before `document`, which frees it.
    sounds: ArrayQueue<Shared<Sound>>,
    document: Mutex<Document>,
}

/// What the audio thread never touches.
#[derive(Default)]
pub struct Document {
    /// Its numbers are stale: those that count are in `values`.
    preset: Preset,
    pub problem: Option<String>,
    /// A state that could not be restored, to be saved again as it was while nothing replaces it.
    pub refused: Option<BTreeMap<String, String>>,
    /// Whether the latest save or restore failed, which nice-plug would not pass on.
    pub failed: bool,
    /// Whether the host has said that the state being restored is a preset, which nice-plug would not pass on.
    pub is_restoring_preset: bool,
    garbage: Garbage,
}

/// How far the audio thread has followed the patch.
pub struct Follower {
    loads: usize,
    /// A sound that was taken in the middle of a load.
    sound: Option<Shared<Sound>>,
    pub values: Vec<(Param, f32)>,
}

/// What became of the sound, besides its numbers.
pub enum Change {
    Loaded(Shared<Sound>),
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

    /// Replaces the whole sound. Tables are baked before this returns, so the next block has them.
    pub fn load(&self, preset: Preset) {
        let sound = preset.sound();
        let mut document = self.document();
        self.loads.fetch_add(1, Ordering::Relaxed);
        fence(Ordering::Release);
        Param::all().for_each(|param| self.values.set(param, preset.get(param)));
        self.sounds.force_push(document.garbage.share(sound));
        self.loads.fetch_add(1, Ordering::Release);
        (document.preset, document.problem, document.refused) = (preset, None, None);
        document.garbage.collect();
    }

    /// Replaces all but the numbers, under the notes that are sounding.
    pub fn revise(&self, preset: Preset) {
        let sound = preset.sound();
        let mut document = self.document();
        self.sounds.force_push(document.garbage.share(sound));
        document.preset = preset;
    }

    /// The sound for a new engine, and the numbers to give it.
    pub fn start_following(&self) -> (Shared<Sound>, Follower) {
        let document = self.document();
        let sound = self.sounds.pop().unwrap_or_else(|| document.garbage.share(document.preset.sound()));
        self.values.forget_changes();
        let mut values = Vec::with_capacity(Param::COUNT);
        values.extend(Param::all().map(|param| (param, self.values.sounding(param))));
        (sound, Follower { loads: self.loads.load(Ordering::Relaxed), sound: None, values })
    }

    /// For the audio thread: leaves the numbers that have changed in `follower.values`.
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
            follower.values.drain(..).for_each(|(param, _)| self.values.put_back(param));
            return None;
        }
        let loaded = std::mem::replace(&mut follower.loads, loads) != loads;
        follower.sound.take().map(if loaded { Change::Loaded } else { Change::Revised })
    }

    pub fn take_problem(&self) -> Option<String> {
        self.document().problem.take()
    }

    /// Frees the sounds that the audio thread has let go of.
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
