//! The audio thread: it keeps the engine in step with the patch, and plays each of the host's events on its own sample.

pub mod block;

use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Instant;

use basedrop::Shared;
use wavedock_dsp::bake::Sound;
use wavedock_dsp::param::{Choose, Form, Key, VoiceKey, VoiceMode};
use wavedock_dsp::{Beats, Engine, Event, InstructionSet, Param};

use crate::guard::guarded;
use crate::shared::host::ENDLESS;
use crate::shared::link::Link;
use crate::shared::patch::{Change, Follower, Patch};
use block::{Block, Input, Transport};

/// The tail length is rounded up to this many seconds, so that the host is not told of a change in every block.
const TAIL_STEP: f32 = 0.125;

/// The engine of an active plugin, and what keeps it in step with the patch and the host.
pub struct Audio {
    engine: Engine<Shared<Sound>>,
    follower: Follower,
    sample_rate: f32,
    /// A bit for each key that is down, for the editor's piano.
    keys: u128,
    /// Whether the host stopped processing during silence, as a CLAP host does to let a plugin sleep.
    asleep: bool,
    tempo: Option<f64>,
    obeys_volume_and_pan: bool,
    /// Whether the tail length may have changed since it was last worked out.
    tail_is_stale: bool,
    /// Frames until the tail length of a sound that is playing is worked out again.
    tail_due: usize,
    link: Arc<Link>,
    /// This is the last field, and so dropped last, because it frees the sounds that the others release.
    patch: Arc<Patch>,
}

impl Audio {
    pub fn new(patch: Arc<Patch>, link: Arc<Link>, sample_rate: f32) -> Self {
        let (sound, follower) = patch.start_following();
        let mut engine = Engine::new(sample_rate, sound);
        // Automation can switch on a string or an effect at any moment, so this cannot wait until one is used.
        engine.prefault();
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
            obeys_volume_and_pan: false,
            tail_is_stale: true,
            tail_due: 0,
            link,
            patch,
        };
        audio.report_tail(0);
        audio
    }

    /// Notes that a CLAP host has stopped processing.
    pub fn pause(&mut self) {
        self.asleep = self.engine.is_silent();
    }

    /// Silences the engine and forgets all that was played.
    ///
    /// nice-plug also resets when a CLAP host wakes the plugin, which would forget the pedal, the wheels
    /// and the bend range after every rest. So the first reset after a sleep is skipped. If the host
    /// itself asks for a reset, that arrives as a second call.
    pub fn reset(&mut self) {
        if !std::mem::take(&mut self.asleep) {
            self.follow_patch();
            self.engine.reset();
            self.keys = 0;
            self.report_tail(0);
        }
    }

    /// Plays one block into two channels of the same length. After a panic the block is silent and the
    /// engine starts afresh.
    pub fn process(&mut self, [left, right]: [&mut [f32]; 2], block: &mut impl Block) {
        if guarded(|| self.play([left, right], block)).is_none() {
            left.fill(0.0);
            right.fill(0.0);
            guarded(|| self.reset());
        }
    }

    /// Whether the host may stop processing until the next event. An open editor's displays would freeze.
    pub fn may_sleep(&self) -> bool {
        self.engine.is_silent() && !self.link.editor_is_open()
    }

    fn play(&mut self, [left, right]: [&mut [f32]; 2], block: &mut impl Block) {
        let started = self.link.editor_is_open().then(Instant::now);
        let transport = block.transport();
        self.follow_patch();
        self.follow_transport(transport);
        while let Some(event) = self.link.played.pop() {
            self.handle(event);
        }

        // The engine renders from each input to the next, so that every one lands on its own sample.
        let mut done = 0;
        loop {
            let next = block.next_input();
            let until = next.map_or(left.len(), |(frame, _)| frame.clamp(done, left.len()));
            if until > done {
                self.engine.render(&mut left[done..until], &mut right[done..until]);
                done = until;
            }
            while let Some(note) = self.engine.pop_ended_note() {
                block.note_ended(note);
            }
            let Some((_, input)) = next else { break };
            self.apply(input, block);
        }

        self.report_tail(left.len());
        if let Some(started) = started {
            self.link.tempo.set(transport.tempo.map(|tempo| tempo as f32));
            self.link.report_time(started.elapsed(), left.len(), self.sample_rate);
            self.link.report([left, right], &self.engine, self.keys);
        }
    }

    /// How many notes can sound at once.
    pub fn voices(&self) -> u32 {
        let polyphonic = self.engine.get(VoiceKey::Mode.of(0)) == VoiceMode::Poly.value();
        if polyphonic { self.engine.get(VoiceKey::Polyphony.of(0)) as u32 } else { 1 }
    }

    /// Updates the tail length that the host can ask for. Mods can move the tail of a sound that is playing,
    /// so then it is worked out at intervals. In silence only a change of the patch or the tempo can move it.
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

        let obeys = self.patch.obeys_volume_and_pan.load(Ordering::Relaxed);
        if obeys != self.obeys_volume_and_pan {
            self.obeys_volume_and_pan = obeys;
            self.engine.obey_volume_and_pan(obeys);
        }
    }

    /// While the host's transport is stopped, the engine counts beats by itself.
    fn follow_transport(&mut self, transport: Transport) {
        if let Some(tempo) = transport.tempo
            && self.tempo != Some(tempo)
        {
            self.tempo = Some(tempo);
            self.tail_is_stale = true;
            self.engine.handle(Event::Tempo(tempo as f32));
        }
        if let Some(beats) = transport.position {
            self.engine.handle(Event::Position(Beats::from_f64(beats)));
        }
    }

    /// Acts on one of the host's inputs.
    fn apply(&mut self, input: Input, block: &mut impl Block) {
        let values = &self.patch.values;
        match input {
            Input::Automation { param, normalized } => {
                values.set_normalized(param, normalized);
                self.engine.set(param, values.sounding(param));
            }
            Input::Modulation { param, offset } => {
                values.modulate(param, offset);
                self.engine.set(param, values.sounding(param));
            }
            Input::Event(Event::NoteOffset { notes, param, offset }) => {
                // In CLAP one note's offset includes the offset for every note, which the engine already has.
                let offset = offset - values.modulation(param);
                self.handle(Event::NoteOffset { notes, param, offset });
            }
            Input::Event(event @ Event::Control { number, value, .. }) if value.is_finite() => {
                if self.obey_controller(number, value) {
                    block.mark_modified();
                }
                self.handle(event);
            }
            Input::Event(event) => self.handle(event),
        }
    }

    /// Moves the parameter that has learned a controller. Returns true if that changed the project in a
    /// way that the host cannot see: the controller was learned just now, or it changed a list.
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

    /// Passes an event to the engine, and keeps track of the keys for the editor.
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

/// The SIMD instruction set that an environment variable names. The benchmark uses this to time each one in the
/// binary that is shipped.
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
        // Some lists have unused values, so this takes the nearest choice at or below the wanted one.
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
