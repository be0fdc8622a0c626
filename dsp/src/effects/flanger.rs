//! A short swept delay with feedback, mixed with the dry sound.

use super::effect::{Controls, Effect};
use super::parts::{Arena, Hush, Lfo, Mix, Ramp, Ring, SILENCE, Span, Stereo, Sweep, flushed, ring_out};
use crate::lanes::math::{exp2, sine};
use crate::lanes::{Float, Isa, inlined};
use crate::param::{FlangerKey, Key};

const OCTAVES: f32 = 2.0;

pub struct Flanger {
    rings: [Ring; 2],
    lfo: Lfo,
    delays: [Ramp; 2],
    /// The top of the sweep, in samples.
    longest: f32,
    feedback: Ramp,
    /// Turns the input down by as much as the feedback adds to a broad sound.
    level: Ramp,
    mix: Mix,
    hush: Hush,
}

impl Flanger {
    pub fn new(sample_rate: f32, arena: &mut Arena) -> Self {
        let longest = FlangerKey::Center.of(0).bounds().max * exp2(OCTAVES) * sample_rate;
        Self {
            rings: [(); 2].map(|()| arena.ring(longest as usize + 1)),
            lfo: Lfo::default(),
            delays: Default::default(),
            longest,
            feedback: Ramp::default(),
            level: Ramp::default(),
            mix: Mix::default(),
            hush: Hush::default(),
        }
    }
}

impl Effect for Flanger {
    fn step(&mut self, controls: &Controls) {
        use FlangerKey::*;
        let jump = controls.jump;
        let phases = self.lfo.step(controls, [Rate, Sync, Division, Feel, Spread]);
        let (center, octaves) = (controls.get(Center) * controls.sample_rate, OCTAVES * controls.get(Depth));
        let delay_at = |swing: f32| (center * exp2(octaves * swing)).max(Sweep::SHORTEST);
        for (delay, phase) in self.delays.iter_mut().zip(phases) {
            delay.approach(delay_at(sine(phase)), Sweep::FASTEST, jump);
        }
        self.longest = delay_at(1.0).max(self.delays[0].from).max(self.delays[1].from);
        let feedback = controls.get(Feedback);
        self.feedback.set(feedback, jump);
        self.level.set((1.0 - feedback * feedback).root(), jump);
        self.mix.set(controls.get(Mix), 1.0, 1.0, jump);
        self.hush.step();
    }

    fn process<I: Isa>(&mut self, isa: I, memory: &mut [f32], audio: &mut Stereo, span: Span) {
        isa.enter(inlined!(|| {
            let (mut wet, mut fed) = (SILENCE, SILENCE);
            for (side, ring) in self.rings.iter_mut().enumerate() {
                let (delay, sweep) = (self.delays[side], Sweep::new(0, self.delays[side]));
                for part in span.parts(Sweep::lead(delay.from.min(delay.to) as usize)) {
                    let window = ring.window(memory, sweep.reach);
                    let feed = inlined!(|at: usize, late: I::F| {
                        let input = isa.load(&audio[side][at..]) * self.level.vector(isa, at);
                        flushed(input + late * self.feedback.vector(isa, at)).store(&mut fed[side][at..]);
                        late.store(&mut wet[side][at..]);
                    });
                    sweep.read(isa, window, part, feed);
                    ring.write(memory, &fed[side], part);
                }
                ring.finish(span);
            }
            self.hush.listen(isa, &fed, span);
            self.mix.apply(isa, audio, &wet, span);
        }));
    }

    fn clear(&mut self) {
        self.rings.iter_mut().for_each(Ring::clear);
        self.hush = Hush::default();
    }

    fn is_quiet(&self) -> bool {
        self.hush.has_lasted(self.longest as usize)
    }

    fn tail(&self) -> f32 {
        ring_out(self.longest, self.feedback.to)
    }
}
