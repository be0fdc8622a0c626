//! An oscillator's sample: the recorded audio, its root key and its loop.

use std::ops::Range;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use wavedock_dsp::bake::Recording;

use crate::audio::Audio;
use crate::packed::Packed;
use crate::pool::Pool;
use crate::value::Quantity;
use crate::{Error, Result, file};

pub(crate) const DEFAULT_ROOT: f32 = 60.0;

/// A recording for an oscillator to play, in one or two channels. Cloning it is cheap.
#[derive(Clone, Debug, PartialEq)]
pub struct Sample {
    name: String,
    shared: Arc<Shared>,
    root: f32,
    loop_range: Option<Range<usize>>,
}

/// The audio, and the form of it that the engine plays. Samples that differ only in name, root or loop share
/// it.
#[derive(Debug)]
struct Shared {
    samples: Arc<Packed>,
    rate: u32,
    built: OnceLock<Recording>,
}

impl PartialEq for Shared {
    fn eq(&self, other: &Self) -> bool {
        (self.rate, &self.samples) == (other.rate, &other.samples)
    }
}

impl Sample {
    /// Imports a WAV, AIFF or FLAC file, with its root key and loop if it has them.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        Self::from_audio(&file::stem(path), Audio::open(path)?).map_err(|error| error.in_file(path))
    }

    /// Makes a sample from decoded audio. More than two channels are mixed down to mono.
    pub fn from_audio(name: &str, audio: Audio) -> Result<Self> {
        audio.check()?;
        let rate = audio.rate;
        let root = audio.root_key;
        let loop_range = audio.loop_range.clone();
        let samples = match audio.channels {
            1 | 2 => Packed::new(audio.samples, audio.channels),
            _ => Packed::new(audio.mono(), 1),
        };
        Self::new(name, samples, rate)?.with_root(root.unwrap_or(DEFAULT_ROOT))?.with_loop(loop_range)
    }

    pub(crate) fn new(name: &str, samples: Arc<Packed>, rate: u32) -> Result<Self> {
        static POOL: Pool<Shared> = Pool::new();
        if samples.is_empty() {
            return Err(Error::invalid("there is no audio in it"));
        }
        let shared = POOL.share(Shared { samples, rate, built: OnceLock::new() });
        Ok(Self { name: name.to_owned(), shared, root: DEFAULT_ROOT, loop_range: None })
    }

    /// The same audio with another root key, from 0 to 127.
    pub fn with_root(self, root: f32) -> Result<Self> {
        Ok(Self { root: Quantity::KEY.check(root)?, ..self })
    }

    /// The same audio with another loop, in samples of one channel.
    pub fn with_loop(self, loop_range: Option<Range<usize>>) -> Result<Self> {
        match loop_range {
            Some(Range { start, end }) if start >= end || end > self.length() => Err(Error::invalid(
                format!("a loop from {start} to {end} does not fit {} samples", self.length()),
            )),
            _ => Ok(Self { loop_range, ..self }),
        }
    }

    /// The name of the file that it came from, without the extension.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The channels, interleaved.
    pub fn samples(&self) -> &[f32] {
        self.packed()
    }

    /// The number of channels: one or two.
    pub fn channels(&self) -> usize {
        self.packed().channels()
    }

    /// How many samples each channel has.
    pub fn length(&self) -> usize {
        self.samples().len() / self.channels()
    }

    /// The sample rate, in hertz.
    pub fn rate(&self) -> u32 {
        self.shared.rate
    }

    /// The root key: the MIDI key on which it plays at its original speed.
    pub fn root(&self) -> f32 {
        self.root
    }

    /// The sample's loop. The oscillator's loop parameters select a part of it.
    pub fn loop_range(&self) -> Option<Range<usize>> {
        self.loop_range.clone()
    }

    pub(crate) fn packed(&self) -> &Arc<Packed> {
        &self.shared.samples
    }

    /// The form that the engine plays. It is built once and then shared.
    pub(crate) fn build(&self) -> Recording {
        let built = self.shared.built.get_or_init(|| {
            let channel = |index| self.samples().iter().skip(index).step_by(2).copied().collect::<Vec<_>>();
            match self.channels() {
                1 => Recording::new(self.samples(), None, self.rate() as f32),
                _ => Recording::new(&channel(0), Some(&channel(1)), self.rate() as f32),
            }
        });
        let frames = self.loop_range().map(|range| range.start as u32..range.end as u32);
        built.clone().with_root(self.root).with_loop(frames)
    }
}
