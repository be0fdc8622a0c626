//! VST3's interfaces. Each function is nice-plug's, unless it names one of ours.

use vst3::Steinberg::Vst::ChannelContext::IInfoListenerTrait;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;

use super::expressions::{self, ExpressionType};
use super::forward::forward;
use super::instance::Instance;
use super::text;

const FAILED: tresult = kInternalError;

forward! {
    Instance: IPluginBaseTrait {
        initialize(context: *mut FUnknown) -> tresult = FAILED;
        terminate() -> tresult = FAILED => disconnect;
    }
    Instance: IComponentTrait {
        getControllerClassId(id: *mut TUID) -> tresult = FAILED;
        setIoMode(mode: IoMode) -> tresult = FAILED;
        getBusCount(media: MediaType, way: BusDirection) -> int32 = 0;
        getBusInfo(media: MediaType, way: BusDirection, index: int32, info: *mut BusInfo) -> tresult = FAILED;
        getRoutingInfo(input: *mut RoutingInfo, output: *mut RoutingInfo) -> tresult = FAILED;
        activateBus(media: MediaType, way: BusDirection, index: int32, on: TBool) -> tresult = FAILED;
        setActive(on: TBool) -> tresult = FAILED => set_active;
        setState(stream: *mut IBStream) -> tresult = FAILED => restore;
        getState(stream: *mut IBStream) -> tresult = FAILED => save;
    }
    Instance: IEditControllerTrait {
        setComponentState(stream: *mut IBStream) -> tresult = FAILED;
        setState(stream: *mut IBStream) -> tresult = FAILED;
        getState(stream: *mut IBStream) -> tresult = FAILED;
        getParameterCount() -> int32 = 0;
        getParameterInfo(index: int32, info: *mut ParameterInfo) -> tresult = FAILED => describe;
        getParamStringByValue(id: ParamID, normalized: ParamValue, text: *mut String128) -> tresult = FAILED;
        getParamValueByString(id: ParamID, text: *mut TChar, normalized: *mut ParamValue) -> tresult = FAILED;
        normalizedParamToPlain(id: ParamID, normalized: ParamValue) -> ParamValue = normalized;
        plainParamToNormalized(id: ParamID, value: ParamValue) -> ParamValue = value;
        getParamNormalized(id: ParamID) -> ParamValue = 0.0 => normalized_value;
        setParamNormalized(id: ParamID, normalized: ParamValue) -> tresult = FAILED => set_normalized_value;
        setComponentHandler(handler: *mut IComponentHandler) -> tresult = FAILED => connect;
        createView(name: FIDString) -> *mut IPlugView = std::ptr::null_mut() => create_view;
    }
    Instance: IAudioProcessorTrait {
        setBusArrangements(
            input: *mut SpeakerArrangement, inputs: int32, output: *mut SpeakerArrangement, outputs: int32
        ) -> tresult = FAILED => arrange;
        getBusArrangement(way: BusDirection, index: int32, found: *mut SpeakerArrangement) -> tresult = FAILED;
        canProcessSampleSize(size: int32) -> tresult = FAILED;
        getLatencySamples() -> uint32 = 0;
        setupProcessing(setup: *mut ProcessSetup) -> tresult = FAILED => set_up;
        setProcessing(on: TBool) -> tresult = FAILED => set_processing;
        process(block: *mut ProcessData) -> tresult = FAILED => play;
        getTailSamples() -> uint32 = 0 => tail;
    }
    Instance: IMidiMappingTrait {
        getMidiControllerAssignment(
            bus: int32, channel: int16, number: CtrlNumber, id: *mut ParamID
        ) -> tresult = FAILED;
    }
    Instance: IProcessContextRequirementsTrait {
        getProcessContextRequirements() -> uint32 = 0;
    }
    Instance: IUnitInfoTrait {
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
    Instance: IInfoListenerTrait {
        setChannelContextInfos(list: *mut IAttributeList) -> tresult = FAILED;
    }
}

/// Every channel of the one event bus has the same expressions.
impl INoteExpressionControllerTrait for Instance {
    unsafe fn getNoteExpressionCount(&self, bus: int32, _channel: int16) -> int32 {
        if bus == 0 { expressions::TYPES.len() as int32 } else { 0 }
    }

    unsafe fn getNoteExpressionInfo(
        &self,
        bus: int32,
        _channel: int16,
        index: int32,
        info: *mut NoteExpressionTypeInfo,
    ) -> tresult {
        let expression = if bus == 0 { expressions::TYPES.get(index as usize) } else { None };
        // SAFETY: the host passes room for the answer.
        unsafe { answer(info, expression.map(ExpressionType::info)) }
    }

    unsafe fn getNoteExpressionStringByValue(
        &self,
        _bus: int32,
        _channel: int16,
        id: NoteExpressionTypeID,
        value: NoteExpressionValue,
        shown: *mut String128,
    ) -> tresult {
        let formatted = ExpressionType::from_id(id).map(|expression| text::encode(&expression.format(value)));
        // SAFETY: the host passes room for the answer.
        unsafe { answer(shown, formatted) }
    }

    unsafe fn getNoteExpressionValueByString(
        &self,
        _bus: int32,
        _channel: int16,
        id: NoteExpressionTypeID,
        typed: *const TChar,
        value: *mut NoteExpressionValue,
    ) -> tresult {
        if typed.is_null() {
            return kInvalidArgument;
        }
        // SAFETY: the host passes a string, and room for the answer.
        unsafe {
            let typed = text::decode(typed);
            answer(value, ExpressionType::from_id(id).and_then(|expression| expression.parse(&typed)))
        }
    }
}

/// Writes an answer where the host wants it. Having none means that the host asked for something that is not there.
///
/// # Safety
///
/// `room` is null or has room for the answer.
pub unsafe fn answer<T>(room: *mut T, answer: Option<T>) -> tresult {
    match answer {
        Some(answer) if !room.is_null() => {
            // SAFETY: the caller's promise.
            unsafe { room.write(answer) };
            kResultOk
        }
        _ => kInvalidArgument,
    }
}
