//! The reverb's input diffuser, which turns each sample into hundreds of echoes on four channels.
//!
//! Each stage delays the channels by different times, then mixes them with a Hadamard matrix. It has no
//! feedback, so it cannot ring as a chain of all-passes does, and the four channels together keep a flat
//! spectrum.

use super::design::{Design, MAX_SIZE};
use super::hadamard::hadamard;
use crate::primitives::{Arena, Crossfade, DelayLine, MonoBlock, Span};
use crate::simd::{Float, Isa};

pub const CHANNELS: usize = 4;

/// Each stage's delays, as fractions of the whole diffusion time. Each stage's echoes fill the gaps between
/// those of the next.
const STAGES: [[f32; CHANNELS]; 4] = [
    [0.0, 0.0131, 0.0293, 0.0067],
    [0.0419, 0.0, 0.0197, 0.0733],
    [0.2411, 0.0787, 0.0, 0.1523],
    [0.2089, 0.6563, 0.4481, 0.0],
];

/// The diffuser's delay lines: one for each stage and channel.
pub struct Diffuser {
    lines: [[DelayLine; CHANNELS]; STAGES.len()],
}

impl Diffuser {
    pub fn new(sample_rate: f32, arena: &mut Arena) -> Self {
        let longest = Design::max_over_types(|design| design.diffusion) * MAX_SIZE * sample_rate;
        Self {
            lines: STAGES.map(|fractions| {
                fractions.map(|fraction| arena.delay_line((fraction * longest) as usize + 1))
            }),
        }
    }

    pub fn clear(&mut self) {
        self.lines.as_flattened_mut().iter_mut().for_each(DelayLine::clear);
    }

    /// Diffuses one control block, without changing its total power. The diffusion time is `seconds × size`
    /// samples.
    #[inline(always)]
    pub fn process<I: Isa>(
        &mut self,
        isa: I,
        memory: &mut [f32],
        channels: &mut [MonoBlock; CHANNELS],
        seconds: f32,
        size: &Crossfade<f32>,
    ) {
        for (lines, fractions) in self.lines.iter_mut().zip(&STAGES) {
            // All the writes come first, because a read that directly follows a write to the same line stalls
            // the processor.
            for ((line, &fraction), channel) in lines.iter().zip(fractions).zip(channels.iter()) {
                if fraction > 0.0 {
                    line.write(memory, channel, Span::WHOLE);
                }
            }
            for ((line, &fraction), channel) in lines.iter_mut().zip(fractions).zip(channels.iter_mut()) {
                if fraction > 0.0 {
                    let delays = [size.old, size.new].map(|size| (fraction * seconds * size) as u32 as usize);
                    *channel = line.read_crossfaded(isa, memory, delays, size.old_weight());
                    line.advance(Span::WHOLE);
                }
            }
            for at in Span::WHOLE.vectors::<I>() {
                let mut values = [isa.splat(0.0); CHANNELS];
                for (value, channel) in values.iter_mut().zip(channels.iter()) {
                    *value = isa.load(&channel[at..]) * 0.5;
                }
                hadamard(&mut values);
                for (value, channel) in values.into_iter().zip(channels.iter_mut()) {
                    value.store(&mut channel[at..]);
                }
            }
        }
    }
}
