//! One VST3 instance, and those of its functions that replace nice-plug's.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, TryLockError};
use std::{mem, ptr};

use atomic_float::AtomicF32;
use nice_plug::wrapper::vst3::Wrapper;
use vst3::Steinberg::Vst::ChannelContext::IInfoListener;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::{
    FIDString, IBStream, IPlugView, TBool, int32, kInvalidArgument, kResultFalse, kResultOk, tresult, uint32,
};
use vst3::{Class, ComPtr, ComRef, ComWrapper};

use super::controllers::Controller;
use super::handler::{Handler, Relay};
use super::process::{self, Processor};
use super::text;
use super::view::View;
use crate::export;
use crate::guard::guarded;
use crate::shared::host::Request;
use crate::shared::link::Link;
use crate::shared::patch::Patch;
use crate::shared::state::Origin;
use crate::wrapped::Wavedock;

pub struct Instance {
    /// Present while the instance is active. The audio thread only ever tries this lock, and a host does not
    /// activate or deactivate while it processes.
    processor: Mutex<Option<Processor>>,
    /// The rate for the next activation, and zero until the host has given one.
    sample_rate: AtomicF32,
    /// nice-plug's wrapper. It is never activated, so the plugin in it has no engine.
    pub(super) inner: Wrapper<Wavedock>,
    handler: Arc<Handler>,
    link: Arc<Link>,
    patch: Arc<Patch>,
}

impl Class for Instance {
    type Interfaces = (
        IComponent,
        IEditController,
        IAudioProcessor,
        IMidiMapping,
        INoteExpressionController,
        IProcessContextRequirements,
        IUnitInfo,
        IInfoListener,
    );
}

fn result(succeeded: bool) -> tresult {
    if succeeded { kResultOk } else { kResultFalse }
}

/// Each `unsafe` function here has the contract of the VST3 function that `interfaces.rs` calls it for.
impl Instance {
    pub fn new() -> Self {
        #[cfg(target_os = "linux")]
        super::worker::end();
        let (patch, link) = (Arc::<Patch>::default(), Arc::<Link>::default());
        let inner = export::wrap_with(&patch, &link, Wrapper::new);
        let handler = Arc::<Handler>::default();
        let answering = handler.clone();
        let _ = patch.host.answer.set(Box::new(move |request| answering.answer(request)));
        Self { processor: Mutex::default(), sample_rate: 0.0.into(), inner, handler, link, patch }
    }

    /// A host keeps its own copy of the values, and some read them again only when they are told to.
    pub unsafe fn restore(&self, stream: *mut IBStream) -> tresult {
        // SAFETY: the host's call, passed on.
        let restore = || unsafe { IComponentTrait::setState(&self.inner, stream) };
        // SAFETY: the host passes a stream or null.
        let origin = unsafe { origin_of(stream) };
        let is_restored = self.patch.restoring(origin, || guarded(restore) == Some(kResultOk));
        if is_restored {
            self.handler.answer(Request::RescanValues);
        }
        result(is_restored)
    }

    pub unsafe fn save(&self, stream: *mut IBStream) -> tresult {
        // SAFETY: the host's call, passed on.
        result(self.patch.saving(|| unsafe { IComponentTrait::getState(&self.inner, stream) } == kResultOk))
    }

    pub unsafe fn connect(&self, handler: *mut IComponentHandler) -> tresult {
        // SAFETY: the host passes its handler or null, and nice-plug takes its own reference to the relay.
        unsafe {
            self.handler.replace(ComRef::from_raw(handler).map(|handler| handler.to_com_ptr()));
            let relay = ComWrapper::new(Relay { patch: self.patch.clone(), handler: self.handler.clone() });
            self.inner.setComponentHandler(relay.as_com_ref().map_or(ptr::null_mut(), |relay| relay.as_ptr()))
        }
    }

    /// Releases the host's handler, which may be gone by the time that the instance itself is released.
    pub unsafe fn disconnect(&self) -> tresult {
        self.handler.replace(None);
        kResultOk
    }

    pub unsafe fn describe(&self, index: int32, info: *mut ParameterInfo) -> tresult {
        // SAFETY: the host passes room for the answer, which nice-plug has filled if it succeeds.
        unsafe {
            // nice-plug would invent a parameter for the first index past the end.
            if index >= self.inner.getParameterCount()
                || self.inner.getParameterInfo(index, info) != kResultOk
            {
                return kInvalidArgument;
            }
            let info = &mut *info;
            if let Some(controller) = Controller::from_id(info.id) {
                info.title = text::encode(&controller.name());
                info.shortTitle = info.title;
                info.defaultNormalizedValue = controller.resting_value();
            }
        }
        kResultOk
    }

    pub unsafe fn normalized_value(&self, id: ParamID) -> ParamValue {
        match Controller::from_id(id) {
            Some(controller) => controller.resting_value(),
            // SAFETY: the host's call, passed on.
            None => unsafe { self.inner.getParamNormalized(id) },
        }
    }

    /// Hosts echo a controller's move here on their main thread, which is a chance to say what it modified.
    pub unsafe fn set_normalized_value(&self, id: ParamID, value: ParamValue) -> tresult {
        if self.patch.host.take_modified() {
            self.patch.host.request(Request::MarkModified);
        }
        // SAFETY: the host's call, passed on.
        unsafe { self.inner.setParamNormalized(id, value) }
    }

    pub unsafe fn create_view(&self, name: FIDString) -> *mut IPlugView {
        // SAFETY: the host's call, passed on. nice-plug returns null or a reference that the caller owns.
        let inner = unsafe { ComPtr::from_raw(self.inner.createView(name)) };
        inner.map_or(ptr::null_mut(), |inner| View::wrap(inner, self.patch.clone()))
    }

    /// A host may pass null for the inputs of an instrument, which nice-plug would refuse.
    pub unsafe fn arrange(
        &self,
        _: *mut SpeakerArrangement,
        inputs: int32,
        arrangements: *mut SpeakerArrangement,
        outputs: int32,
    ) -> tresult {
        // SAFETY: the host's call, passed on. Any inputs are refused before they are read.
        unsafe { self.inner.setBusArrangements(arrangements, inputs, arrangements, outputs) }
    }

    pub unsafe fn set_up(&self, setup: *mut ProcessSetup) -> tresult {
        // SAFETY: the host passes its setup or null.
        let Some(setup) = (unsafe { setup.as_ref() }) else { return kInvalidArgument };
        // SAFETY: this takes only a number.
        if unsafe { self.inner.canProcessSampleSize(setup.symbolicSampleSize) } != kResultOk {
            return kResultFalse;
        }
        self.sample_rate.store(setup.sampleRate as f32, Relaxed);
        kResultOk
    }

    pub unsafe fn set_active(&self, is_active: TBool) -> tresult {
        let mut processor = self.processor.lock().unwrap_or_else(PoisonError::into_inner);
        *processor = None;
        self.patch.free_old_sounds();
        let sample_rate = self.sample_rate.load(Relaxed);
        if is_active != 0 && sample_rate > 0.0 {
            *processor = Some(Processor::new(&self.patch, &self.link, sample_rate));
        }
        result(processor.is_some() == (is_active != 0))
    }

    /// Starting to process is VST3's request for a reset. It may come on the audio thread.
    pub unsafe fn set_processing(&self, is_processing: TBool) -> tresult {
        if is_processing != 0
            && let Some(processor) = self.try_processor().as_deref_mut().and_then(Option::as_mut)
        {
            processor.audio.reset();
        }
        // SAFETY: the host's call, passed on. While it lasts, nice-plug leaves values to the audio thread.
        unsafe { self.inner.setProcessing(is_processing) }
    }

    pub unsafe fn tail(&self) -> uint32 {
        self.patch.host.tail.load(Relaxed)
    }

    pub unsafe fn play(&self, data: *mut ProcessData) -> tresult {
        // SAFETY: the host passes a block whose pointers hold until this returns.
        let Some(data) = (unsafe { data.as_ref() }) else { return kInvalidArgument };
        match self.try_processor().as_deref_mut() {
            Some(Some(processor)) => {
                // In a debug build this aborts on any allocation, as nice-plug does for the CLAP.
                // SAFETY: as above.
                nice_assert_no_alloc::assert_no_alloc(|| unsafe { processor.process(data) })
            }
            // A host may flush parameter changes to a plugin that is not active.
            // SAFETY: as above.
            Some(None) if data.numSamples <= 0 => unsafe { process::flush(data, &self.patch) },
            _ => return kResultFalse,
        }
        kResultOk
    }

    fn try_processor(&self) -> Option<MutexGuard<'_, Option<Processor>>> {
        match self.processor.try_lock() {
            Ok(processor) => Some(processor),
            Err(TryLockError::Poisoned(poisoned)) => Some(poisoned.into_inner()),
            Err(TryLockError::WouldBlock) => None,
        }
    }
}

/// What a host says of a state, in the attributes that it may attach to the stream.
///
/// # Safety
///
/// `stream` is null or a host's stream.
unsafe fn origin_of(stream: *mut IBStream) -> Origin {
    // SAFETY: the caller's promise, and the size that is given is that of the room.
    let state_type = || unsafe {
        let attributes = ComRef::from_raw(stream)?.cast::<IStreamAttributes>()?;
        let list = ComRef::from_raw(attributes.getAttributes())?;
        let mut name: String128 = [0; 128];
        let size = mem::size_of_val(&name) as u32;
        let is_given = list.getString(PresetAttributes::kStateType, name.as_mut_ptr(), size) == kResultOk;
        is_given.then(|| text::decode(name.as_ptr()))
    };
    match state_type().as_deref() {
        // A track preset recalls a whole track, with the settings that it was played with.
        None | Some("Project" | "TrackPreset") => Origin::Project,
        Some(_) => Origin::Preset,
    }
}
