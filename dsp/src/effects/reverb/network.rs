//! The feedback delay network: every line feeds every other.

use super::design::LINES;
use super::diffuser::CHANNELS;
use super::hadamard::hadamard;
use crate::effects::parts::{Block, SILENCE, Span, Stereo, flushed};
use crate::lanes::{Float, Isa};

/// Makes the matrix lossless. The signs break its symmetry, which would favour some paths.
const SIGNS: [f32; LINES] =
    [0.25, -0.25, 0.25, 0.25, -0.25, 0.25, 0.25, 0.25, 0.25, -0.25, -0.25, -0.25, 0.25, 0.25, -0.25, 0.25];
/// The rows of the matrix that the two sides hear. Being orthogonal, they are uncorrelated.
const HEARD: [usize; 2] = [5, 10];

/// Gives the reverb of a whole step, and turns the lines' outputs into their inputs.
#[inline(always)]
pub fn process<I: Isa>(
    isa: I,
    diffused: &[Block; CHANNELS],
    early: f32,
    lines: &mut [Block; LINES],
) -> Stereo {
    let mut wet = SILENCE;
    for at in Span::WHOLE.vectors::<I>() {
        let mut values = [isa.splat(0.0); LINES];
        for line in 0..LINES {
            values[line] = isa.load(&lines[line][at..]) * SIGNS[line];
        }
        hadamard(&mut values);
        for side in 0..2 {
            (values[HEARD[side]] + isa.load(&diffused[side][at..]) * early).store(&mut wet[side][at..]);
        }
        for line in 0..LINES {
            flushed(values[line] + isa.load(&diffused[line % CHANNELS][at..])).store(&mut lines[line][at..]);
        }
    }
    wet
}
