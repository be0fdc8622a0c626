//! A flanger: a short delay that an LFO sweeps, with feedback, mixed with the dry signal.

use super::effect::{Controls, Effect};
use super::parts::{DryWet, StereoLfo};
use crate::param::{FlangerKey, Key};
use crate::primitives::{
    Arena, DelayLine, ModulatedTap, Ramp, SILENCE, SilenceDetector, Span, StereoBlock, feedback_tail,
    flush_denormal,
};
use crate::simd::math::{exp2, sine};
use crate::simd::{Float, Isa, inlined};

/// How far the delay time is swept each way at full depth.
const OCTAVES: f32 = 2.0;

/// The flanger: one delay line for each channel, with one modulated tap.
pub struct Flanger {
    lines: [DelayLine; 2],
    lfo: StereoLfo,
    /// Each channel's delay, in samples.
    delays: [Ramp; 2],
    /// The longest delay of the current sweep, in samples.
    max_delay: f32,
    feedback: Ramp,
    /// `sqrt(1 - feedback²)`, which cancels the power that feedback adds to a broadband signal.
    input_gain: Ramp,
    mix: DryWet,
    silence: SilenceDetector,
}

impl Effect for Flanger {
    fn new(sample_rate: f32, arena: &mut Arena) -> Option<Self> {
        let max_delay = FlangerKey::Center.of(0).bounds().max * exp2(OCTAVES) * sample_rate;
        Some(Self {
            lines: [(); 2].map(|()| arena.delay_line(max_delay as usize + 1)),
            lfo: StereoLfo::default(),
            delays: Default::default(),
            max_delay,
            feedback: Ramp::default(),
            input_gain: Ramp::default(),
            mix: DryWet::default(),
            silence: SilenceDetector::default(),
        })
    }
    fn begin_block(&mut self, controls: &Controls) {
        use FlangerKey::*;
        let jump = controls.jump;
        let phases = self.lfo.advance(controls, [Rate, Sync, Division, Feel, Spread]);
        let center = controls.get(Center) * controls.sample_rate;
        let octaves = OCTAVES * controls.get(Depth);
        let delay_at = |lfo_value: f32| (center * exp2(octaves * lfo_value)).max(ModulatedTap::MIN_DELAY);
        for (delay, phase) in self.delays.iter_mut().zip(phases) {
            delay.approach(delay_at(sine(phase)), ModulatedTap::MAX_SLEW, jump);
        }
        self.max_delay = delay_at(1.0).max(self.delays[0].from).max(self.delays[1].from);
        let feedback = controls.get(Feedback);
        self.feedback.set(feedback, jump);
        self.input_gain.set(Float::sqrt(1.0 - feedback * feedback), jump);
        self.mix.set(controls.get(Mix), 1.0, 1.0, jump);
        self.silence.advance();
    }

    fn process<I: Isa>(&mut self, isa: I, memory: &mut [f32], audio: &mut StereoBlock, span: Span) {
        isa.enter(inlined!(|| {
            let mut wet = SILENCE;
            let mut line_input = SILENCE;
            for (channel, line) in self.lines.iter_mut().enumerate() {
                let delay = self.delays[channel];
                let tap = ModulatedTap::new(0, self.delays[channel]);
                // The delay can be shorter than the span, so the loop runs in chunks that read only what has
                // been written.
                for chunk in span.chunks(ModulatedTap::max_chunk(delay.from.min(delay.to) as usize)) {
                    let window = line.window(memory, tap.window_delay);
                    let feed = inlined!(|at: usize, delayed: I::F| {
                        let input = isa.load(&audio[channel][at..]) * self.input_gain.vector(isa, at);
                        flush_denormal(input + delayed * self.feedback.vector(isa, at))
                            .store(&mut line_input[channel][at..]);
                        delayed.store(&mut wet[channel][at..]);
                    });
                    tap.read(isa, window, chunk, feed);
                    line.write(memory, &line_input[channel], chunk);
                }
                line.advance(span);
            }
            self.silence.observe(isa, &line_input, span);
            self.mix.apply(isa, audio, &wet, span);
        }));
    }

    fn clear(&mut self) {
        self.lines.iter_mut().for_each(DelayLine::clear);
        self.silence = SilenceDetector::default();
    }

    fn is_quiet(&self) -> bool {
        self.silence.is_silent_for(self.max_delay as usize)
    }

    fn tail(&self) -> f32 {
        feedback_tail(self.max_delay, self.feedback.to)
    }
}
