//! Schroeder's reverb of 1962: four combs in parallel, then two all-passes in series.

use super::design::LINES;
use crate::effects::parts::{Arena, Block, Ring, SILENCE, STEP, Span, Stereo, flushed, ring_out};
use crate::lanes::{Float, Isa};

const COMBS: usize = 4;
const ALLPASS_SECONDS: [f32; 2] = [0.005, 0.0017];
const ALLPASS_GAIN: f32 = 0.7;

/// The all-passes. The combs are the reverb's lines, each fed back to itself.
pub struct Schroeder {
    rings: [[Ring; 2]; 2],
    delays: [usize; 2],
}

impl Schroeder {
    pub fn new(sample_rate: f32, arena: &mut Arena) -> Self {
        let delays = ALLPASS_SECONDS.map(|seconds| ((seconds * sample_rate + 0.5) as usize).max(1));
        Self { rings: [(); 2].map(|()| delays.map(|delay| arena.ring(delay))), delays }
    }

    pub fn clear(&mut self) {
        self.rings.as_flattened_mut().iter_mut().for_each(Ring::clear);
    }

    /// How long the all-passes ring, in samples.
    pub fn tail(&self) -> f32 {
        ring_out(self.delays[0] as f32, ALLPASS_GAIN)
    }

    /// Gives the reverb of a whole step, and turns the lines' outputs into their inputs.
    #[inline(always)]
    pub fn process<I: Isa>(
        &mut self,
        isa: I,
        memory: &mut [f32],
        input: &Stereo,
        lines: &mut [Block; LINES],
    ) -> Stereo {
        let mut wet = SILENCE;
        for (side, combs) in lines.chunks_exact_mut(COMBS).take(2).enumerate() {
            for at in Span::WHOLE.vectors::<I>() {
                let mut sum = isa.splat(0.0);
                for comb in combs.iter_mut() {
                    let echo = isa.load(&comb[at..]);
                    sum += echo;
                    flushed(echo + isa.load(&input[side][at..])).store(&mut comb[at..]);
                }
                (sum * 0.5).store(&mut wet[side][at..]);
            }
            for (ring, &delay) in self.rings[side].iter_mut().zip(&self.delays) {
                let (input, mut fed) = (wet[side], [0.0; STEP]);
                for part in Span::WHOLE.parts(delay) {
                    let window = ring.window(memory, delay);
                    for at in part.vectors::<I>() {
                        let late = isa.load(&window[at..]);
                        let inner = flushed(isa.load(&input[at..]) + late * ALLPASS_GAIN);
                        inner.store(&mut fed[at..]);
                        (late - inner * ALLPASS_GAIN).store(&mut wet[side][at..]);
                    }
                    ring.write(memory, &fed, part);
                }
                ring.finish(Span::WHOLE);
            }
        }
        wet
    }
}
