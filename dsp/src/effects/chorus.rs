//! A chorus: several delayed copies of each channel, whose delays are modulated by one LFO at evenly spaced
//! phases.

use super::effect::{Controls, Effect};
use super::parts::{DryWet, StereoLfo};
use crate::param::{ChorusKey, Key};
use crate::primitives::{Arena, DelayLine, ModulatedTap, Ramp, SILENCE, SilenceDetector, Span, StereoBlock};
use crate::simd::math::sine;
use crate::simd::{Float, Isa, inlined};

const MAX_VOICES: usize = 8;
/// How far a delay is modulated each way at full depth.
const MAX_DEPTH_SECONDS: f32 = 0.005;
/// The limit on the modulation, as a fraction of the copy's own delay.
const MAX_RELATIVE_DEPTH: f32 = 0.9;
/// Each copy's delay, relative to the delay parameter. They are unevenly spaced, so that the copies do not
/// form one comb filter.
const DELAYS: [f32; MAX_VOICES] = [1.0, 0.73, 1.31, 0.89, 1.17, 0.62, 1.43, 0.81];
/// The largest of [`DELAYS`].
const MAX_RELATIVE_DELAY: f32 = 1.43;

/// The chorus: one delay line for each channel, with a modulated tap for each copy.
pub struct Chorus {
    lines: [DelayLine; 2],
    voices: usize,
    lfo: StereoLfo,
    /// Each copy's delay in samples, for each channel.
    delays: [[Ramp; MAX_VOICES]; 2],
    /// The longest delay that any setting gives, in samples.
    max_delay: usize,
    mix: DryWet,
    silence: SilenceDetector,
}

impl Effect for Chorus {
    fn new(sample_rate: f32, arena: &mut Arena) -> Option<Self> {
        let seconds = ChorusKey::Delay.of(0).bounds().max * MAX_RELATIVE_DELAY + MAX_DEPTH_SECONDS;
        let max_delay = (seconds * sample_rate) as usize + 1;
        Some(Self {
            lines: [(); 2].map(|()| arena.delay_line(max_delay)),
            voices: 0,
            lfo: StereoLfo::default(),
            delays: Default::default(),
            max_delay,
            mix: DryWet::default(),
            silence: SilenceDetector::default(),
        })
    }
    fn structure(&self, controls: &Controls) -> [f32; 2] {
        [controls.get(ChorusKey::Voices), 0.0]
    }

    fn begin_block(&mut self, controls: &Controls) {
        use ChorusKey::*;
        if controls.jump {
            self.voices = controls.count(Voices);
        }
        let phases = self.lfo.advance(controls, [Rate, Sync, Division, Feel, Spread]);
        let average = controls.get(Delay);
        let depth = controls.get(Depth);
        let spacing = 1.0 / self.voices as f32;
        for (delays, phase) in self.delays.iter_mut().zip(phases) {
            for (voice, (delay, ratio)) in delays.iter_mut().zip(DELAYS).take(self.voices).enumerate() {
                let center = average * ratio;
                let modulation = depth
                    * Float::min(MAX_DEPTH_SECONDS, MAX_RELATIVE_DEPTH * center)
                    * sine(phase + voice as f32 * spacing);
                let samples =
                    Float::max((center + modulation) * controls.sample_rate, ModulatedTap::MIN_DELAY);
                delay.approach(samples, ModulatedTap::MAX_SLEW, controls.jump);
            }
        }
        // The copies are uncorrelated, so their powers add.
        self.mix.set(controls.get(Mix), Float::sqrt(spacing), 1.0, controls.jump);
        self.silence.advance();
    }

    fn process<I: Isa>(&mut self, isa: I, memory: &mut [f32], audio: &mut StereoBlock, span: Span) {
        isa.enter(inlined!(|| {
            let mut wet = SILENCE;
            for (channel, line) in self.lines.iter_mut().enumerate() {
                line.write(memory, &audio[channel], span);
                for &delay in &self.delays[channel][..self.voices] {
                    let tap = ModulatedTap::new(0, delay);
                    let window = line.window(memory, tap.window_delay);
                    let add = inlined!(|at: usize, delayed: I::F| (isa.load(&wet[channel][at..]) + delayed)
                        .store(&mut wet[channel][at..]));
                    tap.read(isa, window, span, add);
                }
                line.advance(span);
            }
            self.silence.observe(isa, audio, span);
            self.mix.apply(isa, audio, &wet, span);
        }));
    }

    fn clear(&mut self) {
        self.lines.iter_mut().for_each(DelayLine::clear);
        self.silence = SilenceDetector::default();
    }

    fn is_quiet(&self) -> bool {
        self.silence.is_silent_for(self.max_delay)
    }

    fn tail(&self) -> f32 {
        self.max_delay as f32
    }
}
