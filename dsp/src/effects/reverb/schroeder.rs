//! Schroeder's reverberator of 1962: four comb filters in parallel, then two all-passes in series.

use super::design::LINES;
use crate::primitives::{
    Arena, CONTROL_BLOCK, DelayLine, MonoBlock, SILENCE, Span, StereoBlock, feedback_tail, flush_denormal,
};
use crate::simd::{Float, Isa};

/// The number of combs for each channel.
const COMBS: usize = 4;
const ALLPASS_SECONDS: [f32; 2] = [0.005, 0.0017];
const ALLPASS_GAIN: f32 = 0.7;

/// The all-passes of both channels. The combs are the reverb's ordinary lines, each fed back only to itself.
pub struct Schroeder {
    allpass_lines: [[DelayLine; 2]; 2],
    /// The all-passes' delays, in samples.
    delays: [usize; 2],
}

impl Schroeder {
    pub fn new(sample_rate: f32, arena: &mut Arena) -> Self {
        let delays = ALLPASS_SECONDS.map(|seconds| ((seconds * sample_rate + 0.5) as usize).max(1));
        Self { allpass_lines: [(); 2].map(|()| delays.map(|delay| arena.delay_line(delay))), delays }
    }

    pub fn clear(&mut self) {
        self.allpass_lines.as_flattened_mut().iter_mut().for_each(DelayLine::clear);
    }

    /// How long the all-passes ring, in samples.
    pub fn tail(&self) -> f32 {
        feedback_tail(self.delays[0] as f32, ALLPASS_GAIN)
    }

    /// Returns one control block of reverb, and replaces the lines' outputs in `lines` with their next
    /// inputs.
    #[inline(always)]
    pub fn process<I: Isa>(
        &mut self,
        isa: I,
        memory: &mut [f32],
        input: &StereoBlock,
        lines: &mut [MonoBlock; LINES],
    ) -> StereoBlock {
        let mut wet = SILENCE;
        for (channel, combs) in lines.chunks_exact_mut(COMBS).take(2).enumerate() {
            for at in Span::WHOLE.vectors::<I>() {
                let mut sum = isa.splat(0.0);
                for comb in combs.iter_mut() {
                    let echo = isa.load(&comb[at..]);
                    sum += echo;
                    flush_denormal(echo + isa.load(&input[channel][at..])).store(&mut comb[at..]);
                }
                (sum * 0.5).store(&mut wet[channel][at..]);
            }
            for (line, &delay) in self.allpass_lines[channel].iter_mut().zip(&self.delays) {
                let input = wet[channel];
                let mut line_input = [0.0; CONTROL_BLOCK];
                for chunk in Span::WHOLE.chunks(delay) {
                    let window = line.window(memory, delay);
                    for at in chunk.vectors::<I>() {
                        let delayed = isa.load(&window[at..]);
                        let inner = flush_denormal(isa.load(&input[at..]) + delayed * ALLPASS_GAIN);
                        inner.store(&mut line_input[at..]);
                        (delayed - inner * ALLPASS_GAIN).store(&mut wet[channel][at..]);
                    }
                    line.write(memory, &line_input, chunk);
                }
                line.advance(Span::WHOLE);
            }
        }
        wet
    }
}
