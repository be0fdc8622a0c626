//! Just enough of a VST3 host for what the CLAP cannot show.
#![allow(dead_code, reason = "each test program uses a part")]
#![expect(
    unsafe_code,
    clippy::undocumented_unsafe_blocks,
    reason = "every call is to the plugin, with live locals"
)]

pub mod lists;
mod objects;

use std::collections::HashMap;
use std::sync::LazyLock;
use std::{mem, ptr};

use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;
use vst3::{Class, ComPtr, ComWrapper, Interface};

use crate::common::{RATE, library};
use lists::{Changes, Events, Point, key};
use objects::{Handler, Stream};

static LIBRARY: LazyLock<libloading::Library> =
    LazyLock::new(|| unsafe { libloading::Library::new(library()) }.unwrap());

fn pointer<I: Interface, C: Class>(object: &ComWrapper<C>) -> *mut I {
    object.as_com_ref().unwrap().as_ptr()
}

unsafe fn answer<T>(place: *mut T, value: T) -> tresult {
    if !place.is_null() {
        unsafe { place.write(value) };
    }
    kResultOk
}

pub fn decode(text: &String128) -> String {
    String::from_utf16_lossy(text.split(|&unit| unit == 0).next().unwrap())
}

pub struct Vst3 {
    component: ComPtr<IComponent>,
    processor: ComPtr<IAudioProcessor>,
    pub controller: ComPtr<IEditController>,
    pub handler: ComWrapper<Handler>,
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
            let controller: ComPtr<IEditController> = component.cast().unwrap();
            let handler = ComWrapper::new(Handler::default());
            controller.setComponentHandler(pointer(&handler));
            Self { processor: component.cast().unwrap(), controller, component, handler }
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
        self.restore_as(state, None)
    }

    /// Restores a state of which the host says that it is a "Project", a "Default" preset or the like.
    pub fn restore_as(&self, state: &[u8], state_type: Option<&'static str>) -> bool {
        let stream = Stream::of(state, state_type);
        unsafe { self.component.setState(pointer(&stream)) == kResultOk }
    }

    pub fn save(&self) -> Vec<u8> {
        let stream = Stream::of(&[], None);
        assert_eq!(unsafe { self.component.getState(pointer(&stream)) }, kResultOk);
        stream.bytes.take().into_inner()
    }

    pub fn tail(&self) -> u32 {
        unsafe { self.processor.getTailSamples() }
    }

    /// Each parameter's description and its value, by its id.
    pub fn parameters(&self) -> HashMap<u32, (ParameterInfo, f64)> {
        let describe = |index| unsafe {
            let mut info: ParameterInfo = mem::zeroed();
            let found = self.controller.getParameterInfo(index, &mut info) == kResultOk;
            found.then(|| (info.id, (info, self.controller.getParamNormalized(info.id))))
        };
        (0..).map_while(describe).collect()
    }

    /// The parameter that stands for a controller on the first channel.
    pub fn controller(&self, number: i16) -> u32 {
        self.controller_on(0, number)
    }

    pub fn controller_on(&self, channel: i16, number: i16) -> u32 {
        let (mapping, mut id) = (self.controller.cast::<IMidiMapping>().unwrap(), 0);
        assert_eq!(unsafe { mapping.getMidiControllerAssignment(0, channel, number, &mut id) }, kResultOk);
        id
    }

    /// Plays one block. A key has a frame and a velocity, which is zero to let it go. Values come at the start.
    pub fn play(&self, keys: &[(usize, u8, f32)], values: &[(u32, f64)], frames: usize) -> Block {
        let events: Vec<_> =
            keys.iter().map(|&(frame, number, velocity)| key(frame, number, velocity)).collect();
        let points: Vec<_> = values.iter().map(|&(id, value)| (id, 0, value)).collect();
        self.process(&events, &points, frames)
    }

    /// Plays one block of any events and parameter changes.
    pub fn process(&self, events: &[Event], points: &[Point], frames: usize) -> Block {
        let mut audio = [vec![0.0; frames], vec![0.0; frames]];
        let mut channels = audio.each_mut().map(Vec::as_mut_ptr);
        let buffers = AudioBusBuffers__type0 { channelBuffers32: channels.as_mut_ptr() };
        let mut bus = AudioBusBuffers { numChannels: 2, silenceFlags: 0, __field0: buffers };
        let (input, output) = (Changes::of(points), Changes::of(&[(0, 0, 0.0)]));
        let events = ComWrapper::new(Events(events.to_vec()));
        let mut block = ProcessData {
            numSamples: frames as i32,
            numOutputs: 1,
            outputs: &mut bus,
            inputParameterChanges: pointer(&input),
            outputParameterChanges: pointer(&output),
            inputEvents: pointer(&events),
            ..unsafe { mem::zeroed() }
        };
        assert_eq!(unsafe { self.processor.process(&mut block) }, kResultOk);
        Block { audio, moved: output.added() }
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
