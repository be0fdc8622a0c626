//! Decodes the PCM, floating-point and G.711 samples of WAV and AIFF files.

use crate::{Error, Result};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Coding {
    /// Two's complement, left-justified in its container.
    Signed,
    /// Offset binary, as in 8-bit WAV files.
    Unsigned,
    Float,
    /// A-law and mu-law are the two companded telephone codings of ITU-T G.711.
    ALaw,
    MuLaw,
}

/// How a file stores its interleaved samples.
pub(super) struct Layout {
    pub coding: Coding,
    /// Bytes per sample.
    pub width: usize,
    pub channels: usize,
    pub big_endian: bool,
}

impl Layout {
    /// Decodes every complete sample frame in `bytes`.
    pub fn decode(&self, bytes: &[u8]) -> Result<Vec<f32>> {
        if self.channels == 0 {
            return Err(Error::invalid("the header gives 0 channels"));
        }
        // Each converter takes a sample's bytes left-justified in 64 bits, so one serves every integer width.
        let convert: fn(u64) -> f32 = match (self.coding, self.width) {
            (Coding::Signed, 1..=8) => |top| top.cast_signed() as f32 / 2f32.powi(63),
            (Coding::Unsigned, 1) => |top| ((top >> 56) as f32 - 128.0) / 128.0,
            (Coding::Float, 4) => |top| f32::from_bits((top >> 32) as u32),
            (Coding::Float, 8) => |top| f64::from_bits(top) as f32,
            (Coding::ALaw, 1) => |top| a_law((top >> 56) as u8),
            (Coding::MuLaw, 1) => |top| mu_law((top >> 56) as u8),
            _ => return Err(Error::invalid(format!("samples of {} bits cannot be read", 8 * self.width))),
        };
        let count = bytes.len() / (self.width * self.channels) * self.channels;
        super::check_count(count as u64)?;
        let append = |word: u64, &byte: &u8| word >> 8 | u64::from(byte) << 56;
        let top_aligned = |sample: &[u8]| {
            if self.big_endian { sample.iter().rfold(0, append) } else { sample.iter().fold(0, append) }
        };
        Ok(bytes.chunks_exact(self.width).take(count).map(|sample| convert(top_aligned(sample))).collect())
    }
}

fn a_law(byte: u8) -> f32 {
    let code = i32::from(byte ^ 0x55);
    let segment = code >> 4 & 7;
    let step = (code & 15) * 16 + 8;
    let magnitude = if segment == 0 { step } else { (step + 256) << (segment - 1) };
    (if code < 128 { -magnitude } else { magnitude }) as f32 / 32_768.0
}

fn mu_law(byte: u8) -> f32 {
    let code = i32::from(!byte);
    let magnitude = (((code & 15) * 8 + 132) << (code >> 4 & 7)) - 132;
    (if code < 128 { magnitude } else { -magnitude }) as f32 / 32_768.0
}
