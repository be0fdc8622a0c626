//! The host's callbacks: the requests and notifications that the plugin can send to it.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread::{self, ThreadId};

use clack_extensions::gui::{GuiSize, HostGui, HostGuiImpl};
use clack_extensions::params::{
    HostParams, HostParamsImplMainThread, HostParamsImplShared, ParamClearFlags, ParamRescanFlags,
};
use clack_extensions::state::{HostState, HostStateImpl};
use clack_extensions::tail::{HostTail, HostTailImpl};
use clack_extensions::voice_info::{HostVoiceInfo, HostVoiceInfoImpl};
use clack_host::prelude::*;

/// What the plugin has asked for or announced.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Requests {
    /// To be deactivated and activated again.
    pub restart: bool,
    /// To be woken from sleep.
    pub process: bool,
    /// That the project be marked as modified.
    pub modified: bool,
    /// That the length of its tail be read again.
    pub tail: bool,
    /// That the values of its parameters be read again.
    pub rescan: bool,
    /// That the editor's frame be given this width and height.
    pub resize: Option<[u32; 2]>,
}

/// The host's side of CLAP. Most requests are only recorded or ignored. This host caches nothing that the
/// plugin could invalidate, and the tests call `play` and the main-thread callback often anyway.
pub(crate) struct Callbacks {
    requests: Mutex<Requests>,
    main_thread: ThreadId,
}

impl Callbacks {
    pub fn on_this_thread() -> Self {
        Self { requests: Mutex::default(), main_thread: thread::current().id() }
    }

    pub fn requests(&self) -> MutexGuard<'_, Requests> {
        self.requests.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

pub(crate) struct MainThread<'a>(pub &'a Callbacks);
pub(crate) struct AudioThread<'a>(pub &'a Callbacks);

impl HostHandlers for Callbacks {
    type Shared<'a> = Self;
    type MainThread<'a> = MainThread<'a>;
    type AudioProcessor<'a> = AudioThread<'a>;

    fn declare_extensions(builder: &mut HostExtensions<Self>, _: &Self) {
        builder.register::<HostGui>().register::<HostParams>().register::<HostVoiceInfo>();
        builder.register::<HostState>().register::<HostTail>();
    }
}

impl SharedHandler<'_> for Callbacks {
    fn request_restart(&self) {
        self.requests().restart = true;
    }
    fn request_process(&self) {
        self.requests().process = true;
    }
    fn request_callback(&self) {}
}

impl HostStateImpl for MainThread<'_> {
    /// CLAP allows this only on the main thread, so a call from any other is ignored.
    fn mark_dirty(&self) {
        self.0.requests().modified |= thread::current().id() == self.0.main_thread;
    }
}

impl<'a> AudioProcessorHandler<'a> for AudioThread<'a> {}

impl HostTailImpl for AudioThread<'_> {
    fn changed(&mut self) {
        self.0.requests().tail = true;
    }
}

impl HostParamsImplShared for Callbacks {
    fn request_flush(&self) {}
}

impl HostGuiImpl for Callbacks {
    fn resize_hints_changed(&self) {}
    fn request_resize(&self, size: GuiSize) -> Result<(), HostError> {
        self.requests().resize = Some([size.width, size.height]);
        Ok(())
    }
    fn request_show(&self) -> Result<(), HostError> {
        Ok(())
    }
    fn request_hide(&self) -> Result<(), HostError> {
        Ok(())
    }
    fn closed(&self, _: bool) {}
}

impl<'a> MainThreadHandler<'a> for MainThread<'a> {}

impl HostParamsImplMainThread for MainThread<'_> {
    fn rescan(&self, flags: ParamRescanFlags) {
        self.0.requests().rescan |= flags == ParamRescanFlags::VALUES;
    }
    fn clear(&self, _: ClapId, _: ParamClearFlags) {}
}

impl HostVoiceInfoImpl for MainThread<'_> {
    fn changed(&self) {}
}
