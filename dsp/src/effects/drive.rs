//! The voice's shaper curves, at four times the sample rate.

use core::f32::consts::FRAC_1_SQRT_2;

use super::effect::{Controls, Effect};
use super::parts::{Band, Block, Fade, Filter, Ramp, SILENCE, STEP, Shape, Span, Stereo};
use crate::lanes::math::{exp2, gain_of};
use crate::lanes::{Float, Isa, inlined};
use crate::oversample::{Decimator, GENTLE, Interpolator, STEEP};
use crate::param::{DriveKey, ShaperType};
use crate::voice::shaper::transfer;

const FACTOR: usize = 4;
const ENGAGE_SECONDS: f32 = 0.02;
/// Takes out the offset that a curve gives a lopsided wave.
const OFFSET_CUT: Band = Band { shape: Shape::LowCut, hertz: 5.0, decibels: 0.0, q: FRAC_1_SQRT_2 };
/// How long the half-band filters ring, in samples.
const RINGING: f32 = 2_000.0;

/// A step at the high rate: the first of every four samples, then the second, and so on.
type Phases = [Block; FACTOR];

#[derive(Default)]
struct Up(Interpolator<{ STEEP.len() }>, Interpolator<{ GENTLE.len() }>);

impl Up {
    #[inline(always)]
    fn tick(&mut self, sample: f32) -> [f32; FACTOR] {
        let [early, late] = self.0.tick(&STEEP, sample);
        let ([first, second], [third, fourth]) = (self.1.tick(&GENTLE, early), self.1.tick(&GENTLE, late));
        [first, second, third, fourth]
    }
}

#[derive(Default)]
struct Down(Decimator<{ GENTLE.len() }>, Decimator<{ STEEP.len() }>);

impl Down {
    #[inline(always)]
    fn run(&mut self, phases: &Phases, output: &mut Block, span: Span) {
        for at in span.samples() {
            let early = self.0.tick(&GENTLE, [phases[0][at], phases[1][at]]);
            let late = self.0.tick(&GENTLE, [phases[2][at], phases[3][at]]);
            output[at] = self.1.tick(&STEEP, [early, late]);
        }
    }
}

/// The dry sound goes up and down too. It would otherwise be early, and the mix a comb.
#[derive(Default)]
struct Side {
    up: Up,
    dry: Down,
    wet: Down,
}

impl Side {
    fn settle(&mut self) -> bool {
        let up = self.up.0.settle() & self.up.1.settle();
        [&mut self.dry, &mut self.wet]
            .into_iter()
            .fold(up, |all, down| all & down.0.settle() & down.1.settle())
    }
}

#[derive(Default)]
pub struct Drive {
    kind: ShaperType,
    /// Down while there is nothing to hear, so that the input then passes exactly.
    engaged: Fade,
    drive: Ramp,
    bias: Ramp,
    steps: Ramp,
    output: Ramp,
    mix: Ramp,
    sides: [Side; 2],
    settled: bool,
    cuts: [Filter; 2],
}

impl Effect for Drive {
    fn structure(&self, controls: &Controls) -> [f32; 2] {
        [controls.get(DriveKey::Type), 0.0]
    }

    fn step(&mut self, controls: &Controls) {
        let (jump, mix) = (controls.jump, controls.get(DriveKey::Mix));
        if jump {
            self.kind = controls.choice(DriveKey::Type);
        }
        self.engaged.step(mix > 0.0 && self.kind != ShaperType::Off, controls.pace(ENGAGE_SECONDS), jump);
        if self.engaged.gain.is_at(0.0) {
            self.clear();
        }
        self.drive.set(gain_of(controls.get(DriveKey::Drive)), jump);
        self.bias.set(controls.get(DriveKey::Bias), jump);
        self.steps.set(exp2(controls.get(DriveKey::Bits) - 1.0), jump);
        self.output.set(gain_of(controls.get(DriveKey::Gain)), jump);
        self.mix.set(mix, jump);
        self.cuts[0].set(controls, OFFSET_CUT);
        self.cuts[1].set_cut(controls, Shape::HighCut, DriveKey::HighCut);
        self.settled = self.sides[0].settle() & self.sides[1].settle();
    }

    fn process<I: Isa>(&mut self, isa: I, _: &mut [f32], audio: &mut Stereo, span: Span) {
        if self.engaged.gain.is_at(0.0) {
            return;
        }
        isa.enter(inlined!(|| {
            let (mut dry, mut wet) = (SILENCE, SILENCE);
            for (index, side) in self.sides.iter_mut().enumerate() {
                let mut phases = [[0.0; STEP]; FACTOR];
                for at in span.samples() {
                    for (phase, sample) in phases.iter_mut().zip(side.up.tick(audio[index][at])) {
                        phase[at] = sample;
                    }
                }
                side.dry.run(&phases, &mut dry[index], span);
                for at in span.vectors::<I>() {
                    let (drive, bias) = (self.drive.vector(isa, at), self.bias.vector(isa, at));
                    let (steps, output) = (self.steps.vector(isa, at), self.output.vector(isa, at));
                    let rest = transfer(self.kind, bias, steps);
                    for phase in &mut phases {
                        let shaped = transfer(self.kind, isa.load(&phase[at..]) * drive + bias, steps);
                        ((shaped - rest) * output).store(&mut phase[at..]);
                    }
                }
                side.wet.run(&phases, &mut wet[index], span);
            }
            for cut in &mut self.cuts {
                cut.process(&mut wet, span);
            }
            for ((side, dry), wet) in audio.iter_mut().zip(&mut dry).zip(&wet) {
                self.mix.blend(isa, dry, wet, span);
                self.engaged.gain.blend(isa, side, dry, span);
            }
        }));
    }

    fn clear(&mut self) {
        self.sides = Default::default();
        self.cuts.iter_mut().for_each(Filter::clear);
    }

    fn is_quiet(&self) -> bool {
        self.settled && self.cuts.iter().all(Filter::is_quiet)
    }

    fn tail(&self) -> f32 {
        RINGING + self.cuts.iter().map(Filter::tail).sum::<f32>()
    }
}
