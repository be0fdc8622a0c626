//! Imports wavetable files: decodes them, and works out their frame size.

use super::{Frames, pitch};
use crate::audio::{self, Audio};
use crate::{Error, Result, limits};

pub(super) const SURGE_MARK: &[u8] = b"vawt";
pub(super) const ANTHEM_MARK: &[u8] = b"ANTHEM";
/// Serum's frame size, which a file that states none most likely uses.
pub(super) const USUAL_FRAME_SIZE: usize = 2048;
/// The longest unmarked file that is taken as one cycle, and the longest loop that is taken as a frame, in
/// samples.
const MAX_UNMARKED_CYCLE: usize = 8192;

pub(super) fn read(bytes: &[u8], frame_size: Option<usize>) -> Result<Frames> {
    let audio = if let Some(body) = bytes.strip_prefix(SURGE_MARK) {
        surge(body)?
    } else if let Some(body) = bytes.strip_prefix(ANTHEM_MARK) {
        anthem(body)?
    } else if Audio::is_audio(bytes) || bytes.is_empty() {
        Audio::from_bytes(bytes)?
    } else {
        return Err(Error::invalid("not a WAV, AIFF, FLAC, Surge .wt or Anthem .wavetable file"));
    };
    cut(&audio, frame_size)
}

/// Splits audio into frames. The frame size is the first of these that applies: the caller's, the file's
/// marker, a short loop, 2,048 if it divides the length, and the whole length if that is one cycle. Otherwise
/// the audio is treated as a pitched recording.
pub(super) fn cut(audio: &Audio, frame_size: Option<usize>) -> Result<Frames> {
    let samples = audio.mono();
    let length = samples.len();
    let marked = audio.frame_size.filter(|size| (2..=length).contains(size));
    let looped =
        audio.loop_range.as_ref().map(ExactSizeIterator::len).filter(|&size| size <= MAX_UNMARKED_CYCLE);
    let usual = length.is_multiple_of(USUAL_FRAME_SIZE) && length / USUAL_FRAME_SIZE <= limits::FRAMES;
    let size = (frame_size.or(marked))
        .or(looped.filter(|size| length / size <= limits::FRAMES))
        .or(usual.then_some(USUAL_FRAME_SIZE))
        .or_else(|| (length <= MAX_UNMARKED_CYCLE || pitch::is_one_cycle(&samples)).then_some(length));
    match size {
        _ if length < 2 => Err(Error::invalid("a cycle needs at least 2 samples")),
        Some(size) => Frames::new(samples, size, audio.stepped),
        None => pitch::cut(&samples, audio.rate),
    }
}

/// Decodes a Surge `.wt` file, after its signature.
fn surge(body: &[u8]) -> Result<Audio> {
    const INTEGER: u16 = 4;
    const FULL_RANGE: u16 = 8;
    let Some((&[s0, s1, s2, s3, n0, n1, f0, f1], data)) = body.split_first_chunk() else {
        return Err(Error::invalid("the .wt file ends inside its header"));
    };
    let size = u32::from_le_bytes([s0, s1, s2, s3]);
    let frames = u16::from_le_bytes([n0, n1]);
    let flags = u16::from_le_bytes([f0, f1]);
    let needed = u64::from(size) * u64::from(frames) * if flags & INTEGER == 0 { 4 } else { 2 };
    let Some(data) =
        usize::try_from(needed).ok().filter(|&needed| needed > 0).and_then(|end| data.get(..end))
    else {
        let cause =
            format!("the header promises {frames} frames of {size} samples, but {} bytes follow", data.len());
        return Err(Error::invalid(cause));
    };
    let samples: Vec<f32> = if flags & INTEGER == 0 {
        data.as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes)).collect()
    } else {
        let full_scale = if flags & FULL_RANGE == 0 { 16_384.0 } else { 32_768.0 };
        data.as_chunks().0.iter().map(|&bytes| f32::from(i16::from_le_bytes(bytes)) / full_scale).collect()
    };
    audio::check_range(&samples)?;
    Ok(Audio { frame_size: Some(size as usize), ..mono(samples) })
}

/// Decodes an Anthem `.wavetable` file, after its signature. It holds one cycle of 64-bit floats.
fn anthem(body: &[u8]) -> Result<Audio> {
    const VALUES: usize = 4096;
    if body.len() != 8 * VALUES {
        let found = body.len() + ANTHEM_MARK.len();
        let wanted = 8 * VALUES + ANTHEM_MARK.len();
        return Err(Error::invalid(format!(
            "damaged: an Anthem wavetable has {wanted} bytes, and this has {found}"
        )));
    }
    // The last value repeats the first.
    let cycle = &body.as_chunks().0[..VALUES - 1];
    let samples: Vec<f32> = cycle.iter().map(|&bytes| f64::from_le_bytes(bytes) as f32).collect();
    audio::check_range(&samples)?;
    Ok(mono(samples))
}

fn mono(samples: Vec<f32>) -> Audio {
    Audio { channels: 1, rate: 44_100, samples, ..Audio::default() }
}
