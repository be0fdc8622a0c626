//! The test host's audio thread, which splits a render into blocks and sends the events and the transport.

use std::iter::Cycle;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use clack_host::events::EventFlags;
use clack_host::events::event_types::{TransportEvent, TransportFlags};
use clack_host::events::spaces::CoreEventSpace;
use clack_host::prelude::*;
use clack_host::utils::{BeatTime, FixedPoint};

use crate::Message;
use crate::callbacks::Callbacks;

/// The audio and the events that the plugin produced.
#[derive(Default)]
pub struct Take {
    /// The left channel.
    pub left: Vec<f32>,
    /// The right channel.
    pub right: Vec<f32>,
    /// The frame and the id of each note that the plugin said had ended.
    pub ended: Vec<(usize, i32)>,
    /// The parameter events that the plugin sent.
    pub edits: Vec<(ClapId, Edit)>,
    /// Whether the plugin said, after the last block, that the host may stop calling it.
    pub may_sleep: bool,
    /// How long each call of the plugin took, by the wall clock.
    pub block_times: Vec<Duration>,
}

/// A parameter event from the plugin.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Edit {
    /// A gesture began.
    Begin,
    /// It has this value.
    Value(f64),
    /// The gesture ended.
    End,
    /// A learned MIDI controller set this value, which the host must not record as automation.
    Unrecorded(f64),
}

impl Take {
    fn record(&mut self, start: usize, event: &UnknownEvent) {
        let mut edit = |id: Option<ClapId>, edit| self.edits.extend(id.map(|id| (id, edit)));
        match event.as_core_event() {
            Some(CoreEventSpace::ParamGestureBegin(begin)) => edit(begin.param_id(), Edit::Begin),
            Some(CoreEventSpace::ParamValue(value))
                if value.header().flags().contains(EventFlags::DONT_RECORD) =>
            {
                edit(value.param_id(), Edit::Unrecorded(value.value()))
            }
            Some(CoreEventSpace::ParamValue(value)) => edit(value.param_id(), Edit::Value(value.value())),
            Some(CoreEventSpace::ParamGestureEnd(end)) => edit(end.param_id(), Edit::End),
            Some(CoreEventSpace::NoteEnd(end)) => {
                self.ended.push((start + end.header().time() as usize, end.pckn().raw_note_id()));
            }
            _ => {}
        }
    }
}

pub(crate) struct Processor {
    pub plugin: PluginAudioProcessor<Callbacks>,
    rate: f64,
    pub lengths: Cycle<std::vec::IntoIter<usize>>,
    /// There is no transport until a tempo is given.
    tempo: Option<f64>,
    beat: f64,
}

impl Processor {
    pub fn new(plugin: StoppedPluginAudioProcessor<Callbacks>, rate: f64, block: usize) -> Self {
        Self { plugin: plugin.into(), rate, lengths: vec![block].into_iter().cycle(), tempo: None, beat: 0.0 }
    }

    pub fn play(&mut self, mut messages: &[(usize, Message)], frames: usize) -> Result<Take> {
        let mut take = Take { left: vec![0.0; frames], right: vec![0.0; frames], ..Take::default() };
        let mut input = EventBuffer::new();
        let mut output = EventBuffer::new();
        let mut ports = AudioPorts::with_capacity(2, 1);
        let mut start = 0;
        while start < frames {
            // Like most hosts, start a new block where the transport changes.
            let mut end = frames.min(start + self.lengths.next().unwrap_or(frames));
            let mut due = messages.iter().take_while(|(frame, _)| *frame < end);
            if let Some((frame, _)) = due.find(|(frame, message)| *frame > start && message.is_transport()) {
                end = *frame;
            }
            // An empty block receives the events of the frame that follows it.
            let count = messages.partition_point(|(frame, _)| *frame < end.max(start + 1));
            let due = messages.split_off(..count).unwrap_or_default();
            input.clear();
            output.clear();
            for (frame, message) in due {
                match *message {
                    Message::Tempo(tempo) => self.tempo = Some(tempo),
                    Message::Seek(beat) => self.beat = beat,
                    _ => message.push((frame - start) as u32, &mut input),
                }
            }

            let transport = self.tempo.map(|tempo| playing(0, tempo, self.beat));
            let channels = [&mut take.left[start..end], &mut take.right[start..end]];
            let channels = AudioPortBufferType::f32_output_only(channels);
            let called = Instant::now();
            let status = self.plugin.ensure_processing_started()?.process(
                &InputAudioBuffers::empty(),
                &mut ports.with_output_buffers([AudioPortBuffer { latency: 0, channels }]),
                &input.as_input(),
                &mut output.as_output(),
                None,
                transport.as_ref(),
            )?;
            take.block_times.push(called.elapsed());
            ensure!(
                output.iter().is_sorted_by_key(|event| event.header().time()),
                "the plugin's events are out of order"
            );
            take.may_sleep = status != ProcessStatus::Continue;
            if let Some((frame, Message::Jump(tempo, beat))) =
                due.iter().rfind(|due| matches!(due.1, Message::Jump(..)))
            {
                self.tempo = Some(*tempo);
                // The beat that the block would have started on at the new tempo.
                self.beat = beat - tempo / 60.0 * (frame - start) as f64 / self.rate;
            }
            for event in output.iter() {
                take.record(start, event);
            }
            self.beat += self.tempo.unwrap_or(0.0) / 60.0 * (end - start) as f64 / self.rate;
            start = end;
        }
        Ok(take)
    }
}

/// A transport event that says that the host is playing, at this tempo and beat.
pub(crate) fn playing(time: u32, tempo: f64, beat: f64) -> TransportEvent {
    let unset = FixedPoint::from_int(0);
    TransportEvent {
        header: EventHeader::new_core(time, EventFlags::empty()),
        flags: TransportFlags::HAS_TEMPO | TransportFlags::HAS_BEATS_TIMELINE | TransportFlags::IS_PLAYING,
        song_pos_beats: BeatTime::from_float(beat),
        song_pos_seconds: unset,
        tempo,
        tempo_inc: 0.0,
        loop_start_beats: unset,
        loop_end_beats: unset,
        loop_start_seconds: unset,
        loop_end_seconds: unset,
        bar_start: unset,
        bar_number: 0,
        time_signature_numerator: 4,
        time_signature_denominator: 4,
    }
}
