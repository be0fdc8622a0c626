//! Reads WAV files. No crate is used, because none reads all of RF64, RIFX, Surge's faulty headers and the
//! wavetable chunks.

use super::Audio;
use super::chunks::{Chunks, Fields};
use super::pcm::{Coding, Layout};
use crate::{Error, Result};

pub(super) fn read(file: &[u8]) -> Result<Audio> {
    if file.get(8..12) != Some(b"WAVE") {
        return Err(Error::invalid("a RIFF file, but not a WAV file"));
    }
    let chunks = Chunks::new(file, file.starts_with(b"RIFX"));
    let missing =
        |name| Error::invalid(format!("the WAV file is cut short or damaged: it has no {name} chunk"));
    let (layout, rate) = format(chunks.body(b"fmt ").ok_or_else(|| missing("format"))?)?;
    let data = chunks.named(b"data").ok_or_else(|| missing("data"))?;
    if data.body.bytes.is_empty() && data.size > 0 {
        return Err(Error::invalid(format!(
            "the header promises {} bytes of audio, but none follow",
            data.size
        )));
    }
    let samples = layout.decode(data.body.bytes)?;
    let mut audio = Audio { channels: layout.channels, rate, samples, ..Audio::default() };
    if let Some(sampler) = chunks.body(b"smpl") {
        read_sampler(sampler, &mut audio);
    } else if let Some(&[key, cents, ..]) = chunks.body(b"inst").map(|chunk| chunk.bytes) {
        audio.root_key = Some(f32::from(key) - f32::from(cents.cast_signed()) / 100.0);
    }
    let serum = chunks.body(b"clm ").and_then(|chunk| serum_mark(chunk.bytes));
    audio.stepped = serum.is_some_and(|(_, stepped)| stepped);
    // The frame size comes from the first of these that is present: Serum's chunk, u-he's, cue points,
    // Surge's chunk.
    audio.frame_size = (serum.map(|(size, _)| size))
        .or_else(|| chunks.body(b"uhWT").map(|_| 2048))
        .or_else(|| even_spacing(chunks.body(b"cue ")?))
        .or_else(|| chunks.body(b"srge")?.u32(4));
    Ok(audio)
}

/// Reads the sample layout and the sample rate from the `fmt ` chunk.
fn format(chunk: Fields) -> Result<(Layout, u32)> {
    let short = || Error::invalid("the WAV file's format chunk is cut short");
    let field = |offset| chunk.u16(offset).ok_or_else(short);
    let channels = field(2)?;
    let block_align = field(12)?;
    let bits = field(14)?;
    let tag = match field(0)? {
        // WAVE_FORMAT_EXTENSIBLE keeps the real tag at the start of its subformat.
        0xfffe => chunk.u32(24).ok_or_else(short)? & 0xffff,
        tag => tag,
    };
    // The block align shows when 24-bit samples are padded to four bytes. An implausible one is ignored,
    // because Surge writes it in bits.
    let least = bits.div_ceil(8);
    let claimed = block_align / channels.max(1);
    let width = if (least..=least.max(4)).contains(&claimed) { claimed } else { least };
    let coding = match tag {
        1 if width == 1 => Coding::Unsigned,
        1 => Coding::Signed,
        3 => Coding::Float,
        6 => Coding::ALaw,
        7 => Coding::MuLaw,
        _ => {
            let cause =
                format!("the WAV file is compressed (coding {tag:#x}); save it as PCM or floating point");
            return Err(Error::invalid(cause));
        }
    };
    let rate = chunk.u32(4).ok_or_else(short)? as u32;
    Ok((Layout { coding, width, channels, big_endian: chunk.big_endian }, rate))
}

/// Reads the root key and the first loop from a `smpl` chunk.
pub(super) fn read_sampler(chunk: Fields, audio: &mut Audio) {
    // Editors that only mark loops leave the key at 0.
    if let (Some(key @ 1..), Some(fraction)) = (chunk.u32(12), chunk.u32(16)) {
        audio.root_key = Some(key as f32 + fraction as f32 / 2f32.powi(32));
    }
    if let (Some(1..), Some(start), Some(last)) = (chunk.u32(28), chunk.u32(44), chunk.u32(48)) {
        audio.loop_range = Some(start..last.saturating_add(1));
    }
}

/// Parses Serum's `clm ` text, such as `<!>2048 10000000`. Returns the frame size, and whether the next digit
/// is 0, which means no interpolation between frames.
fn serum_mark(text: &[u8]) -> Option<(usize, bool)> {
    let text = String::from_utf8_lossy(text);
    let after_mark = text.split_once("<!>")?.1;
    let flags = after_mark.trim_start_matches(|c: char| c.is_ascii_digit());
    Some((after_mark.strip_suffix(flags)?.parse().ok()?, flags.trim_start().starts_with('0')))
}

/// The distance between the cue points in samples, if they are evenly spaced.
fn even_spacing(cues: Fields) -> Option<usize> {
    let offsets: Vec<usize> = (0..cues.u32(0)?).map_while(|index| cues.u32(24 + 24 * index)).collect();
    let spacing = offsets.get(1)?.checked_sub(offsets[0]).filter(|&spacing| spacing > 0)?;
    offsets.windows(2).all(|pair| pair[1].checked_sub(pair[0]) == Some(spacing)).then_some(spacing)
}
