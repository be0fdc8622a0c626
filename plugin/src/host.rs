//! What the plugin has to tell its host, beyond what nice-plug passes on.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};

use atomic_float::AtomicF32;
use nice_plug::prelude::AsyncExecutor;

use crate::Wavedock;
use crate::marks::Marks;

/// The tail of a sound that never ends, in CLAP and in VST3.
pub const ENDLESS: u32 = u32::MAX;

/// Something that only the host's main thread may tell it.
#[derive(Clone, Copy)]
pub enum Request {
    /// The project has changed in a way that no parameter shows.
    MarkModified,
    /// There is something to play.
    Wake,
    /// A part of a gesture on the VST3 parameter with this id.
    Edit(u32, Edit),
    /// Ends the thread that takes it.
    #[cfg(target_os = "linux")]
    EndWorker,
}

#[derive(Clone, Copy)]
pub enum Edit {
    Begin,
    Move(f64),
    End,
}

type Answer = Box<dyn Fn(Request) + Send + Sync>;

#[derive(Default)]
pub struct Host {
    /// The way to the main thread.
    pub executor: OnceLock<AsyncExecutor<Wavedock>>,
    /// What a request means in this format. The app has no host, and so none.
    pub answer: OnceLock<Answer>,
    /// Zero while the plugin is not active.
    pub sample_rate: AtomicF32,
    /// In samples.
    pub tail: AtomicU32,
    /// The parameters that learned controllers have moved in this block.
    pub moved: Marks,
    /// nice-plug drops the events of a block without frames, so it is given a frame that is not played.
    pub block_is_empty: AtomicBool,
}

impl Host {
    pub fn sample_rate(&self) -> Option<f32> {
        Some(self.sample_rate.load(Ordering::Relaxed)).filter(|&rate| rate > 0.0)
    }

    /// For any thread but the audio thread, which has its context for this.
    pub fn request(&self, request: Request) {
        if let Some(executor) = self.executor.get().filter(|_| self.answer.get().is_some()) {
            executor.execute_gui(request);
        }
    }

    /// Where a request arrives.
    pub fn pass_on(&self, request: Request) {
        #[cfg(target_os = "linux")]
        if let Request::EndWorker = request {
            // Unlike a panic, this prints nothing.
            std::panic::resume_unwind(Box::new(()));
        }
        if let Some(answer) = self.answer.get() {
            answer(request);
        }
    }
}
