//! What passes between the audio thread and an open editor, apart from the sound.

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};

use atomic_float::AtomicF32;
use crossbeam::queue::ArrayQueue;
use nice_plug_egui::RepaintNotifier;
use wavedock_dsp::Event;
use wavedock_gui::Activity;

pub struct Link {
    /// A count, because a window's thread may still be ending when the next window opens.
    pub open_editors: AtomicUsize,
    /// What is played on the screen.
    pub played: ArrayQueue<Event>,
    pub repaint: RepaintNotifier,
    peaks: [AtomicF32; 2],
    voices: AtomicUsize,
    keys: [AtomicU64; 2],
}

impl Default for Link {
    fn default() -> Self {
        Self {
            open_editors: 0.into(),
            played: ArrayQueue::new(256),
            repaint: RepaintNotifier::new(),
            peaks: Default::default(),
            voices: 0.into(),
            keys: Default::default(),
        }
    }
}

impl Link {
    /// Reports a block, and wakes the editor only if there is something new to see.
    pub fn report(&self, channels: [&[f32]; 2], voices: usize, keys: u128) {
        let mut changed = self.voices.swap(voices, Relaxed) != voices;
        for (held, half) in self.keys.iter().zip([keys as u64, (keys >> 64) as u64]) {
            changed |= held.swap(half, Relaxed) != half;
        }
        for (held, channel) in self.peaks.iter().zip(channels) {
            let peak = channel.iter().fold(0.0, |peak, sample| sample.abs().max(peak));
            held.fetch_max(peak, Relaxed);
            changed |= peak > 0.0;
        }
        self.repaint.request_repaint_with(changed);
    }

    pub fn take_activity(&self) -> Activity {
        let [low, high] = self.keys.each_ref().map(|half| u128::from(half.load(Relaxed)));
        let mut activity = Activity::default();
        activity.peaks = self.peaks.each_ref().map(|peak| peak.swap(0.0, Relaxed));
        activity.voices = self.voices.load(Relaxed);
        activity.keys = high << 64 | low;
        activity
    }
}
