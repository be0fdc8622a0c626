//! The feedback matrix of the feedback delay network (FDN), through which every line feeds every other.

use super::design::LINES;
use super::diffuser::CHANNELS;
use super::hadamard::hadamard;
use crate::primitives::{MonoBlock, SILENCE, Span, StereoBlock, flush_denormal};
use crate::simd::{Float, Isa};

/// The factor of 1/4 makes the Hadamard matrix lossless. The signs break its symmetry, which would otherwise
/// favour some paths.
const SIGNS: [f32; LINES] =
    [0.25, -0.25, 0.25, 0.25, -0.25, 0.25, 0.25, 0.25, 0.25, -0.25, -0.25, -0.25, 0.25, 0.25, -0.25, 0.25];
/// The rows of the matrix that become the left and right outputs. They are orthogonal, so the channels are
/// uncorrelated.
const OUTPUT_ROWS: [usize; 2] = [5, 10];

/// Returns one control block of reverb, and replaces the lines' outputs in `lines` with their next inputs.
#[inline(always)]
pub fn process<I: Isa>(
    isa: I,
    diffused: &[MonoBlock; CHANNELS],
    early: f32,
    lines: &mut [MonoBlock; LINES],
) -> StereoBlock {
    let mut wet = SILENCE;
    for at in Span::WHOLE.vectors::<I>() {
        let mut values = [isa.splat(0.0); LINES];
        for line in 0..LINES {
            values[line] = isa.load(&lines[line][at..]) * SIGNS[line];
        }
        hadamard(&mut values);
        for channel in 0..2 {
            (values[OUTPUT_ROWS[channel]] + isa.load(&diffused[channel][at..]) * early)
                .store(&mut wet[channel][at..]);
        }
        for line in 0..LINES {
            flush_denormal(values[line] + isa.load(&diffused[line % CHANNELS][at..]))
                .store(&mut lines[line][at..]);
        }
    }
    wet
}
