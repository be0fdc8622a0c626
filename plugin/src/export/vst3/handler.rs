//! The host's component handler, through which a VST3 reports edits.
//!
//! It may be called only on the host's main thread. On Linux the editor has a thread of its own, and nice-plug
//! would call from there, so it is given a relay that queues each call for the main thread.

use std::sync::{Arc, Mutex, PoisonError};

use vst3::Steinberg::Vst::*;
use vst3::Steinberg::{int32, kResultFalse, kResultOk, tresult};
use vst3::{Class, ComPtr};

use crate::shared::host::{Edit, Request};
use crate::shared::patch::Patch;

#[derive(Default)]
pub struct Handler(Mutex<Option<ComPtr<IComponentHandler>>>);

impl Handler {
    pub fn replace(&self, handler: Option<ComPtr<IComponentHandler>>) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = handler;
    }

    /// A new reference, so that the lock is not held if the host calls back into the plugin.
    fn get(&self) -> Option<ComPtr<IComponentHandler>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// Call this only on the main thread.
    pub fn answer(&self, request: Request) {
        let Some(handler) = self.get() else { return };
        // SAFETY: we hold a reference to the handler, and these take only numbers.
        unsafe {
            match request {
                Request::Edit(id, Edit::Begin) => handler.beginEdit(id),
                Request::Edit(id, Edit::Move(normalized)) => handler.performEdit(id, normalized),
                Request::Edit(id, Edit::End) => handler.endEdit(id),
                Request::MarkModified => {
                    handler.cast::<IComponentHandler2>().map_or(kResultFalse, |handler| handler.setDirty(1))
                }
                Request::RescanValues => handler.restartComponent(RestartFlags_::kParamValuesChanged),
                _ => kResultOk,
            };
        }
    }
}

/// What nice-plug takes for the host's handler.
pub struct Relay {
    pub patch: Arc<Patch>,
    pub handler: Arc<Handler>,
}

impl Class for Relay {
    type Interfaces = (IComponentHandler,);
}

impl Relay {
    fn send(&self, id: ParamID, edit: Edit) -> tresult {
        self.patch.host.request(Request::Edit(id, edit));
        kResultOk
    }
}

impl IComponentHandlerTrait for Relay {
    unsafe fn beginEdit(&self, id: ParamID) -> tresult {
        self.send(id, Edit::Begin)
    }

    unsafe fn performEdit(&self, id: ParamID, normalized: ParamValue) -> tresult {
        self.send(id, Edit::Move(normalized))
    }

    unsafe fn endEdit(&self, id: ParamID) -> tresult {
        self.send(id, Edit::End)
    }

    unsafe fn restartComponent(&self, flags: int32) -> tresult {
        // SAFETY: we hold a reference to the handler, and nice-plug calls this on the main thread.
        self.handler.get().map_or(kResultFalse, |handler| unsafe { handler.restartComponent(flags) })
    }
}
