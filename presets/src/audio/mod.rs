//! Reads WAV, AIFF and FLAC files, and writes WAV files.

mod aiff;
mod chunks;
mod flac;
mod pcm;
mod wav;
mod write;

use std::ops::Range;
use std::path::Path;

use crate::{Error, Result, file, limits};

pub(crate) use write::table_wav;
pub use write::{Depth, Encoder, WavWriter};

/// The largest sample value that is accepted: +60 dBFS. Float files may exceed full scale, but only damaged
/// ones by so much.
const MAX_SAMPLE_VALUE: f32 = 1000.0;

/// The decoded contents of an audio file.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Audio {
    /// How many channels; at least one.
    pub channels: usize,
    /// The sample rate, in hertz.
    pub rate: u32,
    /// The channels, interleaved. Full scale is 1, and every value is finite.
    pub samples: Vec<f32>,
    /// The pitch of the recording as a MIDI key, which may be fractional, if the file gives it.
    pub root_key: Option<f32>,
    /// The file's first loop, in samples of one channel.
    pub loop_range: Option<Range<usize>>,
    /// The frame size, if the file is marked as a wavetable.
    pub(crate) frame_size: Option<usize>,
    /// Whether the file asks for its frames to be stepped through, and not interpolated.
    pub(crate) stepped: bool,
}

impl Audio {
    /// Reads a WAV, AIFF or FLAC file, whatever its extension.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let bytes = file::read(path, limits::AUDIO_BYTES, "an audio file")?;
        Self::from_bytes(&bytes).map_err(|error| error.in_file(path))
    }

    /// Whether a file that starts with these bytes (twelve are enough) is one that [`open`](Self::open) may read.
    pub fn is_audio(start: &[u8]) -> bool {
        let signatures: [&[u8]; 7] = [b"RIFF", b"RIFX", b"RF64", b"BW64", b"FORM", b"fLaC", b"ID3"];
        signatures.iter().any(|signature| start.starts_with(signature))
    }

    /// Reads the bytes of a WAV, AIFF or FLAC file.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let mut audio = match bytes.first_chunk::<4>() {
            Some(b"RIFF" | b"RIFX" | b"RF64" | b"BW64") => wav::read(bytes)?,
            Some(b"FORM") => aiff::read(bytes)?,
            _ => match flac::find(bytes) {
                Some(stream) => flac::read(stream)?,
                None if bytes.is_empty() => return Err(Error::invalid("the file is empty")),
                None => return Err(Error::invalid("not a WAV, AIFF or FLAC file")),
            },
        };
        rescale(&mut audio.samples);
        audio.check()?;
        let length = audio.length();
        // Editors differ on whether a loop's end is its last sample or the one after.
        let clamped = audio.loop_range.map(|range| range.start..range.end.min(length));
        audio.loop_range = clamped.filter(|range| range.len() > 1);
        audio.root_key = audio.root_key.filter(|key| (0.0..=127.0).contains(key));
        Ok(audio)
    }

    /// Validates the rate, the channel count and the samples. The fields are public, so every function that
    /// takes an `Audio` calls this.
    pub(crate) fn check(&self) -> Result<()> {
        if !(1..=limits::SAMPLE_RATE).contains(&self.rate) {
            return Err(Error::invalid(format!("a sample rate of {} Hz is not believable", self.rate)));
        }
        if self.channels == 0 || !self.samples.len().is_multiple_of(self.channels) {
            return Err(Error::invalid(format!("the samples do not divide into {} channels", self.channels)));
        }
        check_count(self.samples.len() as u64)?;
        check_range(&self.samples)
    }

    /// How many samples each channel has.
    pub fn length(&self) -> usize {
        self.samples.len() / self.channels.max(1)
    }

    /// Mixes the channels down to their mean. If they nearly cancel, so that the mean is 20 dB below the
    /// first channel, it returns the first channel instead.
    pub(crate) fn mono(&self) -> Vec<f32> {
        let frames = || self.samples.chunks_exact(self.channels);
        let mean = |frame: &[f32]| frame.iter().sum::<f32>() / self.channels as f32;
        let power = |pick: &dyn Fn(&[f32]) -> f32| frames().map(|m| f64::from(pick(m)).powi(2)).sum::<f64>();
        if self.channels == 1 || power(&mean) < 0.01 * power(&|frame| frame[0]) {
            frames().map(|frame| frame[0]).collect()
        } else {
            frames().map(mean).collect()
        }
    }
}

/// Scales down float samples that are in the range of 16-, 24- or 32-bit integers, as some editors write
/// them.
fn rescale(samples: &mut [f32]) {
    let peak = peak(samples);
    let full_scale = [15, 23, 31].map(|bits| 2f32.powi(bits)).into_iter().find(|scale| peak <= 2.0 * scale);
    if peak > MAX_SAMPLE_VALUE
        && let Some(full_scale) = full_scale
    {
        for sample in samples {
            *sample /= full_scale;
        }
    }
}

pub(crate) fn peak(samples: &[f32]) -> f32 {
    samples.iter().fold(0.0, |peak, sample| sample.abs().max(peak))
}

/// Fails if a sample is not finite, or is far beyond full scale.
pub(crate) fn check_range(samples: &[f32]) -> Result<()> {
    match samples.iter().position(|sample| !(-MAX_SAMPLE_VALUE..=MAX_SAMPLE_VALUE).contains(sample)) {
        Some(index) => Err(Error::invalid(format!("damaged: sample {index} is {:e}", samples[index]))),
        None => Ok(()),
    }
}

pub(crate) fn check_count(samples: u64) -> Result<()> {
    if samples > limits::AUDIO_SAMPLES as u64 {
        return Err(Error::too_large(format!("more than {} samples, the limit", limits::AUDIO_SAMPLES)));
    }
    Ok(())
}
