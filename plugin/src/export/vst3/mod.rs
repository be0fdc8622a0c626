//! The VST3: nice-plug's, with some of its functions replaced.

mod entry;
mod forwarded;
mod handler;
#[cfg(target_os = "linux")]
mod worker;

use std::ptr;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use nice_plug::wrapper::vst3::Wrapper;
use vst3::Steinberg::Vst::ChannelContext::IInfoListener;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::{IBStream, int32, kInvalidArgument, kResultFalse, kResultOk, tresult, uint32};
use vst3::{Class, ComRef, ComWrapper};

use super::id_of;
use crate::Wavedock;
use crate::guard::guarded;
use crate::patch::Patch;
use handler::{Handler, Relay};

struct Instance {
    inner: Wrapper<Wavedock>,
    patch: Arc<Patch>,
    handler: Arc<Handler>,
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

/// Where a hidden parameter that stands for a MIDI controller rests. nice-plug answers one half for all of
/// them, and Ardour, on opening a session, then sends that to every controller.
fn controller_at_rest(id: ParamID) -> Option<ParamValue> {
    // They have the highest ids: for each channel its controllers, its pressure and its pitch wheel.
    #[allow(clippy::unnecessary_cast, reason = "the constant is signed on Windows")]
    const EACH: u32 = ControllerNumbers_::kPitchBend as u32 + 1;
    Some(if id.checked_sub((1 << 31) - 16 * EACH)? % EACH == EACH - 1 { 0.5 } else { 0.0 })
}

/// Each `unsafe` function here has the contract of the VST3 function that it stands for.
impl Instance {
    fn new() -> Self {
        #[cfg(target_os = "linux")]
        worker::end();
        let ((inner, patch), handler) = (super::with_patch(Wrapper::new), Arc::<Handler>::default());
        let answering = handler.clone();
        let _ = patch.host.answer.set(Box::new(move |request| answering.answer(request)));
        Self { inner, patch, handler }
    }

    unsafe fn restore(&self, stream: *mut IBStream) -> tresult {
        // SAFETY: the host's call, passed on.
        let restore = || unsafe { IComponentTrait::setState(&self.inner, stream) };
        result(self.patch.restoring(|| guarded(restore) == Some(kResultOk)))
    }

    unsafe fn save(&self, stream: *mut IBStream) -> tresult {
        // SAFETY: the host's call, passed on.
        result(self.patch.saving(|| unsafe { IComponentTrait::getState(&self.inner, stream) } == kResultOk))
    }

    unsafe fn connect(&self, handler: *mut IComponentHandler) -> tresult {
        // SAFETY: the host passes its handler or null, and nice-plug takes its own reference to the relay.
        unsafe {
            self.handler.replace(ComRef::from_raw(handler).map(|handler| handler.to_com_ptr()));
            let relay = ComWrapper::new(Relay { patch: self.patch.clone(), handler: self.handler.clone() });
            self.inner.setComponentHandler(relay.as_com_ref().map_or(ptr::null_mut(), |relay| relay.as_ptr()))
        }
    }

    /// The handler may be gone by the time that the instance is released.
    unsafe fn disconnect(&self) -> tresult {
        self.handler.replace(None);
        kResultOk
    }

    unsafe fn describe(&self, index: int32, info: *mut ParameterInfo) -> tresult {
        // SAFETY: the host passes room for the answer, which nice-plug has filled if it succeeds.
        unsafe {
            let result = self.inner.getParameterInfo(index, info);
            if result == kResultOk
                && let Some(rest) = controller_at_rest((*info).id)
            {
                (*info).defaultNormalizedValue = rest;
            }
            result
        }
    }

    unsafe fn place(&self, id: ParamID) -> ParamValue {
        // SAFETY: the host's call, passed on.
        controller_at_rest(id).unwrap_or_else(|| unsafe { self.inner.getParamNormalized(id) })
    }

    /// A host may pass null for the inputs of an instrument, which nice-plug would refuse.
    unsafe fn arrange(
        &self,
        _: *mut SpeakerArrangement,
        inputs: int32,
        arrangements: *mut SpeakerArrangement,
        outputs: int32,
    ) -> tresult {
        // SAFETY: the host's call, passed on. Any inputs are refused before they are read.
        unsafe { self.inner.setBusArrangements(arrangements, inputs, arrangements, outputs) }
    }

    /// nice-plug answers zero until a block has been played, and hosts ask before that.
    unsafe fn tail(&self) -> uint32 {
        self.patch.host.tail.load(Relaxed)
    }

    unsafe fn play(&self, block: *mut ProcessData) -> tresult {
        // SAFETY: the host passes a block whose pointers hold until this returns.
        let Some(mut block) = (unsafe { block.as_ref().copied() }) else { return kInvalidArgument };
        let host = &self.patch.host;
        // Hosts pass on a pedal or a knob in a block without audio.
        let is_empty = block.numSamples <= 0 || block.numOutputs <= 0 || block.outputs.is_null();
        let mut frame = [0.0; 2];
        let mut channels = frame.each_mut().map(ptr::from_mut);
        let buffers = AudioBusBuffers__type0 { channelBuffers32: channels.as_mut_ptr() };
        let mut spare = AudioBusBuffers { numChannels: 2, silenceFlags: 0, __field0: buffers };
        if is_empty && host.sample_rate().is_some() {
            (block.numSamples, block.outputs, block.numOutputs) = (1, &raw mut spare, 1);
        }
        host.block_is_empty.store(is_empty, Relaxed);
        // SAFETY: this is the host's block, with parts replaced by locals that outlive the call.
        let result = unsafe { self.inner.process(&mut block) };

        // SAFETY: the host's queues also hold until this returns.
        host.moved.take(|param| unsafe {
            let mut index = 0;
            if let Some(control) = self.patch.values.control(param)
                && let Some(changes) = ComRef::from_raw(block.outputParameterChanges)
                && let Some(queue) = ComRef::from_raw(changes.addParameterData(&id_of(param), &mut index))
            {
                queue.addPoint(block.numSamples - 1, control.place().into(), &mut index);
            }
        });
        result
    }
}
