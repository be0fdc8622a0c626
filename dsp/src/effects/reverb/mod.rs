//! The reverb: a pre-delay and a low cut, followed by either a diffuser and a feedback delay network (FDN),
//! or Schroeder's combs.
//!
//! The pre-delay is at least one control block long, so a whole block of reverb can be computed at the start
//! of that block.

mod design;
mod diffuser;
mod hadamard;
mod lines;
mod loss;
mod network;
mod schroeder;

use design::{Design, LINES, MAX_SIZE};
use diffuser::Diffuser;
use lines::ModulatedLines;
use loss::{Acoustics, Loss};
use schroeder::Schroeder;

use super::effect::{Controls, Effect};
use super::parts::{BandFilter, DryWet};
use crate::param::{Key, ReverbKey, ReverbType};
use crate::primitives::{
    Arena, BandShape, CONTROL_BLOCK, Crossfade, DelayLine, Ramp, SILENCE, SilenceDetector, Span, StereoBlock,
    TAIL_DECIBELS,
};
use crate::simd::math::exp2;
use crate::simd::{Float, Isa, inlined};

/// A change of size or pre-delay is crossfaded over this time. Sliding the delays would bend the pitch.
const FADE_SECONDS: f32 = 0.05;

/// The reverb. All its types share the same delay lines.
pub struct Reverb {
    sample_rate: f32,
    kind: ReverbType,
    design: Design,
    predelay_lines: [DelayLine; 2],
    /// In samples.
    predelay: Crossfade<usize>,
    low_cut: BandFilter,
    /// The number of samples for each second of the design's lengths.
    size: Crossfade<f32>,
    /// The settings that the latest loss was computed for.
    acoustics: Acoustics,
    /// The loss at the start and at the end of this block.
    losses: [Loss; 2],
    diffuser: Diffuser,
    lines: ModulatedLines,
    schroeder: Schroeder,
    /// The reverb's output for this block.
    wet: StereoBlock,
    mix: DryWet,
    silence: SilenceDetector,
}

impl Reverb {
    /// The longest time that a sound can travel inside before it reaches the output, in samples.
    fn longest_path(&self) -> f32 {
        self.predelay.old.max(self.predelay.new) as f32
            + self.design.longest_path() * self.size.old.max(self.size.new)
    }

    /// Computes `wet` for a whole control block.
    #[inline(always)]
    fn reverberate<I: Isa>(&mut self, isa: I, memory: &mut [f32]) {
        let mut input = SILENCE;
        for (channel, line) in input.iter_mut().zip(&self.predelay_lines) {
            *channel = line.read_crossfaded(
                isa,
                memory,
                [self.predelay.old, self.predelay.new],
                self.predelay.old_weight(),
            );
        }
        self.low_cut.process(&mut input, Span::WHOLE);
        Ramp { from: self.losses[0].input_gain, to: self.losses[1].input_gain }.scale(
            isa,
            &mut input,
            Span::WHOLE,
        );

        let mut lines = [[0.0; CONTROL_BLOCK]; LINES];
        self.lines.read(isa, memory, &self.design, &self.size, &self.losses, &mut lines);
        self.wet = if self.kind == ReverbType::Schroeder {
            self.schroeder.process(isa, memory, &input, &mut lines)
        } else {
            let mut diffused = [input[0], input[1], input[0], input[1].map(|sample| -sample)];
            self.diffuser.process(isa, memory, &mut diffused, self.design.diffusion, &self.size);
            network::process(isa, &diffused, self.design.early, &mut lines)
        };
        self.lines.write(memory, &lines[..self.design.lines]);
        self.silence.observe(isa, &self.wet, Span::WHOLE);
    }
}

impl Effect for Reverb {
    fn new(sample_rate: f32, arena: &mut Arena) -> Option<Self> {
        let longest = (ReverbKey::Predelay.of(0).bounds().max * sample_rate) as usize + 1;
        Some(Self {
            sample_rate,
            kind: ReverbType::Hall,
            design: Design::of(ReverbType::Hall),
            predelay_lines: [(); 2].map(|()| arena.delay_line(longest)),
            predelay: Crossfade::default(),
            low_cut: BandFilter::default(),
            size: Crossfade::default(),
            acoustics: Acoustics::default(),
            losses: Default::default(),
            diffuser: Diffuser::new(sample_rate, arena),
            lines: ModulatedLines::new(sample_rate, arena),
            schroeder: Schroeder::new(sample_rate, arena),
            wet: SILENCE,
            mix: DryWet::default(),
            silence: SilenceDetector::default(),
        })
    }
    fn structure(&self, controls: &Controls) -> [f32; 2] {
        [controls.get(ReverbKey::Type), 0.0]
    }

    fn begin_block(&mut self, controls: &Controls) {
        let jump = controls.jump;
        let fade_step = controls.block_fraction(FADE_SECONDS);
        let rate = controls.sample_rate;
        if jump {
            self.kind = controls.choice(ReverbKey::Type);
            self.design = Design::of(self.kind);
        }
        let predelay = (controls.get(ReverbKey::Predelay) * rate + 0.5) as usize;
        self.predelay.follow(predelay.max(CONTROL_BLOCK), fade_step, jump);
        self.low_cut.set_cut(controls, BandShape::LowCut, ReverbKey::LowCut);
        self.size.follow(
            MAX_SIZE * exp2(2.0 * (controls.get(ReverbKey::Size) - 1.0)) * rate,
            fade_step,
            jump,
        );

        let old_weight = self.size.old_weight().map_or(0.0, |old_weight| old_weight.to);
        let size = self.size.new.lerp(self.size.old, old_weight) / rate;
        let acoustics = Acoustics {
            decay: controls.get(ReverbKey::Decay),
            damping: controls.get(ReverbKey::Damping),
            size,
        };
        let before = self.losses[1];
        if jump || acoustics != self.acoustics {
            self.acoustics = acoustics;
            self.losses[1] = Loss::new(&self.design, acoustics, rate);
        }
        self.losses[0] = if jump { self.losses[1] } else { before };

        self.lines.begin_block(controls, self.design.modulation_depth * controls.get(ReverbKey::Modulation));
        self.mix.set(controls.get(ReverbKey::Mix), 1.0, controls.get(ReverbKey::Width), jump);
        self.silence.advance();
    }

    fn process<I: Isa>(&mut self, isa: I, memory: &mut [f32], audio: &mut StereoBlock, span: Span) {
        isa.enter(inlined!(|| {
            if span.start == 0 {
                self.reverberate(isa, memory);
            }
            for (line, channel) in self.predelay_lines.iter_mut().zip(audio.iter()) {
                line.write(memory, channel, span);
                line.advance(span);
            }
            self.silence.observe(isa, audio, span);
            self.mix.apply(isa, audio, &self.wet, span);
        }));
    }

    fn clear(&mut self) {
        self.predelay_lines.iter_mut().for_each(DelayLine::clear);
        self.low_cut.clear();
        self.diffuser.clear();
        self.lines.clear();
        self.schroeder.clear();
        self.silence = SilenceDetector::default();
    }

    fn is_quiet(&self) -> bool {
        self.silence.is_silent_for(self.longest_path() as usize)
    }

    fn tail(&self) -> f32 {
        // With damping, the bass decays a little more slowly than the middle frequencies.
        let decay = self.acoustics.decay / (1.0 - self.design.absorption) * self.sample_rate;
        let allpasses = if self.kind == ReverbType::Schroeder { self.schroeder.tail() } else { 0.0 };
        2.0 * self.longest_path() + decay * (TAIL_DECIBELS / 60.0) + allpasses.max(self.low_cut.tail())
    }
}
