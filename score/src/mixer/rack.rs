//! The effects rack of a send or of the master.

use wavedock_dsp::{Bus, Event};
use wavedock_presets::Preset;

use super::Stereo;
use crate::{Player, Score, Synth};

/// An effects bus, and a player that sends it the song's tempo changes on the right samples.
pub struct Rack<'a> {
    bus: BusSynth,
    tempo: Player<'a>,
}

/// Lets a [`Player`] drive a bus. Unlike other synths, it processes the buffers in place and does not
/// overwrite them.
struct BusSynth(Bus);

impl Synth for BusSynth {
    fn handle(&mut self, event: Event) {
        match event {
            Event::Tempo(tempo) => self.0.set_tempo(tempo),
            Event::Position(position) => self.0.set_position(position),
            _ => {}
        }
    }

    fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        self.0.process(left, right);
    }

    fn is_silent(&self) -> bool {
        self.0.is_silent()
    }
}

impl<'a> Rack<'a> {
    pub fn new(effects: &Preset, tempo: &'a Score, rate: u32) -> Self {
        let mut bus = Bus::new(rate as f32);
        for (param, value) in effects.values() {
            bus.set(param, value);
        }
        Self { bus: BusSynth(bus), tempo: Player::new(tempo, rate).lasting(f64::INFINITY) }
    }

    pub fn process(&mut self, [left, right]: &mut Stereo) {
        self.tempo.play(&mut self.bus, left, right);
    }

    pub fn bus(&self) -> &Bus {
        &self.bus.0
    }
}
