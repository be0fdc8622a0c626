//! The VST3's audio thread, which does not go through nice-plug.
//!
//! nice-plug would post a message to the main thread for every point of automation, which is a system call
//! on Windows and macOS. It also loses or misreads several things that a note can carry.

use std::slice;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use vst3::ComRef;
use vst3::Steinberg::Vst::ProcessContext_::StatesAndFlags_::{kPlaying, kProjectTimeMusicValid, kTempoValid};
use vst3::Steinberg::Vst::{IParamValueQueueTrait, IParameterChangesTrait, ProcessContext, ProcessData};
use wavedock_dsp::{Event, Expression, Note};

use super::expressions::NoteTunings;
use super::input::{Item, Lists};
use super::order::Order;
use super::queue::SortedQueue;
use crate::audio::Audio;
use crate::audio::block::{Block, Input, Transport};
use crate::export::ids::id_of;
use crate::shared::link::Link;
use crate::shared::patch::Patch;

/// The inputs of a block that are sorted in one pass. A block may have more, at the cost of further passes.
const QUEUE_CAPACITY: usize = 8192;

/// An active VST3's side of the audio thread.
pub struct Processor {
    pub audio: Audio,
    queue: SortedQueue<Order, Item>,
    tunings: NoteTunings,
    patch: Arc<Patch>,
}

impl Processor {
    pub fn new(patch: &Arc<Patch>, link: &Arc<Link>, sample_rate: f32) -> Self {
        Self {
            audio: Audio::new(patch.clone(), link.clone(), sample_rate),
            queue: SortedQueue::new(QUEUE_CAPACITY),
            tunings: NoteTunings::new(),
            patch: patch.clone(),
        }
    }

    /// Plays one block. A block without audio still has its inputs applied: hosts pass on a pedal or a knob that way.
    ///
    /// # Safety
    ///
    /// `data` is a host's block, whose pointers hold until this returns.
    pub unsafe fn process(&mut self, data: &ProcessData) {
        // SAFETY: the caller's promise.
        let (output, lists, context) =
            unsafe { (stereo_output(data), Lists::of(data), data.processContext.as_ref()) };
        self.queue.restart();
        let mut block = HostBlock {
            lists,
            transport: context.map(transport).unwrap_or_default(),
            queue: &mut self.queue,
            tunings: &mut self.tunings,
            follow_up: None,
            patch: &self.patch,
        };
        self.audio.process(output.unwrap_or_default(), &mut block);
        // SAFETY: the caller's promise.
        unsafe { self.report_learned_moves(data) };
    }

    /// Tells the host of the parameters that learned controllers have moved.
    unsafe fn report_learned_moves(&self, data: &ProcessData) {
        // SAFETY: the host's queues hold as long as its block.
        self.patch.host.moved.take(|param| unsafe {
            let mut index = 0;
            if let Some(control) = self.patch.values.control(param)
                && let Some(changes) = ComRef::from_raw(data.outputParameterChanges)
                && let Some(queue) = ComRef::from_raw(changes.addParameterData(&id_of(param), &mut index))
            {
                queue.addPoint(data.numSamples.max(1) - 1, control.normalized().into(), &mut index);
            }
        });
    }
}

/// Applies the automation of a block that comes while there is no engine to play it.
///
/// # Safety
///
/// `data` is a host's block, whose pointers hold until this returns.
pub unsafe fn flush(data: &ProcessData, patch: &Patch) {
    // SAFETY: the caller's promise.
    unsafe { Lists::of(data) }.read(&mut |_, item| {
        if let Item::Input(Input::Automation { param, normalized }) = item {
            patch.values.set_normalized(param, normalized);
        }
    });
}

/// The two channels of the output bus, if the block has frames and somewhere to put them.
///
/// # Safety
///
/// `data` is a host's block of 32-bit samples, whose pointers hold for `'a`.
unsafe fn stereo_output<'a>(data: &ProcessData) -> Option<[&'a mut [f32]; 2]> {
    if data.numSamples <= 0 || data.numOutputs <= 0 {
        return None;
    }
    // SAFETY: the caller's promise, and each pointer is checked before it is followed.
    unsafe {
        let bus = data.outputs.as_mut()?;
        if bus.numChannels < 2 {
            return None;
        }
        let [left, right] = *bus.__field0.channelBuffers32.cast::<[*mut f32; 2]>().as_ref()?;
        if left.is_null() || right.is_null() || left == right {
            return None;
        }
        // It is for the plugin to say which of its outputs are silent, and a host may skip those.
        bus.silenceFlags = 0;
        Some([left, right].map(|channel| slice::from_raw_parts_mut(channel, data.numSamples as usize)))
    }
}

fn transport(context: &ProcessContext) -> Transport {
    // The type of the flags differs between platforms.
    let has = |flag| i64::from(context.state) & i64::from(flag) != 0;
    Transport {
        tempo: has(kTempoValid).then_some(context.tempo),
        position: (has(kPlaying) && has(kProjectTimeMusicValid)).then_some(context.projectTimeMusic),
    }
}

struct HostBlock<'a> {
    lists: Lists<'a>,
    transport: Transport,
    queue: &'a mut SortedQueue<Order, Item>,
    tunings: &'a mut NoteTunings,
    /// The tuning of the note that has just been started, which the engine takes as an event of its own.
    follow_up: Option<(usize, Input)>,
    patch: &'a Patch,
}

impl Block for HostBlock<'_> {
    fn transport(&self) -> Transport {
        self.transport
    }

    fn next_input(&mut self) -> Option<(usize, Input)> {
        if self.follow_up.is_some() {
            return self.follow_up.take();
        }
        let (Order { frame, .. }, item) = self.queue.pop(|add| self.lists.read(add))?;
        let tuning =
            |notes, value| Input::Event(Event::Expression { notes, kind: Expression::Tuning, value });
        let input = match item {
            Item::NoteOn { note, velocity, detuning } => {
                self.tunings.start(note, detuning);
                // It is sent even if it is zero, since a key that is struck again keeps its voice's tuning.
                self.follow_up = Some((frame, tuning(note.into(), detuning)));
                Input::Event(Event::NoteOn { note, velocity })
            }
            Item::Input(Input::Event(Event::Expression { notes, kind: Expression::Tuning, value })) => {
                tuning(notes, value + self.tunings.of(notes.id))
            }
            Item::Input(input) => input,
        };
        Some((frame, input))
    }

    fn note_ended(&mut self, note: Note) {
        self.tunings.end(note);
    }

    fn mark_modified(&mut self) {
        self.patch.host.is_modified.store(true, Relaxed);
    }
}
