//! Several copies of each side, at delays that swing out of step with one another.

use super::effect::{Controls, Effect};
use super::parts::{Arena, Hush, Lfo, Mix, Ramp, Ring, SILENCE, Span, Stereo, Sweep};
use crate::lanes::math::sine;
use crate::lanes::{Float, Isa, inlined};
use crate::param::{ChorusKey, Key};

const MOST_VOICES: usize = 8;
const SWING_SECONDS: f32 = 0.005;
/// The most that a copy swings, as a share of its delay.
const MOST_SWING: f32 = 0.9;
/// Each copy's delay against the knob's. Uneven gaps keep the copies from forming one comb.
const DELAYS: [f32; MOST_VOICES] = [1.0, 0.73, 1.31, 0.89, 1.17, 0.62, 1.43, 0.81];
const LONGEST: f32 = 1.43;

pub struct Chorus {
    rings: [Ring; 2],
    voices: usize,
    lfo: Lfo,
    delays: [[Ramp; MOST_VOICES]; 2],
    /// The longest delay that any setting gives, in samples.
    longest: usize,
    mix: Mix,
    hush: Hush,
}

impl Chorus {
    pub fn new(sample_rate: f32, arena: &mut Arena) -> Self {
        let seconds = ChorusKey::Delay.of(0).bounds().max * LONGEST + SWING_SECONDS;
        let longest = (seconds * sample_rate) as usize + 1;
        Self {
            rings: [(); 2].map(|()| arena.ring(longest)),
            voices: 0,
            lfo: Lfo::default(),
            delays: Default::default(),
            longest,
            mix: Mix::default(),
            hush: Hush::default(),
        }
    }
}

impl Effect for Chorus {
    fn structure(&self, controls: &Controls) -> [f32; 2] {
        [controls.get(ChorusKey::Voices), 0.0]
    }

    fn step(&mut self, controls: &Controls) {
        use ChorusKey::*;
        if controls.jump {
            self.voices = controls.count(Voices);
        }
        let phases = self.lfo.step(controls, [Rate, Sync, Division, Feel, Spread]);
        let (average, depth) = (controls.get(Delay), controls.get(Depth));
        let apart = 1.0 / self.voices as f32;
        for (delays, phase) in self.delays.iter_mut().zip(phases) {
            for (voice, (delay, share)) in delays.iter_mut().zip(DELAYS).take(self.voices).enumerate() {
                let center = average * share;
                let swing =
                    depth * SWING_SECONDS.lesser(MOST_SWING * center) * sine(phase + voice as f32 * apart);
                let samples = ((center + swing) * controls.sample_rate).greater(Sweep::SHORTEST);
                delay.approach(samples, Sweep::FASTEST, controls.jump);
            }
        }
        self.mix.set(controls.get(Mix), apart.root(), 1.0, controls.jump);
        self.hush.step();
    }

    fn process<I: Isa>(&mut self, isa: I, memory: &mut [f32], audio: &mut Stereo, span: Span) {
        isa.enter(inlined!(|| {
            let mut wet = SILENCE;
            for (side, ring) in self.rings.iter_mut().enumerate() {
                ring.write(memory, &audio[side], span);
                for &delay in &self.delays[side][..self.voices] {
                    let sweep = Sweep::new(0, delay);
                    let window = ring.window(memory, sweep.reach);
                    let add = inlined!(|at: usize, late: I::F| (isa.load(&wet[side][at..]) + late)
                        .store(&mut wet[side][at..]));
                    sweep.read(isa, window, span, add);
                }
                ring.finish(span);
            }
            self.hush.listen(isa, audio, span);
            self.mix.apply(isa, audio, &wet, span);
        }));
    }

    fn clear(&mut self) {
        self.rings.iter_mut().for_each(Ring::clear);
        self.hush = Hush::default();
    }

    fn is_quiet(&self) -> bool {
        self.hush.has_lasted(self.longest)
    }

    fn tail(&self) -> f32 {
        self.longest as f32
    }
}
