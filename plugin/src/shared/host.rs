//! What the plugin has to tell its host, beyond what nice-plug passes on.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};

use atomic_float::AtomicF32;

use super::marks::Marks;

/// The tail length that stands for a sound that never ends, in both CLAP and VST3.
pub const ENDLESS: u32 = u32::MAX;

/// Something that may be told to the host only on its main thread.
#[derive(Clone, Copy)]
pub enum Request {
    /// The project has changed in a way that no parameter shows.
    MarkModified,
    /// Many parameters have changed at once, and the host should read them again without recording anything.
    RescanValues,
    /// There is something to play, so a host that has stopped processing should start again.
    Wake,
    /// A part of a gesture on the VST3 parameter with this id.
    Edit(u32, Edit),
    /// Ends nice-plug's worker thread, if that is the thread that receives it.
    #[cfg(target_os = "linux")]
    EndWorker,
}

#[derive(Clone, Copy)]
pub enum Edit {
    Begin,
    /// To this normalised value.
    Move(f64),
    End,
}

type Callback = Box<dyn Fn(Request) + Send + Sync>;

#[derive(Default)]
pub struct Host {
    /// Sends a request through nice-plug's task queue, from which it arrives at [`Self::deliver`].
    pub post: OnceLock<Callback>,
    /// Makes the call that a request means in this plugin format. The app has no host, and so has none.
    pub answer: OnceLock<Callback>,
    /// Zero while the plugin is not active.
    pub sample_rate: AtomicF32,
    /// The tail length in samples.
    pub tail: AtomicU32,
    /// The parameters that learned controllers have moved in this block.
    pub moved: Marks,
    /// Set by a VST3's audio thread, which has no real-time way to reach the main thread, when it has
    /// modified the project. The editor or the host's next call on the main thread passes it on.
    pub is_modified: AtomicBool,
    /// nice-plug drops the events of a CLAP block without frames, so it is given one frame that is not
    /// played. This says that the current block is such a one.
    pub block_is_empty: AtomicBool,
}

impl Host {
    /// The sample rate, while the plugin is active.
    pub fn sample_rate(&self) -> Option<f32> {
        let rate = self.sample_rate.load(Ordering::Relaxed);
        (rate > 0.0).then_some(rate)
    }

    /// Passes a request to the host's main thread. The audio thread must not call this.
    pub fn request(&self, request: Request) {
        if self.answer.get().is_some()
            && let Some(post) = self.post.get()
        {
            post(request);
        }
    }

    /// Whether the audio thread has modified the project since the last call.
    pub fn take_modified(&self) -> bool {
        self.is_modified.swap(false, Ordering::Relaxed)
    }

    /// Acts on a request that has come through nice-plug's task queue.
    pub fn deliver(&self, request: Request) {
        #[cfg(target_os = "linux")]
        if let Request::EndWorker = request {
            // Unlike a panic, this unwinds the thread without printing anything.
            std::panic::resume_unwind(Box::new(()));
        }
        if let Some(answer) = self.answer.get() {
            answer(request);
        }
    }
}
