//! Reads a VST3 block's parameter changes and events.

use vst3::ComRef;
use vst3::Steinberg::Vst::Event_::EventTypes_;
use vst3::Steinberg::Vst::{
    self, IEventList, IEventListTrait, IParamValueQueue, IParamValueQueueTrait, IParameterChanges,
    IParameterChangesTrait, ProcessData,
};
use vst3::Steinberg::kResultOk;
use wavedock_dsp::param::Form;
use wavedock_dsp::{Event, Expression, Note, Notes};

use super::controllers::Controller;
use super::expressions::ExpressionType;
use super::order::{ControllerStages, Order, Stage};
use crate::audio::block::{Input, system_message};
use crate::export::ids::param_of;

#[derive(Clone, Copy)]
pub enum Item {
    Input(Input),
    /// A VST3 note can start detuned, by these semitones.
    NoteOn {
        note: Note,
        velocity: f32,
        detuning: f32,
    },
}

/// The host's lists for one block.
pub struct Lists<'a> {
    changes: Option<ComRef<'a, IParameterChanges>>,
    events: Option<ComRef<'a, IEventList>>,
    last_frame: i32,
}

impl<'a> Lists<'a> {
    /// # Safety
    ///
    /// `data` is a host's block whose pointers hold for `'a`, and its events are what their types say.
    pub unsafe fn of(data: &'a ProcessData) -> Self {
        // SAFETY: the caller's promise.
        unsafe {
            Self {
                changes: ComRef::from_raw(data.inputParameterChanges),
                events: ComRef::from_raw(data.inputEvents),
                last_frame: data.numSamples.max(1) - 1,
            }
        }
    }

    /// Passes every input to `add`, unsorted.
    pub fn read(&self, add: &mut dyn FnMut(Order, Item)) {
        let mut index = 0;
        let mut add = |frame, stage, item| {
            add(Order { frame, stage, index }, item);
            index += 1;
        };
        // SAFETY: the promise made to `of`.
        unsafe {
            if let Some(changes) = self.changes {
                for queue in 0..changes.getParameterCount() {
                    if let Some(queue) = ComRef::from_raw(changes.getParameterData(queue)) {
                        self.read_queue(queue, &mut add);
                    }
                }
            }
            if let Some(events) = self.events {
                for index in 0..events.getEventCount() {
                    let mut event: Vst::Event = std::mem::zeroed();
                    if events.getEvent(index, &mut event) == kResultOk
                        && let Some((stage, item)) = translate(&event)
                    {
                        add(self.frame(event.sampleOffset), stage, item);
                    }
                }
            }
        }
    }

    /// An input that is dated outside the block happens at its nearest end.
    fn frame(&self, sample_offset: i32) -> usize {
        sample_offset.clamp(0, self.last_frame) as usize
    }

    /// Reads the points of one parameter, which may stand for a MIDI controller.
    fn read_queue(&self, queue: ComRef<'_, IParamValueQueue>, add: &mut impl FnMut(usize, Stage, Item)) {
        // SAFETY: the promise made to `of` holds for the queues in its lists.
        let (id, count) = unsafe { (queue.getParameterId(), queue.getPointCount()) };
        let points = (0..count).filter_map(|index| {
            let (mut offset, mut value) = (0, 0.0);
            // SAFETY: as above.
            let is_read = unsafe { queue.getPoint(index, &mut offset, &mut value) } == kResultOk;
            (is_read && value.is_finite()).then(|| (self.frame(offset), value.clamp(0.0, 1.0) as f32))
        });
        if let Some(controller) = Controller::from_id(id) {
            let mut stages = ControllerStages::new(controller);
            for (frame, value) in points {
                if let Some(event) = controller.event(value) {
                    add(frame, stages.next(frame, value), Item::Input(Input::Event(event)));
                }
            }
        } else if let Some(param) = param_of(id).filter(|param| param.spec().form != Form::Choice) {
            for (frame, normalized) in points {
                add(frame, Stage::Automation, Item::Input(Input::Automation { param, normalized }));
            }
        }
    }
}

/// The notes that an event addresses. A field that is out of range, such as an id of -1, matches any note.
fn notes(channel: i16, key: i16, id: i32) -> Notes {
    Notes {
        channel: (0..16).contains(&channel).then_some(channel as u8),
        key: (0..128).contains(&key).then_some(key as u8),
        id: (id != -1).then_some(id),
    }
}

/// # Safety
///
/// `event` is what its type says, and any data that it points at is there.
unsafe fn translate(event: &Vst::Event) -> Option<(Stage, Item)> {
    let in_stage = |stage, event| Some((stage, Item::Input(Input::Event(event))));
    // SAFETY: the caller's promise. Each arm reads the field of the union that the type names.
    unsafe {
        match event.r#type.into() {
            EventTypes_::kNoteOnEvent => {
                let on = event.__field0.noteOn;
                let Notes { channel, key, id } = notes(on.channel, on.pitch, on.noteId);
                let note = Note { channel: channel.unwrap_or(0), key: key?, id };
                let detuning = if on.tuning.is_finite() { on.tuning / 100.0 } else { 0.0 };
                let item = Item::NoteOn { note, velocity: on.velocity, detuning };
                (!on.velocity.is_nan()).then_some((Stage::Note, item))
            }
            EventTypes_::kNoteOffEvent => {
                let off = event.__field0.noteOff;
                let notes = notes(off.channel, off.pitch, off.noteId);
                in_stage(Stage::Note, Event::NoteOff { notes, velocity: off.velocity })
            }
            EventTypes_::kPolyPressureEvent => {
                let press = event.__field0.polyPressure;
                let notes = notes(press.channel, press.pitch, press.noteId);
                in_stage(
                    Stage::Note,
                    Event::Expression { notes, kind: Expression::Pressure, value: press.pressure },
                )
            }
            EventTypes_::kNoteExpressionValueEvent => {
                let change = event.__field0.noteExpressionValue;
                let expression = ExpressionType::from_id(change.typeId)?;
                // An expression names its note by the id alone, so without one it is for no note.
                let notes = Notes { id: Some(change.noteId), ..Notes::default() };
                let value = expression.denormalize(change.value) as f32;
                in_stage(Stage::Note, Event::Expression { notes, kind: expression.kind, value })
            }
            EventTypes_::kDataEvent => {
                const MIDI_SYSEX: u32 = 0;
                let data = event.__field0.data;
                if data.r#type != MIDI_SYSEX || data.bytes.is_null() {
                    return None;
                }
                let bytes = std::slice::from_raw_parts(data.bytes, data.size as usize);
                in_stage(Stage::SystemExclusive, system_message(bytes)?)
            }
            _ => None,
        }
    }
}
