//! Audio files: WAV, AIFF and FLAC in, WAV out.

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

/// Floating-point files may pass full scale, but not by 60 dB unless they are damaged.
const LOUDEST: f32 = 1000.0;

/// What an audio file holds.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Audio {
    /// How many channels; at least one.
    pub channels: usize,
    /// Samples a second, in each channel.
    pub rate: u32,
    /// The channels, interleaved. Full scale is 1, and every value is finite.
    pub samples: Vec<f32>,
    /// The MIDI key that the recording sounds at, with any fraction, if the file says.
    pub root_key: Option<f32>,
    /// The file's first loop, in samples of one channel.
    pub loop_range: Option<Range<usize>>,
    /// The frame size, if the file is marked as a wavetable.
    pub(crate) frame_size: Option<usize>,
    /// The file asks that its frames not be blended.
    pub(crate) stepped: bool,
}

impl Audio {
    /// Reads a WAV, AIFF or FLAC file, whatever its name ends in.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let bytes = file::read(path, limits::AUDIO_BYTES, "an audio file")?;
        Self::from_bytes(&bytes).map_err(|error| error.in_file(path))
    }

    /// Whether a file that starts with these bytes (twelve are enough) is one that [`open`](Self::open) may read.
    pub fn is_audio(start: &[u8]) -> bool {
        let marks: [&[u8]; 7] = [b"RIFF", b"RIFX", b"RF64", b"BW64", b"FORM", b"fLaC", b"ID3"];
        marks.iter().any(|mark| start.starts_with(mark))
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

    /// The fields are public, so whatever takes an `Audio` checks it again.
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

    /// The mean of the channels, or the first alone where they would cancel each other.
    pub(crate) fn mono(&self) -> Vec<f32> {
        let moments = || self.samples.chunks_exact(self.channels);
        let mean = |moment: &[f32]| moment.iter().sum::<f32>() / self.channels as f32;
        let power = |pick: &dyn Fn(&[f32]) -> f32| moments().map(|m| f64::from(pick(m)).powi(2)).sum::<f64>();
        if self.channels == 1 || power(&mean) < 0.01 * power(&|moment| moment[0]) {
            moments().map(|moment| moment[0]).collect()
        } else {
            moments().map(mean).collect()
        }
    }
}

/// Some editors write floats on the scale of 16-, 24- or 32-bit integers.
fn rescale(samples: &mut [f32]) {
    let peak = peak(samples);
    let full_scale = [15, 23, 31].map(|bits| 2f32.powi(bits)).into_iter().find(|scale| peak <= 2.0 * scale);
    if let Some(full_scale) = full_scale.filter(|_| peak > LOUDEST) {
        samples.iter_mut().for_each(|sample| *sample /= full_scale);
    }
}

pub(crate) fn peak(samples: &[f32]) -> f32 {
    samples.iter().fold(0.0, |peak, sample| sample.abs().max(peak))
}

pub(crate) fn check_range(samples: &[f32]) -> Result<()> {
    match samples.iter().position(|sample| !(-LOUDEST..=LOUDEST).contains(sample)) {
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
