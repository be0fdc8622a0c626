//! Reads FLAC files, with their loop points and root key.

use super::chunks::Fields;
use super::{Audio, check_count, wav};
use crate::{Error, Result};

/// Finds the FLAC stream in a file, skipping the ID3 tag that some taggers put in front of it.
pub(super) fn find(file: &[u8]) -> Option<&[u8]> {
    let tag_length = match file.get(..10) {
        Some([b'I', b'D', b'3', _, _, _, size @ ..]) => {
            10 + size.iter().fold(0, |length, &byte| length << 7 | usize::from(byte & 0x7f))
        }
        _ => 0,
    };
    file.get(tag_length..).filter(|stream| stream.starts_with(b"fLaC"))
}

pub(super) fn read(stream: &[u8]) -> Result<Audio> {
    let damaged = |error: claxon::Error| Error::invalid(format!("the FLAC file cannot be decoded: {error}"));
    let mut reader = claxon::FlacReader::new(stream).map_err(damaged)?;
    let info = reader.streaminfo();
    let declared_samples = info.samples.map(|length| length * u64::from(info.channels));
    check_count(declared_samples.unwrap_or(0))?;
    let mut audio = Audio { channels: info.channels as usize, rate: info.sample_rate, ..Audio::default() };

    let tag = |name| reader.get_tag(name).next()?.trim().parse::<usize>().ok();
    if let Some(start) = tag("LOOPSTART") {
        let end = tag("LOOPLENGTH").map(|length| start.saturating_add(length)).or_else(|| tag("LOOPEND"));
        audio.loop_range = Some(start..end.unwrap_or(usize::MAX));
    }
    if let Some(bytes) = kept_sampler_chunk(stream) {
        wav::read_sampler(Fields { bytes, big_endian: false }, &mut audio);
    }

    let scale = 2f32.powi(1 - info.bits_per_sample as i32);
    let mut blocks = reader.blocks();
    let mut buffer = Vec::new();
    // Decoding stops at the declared length, so a tag after the last block is not mistaken for audio.
    while declared_samples.is_none_or(|declared_samples| (audio.samples.len() as u64) < declared_samples) {
        let Some(block) = blocks.read_next_or_eof(buffer).map_err(damaged)? else { break };
        if block.channels() != info.channels {
            return Err(Error::invalid("the FLAC file changes its number of channels"));
        }
        check_count(audio.samples.len() as u64 + u64::from(block.len()))?;
        for index in 0..block.duration() {
            audio
                .samples
                .extend((0..info.channels).map(|channel| block.sample(channel, index) as f32 * scale));
        }
        buffer = block.into_buffer();
    }
    Ok(audio)
}

/// The `smpl` chunk of the WAV file that this was encoded from, if `flac --keep-foreign-metadata` stored it
/// in an application block.
fn kept_sampler_chunk(stream: &[u8]) -> Option<&[u8]> {
    let mut rest = &stream[4..];
    loop {
        let (&[kind, a, b, c], after) = rest.split_first_chunk()?;
        let (body, next) = after.split_at_checked(u32::from_be_bytes([0, a, b, c]) as usize)?;
        if kind & 0x7f == 2 && body.starts_with(b"riffsmpl") {
            return body.get(12..);
        }
        // The top bit marks the last metadata block.
        if kind >= 0x80 {
            return None;
        }
        rest = next;
    }
}
