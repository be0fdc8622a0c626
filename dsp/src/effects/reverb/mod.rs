//! Reverb: a pre-delay and a low cut, then a diffuser and a network of lines, or Schroeder's combs.
//!
//! The pre-delay is never shorter than a step, so a whole step of reverb is made at its start.

mod design;
mod diffuser;
mod hadamard;
mod lines;
mod loss;
mod network;
mod schroeder;

use design::{Design, LARGEST, LINES};
use diffuser::Diffuser;
use lines::Lines;
use loss::{Acoustics, Loss};
use schroeder::Schroeder;

use super::effect::{Controls, Effect};
use super::parts::{
    Arena, Crossfade, Filter, Hush, Mix, Ramp, Ring, SILENCE, STEP, Shape, Span, Stereo, TAIL_DECIBELS,
};
use crate::lanes::math::exp2;
use crate::lanes::{Float, Isa, inlined};
use crate::param::{Key, ReverbKey, ReverbType};

/// The time that a change of size or pre-delay fades over. To slide would bend the pitch.
const FADE_SECONDS: f32 = 0.05;

pub struct Reverb {
    sample_rate: f32,
    kind: ReverbType,
    design: Design,
    waiting: [Ring; 2],
    predelay: Crossfade<usize>,
    low_cut: Filter,
    /// In samples for each second of the design.
    size: Crossfade<f32>,
    acoustics: Acoustics,
    /// At the start of the step and at its end.
    losses: [Loss; 2],
    diffuser: Diffuser,
    lines: Lines,
    schroeder: Schroeder,
    wet: Stereo,
    mix: Mix,
    hush: Hush,
}

impl Reverb {
    pub fn new(sample_rate: f32, arena: &mut Arena) -> Self {
        let longest = (ReverbKey::Predelay.of(0).bounds().max * sample_rate) as usize + 1;
        Self {
            sample_rate,
            kind: ReverbType::Hall,
            design: Design::of(ReverbType::Hall),
            waiting: [(); 2].map(|()| arena.ring(longest)),
            predelay: Crossfade::default(),
            low_cut: Filter::default(),
            size: Crossfade::default(),
            acoustics: Acoustics::default(),
            losses: Default::default(),
            diffuser: Diffuser::new(sample_rate, arena),
            lines: Lines::new(sample_rate, arena),
            schroeder: Schroeder::new(sample_rate, arena),
            wet: SILENCE,
            mix: Mix::default(),
            hush: Hush::default(),
        }
    }

    /// The longest that a sound stays inside without being heard, in samples.
    fn depth(&self) -> f32 {
        self.predelay.old.max(self.predelay.new) as f32
            + self.design.depth() * self.size.old.max(self.size.new)
    }

    #[inline(always)]
    fn reverberate<I: Isa>(&mut self, isa: I, memory: &mut [f32]) {
        let mut input = SILENCE;
        for (side, ring) in input.iter_mut().zip(&self.waiting) {
            *side = ring.read_fading(
                isa,
                memory,
                [self.predelay.old, self.predelay.new],
                self.predelay.remnant(),
            );
        }
        self.low_cut.process(&mut input, Span::WHOLE);
        Ramp { from: self.losses[0].level, to: self.losses[1].level }.scale(isa, &mut input, Span::WHOLE);

        let mut lines = [[0.0; STEP]; LINES];
        self.lines.read(isa, memory, (&self.design, &self.size), &self.losses, &mut lines);
        self.wet = if self.kind == ReverbType::Schroeder {
            self.schroeder.process(isa, memory, &input, &mut lines)
        } else {
            let mut diffused = [input[0], input[1], input[0], input[1].map(|sample| -sample)];
            self.diffuser.process(isa, memory, &mut diffused, self.design.diffusion, &self.size);
            network::process(isa, &diffused, self.design.early, &mut lines)
        };
        self.lines.write(memory, &lines[..self.design.lines]);
        self.hush.listen(isa, &self.wet, Span::WHOLE);
    }
}

impl Effect for Reverb {
    fn structure(&self, controls: &Controls) -> [f32; 2] {
        [controls.get(ReverbKey::Type), 0.0]
    }

    fn step(&mut self, controls: &Controls) {
        let (jump, pace, rate) = (controls.jump, controls.pace(FADE_SECONDS), controls.sample_rate);
        if jump {
            self.kind = controls.choice(ReverbKey::Type);
            self.design = Design::of(self.kind);
        }
        let predelay = (controls.get(ReverbKey::Predelay) * rate + 0.5) as usize;
        self.predelay.follow(predelay.max(STEP), pace, jump);
        self.low_cut.set_cut(controls, Shape::LowCut, ReverbKey::LowCut);
        self.size.follow(LARGEST * exp2(2.0 * (controls.get(ReverbKey::Size) - 1.0)) * rate, pace, jump);

        let remnant = self.size.remnant().map_or(0.0, |remnant| remnant.to);
        let size = self.size.new.toward(self.size.old, remnant) / rate;
        let acoustics = Acoustics {
            decay: controls.get(ReverbKey::Decay),
            damping: controls.get(ReverbKey::Damping),
            size,
        };
        let before = self.losses[1];
        if jump || acoustics != self.acoustics {
            (self.acoustics, self.losses[1]) = (acoustics, Loss::new(&self.design, acoustics, rate));
        }
        self.losses[0] = if jump { self.losses[1] } else { before };

        self.lines.step(controls, self.design.swing * controls.get(ReverbKey::Modulation));
        self.mix.set(controls.get(ReverbKey::Mix), 1.0, controls.get(ReverbKey::Width), jump);
        self.hush.step();
    }

    fn process<I: Isa>(&mut self, isa: I, memory: &mut [f32], audio: &mut Stereo, span: Span) {
        isa.enter(inlined!(|| {
            if span.start == 0 {
                self.reverberate(isa, memory);
            }
            for (ring, side) in self.waiting.iter_mut().zip(audio.iter()) {
                ring.write(memory, side, span);
                ring.finish(span);
            }
            self.hush.listen(isa, audio, span);
            self.mix.apply(isa, audio, &self.wet, span);
        }));
    }

    fn clear(&mut self) {
        self.waiting.iter_mut().for_each(Ring::clear);
        self.low_cut.clear();
        self.diffuser.clear();
        self.lines.clear();
        self.schroeder.clear();
        self.hush = Hush::default();
    }

    fn is_quiet(&self) -> bool {
        self.hush.has_lasted(self.depth() as usize)
    }

    fn tail(&self) -> f32 {
        // Damping leaves the bass a little longer than the middle.
        let decay = self.acoustics.decay / (1.0 - self.design.absorption) * self.sample_rate;
        let allpasses = if self.kind == ReverbType::Schroeder { self.schroeder.tail() } else { 0.0 };
        2.0 * self.depth() + decay * (TAIL_DECIBELS / 60.0) + allpasses.max(self.low_cut.tail())
    }
}
