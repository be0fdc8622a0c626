//! The hardware-independent part of a hardware synthesizer: MIDI bytes in, audio out.

use core::mem::MaybeUninit;

use super::cable::{Cable, CableEvent};
use super::tempo::ClockFollower;
use super::{Bank, Patch};
use crate::engine::Instrument;
use crate::midi::{Event, Notes};
use crate::param::Unit;
use crate::profile::Profile;
use crate::storage::in_place;

const RESET_CONTROLLERS: u8 = 121;

/// Plays a [`Bank`] from the bytes of a MIDI cable, on all channels. It follows program changes, MIDI clock
/// and active sensing, and releases every note if the data is corrupted.
pub struct Synth<P: Profile> {
    instrument: Instrument<&'static Patch, P, &'static mut [f32]>,
    patches: &'static [Patch],
    program: usize,
    /// The program before the last program change from the cable.
    previous_program: usize,
    /// The samples for which a fault on the cable still undoes that change.
    undo_samples: u32,
    cable: Cable,
    follower: ClockFollower,
}

impl<P: Profile> Synth<P> {
    /// The number of floats that give every string, comb and effect its full length. The stock profile needs
    /// none.
    pub fn memory_needed(sample_rate: f32) -> usize {
        Instrument::<&Patch, P, &mut [f32]>::memory_needed(sample_rate)
    }

    /// Starts with the bank's first patch. It is built in `place`, so that it never passes through
    /// the stack. `memory` must be zeroed, and with less than it [needs](Self::memory_needed) the
    /// effects' delays get shorter.
    #[inline(never)]
    pub fn new_in<'a>(
        place: &'a mut MaybeUninit<Self>,
        sample_rate: f32,
        bank: &Bank<P>,
        memory: &'static mut [f32],
    ) -> &'a mut Self {
        let first = &bank.patches()[0];
        let synth = in_place!(place {
            patches: bank.patches(),
            program: 0,
            previous_program: 0,
            undo_samples: 0,
            cable: Cable::new(sample_rate),
            follower: ClockFollower::new(sample_rate),
            ;
            instrument: |place| Instrument::with_memory_in(place, sample_rate, first, memory),
        });
        synth.apply(first);
        synth
    }

    /// Takes the next byte from the cable. It takes effect just before the next sample that is rendered.
    pub fn midi(&mut self, byte: u8) {
        let cable_event = self.cable.push(byte);
        self.handle(cable_event);
    }

    /// Call this in place of [`midi`](Self::midi) when the UART reports a framing, noise or overrun error.
    pub fn midi_error(&mut self) {
        let cable_event = self.cable.byte_lost();
        self.handle(cable_event);
    }

    /// Writes the next samples, as many as the shorter slice holds.
    pub fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        self.instrument.render(left, right);
        let samples = left.len().min(right.len()) as u32;
        self.undo_samples = self.undo_samples.saturating_sub(samples);
        self.follower.advance(samples);
        let cable_event = self.cable.advance(samples);
        self.handle(cable_event);
    }

    /// Fades to another patch, counted from 0, and restarts the held keys. It does nothing if the bank lacks
    /// that patch, or it is already playing.
    pub fn select(&mut self, program: usize) {
        if program == self.program {
            return;
        }
        let Some(patch) = self.patches.get(program) else { return };
        self.program = program;
        self.instrument.load(patch);
        for unit in Unit::all_in::<P>() {
            unit.params().for_each(|param| self.instrument.set(param, param.default_value()));
        }
        self.apply(patch);
    }

    /// Which patch is playing, counted from 0.
    pub fn program(&self) -> usize {
        self.program
    }

    /// Releases every key and pedal and centres the wheels, for a panic button.
    pub fn let_go(&mut self) {
        self.instrument.handle(Event::NoteOff { notes: Notes::default(), velocity: 0.5 });
        for channel in 0..16 {
            self.instrument.handle(Event::Control { channel, number: RESET_CONTROLLERS, value: 0.0 });
        }
    }

    /// The engine, for the board's own knobs, keys and lights.
    pub fn instrument(&mut self) -> &mut Instrument<&'static Patch, P, &'static mut [f32]> {
        &mut self.instrument
    }

    fn apply(&mut self, patch: &Patch) {
        patch.settings.iter().for_each(|setting| self.instrument.set(setting.param, setting.value));
    }

    fn handle(&mut self, cable_event: Option<CableEvent>) {
        match cable_event {
            None => {}
            Some(CableEvent::Event(Event::Program { number, .. })) => {
                if self.undo_samples == 0 {
                    self.previous_program = self.program;
                }
                self.undo_samples = self.cable.quarantine_samples();
                self.select(number.into());
            }
            Some(CableEvent::Event(event)) => self.instrument.handle(event),
            Some(CableEvent::RealTime(byte)) => {
                if let Some(event) = self.follower.push(byte) {
                    self.instrument.handle(event);
                }
            }
            Some(CableEvent::Unplugged) => self.let_go(),
            Some(CableEvent::Fault) => {
                self.let_go();
                // The noise may have formed a valid program change just before the fault was detected.
                if core::mem::take(&mut self.undo_samples) > 0 {
                    self.select(self.previous_program);
                }
            }
        }
    }
}
