//! Just enough of a VST3 host for what the CLAP cannot show.
#![allow(dead_code, reason = "each test program uses a part")]
#![expect(
    unsafe_code,
    clippy::undocumented_unsafe_blocks,
    reason = "every call is to the plugin, with live locals"
)]

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::ffi::c_void;
use std::io::{Cursor, Read, Seek, SeekFrom, Write};
use std::sync::LazyLock;
use std::{mem, ptr, slice};

use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;
use vst3::{Class, ComPtr, ComWrapper, Interface};

use crate::common::{RATE, library};

static LIBRARY: LazyLock<libloading::Library> =
    LazyLock::new(|| unsafe { libloading::Library::new(library()) }.unwrap());

fn pointer<I: Interface, C: Class>(object: &ComWrapper<C>) -> *mut I {
    object.as_com_ref().unwrap().as_ptr()
}

pub struct Vst3 {
    component: ComPtr<IComponent>,
    processor: ComPtr<IAudioProcessor>,
    controller: ComPtr<IEditController>,
}

impl Vst3 {
    pub fn new(class: [u8; 16]) -> Self {
        unsafe {
            let factory =
                LIBRARY.get::<extern "system" fn() -> *mut IPluginFactory>(b"GetPluginFactory").unwrap();
            let (factory, mut made) = (ComPtr::from_raw(factory()).unwrap(), ptr::null_mut());
            factory.createInstance(class.as_ptr().cast(), IComponent::IID.as_ptr().cast(), &mut made);
            let component = ComPtr::from_raw(made.cast::<IComponent>()).expect("the plugin has this class");
            component.initialize(ptr::null_mut());
            Self { processor: component.cast().unwrap(), controller: component.cast().unwrap(), component }
        }
    }

    pub fn activate(&self) {
        let (sample_rate, mut stereo) = (RATE.into(), SpeakerArr::kStereo);
        let mut setup = ProcessSetup {
            processMode: 0,
            symbolicSampleSize: 0,
            maxSamplesPerBlock: i32::MAX,
            sampleRate: sample_rate,
        };
        let results = unsafe {
            [
                self.processor.setBusArrangements(ptr::null_mut(), 0, &mut stereo, 1),
                self.processor.setupProcessing(&mut setup),
                self.component.setActive(1),
                self.processor.setProcessing(1),
            ]
        };
        assert_eq!(results, [kResultOk; 4]);
    }

    pub fn restore(&self, state: &[u8]) -> bool {
        let stream = ComWrapper::new(Stream(Cursor::new(state.to_vec()).into()));
        unsafe { self.component.setState(pointer(&stream)) == kResultOk }
    }

    pub fn save(&self) -> Vec<u8> {
        let stream = ComWrapper::new(Stream(RefCell::default()));
        assert_eq!(unsafe { self.component.getState(pointer(&stream)) }, kResultOk);
        stream.0.take().into_inner()
    }

    pub fn tail(&self) -> u32 {
        unsafe { self.processor.getTailSamples() }
    }

    /// Each parameter's default and its value, by its id.
    pub fn parameters(&self) -> HashMap<u32, [f64; 2]> {
        let describe = |index| unsafe {
            let mut info: ParameterInfo = mem::zeroed();
            let found = self.controller.getParameterInfo(index, &mut info) == kResultOk;
            found.then(|| {
                (info.id, [info.defaultNormalizedValue, self.controller.getParamNormalized(info.id)])
            })
        };
        (0..).map_while(describe).collect()
    }

    /// The parameter that stands for a controller on the first channel.
    pub fn controller(&self, number: i16) -> u32 {
        let (mapping, mut id) = (self.controller.cast::<IMidiMapping>().unwrap(), 0);
        assert_eq!(unsafe { mapping.getMidiControllerAssignment(0, 0, number, &mut id) }, kResultOk);
        id
    }

    /// Plays one block. A key has a frame and a velocity, which is zero to let it go. Values come at the start.
    pub fn play(&self, keys: &[(usize, u8, f32)], values: &[(u32, f64)], frames: usize) -> Block {
        let mut audio = [vec![0.0; frames], vec![0.0; frames]];
        let mut channels = audio.each_mut().map(Vec::as_mut_ptr);
        let buffers = AudioBusBuffers__type0 { channelBuffers32: channels.as_mut_ptr() };
        let mut bus = AudioBusBuffers { numChannels: 2, silenceFlags: 0, __field0: buffers };
        let (input, output) = (Changes::of(values), Changes::of(&[(0, 0.0)]));
        let keys = ComWrapper::new(Keys(keys.to_vec()));
        let mut block = ProcessData {
            numSamples: frames as i32,
            numOutputs: 1,
            outputs: &mut bus,
            inputParameterChanges: pointer(&input),
            outputParameterChanges: pointer(&output),
            inputEvents: pointer(&keys),
            ..unsafe { mem::zeroed() }
        };
        assert_eq!(unsafe { self.processor.process(&mut block) }, kResultOk);
        Block { audio, moved: output.added.get().map(|id| (id, output.queues[0].1.get())) }
    }
}

pub struct Block {
    pub audio: [Vec<f32>; 2],
    /// The last parameter that the plugin said had moved.
    pub moved: Option<(u32, f64)>,
}

impl Drop for Vst3 {
    fn drop(&mut self) {
        unsafe {
            self.processor.setProcessing(0);
            self.component.setActive(0);
            self.component.terminate();
        }
    }
}

struct Stream(RefCell<Cursor<Vec<u8>>>);

impl Class for Stream {
    type Interfaces = (IBStream,);
}

unsafe fn answer<T>(place: *mut T, value: T) -> tresult {
    if !place.is_null() {
        unsafe { place.write(value) };
    }
    kResultOk
}

impl IBStreamTrait for Stream {
    unsafe fn read(&self, buffer: *mut c_void, length: int32, done: *mut int32) -> tresult {
        let buffer = unsafe { slice::from_raw_parts_mut(buffer.cast(), length as usize) };
        unsafe { answer(done, self.0.borrow_mut().read(buffer).unwrap() as i32) }
    }
    unsafe fn write(&self, buffer: *mut c_void, length: int32, done: *mut int32) -> tresult {
        let buffer = unsafe { slice::from_raw_parts(buffer.cast(), length as usize) };
        unsafe { answer(done, self.0.borrow_mut().write(buffer).unwrap() as i32) }
    }
    unsafe fn seek(&self, offset: int64, mode: int32, place: *mut int64) -> tresult {
        let from = [SeekFrom::Start(offset as u64), SeekFrom::Current(offset), SeekFrom::End(offset)];
        unsafe { answer(place, self.0.borrow_mut().seek(from[mode as usize]).unwrap() as i64) }
    }
    unsafe fn tell(&self, place: *mut int64) -> tresult {
        unsafe { answer(place, self.0.borrow().position() as i64) }
    }
}

struct Keys(Vec<(usize, u8, f32)>);

impl Class for Keys {
    type Interfaces = (IEventList,);
}

impl IEventListTrait for Keys {
    unsafe fn getEventCount(&self) -> int32 {
        self.0.len() as i32
    }
    unsafe fn getEvent(&self, index: int32, place: *mut Event) -> tresult {
        let (frame, key, velocity) = self.0[index as usize];
        let mut event = Event { sampleOffset: frame as i32, ..unsafe { mem::zeroed() } };
        let (channel, pitch, tuning) = (0, key.into(), 0.0);
        if velocity > 0.0 {
            event.__field0.noteOn = NoteOnEvent { channel, pitch, tuning, velocity, length: 0, noteId: -1 };
        } else {
            event.r#type = Event_::EventTypes_::kNoteOffEvent as u16;
            event.__field0.noteOff = NoteOffEvent { channel, pitch, tuning, velocity, noteId: -1 };
        }
        unsafe { answer(place, event) }
    }
    unsafe fn addEvent(&self, _: *mut Event) -> tresult {
        kResultFalse
    }
}

/// One value of one parameter.
struct Queue(ParamID, Cell<f64>);

impl Class for Queue {
    type Interfaces = (IParamValueQueue,);
}

impl IParamValueQueueTrait for Queue {
    unsafe fn getParameterId(&self) -> ParamID {
        self.0
    }
    unsafe fn getPointCount(&self) -> int32 {
        1
    }
    unsafe fn getPoint(&self, _: int32, frame: *mut int32, value: *mut ParamValue) -> tresult {
        unsafe { answer(frame, 0) | answer(value, self.1.get()) }
    }
    unsafe fn addPoint(&self, _: int32, value: ParamValue, _: *mut int32) -> tresult {
        self.1.set(value);
        kResultOk
    }
}

/// The plugin may not allocate, so what it adds goes into the first queue.
struct Changes {
    queues: Vec<ComWrapper<Queue>>,
    added: Cell<Option<ParamID>>,
}

impl Changes {
    fn of(values: &[(ParamID, f64)]) -> ComWrapper<Self> {
        let queues = values.iter().map(|&(id, value)| ComWrapper::new(Queue(id, value.into()))).collect();
        ComWrapper::new(Self { queues, added: None.into() })
    }
}

impl Class for Changes {
    type Interfaces = (IParameterChanges,);
}

impl IParameterChangesTrait for Changes {
    unsafe fn getParameterCount(&self) -> int32 {
        self.queues.len() as i32
    }
    unsafe fn getParameterData(&self, index: int32) -> *mut IParamValueQueue {
        pointer(&self.queues[index as usize])
    }
    unsafe fn addParameterData(&self, id: *const ParamID, _: *mut int32) -> *mut IParamValueQueue {
        self.added.set(Some(unsafe { *id }));
        pointer(&self.queues[0])
    }
}
