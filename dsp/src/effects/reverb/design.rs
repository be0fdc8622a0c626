//! The dimensions of each type of reverb.

use crate::param::ReverbType;
use crate::simd::math::exp2;

/// The number of delay lines in the feedback delay network.
pub const LINES: usize = 16;
/// The factor by which the size parameter scales a design at its maximum.
pub const MAX_SIZE: f32 = 2.0;

/// Where each line's length lies between the shortest (0) and the longest (1), on a logarithmic scale. The
/// spacing is uneven, and lines that share a diffuser channel have very different lengths.
const LENGTH_POSITIONS: [f32; LINES] = [
    0.0, 0.473, 0.191, 0.874, 0.538, 0.071, 0.662, 0.329, 0.797, 0.942, 0.407, 0.127, 0.268, 0.739, 1.0,
    0.594,
];

/// The delays of Schroeder's four combs in seconds, followed by slightly longer ones for the right channel.
const COMBS: [f32; 8] = [0.0297, 0.0371, 0.0411, 0.0437, 0.030_23, 0.037_57, 0.041_69, 0.044_21];

/// The constants of one reverb type.
#[derive(Clone, Copy)]
pub struct Design {
    /// The lengths of the lines at the middle size, in seconds. Those not in use are zero.
    pub lengths: [f32; LINES],
    /// The number of lines in use.
    pub lines: usize,
    /// The time over which the diffuser spreads an impulse at the middle size, in seconds.
    pub diffusion: f32,
    /// The gain of the diffuser's direct output, which serves as the early reflections.
    pub early: f32,
    /// The fraction of the loss at middle frequencies that comes from the damping filters, at full damping.
    pub absorption: f32,
    /// How far full modulation moves a line's delay each way, in seconds.
    pub modulation_depth: f32,
}

impl Design {
    pub fn of(kind: ReverbType) -> Self {
        let network = |shortest: f32, octaves: f32, diffusion, early, absorption, modulation_depth| {
            let lengths = LENGTH_POSITIONS.map(|position| shortest * exp2(octaves * position));
            Self { lengths, lines: LINES, diffusion, early, absorption, modulation_depth }
        };
        match kind {
            ReverbType::Hall => network(0.037, 1.8, 0.062, 0.7, 0.08, 0.001),
            ReverbType::Room => network(0.013, 1.9, 0.027, 1.2, 0.1, 0.000_4),
            ReverbType::Plate => network(0.008, 3.5, 0.011, 0.6, 0.03, 0.000_6),
            ReverbType::Schroeder => {
                let lengths = core::array::from_fn(|line| COMBS.get(line).copied().unwrap_or(0.0));
                Self {
                    lengths,
                    lines: COMBS.len(),
                    diffusion: 0.0,
                    early: 0.0,
                    absorption: 0.08,
                    modulation_depth: 0.0,
                }
            }
        }
    }

    /// The largest value of a property among all the designs.
    pub fn max_over_types(of: impl Fn(&Self) -> f32) -> f32 {
        ReverbType::ALL.iter().map(|&kind| of(&Self::of(kind))).fold(0.0, f32::max)
    }

    /// The longest time that a sound can travel inside before it reaches the output, in seconds at the middle
    /// size.
    pub fn longest_path(&self) -> f32 {
        self.diffusion + self.lengths.iter().copied().fold(0.0, f32::max)
    }
}
