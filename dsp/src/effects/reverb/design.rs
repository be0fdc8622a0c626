//! The dimensions of each type of reverb.

use crate::lanes::math::exp2;
use crate::param::ReverbType;

pub const LINES: usize = 16;
/// How much the size knob scales a design by, at its top.
pub const LARGEST: f32 = 2.0;

/// Where each line's length lies between the shortest and the longest, on a logarithmic scale.
/// The gaps are uneven, and the lines that share a channel of the diffuser are far apart.
const PLACES: [f32; LINES] = [
    0.0, 0.473, 0.191, 0.874, 0.538, 0.071, 0.662, 0.329, 0.797, 0.942, 0.407, 0.127, 0.268, 0.739, 1.0,
    0.594,
];

/// Schroeder's four combs, and for the right side the same a little longer.
const COMBS: [f32; 8] = [0.0297, 0.0371, 0.0411, 0.0437, 0.030_23, 0.037_57, 0.041_69, 0.044_21];

#[derive(Clone, Copy)]
pub struct Design {
    /// The lengths of the lines at the middle size, in seconds. Those not in use are zero.
    pub lengths: [f32; LINES],
    pub lines: usize,
    /// The time that the diffuser spreads an impulse over, at the middle size.
    pub diffusion: f32,
    /// The level of the diffuser's own output, which is heard as the early reflections.
    pub early: f32,
    /// The most that damping adds to the loss at middle frequencies, as a share of it.
    pub absorption: f32,
    /// The most that modulation moves a line each way, in seconds.
    pub swing: f32,
}

impl Design {
    pub fn of(kind: ReverbType) -> Self {
        let network = |shortest: f32, octaves: f32, diffusion, early, absorption, swing| {
            let lengths = PLACES.map(|place| shortest * exp2(octaves * place));
            Self { lengths, lines: LINES, diffusion, early, absorption, swing }
        };
        match kind {
            ReverbType::Hall => network(0.037, 1.8, 0.062, 0.7, 0.08, 0.001),
            ReverbType::Room => network(0.013, 1.9, 0.027, 1.2, 0.1, 0.000_4),
            ReverbType::Plate => network(0.008, 3.5, 0.011, 0.6, 0.03, 0.000_6),
            ReverbType::Schroeder => {
                let lengths = core::array::from_fn(|line| COMBS.get(line).copied().unwrap_or(0.0));
                Self { lengths, lines: COMBS.len(), diffusion: 0.0, early: 0.0, absorption: 0.08, swing: 0.0 }
            }
        }
    }

    /// The greatest of something among all the designs.
    pub fn most(of: impl Fn(&Self) -> f32) -> f32 {
        ReverbType::ALL.iter().map(|&kind| of(&Self::of(kind))).fold(0.0, f32::max)
    }

    /// The longest that a sound stays inside without being heard, at the middle size, in seconds.
    pub fn depth(&self) -> f32 {
        self.diffusion + self.lengths.iter().copied().fold(0.0, f32::max)
    }
}
