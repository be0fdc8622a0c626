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

#[derive(Debug)]
struct Shared {
    samples: Arc<Packed>,
    rate: u32,
    baked: OnceLock<Recording>,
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

    /// Takes audio that is already read. More than two channels are mixed into one.
    pub fn from_audio(name: &str, audio: Audio) -> Result<Self> {
        audio.check()?;
        let (rate, root, loop_range) = (audio.rate, audio.root_key, audio.loop_range.clone());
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
        let shared = POOL.share(Shared { samples, rate, baked: OnceLock::new() });
        Ok(Self { name: name.to_owned(), shared, root: DEFAULT_ROOT, loop_range: None })
    }

    /// The same audio, playing at its own speed on another MIDI key, from 0 to 127.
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

    /// One or two.
    pub fn channels(&self) -> usize {
        self.packed().channels()
    }

    /// How many samples each channel has.
    pub fn length(&self) -> usize {
        self.samples().len() / self.channels()
    }

    /// Samples a second.
    pub fn rate(&self) -> u32 {
        self.shared.rate
    }

    /// The MIDI key on which it plays at its own speed.
    pub fn root(&self) -> f32 {
        self.root
    }

    /// Its own loop, which the oscillator's loop knobs narrow.
    pub fn loop_range(&self) -> Option<Range<usize>> {
        self.loop_range.clone()
    }

    pub(crate) fn packed(&self) -> &Arc<Packed> {
        &self.shared.samples
    }

    pub(crate) fn bake(&self) -> Recording {
        let baked = self.shared.baked.get_or_init(|| {
            let channel = |index| self.samples().iter().skip(index).step_by(2).copied().collect::<Vec<_>>();
            match self.channels() {
                1 => Recording::new(self.samples(), None, self.rate() as f32),
                _ => Recording::new(&channel(0), Some(&channel(1)), self.rate() as f32),
            }
        });
        let frames = self.loop_range().map(|range| range.start as u32..range.end as u32);
        baked.clone().with_root(self.root).with_loop(frames)
    }
}
