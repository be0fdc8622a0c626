//! VST3's interfaces. Each function is nice-plug's, unless it names one of ours.

use vst3::Steinberg::Vst::ChannelContext::IInfoListenerTrait;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;

use super::Instance;
use crate::guard::guarded;

/// After a panic, a function gives the value that follows its type.
macro_rules! forward {
    ($($interface:ident {
        $($name:ident($($argument:ident: $type:ty),*) -> $answer:ty = $failure:expr $(=> $ours:ident)?;)*
    })*) => {$(
        impl $interface for Instance {$(
            unsafe fn $name(&self, $($argument: $type),*) -> $answer {
                let call = || forward!(@call self, $interface::$name, ($($argument),*) $($ours)?);
                guarded(call).unwrap_or($failure)
            }
        )*}
    )*};
    (@call $this:ident, $interface:ident::$name:ident, ($($argument:ident),*)) => {
        // SAFETY: the host's call, passed on.
        unsafe { $interface::$name(&$this.inner, $($argument),*) }
    };
    (@call $this:ident, $interface:ident::$name:ident, ($($argument:ident),*) $ours:ident) => {
        // SAFETY: the host's call, passed on.
        unsafe { $this.$ours($($argument),*) }
    };
}

const FAILED: tresult = kInternalError;

forward! {
    IPluginBaseTrait {
        initialize(context: *mut FUnknown) -> tresult = FAILED;
        terminate() -> tresult = FAILED => disconnect;
    }
    IComponentTrait {
        getControllerClassId(id: *mut TUID) -> tresult = FAILED;
        setIoMode(mode: IoMode) -> tresult = FAILED;
        getBusCount(media: MediaType, way: BusDirection) -> int32 = 0;
        getBusInfo(media: MediaType, way: BusDirection, index: int32, info: *mut BusInfo) -> tresult = FAILED;
        getRoutingInfo(input: *mut RoutingInfo, output: *mut RoutingInfo) -> tresult = FAILED;
        activateBus(media: MediaType, way: BusDirection, index: int32, on: TBool) -> tresult = FAILED;
        setActive(on: TBool) -> tresult = FAILED;
        setState(stream: *mut IBStream) -> tresult = FAILED => restore;
        getState(stream: *mut IBStream) -> tresult = FAILED => save;
    }
    IEditControllerTrait {
        setComponentState(stream: *mut IBStream) -> tresult = FAILED;
        setState(stream: *mut IBStream) -> tresult = FAILED;
        getState(stream: *mut IBStream) -> tresult = FAILED;
        getParameterCount() -> int32 = 0;
        getParameterInfo(index: int32, info: *mut ParameterInfo) -> tresult = FAILED => describe;
        getParamStringByValue(id: ParamID, place: ParamValue, text: *mut String128) -> tresult = FAILED;
        getParamValueByString(id: ParamID, text: *mut TChar, place: *mut ParamValue) -> tresult = FAILED;
        normalizedParamToPlain(id: ParamID, place: ParamValue) -> ParamValue = place;
        plainParamToNormalized(id: ParamID, value: ParamValue) -> ParamValue = value;
        getParamNormalized(id: ParamID) -> ParamValue = 0.0 => place;
        setParamNormalized(id: ParamID, place: ParamValue) -> tresult = FAILED;
        setComponentHandler(handler: *mut IComponentHandler) -> tresult = FAILED => connect;
        createView(name: FIDString) -> *mut IPlugView = std::ptr::null_mut();
    }
    IAudioProcessorTrait {
        setBusArrangements(
            input: *mut SpeakerArrangement, inputs: int32, output: *mut SpeakerArrangement, outputs: int32
        ) -> tresult = FAILED => arrange;
        getBusArrangement(way: BusDirection, index: int32, found: *mut SpeakerArrangement) -> tresult = FAILED;
        canProcessSampleSize(size: int32) -> tresult = FAILED;
        getLatencySamples() -> uint32 = 0;
        setupProcessing(setup: *mut ProcessSetup) -> tresult = FAILED;
        setProcessing(on: TBool) -> tresult = FAILED;
        process(block: *mut ProcessData) -> tresult = FAILED => play;
        getTailSamples() -> uint32 = 0 => tail;
    }
    IMidiMappingTrait {
        getMidiControllerAssignment(
            bus: int32, channel: int16, number: CtrlNumber, id: *mut ParamID
        ) -> tresult = FAILED;
    }
    INoteExpressionControllerTrait {
        getNoteExpressionCount(bus: int32, channel: int16) -> int32 = 0;
        getNoteExpressionInfo(
            bus: int32, channel: int16, index: int32, info: *mut NoteExpressionTypeInfo
        ) -> tresult = FAILED;
        getNoteExpressionStringByValue(
            bus: int32, channel: int16, id: NoteExpressionTypeID, value: NoteExpressionValue, text: *mut String128
        ) -> tresult = FAILED;
        getNoteExpressionValueByString(
            bus: int32, channel: int16, id: NoteExpressionTypeID, text: *const TChar, value: *mut NoteExpressionValue
        ) -> tresult = FAILED;
    }
    IProcessContextRequirementsTrait {
        getProcessContextRequirements() -> uint32 = 0;
    }
    IUnitInfoTrait {
        getUnitCount() -> int32 = 0;
        getUnitInfo(index: int32, info: *mut UnitInfo) -> tresult = FAILED;
        getProgramListCount() -> int32 = 0;
        getProgramListInfo(index: int32, info: *mut ProgramListInfo) -> tresult = FAILED;
        getProgramName(list: ProgramListID, index: int32, name: *mut String128) -> tresult = FAILED;
        getProgramInfo(list: ProgramListID, index: int32, key: Vst::CString, text: *mut String128) -> tresult = FAILED;
        hasProgramPitchNames(list: ProgramListID, index: int32) -> tresult = FAILED;
        getProgramPitchName(list: ProgramListID, index: int32, key: int16, name: *mut String128) -> tresult = FAILED;
        getSelectedUnit() -> UnitID = kRootUnitId;
        selectUnit(unit: UnitID) -> tresult = FAILED;
        getUnitByBus(
            media: MediaType, way: BusDirection, bus: int32, channel: int32, unit: *mut UnitID
        ) -> tresult = FAILED;
        setUnitProgramData(list: int32, index: int32, stream: *mut IBStream) -> tresult = FAILED;
    }
    IInfoListenerTrait {
        setChannelContextInfos(list: *mut IAttributeList) -> tresult = FAILED;
    }
}
