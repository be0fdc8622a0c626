//! Spreads each input sample into hundreds of echoes on four channels.
//!
//! Each stage delays the channels by different times and mixes them. With no feedback it cannot
//! ring as a chain of all-passes does, and the four channels together keep a flat spectrum.

use super::design::{Design, LARGEST};
use super::hadamard::hadamard;
use crate::effects::parts::{Arena, Block, Crossfade, Ring, Span};
use crate::lanes::{Float, Isa};

pub const CHANNELS: usize = 4;

/// Each stage's delays, as shares of the whole time. Each fills the gaps that the next one leaves.
const STAGES: [[f32; CHANNELS]; 4] = [
    [0.0, 0.0131, 0.0293, 0.0067],
    [0.0419, 0.0, 0.0197, 0.0733],
    [0.2411, 0.0787, 0.0, 0.1523],
    [0.2089, 0.6563, 0.4481, 0.0],
];

pub struct Diffuser {
    rings: [[Ring; CHANNELS]; STAGES.len()],
}

impl Diffuser {
    pub fn new(sample_rate: f32, arena: &mut Arena) -> Self {
        let longest = Design::most(|design| design.diffusion) * LARGEST * sample_rate;
        Self { rings: STAGES.map(|shares| shares.map(|share| arena.ring((share * longest) as usize + 1))) }
    }

    pub fn clear(&mut self) {
        self.rings.as_flattened_mut().iter_mut().for_each(Ring::clear);
    }

    /// Diffuses a whole step over `samples × size`. The channels keep their power.
    #[inline(always)]
    pub fn process<I: Isa>(
        &mut self,
        isa: I,
        memory: &mut [f32],
        channels: &mut [Block; CHANNELS],
        samples: f32,
        size: &Crossfade<f32>,
    ) {
        for (rings, shares) in self.rings.iter_mut().zip(&STAGES) {
            // A read waits for a write just before it, so all the writes go first.
            for ((ring, &share), channel) in rings.iter().zip(shares).zip(channels.iter()) {
                if share > 0.0 {
                    ring.write(memory, channel, Span::WHOLE);
                }
            }
            for ((ring, &share), channel) in rings.iter_mut().zip(shares).zip(channels.iter_mut()) {
                if share > 0.0 {
                    let delays = [size.old, size.new].map(|size| (share * samples * size) as u32 as usize);
                    *channel = ring.read_fading(isa, memory, delays, size.remnant());
                    ring.finish(Span::WHOLE);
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
