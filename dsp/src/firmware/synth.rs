//! All of a hardware synthesizer but its hardware.

use core::mem::MaybeUninit;

use super::cable::{Cable, News};
use super::tempo::Follower;
use super::{Bank, Patch};
use crate::engine::Instrument;
use crate::event::{Event, Notes};
use crate::in_place::in_place;
use crate::param::Unit;
use crate::profile::Profile;

const RESET_CONTROLLERS: u8 = 121;

/// Plays a [`Bank`] from the bytes of a MIDI cable, on all channels. It follows program changes,
/// MIDI clock and active sensing, and lets go of every note when the line is damaged.
pub struct Synth<P: Profile> {
    instrument: Instrument<&'static Patch, P, &'static mut [f32]>,
    patches: &'static [Patch],
    program: usize,
    /// The program before the cable last changed it, and for how many samples a fault brings it back.
    undo: (usize, u32),
    cable: Cable,
    follower: Follower,
}

impl<P: Profile> Synth<P> {
    /// The floats that give every string, comb and effect its full length: none in the stock profile.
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
            undo: (0, 0),
            cable: Cable::new(sample_rate),
            follower: Follower::new(sample_rate),
            ;
            instrument: |place| Instrument::with_memory_in(place, sample_rate, first, memory),
        });
        synth.apply(first);
        synth
    }

    /// Takes the next byte from the cable. It acts just before the next sample that is rendered.
    pub fn midi(&mut self, byte: u8) {
        let news = self.cable.push(byte);
        self.hear(news);
    }

    /// Call this in place of [`midi`](Self::midi) when the UART reports a framing, noise or overrun error.
    pub fn midi_error(&mut self) {
        let news = self.cable.lose();
        self.hear(news);
    }

    /// Writes the next samples, as many as the shorter slice holds.
    pub fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        self.instrument.render(left, right);
        let samples = left.len().min(right.len()) as u32;
        self.undo.1 = self.undo.1.saturating_sub(samples);
        self.follower.wait(samples);
        let news = self.cable.wait(samples);
        self.hear(news);
    }

    /// Fades to another patch, counted from 0, and starts the held keys again. One that the bank
    /// lacks, or that is playing already, changes nothing.
    pub fn select(&mut self, program: usize) {
        let Some(patch) = self.patches.get(program).filter(|_| program != self.program) else { return };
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

    /// Lifts every key and pedal and centres the wheels, as a panic button should.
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

    fn hear(&mut self, news: Option<News>) {
        match news {
            None => {}
            Some(News::Event(Event::Program { number, .. })) => {
                let before = if self.undo.1 > 0 { self.undo.0 } else { self.program };
                self.undo = (before, self.cable.doubt_samples());
                self.select(number.into());
            }
            Some(News::Event(event)) => self.instrument.handle(event),
            Some(News::RealTime(byte)) => {
                if let Some(event) = self.follower.push(byte) {
                    self.instrument.handle(event);
                }
            }
            Some(News::Unplugged) => self.let_go(),
            Some(News::Fault) => {
                self.let_go();
                // Noise may have spelt a program change before it gave itself away.
                if let (before, 1..) = core::mem::take(&mut self.undo) {
                    self.select(before);
                }
            }
        }
    }
}
