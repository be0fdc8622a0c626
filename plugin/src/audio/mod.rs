//! The audio thread's part: follows the patch, and plays the host's events on their samples.

use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Instant;

use basedrop::Shared;
use nice_plug::prelude::{ProcessContext, ProcessStatus, Transport};
use wavedock_dsp::bake::Sound;
use wavedock_dsp::param::{Choose, Form, Key, VoiceKey, VoiceMode};
use wavedock_dsp::{Beats, Engine, Event, InstructionSet, Notes, Param};

use crate::events::EVERY_NOTE;
use crate::guard::guarded;
use crate::host::{ENDLESS, Request};
use crate::link::Link;
use crate::patch::{Change, Follower, Patch};
use crate::{Wavedock, events};

/// The tail is rounded up to this many seconds, so that the host is not told of a change in every block.
const TAIL_STEP: f32 = 0.125;

pub struct Audio {
    engine: Engine<Shared<Sound>>,
    follower: Follower,
    sample_rate: f32,
    /// A bit for each key that is down, for the editor.
    keys: u128,
    /// The host stopped processing during silence.
    asleep: bool,
    tempo: Option<f64>,
    tail_is_stale: bool,
    /// Frames until the tail of a sound that is playing is looked at again.
    tail_due: usize,
    link: Arc<Link>,
    /// Last, because it frees the sounds that the others let go of.
    patch: Arc<Patch>,
}

impl Audio {
    pub fn new(patch: Arc<Patch>, link: Arc<Link>, sample_rate: f32) -> Self {
        let (sound, follower) = patch.start_following();
        let mut engine = Engine::new(sample_rate, sound);
        if let Some(set) = requested_instruction_set() {
            engine.use_instruction_set(set);
        }
        follower.values.iter().for_each(|&(param, value)| engine.set(param, value));
        patch.host.sample_rate.store(sample_rate, Ordering::Relaxed);
        let mut audio = Self {
            engine,
            follower,
            sample_rate,
            keys: 0,
            asleep: false,
            tempo: None,
            tail_is_stale: true,
            tail_due: 0,
            link,
            patch,
        };
        audio.report_tail(0);
        audio
    }

    pub fn pause(&mut self) {
        self.asleep = self.engine.is_silent();
    }

    /// nice-plug also resets when a CLAP host wakes the plugin, which would forget the pedal, the
    /// wheels and the bend range after every rest. A host's own reset comes as one call more.
    pub fn reset(&mut self) {
        if !std::mem::take(&mut self.asleep) {
            self.follow_patch();
            self.engine.reset();
            self.keys = 0;
            self.report_tail(0);
        }
    }

    /// After a panic the block is silent and the engine starts afresh.
    pub fn process(
        &mut self,
        [left, right]: [&mut [f32]; 2],
        context: &mut impl ProcessContext<Wavedock>,
    ) -> ProcessStatus {
        let is_empty = self.patch.host.block_is_empty.load(Ordering::Relaxed);
        let frames = if is_empty { 0 } else { left.len().min(right.len()) };
        guarded(|| self.play([&mut left[..frames], &mut right[..frames]], context)).unwrap_or_else(|| {
            left.fill(0.0);
            right.fill(0.0);
            guarded(|| self.reset());
            ProcessStatus::KeepAlive
        })
    }

    fn play(
        &mut self,
        [left, right]: [&mut [f32]; 2],
        context: &mut impl ProcessContext<Wavedock>,
    ) -> ProcessStatus {
        let editor_is_open = self.link.open_editors.load(Ordering::Relaxed) > 0;
        let started = editor_is_open.then(Instant::now);
        self.follow_patch();
        self.follow_transport(context.transport());
        while let Some(event) = self.link.played.pop() {
            self.handle(event);
        }

        let mut done = 0;
        loop {
            let event = context.next_event();
            let until =
                event.as_ref().map_or(left.len(), |event| (event.timing() as usize).clamp(done, left.len()));
            if until > done {
                self.engine.render(&mut left[done..until], &mut right[done..until]);
                done = until;
            }
            while let Some(note) = self.engine.pop_ended_note() {
                // Only CLAP takes these, and a host with no room for one has no use for it.
                let _ = context.try_send_event(events::note_end(note));
            }
            let Some(event) = event else { break };
            if let Some(event) = events::translate(event) {
                self.take(event, context);
            }
        }

        context.set_current_voice_capacity(self.voices());
        self.report_tail(left.len());
        if let Some(started) = started {
            self.link.tempo.store(context.transport().tempo.unwrap_or(0.0) as f32, Ordering::Relaxed);
            self.link.report_time(started.elapsed(), left.len(), self.sample_rate);
            self.link.report([left, right], &self.engine, self.keys);
        }
        // `Normal` lets a CLAP host sleep, which would freeze the editor's displays.
        if self.engine.is_silent() && !editor_is_open {
            ProcessStatus::Normal
        } else {
            ProcessStatus::KeepAlive
        }
    }

    /// How many notes can sound at once.
    pub fn voices(&self) -> u32 {
        let polyphonic = self.engine.get(VoiceKey::Mode.of(0)) == VoiceMode::Poly.value();
        if polyphonic { self.engine.get(VoiceKey::Polyphony.of(0)) as u32 } else { 1 }
    }

    /// Mods can move the tail of a sound that is playing. In silence only a change can.
    fn report_tail(&mut self, frames: usize) {
        let is_silent = self.engine.is_silent();
        self.tail_due = self.tail_due.saturating_sub(frames);
        let is_due = if is_silent { self.tail_is_stale } else { self.tail_due == 0 };
        if is_due {
            let steps = (self.engine.tail_seconds() / TAIL_STEP).ceil();
            let step = (TAIL_STEP * self.sample_rate).ceil();
            let tail = if steps * step < i32::MAX as f32 { (steps * step) as u32 } else { ENDLESS };
            self.patch.host.tail.store(tail, Ordering::Relaxed);
            self.tail_due = step as usize / 4;
        }
        self.tail_is_stale = !is_silent;
    }

    fn follow_patch(&mut self) {
        let change = self.patch.follow(&mut self.follower);
        if change.is_some() || !self.follower.values.is_empty() {
            self.tail_is_stale = true;
            self.link.repaint.request();
        }
        match change {
            Some(Change::Loaded(sound)) => self.engine.load(sound),
            Some(Change::Revised(sound)) => self.engine.set_assets(sound),
            None => {}
        }
        self.follower.values.iter().for_each(|&(param, value)| self.engine.set(param, value));
    }

    /// While the host stands still, the engine counts beats by itself.
    fn follow_transport(&mut self, transport: &Transport) {
        if let Some(tempo) = transport.tempo.filter(|&tempo| self.tempo.replace(tempo) != Some(tempo)) {
            self.tail_is_stale = true;
            self.engine.handle(Event::Tempo(tempo as f32));
        }
        if let Some(beats) = transport.pos_beats().filter(|_| transport.playing) {
            self.engine.handle(Event::Position(Beats::from_f64(beats)));
        }
    }

    /// Takes one of the host's events.
    fn take(&mut self, event: Event, context: &impl ProcessContext<Wavedock>) {
        match event {
            Event::NoteOffset { notes: Notes { id: Some(EVERY_NOTE), .. }, param, offset } => {
                self.patch.values.modulate(param, offset);
                self.engine.set(param, self.patch.values.sounding(param));
            }
            // In CLAP a note's amount includes that of every note.
            Event::NoteOffset { notes, param, offset } => self.handle(Event::NoteOffset {
                notes,
                param,
                offset: offset - self.patch.values.modulation(param),
            }),
            Event::Control { number, value, .. } if value.is_finite() => {
                if self.obey_controller(number, value) {
                    context.execute_gui(Request::MarkModified);
                }
                self.handle(event);
            }
            _ => self.handle(event),
        }
    }

    /// Moves the parameter that has learned a controller. True if that changed the project in a way
    /// that the host cannot see.
    fn obey_controller(&mut self, number: u8, value: f32) -> bool {
        let Patch { learn, values, host, .. } = &*self.patch;
        let learning = learn.is_waiting();
        let Some(param) = learn.hear(number) else { return false };
        let before = values.get(param);
        values.set(param, under_controller(param, value));
        self.engine.set(param, values.sounding(param));
        host.moved.mark(param);
        self.link.repaint.request();
        learning || values.control(param).is_none() && values.get(param) != before
    }

    fn handle(&mut self, event: Event) {
        let bit = |key: u8| 1u128.checked_shl(key.into()).unwrap_or(0);
        match event {
            Event::NoteOn { note, .. } => {
                self.keys |= bit(note.key);
                self.link.newest_key.store(note.key, Ordering::Relaxed);
            }
            Event::NoteOff { notes, .. } | Event::Choke { notes } => {
                self.keys &= notes.key.map_or(0, |key| !bit(key))
            }
            Event::Control { number: 120 | 123.., .. } | Event::SystemReset => self.keys = 0,
            _ => {}
        }
        self.engine.handle(event);
    }
}

/// The benchmark times each instruction set in the one shipped binary by naming it in the environment.
fn requested_instruction_set() -> Option<InstructionSet> {
    let name = std::env::var("WAVEDOCK_INSTRUCTION_SET").ok()?;
    InstructionSet::available().into_iter().find(|set| set.name().eq_ignore_ascii_case(&name))
}

impl Drop for Audio {
    fn drop(&mut self) {
        self.patch.host.sample_rate.store(0.0, Ordering::Relaxed);
    }
}

/// The value that a learned controller gives, from its own value between 0 and 1.
fn under_controller(param: Param, value: f32) -> f32 {
    let spec = param.spec();
    if spec.form == Form::Choice {
        // Some lists have gaps.
        let wanted = spec.denormalize(value) as usize;
        return (0..=wanted)
            .rev()
            .find_map(|code| param.choice(code as f32))
            .map_or(0.0, |choice| choice.value());
    }
    // A controller's middle is 64 of 127, and must land on the middle of a pan or a tuning.
    let steps = value * 127.0;
    spec.denormalize(if steps <= 64.0 { steps / 128.0 } else { 0.5 + (steps - 64.0) / 126.0 })
}

#[cfg(test)]
mod tests;
