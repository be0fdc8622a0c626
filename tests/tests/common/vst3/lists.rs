//! The events and the parameter changes of a block.

use std::cell::{Cell, RefCell};
use std::mem;

use vst3::Steinberg::Vst::Event_::EventTypes_;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;
use vst3::{Class, ComWrapper};

use super::{answer, pointer};

/// A parameter's id, a frame and a normalised value.
pub type Point = (ParamID, usize, f64);

fn event(frame: usize, kind: Event_::EventTypes, fields: Event__type0) -> Event {
    Event { sampleOffset: frame as i32, r#type: kind as u16, __field0: fields, ..unsafe { mem::zeroed() } }
}

/// A key without an id on the first channel. A velocity of zero lets it go.
pub fn key(frame: usize, key: u8, velocity: f32) -> Event {
    let (channel, pitch, tuning) = (0, key.into(), 0.0);
    if velocity > 0.0 {
        note_on(frame, NoteOnEvent { channel, pitch, tuning, velocity, length: 0, noteId: -1 })
    } else {
        let off = NoteOffEvent { channel, pitch, tuning, velocity, noteId: -1 };
        event(frame, EventTypes_::kNoteOffEvent, Event__type0 { noteOff: off })
    }
}

pub fn note_on(frame: usize, on: NoteOnEvent) -> Event {
    event(frame, EventTypes_::kNoteOnEvent, Event__type0 { noteOn: on })
}

pub fn expression(note_id: i32, type_id: NoteExpressionTypeID, value: f64) -> Event {
    let change = NoteExpressionValueEvent { typeId: type_id, noteId: note_id, value };
    event(0, EventTypes_::kNoteExpressionValueEvent, Event__type0 { noteExpressionValue: change })
}

pub fn system_exclusive(bytes: &'static [u8]) -> Event {
    let data = DataEvent { size: bytes.len() as u32, r#type: 0, bytes: bytes.as_ptr() };
    event(0, EventTypes_::kDataEvent, Event__type0 { data })
}

pub struct Events(pub Vec<Event>);

impl Class for Events {
    type Interfaces = (IEventList,);
}

impl IEventListTrait for Events {
    unsafe fn getEventCount(&self) -> int32 {
        self.0.len() as i32
    }
    unsafe fn getEvent(&self, index: int32, place: *mut Event) -> tresult {
        unsafe { answer(place, self.0[index as usize]) }
    }
    unsafe fn addEvent(&self, _: *mut Event) -> tresult {
        kResultFalse
    }
}

/// The frames and values of one parameter.
struct Queue {
    id: ParamID,
    points: RefCell<Vec<(usize, f64)>>,
}

impl Class for Queue {
    type Interfaces = (IParamValueQueue,);
}

impl IParamValueQueueTrait for Queue {
    unsafe fn getParameterId(&self) -> ParamID {
        self.id
    }
    unsafe fn getPointCount(&self) -> int32 {
        self.points.borrow().len() as i32
    }
    unsafe fn getPoint(&self, index: int32, frame: *mut int32, value: *mut ParamValue) -> tresult {
        let point = self.points.borrow()[index as usize];
        unsafe { answer(frame, point.0 as i32) | answer(value, point.1) }
    }
    unsafe fn addPoint(&self, frame: int32, value: ParamValue, _: *mut int32) -> tresult {
        self.points.borrow_mut()[0] = (frame as usize, value);
        kResultOk
    }
}

/// Nothing may allocate during a block, so whatever the plugin adds replaces the first point of the first queue.
pub struct Changes {
    queues: Vec<ComWrapper<Queue>>,
    added: Cell<Option<ParamID>>,
}

impl Changes {
    /// The queues are in the order of their ids, as JUCE has them, whatever the order of the points.
    pub fn of(points: &[Point]) -> ComWrapper<Self> {
        let mut points = points.to_vec();
        points.sort_by_key(|&(id, ..)| id);
        let queue = |points: &[Point]| {
            let id = points[0].0;
            let points: Vec<_> = points.iter().map(|&(_, frame, value)| (frame, value)).collect();
            ComWrapper::new(Queue { id, points: points.into() })
        };
        let queues = points.chunk_by(|one, other| one.0 == other.0).map(queue).collect();
        ComWrapper::new(Self { queues, added: None.into() })
    }

    /// The last parameter that the plugin added, and its value.
    pub fn added(&self) -> Option<(ParamID, f64)> {
        Some((self.added.get()?, self.queues[0].points.borrow()[0].1))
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
