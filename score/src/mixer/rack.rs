//! Effects that a whole mix shares.

use wavedock_dsp::{Bus, Event};
use wavedock_presets::Preset;

use super::Stereo;
use crate::{Player, Score, Synth};

/// A bus that follows a tempo map.
pub struct Rack<'a> {
    bus: InPlace,
    tempo: Player<'a>,
}

/// Unlike other synths, it works on the samples that it is given.
struct InPlace(Bus);

impl Synth for InPlace {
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
        effects.values().for_each(|(param, value)| bus.set(param, value));
        Self { bus: InPlace(bus), tempo: Player::new(tempo, rate).lasting(f64::INFINITY) }
    }

    pub fn process(&mut self, [left, right]: &mut Stereo) {
        self.tempo.play(&mut self.bus, left, right);
    }

    pub fn bus(&self) -> &Bus {
        &self.bus.0
    }
}
