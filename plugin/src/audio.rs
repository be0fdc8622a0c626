//! The audio thread's part: follows the patch, and plays the host's events on their samples.

use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Instant;

use basedrop::Shared;
use nice_plug::prelude::{PluginApi, ProcessContext, ProcessStatus, Transport};
use wavedock_dsp::bake::Sound;
use wavedock_dsp::param::{Choose, Form, Key, VoiceKey, VoiceMode};
use wavedock_dsp::{Beats, Engine, Event, InstructionSet, Param};

use crate::link::Link;
use crate::patch::{Change, Follower, Patch};
use crate::{Wavedock, events};

pub struct Audio {
    engine: Engine<Shared<Sound>>,
    follower: Follower,
    sample_rate: f32,
    /// A bit for each key that is down, for the editor.
    keys: u128,
    /// The host stopped processing during silence.
    asleep: bool,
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
        Self { engine, follower, sample_rate, keys: 0, asleep: false, link, patch }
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
        }
    }

    pub fn process(
        &mut self,
        left: &mut [f32],
        right: &mut [f32],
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
                let _ = context
                    .try_send_event(events::note_end(note, done.min(left.len().saturating_sub(1)) as u32));
            }
            let Some(event) = event else { break };
            if let Some(event) = events::translate(event) {
                self.learn(event);
                self.handle(event);
            }
        }

        let polyphonic = self.engine.get(VoiceKey::Mode.of(0)) == VoiceMode::Poly.value();
        context.set_current_voice_capacity(if polyphonic {
            self.engine.get(VoiceKey::Polyphony.of(0)) as u32
        } else {
            1
        });
        if let Some(started) = started {
            self.link.tempo.store(context.transport().tempo.unwrap_or(0.0) as f32, Ordering::Relaxed);
            self.link.report_time(started.elapsed(), left.len(), self.sample_rate);
            self.link.report([left, right], &self.engine, self.keys);
        }
        // `Normal` lets a CLAP host sleep, which would silence the on-screen keyboard. A VST3 host
        // takes it to mean that there is no tail, whenever it happens to ask.
        if self.engine.is_silent() && !editor_is_open && context.plugin_api() == PluginApi::Clap {
            return ProcessStatus::Normal;
        }
        match (self.engine.tail_seconds() * self.sample_rate).ceil() {
            tail if tail < i32::MAX as f32 => ProcessStatus::Tail(tail as u32),
            _ => ProcessStatus::KeepAlive,
        }
    }

    fn follow_patch(&mut self) {
        match self.patch.follow(&mut self.follower) {
            Some(Change::Loaded(sound)) => self.engine.load(sound),
            Some(Change::Revised(sound)) => self.engine.set_assets(sound),
            None => {}
        }
        self.follower.values.iter().for_each(|&(param, value)| self.engine.set(param, value));
    }

    /// While the host stands still, the engine counts beats by itself.
    fn follow_transport(&mut self, transport: &Transport) {
        if let Some(tempo) = transport.tempo {
            self.engine.handle(Event::Tempo(tempo as f32));
        }
        if let Some(beats) = transport.pos_beats().filter(|_| transport.playing) {
            self.engine.handle(Event::Position(Beats::from_f64(beats)));
        }
    }

    fn learn(&mut self, event: Event) {
        if let Event::Control { number, value, .. } = event
            && value.is_finite()
            && let Some(param) = self.patch.learn.hear(number)
        {
            self.patch.values.set(param, under_controller(param, value));
            self.engine.set(param, self.patch.values.sounding(param));
            self.link.repaint.request();
        }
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
mod tests {
    use wavedock_dsp::param::{ModKey, OscKey};

    use super::*;

    #[test]
    fn a_controller_reaches_both_ends_the_middle_and_only_real_choices() {
        let at = |param, step: u8| under_controller(param, f32::from(step) / 127.0);
        assert_eq!([0, 64, 127].map(|step| at(OscKey::Pan.of(0), step)), [-1.0, 0.0, 1.0]);
        assert_eq!([0, 63, 64, 127].map(|step| at(OscKey::On.of(0), step)), [0.0, 0.0, 1.0, 1.0]);
        let target = ModKey::To.of(0);
        assert!((0..128).all(|step| target.choice(at(target, step)).is_some()));
    }
}
