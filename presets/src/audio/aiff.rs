//! Reads AIFF and uncompressed AIFF-C files.

use super::Audio;
use super::chunks::{Chunks, Fields};
use super::pcm::{Coding, Layout};
use crate::error::quoted;
use crate::{Error, Result};

pub(super) fn read(file: &[u8]) -> Result<Audio> {
    let is_aiff_c = match file.get(8..12) {
        Some(b"AIFF") => false,
        Some(b"AIFC") => true,
        _ => return Err(Error::invalid("an IFF file, but not an AIFF file")),
    };
    let chunks = Chunks::new(file, true);
    let damaged = || Error::invalid("the AIFF file is cut short or damaged");
    let common = chunks.body(b"COMM").ok_or_else(damaged)?;
    let (Some(channels), Some(length), Some(bits), Some(exponent), Some(mantissa)) =
        (common.u16(0), common.u32(2), common.u16(6), common.u16(8), common.u64(10))
    else {
        return Err(damaged());
    };
    // The sample rate is an 80-bit extended float, whose mantissa includes the leading one.
    let rate = (mantissa as f64 * 2f64.powi(exponent as i32 - 16_383 - 63)).round() as u32;
    let name = if is_aiff_c { common.bytes.get(18..22).ok_or_else(damaged)? } else { b"NONE" };
    let (coding, width, big_endian) = match &name.to_ascii_lowercase()[..] {
        b"none" | b"twos" => (Coding::Signed, bits.div_ceil(8), true),
        b"sowt" => (Coding::Signed, bits.div_ceil(8), false),
        b"in24" => (Coding::Signed, 3, true),
        b"in32" => (Coding::Signed, 4, true),
        b"42ni" | b"42n1" => (Coding::Signed, 3, false),
        b"23ni" => (Coding::Signed, 4, false),
        b"raw " => (Coding::Unsigned, 1, true),
        b"fl32" => (Coding::Float, 4, true),
        b"fl64" => (Coding::Float, 8, true),
        b"alaw" => (Coding::ALaw, 1, true),
        b"ulaw" => (Coding::MuLaw, 1, true),
        _ => {
            let name = quoted(&String::from_utf8_lossy(name));
            return Err(Error::invalid(format!(
                "the AIFF file is compressed ({name}); save it uncompressed"
            )));
        }
    };
    let sound = chunks.body(b"SSND").and_then(|chunk| chunk.bytes.get(chunk.u32(0)?.checked_add(8)?..));
    let mut samples = Layout { coding, width, channels, big_endian }.decode(sound.ok_or_else(damaged)?)?;
    samples.truncate(length.saturating_mul(channels));

    let mut audio = Audio { channels, rate, samples, ..Audio::default() };
    if let Some(instrument @ Fields { bytes: &[key, cents, ..], .. }) = chunks.body(b"INST") {
        // The cents are a correction to apply on playback, so the recorded pitch is off in the opposite
        // direction.
        audio.root_key = Some(f32::from(key) - f32::from(cents.cast_signed()) / 100.0);
        let position = |offset| marker(chunks.body(b"MARK")?, instrument.u16(offset)?);
        if let (Some(1..), Some(start), Some(end)) = (instrument.u16(8), position(10), position(12)) {
            audio.loop_range = Some(start..end);
        }
    }
    Ok(audio)
}

/// The sample position of the marker with this id in a `MARK` chunk.
fn marker(markers: Fields, id: usize) -> Option<usize> {
    let mut offset = 2;
    while markers.u16(offset)? != id {
        let name_length = usize::from(*markers.bytes.get(offset + 6)?);
        offset += 6 + (name_length + 1).next_multiple_of(2);
    }
    markers.u32(offset + 2)
}
