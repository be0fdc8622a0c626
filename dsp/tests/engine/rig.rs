//! A test rig: an engine that can be set up and played in one line.

use std::sync::Arc;

use wavedock_dsp::bake::{Sound, Wave};
use wavedock_dsp::midi::Parser;
use wavedock_dsp::{Engine, Event, Param};

pub const RATE: f32 = 48_000.0;
/// With these settings, a wave played at full velocity comes out at exactly its own level.
pub const UNITY: &str = "master.gain=3.0103 master.limiter=0";

pub struct Rig {
    pub engine: Engine<Arc<Sound>>,
    pub rate: f32,
}

/// Parses settings of the form `id=value id=value`.
pub fn settings(text: &str) -> impl Iterator<Item = (Param, f32)> {
    text.split_whitespace().map(|setting| {
        let (id, value) = setting.split_once('=').unwrap();
        let param = Param::from_id(id).unwrap_or_else(|| panic!("no parameter {id}"));
        (param, param.choice_named(value).map_or_else(|| value.parse().unwrap(), |choice| choice.value()))
    })
}

/// The settings of one mod or pipe.
pub fn route(unit: &str, from: &str, to: &str, amount: f32) -> String {
    let key = if unit.starts_with("mod") { "depth" } else { "amount" };
    format!(" {unit}.from={from} {unit}.to={to} {unit}.{key}={amount} ")
}

pub fn sound_of(wave: Wave) -> Sound {
    let mut sound = Sound::default();
    sound.tables.fill(wave.table());
    sound
}

impl Rig {
    pub fn new(sound: Sound, rate: f32, patch: &str) -> Self {
        let mut rig = Self { engine: Engine::new(rate, Arc::new(sound)), rate };
        rig.set(UNITY).set(patch);
        rig
    }

    pub fn sine(patch: &str) -> Self {
        Self::new(sound_of(Wave::Sine), RATE, patch)
    }

    pub fn saw(patch: &str) -> Self {
        Self::new(Sound::default(), RATE, patch)
    }

    pub fn set(&mut self, patch: &str) -> &mut Self {
        settings(patch).for_each(|(param, value)| self.engine.set(param, value));
        self
    }

    pub fn send(&mut self, event: Event) -> &mut Self {
        self.engine.handle(event);
        self
    }

    pub fn midi(&mut self, bytes: &[u8]) -> &mut Self {
        let mut parser = Parser::new();
        bytes.iter().filter_map(|&byte| parser.push(byte)).for_each(|event| self.engine.handle(event));
        self
    }

    pub fn on(&mut self, key: u8) -> &mut Self {
        self.midi(&[0x90, key, 127])
    }

    pub fn off(&mut self, key: u8) -> &mut Self {
        self.midi(&[0x80, key, 64])
    }

    pub fn samples(&mut self, count: usize) -> [Vec<f32>; 2] {
        let [mut left, mut right] = [vec![0.0; count], vec![0.0; count]];
        self.engine.render(&mut left, &mut right);
        assert!(left.iter().chain(&right).all(|sample| sample.is_finite()));
        [left, right]
    }

    pub fn stereo(&mut self, seconds: f32) -> [Vec<f32>; 2] {
        self.samples((seconds * self.rate).round() as usize)
    }

    /// Renders for a time, and returns the left channel.
    pub fn play(&mut self, seconds: f32) -> Vec<f32> {
        let [left, _] = self.stereo(seconds);
        left
    }

    pub fn wait(&mut self, seconds: f32) -> &mut Self {
        self.play(seconds);
        self
    }

    /// Presses a key, waits for the sound to settle, and returns the left channel.
    pub fn tone(&mut self, key: u8, seconds: f32) -> Vec<f32> {
        self.on(key).wait(0.2).play(seconds)
    }

    pub fn sounding(&self, id: &str) -> f32 {
        self.engine.sounding(Param::from_id(id).unwrap())
    }
}

/// A seeded random number generator for property tests.
pub struct Dice(pub u64);

impl Dice {
    pub fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % limit
    }

    /// A number from 0 to 1.
    pub fn share(&mut self) -> f32 {
        self.below(10_001) as f32 / 10_000.0
    }

    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }
}
