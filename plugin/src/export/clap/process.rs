//! A block of audio, and what the host is told after it.

use std::ptr;
use std::sync::atomic::Ordering::Relaxed;

use clap_sys::audio_buffer::clap_audio_buffer;
use clap_sys::events::*;
use clap_sys::plugin::clap_plugin;
use clap_sys::process::{CLAP_PROCESS_ERROR, clap_process, clap_process_status};
use wavedock_dsp::Param;

use super::events::Events;
use super::{COMPLETE, Instance};
use crate::export::ids::{id_of, param_of};

pub unsafe extern "C" fn process(
    plugin: *const clap_plugin,
    block: *const clap_process,
) -> clap_process_status {
    // SAFETY: the host passes its instance.
    let this = unsafe { Instance::of(plugin) };
    // SAFETY: the host passes a block whose pointers hold until this returns.
    let Some(mut block) = (unsafe { block.as_ref().copied() }) else { return CLAP_PROCESS_ERROR };
    let host = &this.patch.host;
    let Some(sample_rate) = host.sample_rate() else { return CLAP_PROCESS_ERROR };
    // SAFETY: as above.
    let (input, output, bus) =
        unsafe { (block.in_events.as_ref(), block.out_events.as_ref(), block.audio_outputs.as_ref()) };

    // nice-plug would drop the events of a block without audio, so it is given one spare frame.
    let has_output = block.audio_outputs_count > 0 && bus.is_some_and(|bus| !bus.data32.is_null());
    let is_empty = block.frames_count == 0 || !has_output;
    let mut frame = [0.0; 2];
    let mut channels = frame.each_mut().map(ptr::from_mut);
    let mut spare = clap_audio_buffer {
        data32: channels.as_mut_ptr(),
        data64: ptr::null_mut(),
        channel_count: 2,
        latency: 0,
        constant_mask: 0,
    };
    if is_empty {
        block.frames_count = 1;
        block.audio_outputs = &raw mut spare;
        block.audio_outputs_count = 1;
    }
    host.block_is_empty.store(is_empty, Relaxed);

    // SAFETY: as above.
    let mut events = unsafe { Events::new(input, block.frames_count, sample_rate) };
    while let Some((id, value)) = events.take_first_value() {
        if let Some(param) = param_of(id) {
            this.patch.values.automate(param, value);
        }
    }
    let list = events.list();
    block.in_events = &list;
    // SAFETY: this is the host's block, with parts replaced by locals that outlive the call.
    let status = unsafe { this.inner.process.expect(COMPLETE)(plugin, &block) };

    host.moved.take(|param| {
        if let Some((output, event)) = output.zip(learned_move(this, param, block.frames_count - 1)) {
            // SAFETY: the host copies the event.
            output.try_push.map(|push| unsafe { push(output, (&raw const event).cast()) });
        }
    });
    let tail = host.tail.load(Relaxed);
    if let Some(callbacks) = this.callbacks.get()
        && this.announced_tail.swap(tail, Relaxed) != tail
    {
        callbacks.announce_tail();
    }
    status
}

/// The event that reports a parameter moved by a learned controller. The host records the controller itself, so
/// the event is flagged as not to be recorded.
fn learned_move(this: &Instance, param: Param, time: u32) -> Option<clap_event_param_value> {
    let control = this.patch.values.control(param)?;
    Some(clap_event_param_value {
        header: clap_event_header {
            size: size_of::<clap_event_param_value>() as u32,
            time,
            space_id: CLAP_CORE_EVENT_SPACE_ID,
            type_: CLAP_EVENT_PARAM_VALUE,
            flags: CLAP_EVENT_DONT_RECORD,
        },
        param_id: id_of(param),
        cookie: ptr::null_mut(),
        note_id: -1,
        port_index: -1,
        channel: -1,
        key: -1,
        value: f64::from(control.normalized() * control.steps()),
    })
}
